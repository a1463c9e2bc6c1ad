// Questions about tokens that need no parsing: what they can start, and how they lie on the page.

import {
  isOpener,
  isSpecifierKeyword,
  isStatementKeyword,
  isWord,
  Token,
  TokenFlag,
} from "../../assembly/shared/tokens.ts";
import type { Tokens } from "../wasm/tokens.ts";

const TAB_WIDTH = 8;

/** A line's start is looked for this many tokens back, so that a file of one line costs linear time. */
const MAX_LINE_TOKENS = 200;

/** The index after the token at `index`, or after its partner where it opens a bracket that has one. */
export function skipBalanced(tokens: Tokens, index: number): number {
  return isOpener(tokens.kind(index)) && tokens.partner(index) !== 0 ? tokens.partner(index) + 1 : index + 1;
}

/** The index after the run of `(…)` and `[…]` at `from`, up to `last`. */
export function skipSuffixes(tokens: Tokens, from: number, last: number): number {
  let at = from;
  while (at < last && (tokens.kind(at) === Token.OpenParen || tokens.kind(at) === Token.OpenBracket))
    at = skipBalanced(tokens, at);
  return at;
}

/** The index after a word and the `(…)` that follows it, if one does. */
export function skipCall(tokens: Tokens, word: number): number {
  return tokens.kind(word + 1) === Token.OpenParen && tokens.partner(word + 1) !== 0
    ? tokens.partner(word + 1) + 1
    : word + 1;
}

/** The token before the `(…)` that ends before `end`. Not above 0 where none ends there. */
export function calleeBefore(tokens: Tokens, end: number): number {
  return tokens.kind(end - 1) === Token.CloseParen ? tokens.partner(end - 1) - 1 : 0;
}

/** `skipCall`, backwards. */
export function wordBefore(tokens: Tokens, end: number): number {
  return tokens.kind(end - 1) === Token.CloseParen ? calleeBefore(tokens, end) : end - 1;
}

/** The index of the `,` or `)` that ends the argument at `first`, in a list that ends at `close`. */
export function argumentEnd(tokens: Tokens, first: number, close: number): number {
  let at = first;
  while (at < close && tokens.kind(at) !== Token.Comma) at = skipBalanced(tokens, at);
  return Math.min(at, close);
}

/** Whether a token of this kind lies from `first` up to `last`, outside any brackets there. */
export function holds(tokens: Tokens, first: number, last: number, kind: Token): boolean {
  for (let at = first; at < last; at = skipBalanced(tokens, at)) if (tokens.kind(at) === kind) return true;
  return false;
}

export function startsStandardAttribute(tokens: Tokens, index: number): boolean {
  return tokens.kind(index) === Token.OpenBracket && tokens.kind(index + 1) === Token.OpenBracket;
}

/** A token that can start an operand, and cannot follow one. */
export function onlyStartsOperand(kind: Token): boolean {
  if (kind >= Token.Identifier && kind <= Token.Unterminated) return true;
  return (
    kind === Token.Not ||
    kind === Token.Tilde ||
    kind === Token.Extension ||
    (kind >= Token.Sizeof && kind <= Token.Defined)
  );
}

/** A keyword that no expression goes on with. */
export function startsItem(kind: Token): boolean {
  return isStatementKeyword(kind) || isSpecifierKeyword(kind) || kind === Token.StaticAssert || kind === Token.Asm;
}

/** `struct`, `union` or `enum` */
export function isTagKeyword(kind: Token): boolean {
  return kind >= Token.Struct && kind <= Token.Enum;
}

export function isIncrement(kind: Token): boolean {
  return kind === Token.Increment || kind === Token.Decrement;
}

export function isPointer(kind: Token): boolean {
  return kind === Token.Star || kind === Token.Caret;
}

/** A token that ends a declarator: `;` `,` `=` `)` `:` */
export function endsDeclarator(kind: Token): boolean {
  return (
    kind === Token.Semicolon ||
    kind === Token.Comma ||
    kind === Token.Assign ||
    kind === Token.CloseParen ||
    kind === Token.Colon
  );
}

/** Whether the parentheses at `open` hold one or more names with commas between. */
export function isIdentifierList(tokens: Tokens, open: number): boolean {
  let at = open + 1;
  while (tokens.kind(at) === Token.Identifier && tokens.kind(at + 1) === Token.Comma) at += 2;
  return tokens.kind(at) === Token.Identifier && tokens.kind(at + 1) === Token.CloseParen;
}

/** The width of the white space that starts a token's line. */
export function indentation(tokens: Tokens, index: number): number {
  let first = index;
  while (!tokens.startsLine(first) && index - first < MAX_LINE_TOKENS && tokens.kind(first - 1) !== Token.End) first--;
  const { source } = tokens;
  const start = tokens.start(first);
  const lineStart = Math.max(0, start - MAX_LINE_TOKENS);
  let at = start;
  while (at > lineStart && source[at - 1] !== "\n" && source[at - 1] !== "\r") at--;
  let width = 0;
  for (; at < start; at++) {
    if (source[at] === "\t") width += TAB_WIDTH - (width % TAB_WIDTH);
    else if (source[at] !== "\f" && source[at] !== "\ufeff") width++;
  }
  return width;
}

/** Whether the token starts a line that is indented deeper than the line of `outer`. */
export function isIndentedUnder(tokens: Tokens, index: number, outer: number): boolean {
  return tokens.startsLine(index) && indentation(tokens, index) > indentation(tokens, outer);
}

/** Whether an empty line or a directive parts the token from the one before. */
export function isSetApart(tokens: Tokens, index: number): boolean {
  if (tokens.has(index, TokenFlag.AfterDirective)) return true;
  return /(?:\r\n|\r(?!\n)|\n)[ \t\f]*[\r\n]/.test(tokens.source.slice(tokens.end(index - 1), tokens.start(index)));
}

/** Whether the `(a, b)` at `open` is followed by declarations of those names and then a body. */
export function hasOldStyleDeclarations(tokens: Tokens, open: number): boolean {
  const close = tokens.partner(open);
  let first = close + 1;
  // `int (*choose(kind))() int kind; { … }`
  while (tokens.kind(first) === Token.CloseParen && tokens.kind(tokens.partner(first) + 1) === Token.Star)
    first = skipSuffixes(tokens, first + 1, Number.MAX_SAFE_INTEGER);
  if (close === 0 || !isWord(tokens.kind(first)) || !isIdentifierList(tokens, open)) return false;
  const names = new Set<number>();
  for (let at = open + 1; at < close; at += 2) names.add(tokens.symbol(at));
  let declaresOne = false;
  // Each declaration names a parameter, which keeps the search short where this is something else.
  for (let at = first, words = 0; words < 16 + 4 * names.size; at++) {
    const kind = tokens.kind(at);
    if (kind === Token.End || kind === Token.Assign || kind === Token.OpenBrace || kind === Token.CloseBrace) break;
    if (kind === Token.Identifier) words++;
    declaresOne ||= kind === Token.Identifier && names.has(tokens.symbol(at));
    if (kind !== Token.Semicolon) continue;
    if (!declaresOne) break;
    if (tokens.kind(at + 1) === Token.OpenBrace) return true;
    declaresOne = false;
  }
  return false;
}

export function endsEntry(kind: Token): boolean {
  return kind === Token.Comma || kind === Token.Colon || kind === Token.CloseParen;
}
