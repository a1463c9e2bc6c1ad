import {
  isAttributeKeyword,
  isSpecifierKeyword,
  isTypeKeyword,
  isWord,
  Token,
} from "../../../assembly/shared/tokens.ts";
import type { Parser } from "../parser.ts";
import { Place } from "../places.ts";
import {
  endsDeclarator,
  hasOldStyleDeclarations,
  isIndentedUnder,
  isPointer,
  skipBalanced,
  skipCall,
  startsStandardAttribute,
} from "../token-shapes.ts";
import { precedesDeclarator } from "./parentheses.ts";
import { Site } from "./site.ts";
import { skipAttribute } from "./vendor-words.ts";
import { isPlain, Likeness, MAX_WORDS, parameterLikeness } from "./word-shapes.ts";

export interface Run {
  words: number[];
  /** Words before this one stand before a keyword, so none of them is the name. */
  firstName: number;
  end: number;
  /** What ends it: a type keyword, the rest of a declarator, or neither. */
  ending: Ending;
}

export const enum Ending {
  Type,
  Declarator,
  Other,
}

/** After `int x` at the end of a line, the `;` is more likely missing than the declaration goes on. */
function continuesOnNextLine(parser: Parser, at: number, place: Place): boolean {
  const { tokens } = parser;
  const kind = tokens.kind(at);
  const isDeclarator = kind === Token.Star || (kind === Token.Identifier && endsDeclarator(tokens.kind(at + 1)));
  if (isDeclarator && isIndentedUnder(tokens, at, parser.itemStart)) return true;
  if (kind !== Token.Identifier) return isAttributeKeyword(kind) || kind === Token.OpenParen;
  return !isPlain(parser, at) || (place === Place.File && tokens.kind(at + 1) === Token.OpenParen);
}

/** `API STUB(a, b)` */
function isLineOfTwoMacros(parser: Parser, first: number): boolean {
  const { tokens } = parser;
  if (tokens.kind(first) !== Token.Identifier || tokens.kind(first + 1) !== Token.Identifier) return false;
  const it = new Site(parser, first + 1, Place.File);
  return it.isCall && it.endsLine && it.likeMacro && it.likeness !== Likeness.Parameters;
}

/** In `static STUB(a)`, then `static STUB(b)`, the second line starts as the first did. */
export function startsNextOfSeries(parser: Parser, at: number): boolean {
  const { tokens, itemStart } = parser;
  const followsCall =
    tokens.startsLine(at) && tokens.kind(at - 1) === Token.CloseParen && tokens.partner(at - 1) > itemStart + 1;
  if (!followsCall || !isWord(tokens.kind(at)) || !isWord(tokens.kind(itemStart))) return false;
  return (
    tokens.symbol(at) === tokens.symbol(itemStart) ||
    (isLineOfTwoMacros(parser, itemStart) && isLineOfTwoMacros(parser, at))
  );
}

export function scanRun(parser: Parser, hasType: boolean, place: Place): Run {
  const { tokens } = parser;
  const run: Run = { words: [], firstName: 0, end: parser.position, ending: Ending.Other };
  const { words } = run;
  let hasLikelyName = false;
  for (let at = run.end; words.length < MAX_WORDS; run.end = at) {
    const kind = tokens.kind(at);
    if (hasLikelyName && tokens.startsLine(at) && !continuesOnNextLine(parser, at, place)) break;
    if (words.length > 0 && startsNextOfSeries(parser, at)) break;
    if (kind === Token.Identifier) {
      const mayBeName = hasType || words.length > 0;
      words.push(at);
      if (precedesDeclarator(parser, at, mayBeName, hasType, place))
        return { ...run, end: at + 1, ending: Ending.Declarator };
      const word = at;
      at = skipCall(tokens, word);
      if (at > word + 1 && hasOldStyleDeclarations(tokens, word + 1))
        return { ...run, firstName: words.length - 1, end: at };
      if (!mayBeName) continue;
      const isFunction = at > word + 1 && parameterLikeness(parser, word + 1) >= Likeness.Mixed;
      const isPlainWord = isPlain(parser, word);
      if (isFunction && isPlainWord && !isPointer(tokens.kind(at)))
        return { ...run, firstName: words.length - 1, end: at };
      // In `API const status` the first word was no type, so this one is no name.
      if (
        !hasType &&
        words.length === 2 &&
        parser.names.looksLikeMacro(words[0]) &&
        (run.firstName > 0 || parser.names.looksLikeAttribute(words[0]))
      )
        continue;
      hasLikelyName ||=
        isPlainWord ||
        (isFunction &&
          !parser.names.looksLikeAttribute(word) &&
          tokens.startsLine(at) &&
          isTypeKeyword(tokens.kind(at)));
    } else if (isAttributeKeyword(kind)) {
      at = skipAttribute(tokens, at);
    } else if (isTypeKeyword(kind)) {
      if (!hasType || !hasLikelyName) run.ending = Ending.Type;
      break;
    } else if (
      isSpecifierKeyword(kind) ||
      (kind === Token.Asm && !hasType && isWord(tokens.kind(at + 1)) && tokens.kind(at + 2) !== Token.OpenParen)
    ) {
      run.firstName = words.length;
      at = kind === Token.Alignas ? skipCall(tokens, at) : at + 1;
    } else if (startsStandardAttribute(tokens, at)) {
      at = skipBalanced(tokens, at);
    } else {
      if (isPointer(kind) || (kind === Token.OpenParen && isPointer(tokens.kind(at + 1))))
        run.ending = Ending.Declarator;
      break;
    }
  }
  return run;
}
