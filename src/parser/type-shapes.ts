// What the tokens alone say of text that starts with a name and may be a type name.

import { isSpecifierKeyword, Token } from "../../assembly/shared/tokens.ts";
import type { Tokens } from "../wasm/tokens.ts";
import { isIncrement, isPointer, onlyStartsOperand, skipBalanced, skipSuffixes } from "./token-shapes.ts";

export const enum Reading {
  Expression,
  Type,
  /** It turns on what the name means. */
  Either,
}

/** `(*)`, `(*const)`, `(CALL *)` or `(*[2])`, which no call's arguments look like, before more of a declarator. */
function isAbstractPointer(tokens: Tokens, open: number): boolean {
  if (tokens.kind(open) !== Token.OpenParen) return false;
  const close = tokens.partner(open);
  const after = tokens.kind(close + 1);
  if (isPointer(tokens.kind(close - 1)) && (after === Token.OpenParen || after === Token.OpenBracket)) return true;
  if (!isPointer(tokens.kind(open + 1))) return false;
  const second = tokens.kind(open + 2);
  if (second === Token.OpenParen)
    return isPointer(tokens.kind(open + 3)) && close - open < 64 && isAbstractPointer(tokens, open + 2);
  return second === Token.CloseParen || second === Token.OpenBracket || second === Token.Qualifier;
}

/** For the tokens from the name at `first` up to `last`: `a *` is a type, `a + 1` an expression, `a[2]` either. */
export function typeShape(tokens: Tokens, first: number, last: number): Reading {
  let at = first + 1;
  let kind = tokens.kind(at);
  if (at === last) return Reading.Either;
  if (isAbstractPointer(tokens, at) || (kind === Token.OpenBracket && tokens.partner(at) === at + 1))
    return Reading.Type;
  at = skipSuffixes(tokens, at, last);
  kind = tokens.kind(at);
  if (at === last) return Reading.Either;
  if (kind === Token.Identifier || isSpecifierKeyword(kind)) return wordsShape(tokens, at, last);
  if (!isPointer(kind)) return Reading.Expression;
  // The names are macros between two stars: `a * __far *`.
  while (at < last && (isPointer(kind) || (kind === Token.Identifier && tokens.kind(at + 1) === Token.Star))) {
    kind = tokens.kind(++at);
  }
  const isType =
    at === last ||
    kind === Token.Qualifier ||
    kind === Token.Attribute ||
    kind === Token.OpenBracket ||
    isAbstractPointer(tokens, at);
  if (isType || (kind === Token.OpenParen && startsParameters(tokens, at))) return Reading.Type;
  // `a *(b)` is also a function that returns a pointer.
  return kind === Token.OpenParen && skipSuffixes(tokens, at, last) === last ? Reading.Either : Reading.Expression;
}

/** The `(int)` of `a *(int)`, which would be a cast with no operand. */
function startsParameters(tokens: Tokens, open: number): boolean {
  const close = tokens.partner(open);
  return (
    (close === open + 1 || isSpecifierKeyword(tokens.kind(open + 1))) && tokens.kind(close + 1) === Token.CloseParen
  );
}

/** After a second word: `a const`, `__force u32` and `a __user *` are types, but `PREFIX NAME "!"` is a string. */
function wordsShape(tokens: Tokens, from: number, last: number): Reading {
  for (let at = from; at < last; at = skipBalanced(tokens, at)) {
    const kind = tokens.kind(at);
    if (isSpecifierKeyword(kind) || kind === Token.Star) return Reading.Type;
    if (kind !== Token.Identifier && kind !== Token.OpenParen) return Reading.Expression;
  }
  return Reading.Type;
}

/** What the tokens around `( … )` allow it to be, where it could be a type name or an expression. */
export function contextShape(tokens: Tokens, open: number): Reading {
  const before = tokens.kind(open - 1);
  let at = tokens.partner(open) + 1;
  let kind = tokens.kind(at);
  if (kind === Token.OpenBrace) return Reading.Type;
  // These take a unary expression, which a cast is not.
  if (isIncrement(before)) return Reading.Expression;
  if (before === Token.Sizeof || before === Token.Alignof) {
    const isPostfix =
      kind === Token.OpenParen || kind === Token.OpenBracket || kind === Token.Dot || kind === Token.Arrow;
    return isPostfix || isIncrement(kind) ? Reading.Expression : Reading.Either;
  }
  while (isIncrement(kind)) kind = tokens.kind(++at);
  switch (kind) {
    case Token.Star:
    case Token.Plus:
    case Token.Minus:
    case Token.Ampersand:
      return Reading.Either;
    case Token.OpenParen:
      if (tokens.kind(at + 1) === Token.CloseParen) return Reading.Expression;
      return startsSecondCast(tokens, at) ? Reading.Type : Reading.Either;
    case Token.And:
      return isLabelAddress(tokens, at) ? Reading.Either : Reading.Expression;
    default:
      return onlyStartsOperand(kind) ? Reading.Type : Reading.Expression;
  }
}

/** The `(b)` of `(a)(b) c` */
function startsSecondCast(tokens: Tokens, open: number): boolean {
  const operand = tokens.partner(open) + 1;
  return operand > open && onlyStartsOperand(tokens.kind(operand)) && !tokens.startsLine(operand);
}

function isLabelAddress(tokens: Tokens, and: number): boolean {
  const after = tokens.kind(and + 2);
  const isPostfix =
    after === Token.OpenParen || after === Token.OpenBracket || (after >= Token.Dot && after <= Token.Decrement);
  return tokens.kind(and + 1) === Token.Identifier && !isPostfix;
}
