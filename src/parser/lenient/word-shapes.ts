// What a word of a declaration looks like, with the parentheses that follow it.
import { Meaning } from "../../../assembly/shared/layout.ts";
import {
  isAttributeKeyword,
  isSpecifierKeyword,
  isTypeKeyword,
  isWord,
  Token,
  TokenFlag,
} from "../../../assembly/shared/tokens.ts";
import type { Tokens } from "../../wasm/tokens.ts";
import type { Parser } from "../parser.ts";
import { argumentEnd, holds, isPointer, skipCall, startsStandardAttribute } from "../token-shapes.ts";
import { hasTypeSpelling, Spelling } from "./spelling.ts";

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

/** Whether the `(` after a word starts a declarator, as in `T (*f)(int)` and `T (f)(int)`, and not the word's arguments. */
export function precedesDeclarator(parser: Parser, word: number, mayBeName: boolean, hasType: boolean): boolean {
  const { tokens } = parser;
  const open = word + 1;
  if (tokens.kind(open) !== Token.OpenParen) return false;
  const close = tokens.partner(open);
  if (isPointer(tokens.kind(open + 1)) || tokens.kind(open + 1) === Token.CallingConvention) return true;
  // `int NOTHROW (f (void))`
  const wrapsFunction = tokens.kind(open + 1) === Token.Identifier && skipCall(tokens, open + 1) === close;
  if (hasType && wrapsFunction && parser.names.looksLikeMacro(word) && declaresParameters(parser, open + 1))
    return true;
  const after = tokens.kind(close + 1);
  const wrapsList =
    after === Token.Identifier &&
    tokens.kind(close + 3) === Token.OpenParen &&
    tokens.kind(close + 2) === Token.OpenParen &&
    parameterLikeness(parser, close + 3) >= Likeness.Mixed &&
    !parser.names.looksLikeAttribute(close + 1);
  if (after !== Token.OpenParen && after !== Token.OpenBracket && !wrapsList) return false;
  if (holds(tokens, open + 1, close, Token.Comma) || isTypeKeyword(tokens.kind(open + 1))) return false;
  // `EXPORT(T) (*f)(int)`
  if (after === Token.OpenParen && isPointer(tokens.kind(close + 2))) return false;
  if (holds(tokens, open + 1, close, Token.Star)) return !wrapsList || tokens.has(open, TokenFlag.Spaced);
  // `int CALL (f)(int)`, but `int PREFIXED (f)(int)`
  if (hasType && parser.names.looksLikeMacro(word) && !parser.names.looksLikeAttribute(word)) return false;
  return !wrapsList && (!mayBeName || tokens.has(open, TokenFlag.Spaced));
}

export function isPlain(parser: Parser, word: number): boolean {
  return !parser.names.looksLikeMacro(word) && !parser.names.looksLikeAttribute(word);
}

export function mayBeMisread(parser: Parser, word: number): boolean {
  const spelling = parser.names.spelling(word);
  return spelling === Spelling.Reserved || (spelling === Spelling.Upper && parser.meaning(word) === Meaning.Value);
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
  return kind === Token.OpenBrace || kind === Token.Semicolon || kind === Token.Attribute || kind === Token.Asm;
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
    at = skipCall(tokens, at);
  }
  return at;
}
