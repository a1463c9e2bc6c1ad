// What a word of a declaration looks like, with the parentheses that follow it.

import { Meaning } from "../../../assembly/shared/layout.ts";
import { isAttributeKeyword, isSpecifierKeyword, isWord, Token } from "../../../assembly/shared/tokens.ts";
import type { Tokens } from "../../wasm/tokens.ts";
import type { Parser } from "../parser.ts";
import { argumentEnd, skipCall, startsStandardAttribute } from "../token-shapes.ts";
import { hasAttributeSpelling, hasTypeSpelling, Spelling } from "./spelling.ts";
import { skipAttribute } from "./vendor-words.ts";

export const MAX_WORDS = 12;

/** How much what a `(` holds looks like parameters. */
export const enum Likeness {
  /** `(1, 2)`, `((x))` */
  None,
  /** `(a, b)` */
  Names,
  /** `(int, a)` */
  Mixed,
  /** `()`, `(void)`, `(T a, U *b)` */
  Parameters,
}

export function parameterLikeness(parser: Parser, open: number): Likeness {
  const { tokens } = parser;
  const close = tokens.partner(open);
  let sure = 0;
  let unsure = 0;
  for (let at = open + 1; at < close; at = argumentEnd(tokens, at, close) + 1) {
    const kind = tokens.kind(at);
    if (isSpecifierKeyword(kind) || kind === Token.Ellipsis || startsStandardAttribute(tokens, at)) {
      sure++;
      continue;
    }
    if (kind !== Token.Identifier) return Likeness.None;
    const end = skipCall(tokens, at);
    const next = tokens.kind(end);
    const isPointerParameter =
      next === Token.Star && tokens.kind(end + 1) !== Token.Integer && parser.meaning(at) !== Meaning.Value;
    if (isWord(next) || isPointerParameter || next === Token.OpenParen || isLikelyType(parser, at)) sure++;
    else if (next === Token.Comma || next === Token.CloseParen || next === Token.OpenBracket) unsure++;
    else return Likeness.None;
  }
  return unsure === 0 ? Likeness.Parameters : sure === 0 ? Likeness.Names : Likeness.Mixed;
}

export function isLikelyType(parser: Parser, word: number): boolean {
  const meaning = parser.meaning(word);
  return meaning === Meaning.Undeclared ? hasTypeSpelling(parser.tokens.name(word)) : meaning !== Meaning.Value;
}

export function isPlain(parser: Parser, word: number): boolean {
  return !parser.names.looksLikeMacro(word) && !parser.names.looksLikeAttribute(word);
}

export function mayBeMisread(parser: Parser, word: number): boolean {
  const spelling = parser.names.spelling(word);
  if (spelling !== Spelling.Upper) return spelling === Spelling.Reserved;
  return parser.meaning(word) === Meaning.Value || hasAttributeSpelling(parser.tokens.name(word), spelling);
}

export function declaresParameters(parser: Parser, word: number): boolean {
  const { tokens } = parser;
  return (
    tokens.kind(word + 1) === Token.OpenParen &&
    tokens.partner(word + 1) > word + 2 &&
    parameterLikeness(parser, word + 1) === Likeness.Parameters
  );
}

/** `OF((int))` */
export function hasDoubleParentheses(tokens: Tokens, word: number): boolean {
  return (
    tokens.kind(word + 1) === Token.OpenParen &&
    tokens.kind(word + 2) === Token.OpenParen &&
    tokens.partner(word + 2) + 1 === tokens.partner(word + 1)
  );
}

export function followsBody({ tokens, position }: Parser): boolean {
  return tokens.kind(position - 1) === Token.CloseBrace;
}

export function endsPrototype(kind: Token): boolean {
  return (
    kind === Token.OpenBrace ||
    kind === Token.Semicolon ||
    kind === Token.Attribute ||
    kind === Token.Asm ||
    kind === Token.VendorWord
  );
}

export function startsTypedParameter(parser: Parser, index: number): boolean {
  const kind = parser.tokens.kind(index);
  return kind === Token.Identifier ? parser.meaning(index) === Meaning.Type : isSpecifierKeyword(kind);
}

/** The index after the words, with their arguments, that start at `first`. */
export function skipWords({ tokens }: Parser, first: number): number {
  let at = first;
  for (
    let count = 0;
    count < MAX_WORDS && (tokens.kind(at) === Token.Identifier || isAttributeKeyword(tokens.kind(at)));
    count++
  ) {
    at = skipAttribute(tokens, at);
  }
  return at;
}
