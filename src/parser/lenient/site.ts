// The name that a rule looks at, and the words in which rules speak of it.

import type { Meaning } from "../../../assembly/shared/layout.ts";
import { Token } from "../../../assembly/shared/tokens.ts";
import type { Role } from "../../ast/results.ts";
import type { Tokens } from "../../wasm/tokens.ts";
import type { Parser } from "../parser.ts";
import { Place } from "../places.ts";
import { hasOldStyleDeclarations, isIndentedUnder, isSetApart, skipCall } from "../token-shapes.ts";
import type { DefinedAs } from "./definitions.ts";
import type { Names } from "./names.ts";
import type { Spelling } from "./spelling.ts";
import { isPlain, type Likeness, parameterLikeness, skipWords } from "./word-shapes.ts";

export class Site {
  readonly parser: Parser;
  readonly tokens: Tokens;
  readonly names: Names;
  readonly word: number;
  /** The token after the name and the `(…)` that follows it, and that token's kind. */
  readonly end: number;
  readonly next: Token;
  readonly isCall: boolean;
  readonly place: Place;

  constructor(parser: Parser, word: number, place: Place, takesArguments = true) {
    const { tokens } = parser;
    const end = takesArguments ? skipCall(tokens, word) : word + 1;
    this.parser = parser;
    this.tokens = tokens;
    this.names = parser.names;
    this.word = word;
    this.end = end;
    this.next = tokens.kind(end);
    this.isCall = end > word + 1;
    this.place = place;
  }

  /** The site of the name at `end`. */
  get following(): Site {
    return new Site(this.parser, this.end, this.place);
  }

  get name(): string {
    return this.tokens.name(this.word);
  }

  // What the caller and the file say.

  get given(): Role | undefined {
    return this.names.givenRole(this.word);
  }

  get known(): Role | undefined {
    return this.names.knownRole(this.word);
  }

  get body(): DefinedAs {
    return this.names.body(this.word);
  }

  get isOnlyAttributes(): boolean {
    return this.names.isOnlyAttributes(this.word);
  }

  get meaning(): Meaning {
    return this.parser.meaning(this.word);
  }

  get mayBeMacro(): boolean {
    return this.names.mayBeMacro(this.word);
  }

  get isType(): boolean {
    return this.names.isType(this.word, null);
  }

  // Position.

  /** The kind of the token at this distance from the name. */
  at(distance: number): Token {
    return this.tokens.kind(this.word + distance);
  }

  /** The kind of the token at this distance from `end`. */
  after(distance: number): Token {
    return this.tokens.kind(this.end + distance);
  }

  /** The kind of the token that ends the run of words which starts here. */
  get ending(): Token {
    return this.tokens.kind(skipWords(this.parser, this.word));
  }

  /** How much its parentheses look like parameters. */
  get likeness(): Likeness {
    return parameterLikeness(this.parser, this.word + 1);
  }

  get isOldStyleHead(): boolean {
    return this.isCall && hasOldStyleDeclarations(this.tokens, this.word + 1);
  }

  get isRepeated(): boolean {
    return this.next === Token.Identifier && this.tokens.symbol(this.end) === this.tokens.symbol(this.word);
  }

  // Layout.

  get startsLine(): boolean {
    return this.tokens.startsLine(this.word);
  }

  get endsLine(): boolean {
    return this.tokens.startsLine(this.end);
  }

  /** The next line is indented under it. */
  get overhangs(): boolean {
    return isIndentedUnder(this.tokens, this.end, this.word);
  }

  /** It starts a line that is indented under the start of its declaration or statement. */
  get isIndented(): boolean {
    return isIndentedUnder(this.tokens, this.word, this.parser.itemStart);
  }

  /** An empty line or a directive follows it. */
  get standsApart(): boolean {
    return isSetApart(this.tokens, this.end);
  }

  // Spelling, where no declaration or definition says otherwise.

  get spelling(): Spelling {
    return this.names.spelling(this.word);
  }

  get likeMacro(): boolean {
    return this.names.looksLikeMacro(this.word);
  }

  get likeAttribute(): boolean {
    return this.names.looksLikeAttribute(this.word);
  }

  get isPlain(): boolean {
    return isPlain(this.parser, this.word);
  }
}

/** The site of the parser's next token. */
export function here(parser: Parser, place: Place = Place.Block): Site {
  return new Site(parser, parser.position, place);
}
