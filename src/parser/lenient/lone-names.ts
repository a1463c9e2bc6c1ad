// A name in parentheses that may be a type or an operand: `(a) * b`, `(a)(b)`, `sizeof(a)`, `sizeof(a[2])`.

import { Meaning } from "../../../assembly/shared/layout.ts";
import { isCloser, isOpener, Token, TokenFlag } from "../../../assembly/shared/tokens.ts";
import type { Tokens } from "../../wasm/tokens.ts";
import type { Parser } from "../parser.ts";
import { isStandardBufferFunction } from "../standard-names.ts";
import { calleeBefore, holds, isIncrement, isPointer, skipBalanced } from "../token-shapes.ts";
import type { Evidence } from "./inference.ts";
import { Spelling } from "./spelling.ts";

/** How far the ends of a list of arguments are looked for. */
const MAX_LIST_TOKENS = 48;

/** Whether the use is a whole argument of `memcpy` or its kin, or has its own size later in its list. */
function isPassedAsBuffer(tokens: Tokens, use: number): boolean {
  const follows = tokens.kind(use - 1) === Token.Comma || isOpener(tokens.kind(use - 1));
  if (!follows || tokens.kind(use + 1) !== Token.Comma) return false;
  let at = use;
  for (; at < use + MAX_LIST_TOKENS && !isCloser(tokens.kind(at)); at = skipBalanced(tokens, at)) {
    if (tokens.kind(at) === Token.End) return false;
    const isSize = tokens.kind(at) === Token.Sizeof && tokens.kind(at + 2) === Token.Identifier;
    if (isSize && tokens.symbol(at + 2) === tokens.symbol(use)) return true;
  }
  const callee = calleeBefore(tokens, at + 1);
  return callee > 0 && tokens.kind(callee) === Token.Identifier && isStandardBufferFunction(tokens.name(callee));
}

/** `sizeof(TEXT) - 1`, but not the rounding `n + sizeof(T) - 1` or the mask `~(sizeof(T) - 1)`. */
function leavesOutTerminator(tokens: Tokens, name: number): boolean {
  const before = tokens.kind(name - 3) === Token.OpenParen ? tokens.kind(name - 4) : tokens.kind(name - 3);
  if (before === Token.Plus || before === Token.Tilde || before === Token.Ampersand) return false;
  return tokens.kind(name + 2) === Token.Minus && tokens.text(name + 3) === "1";
}

function evidenceOfSize({ tokens, names }: Parser, name: number): Evidence {
  if (names.isSettled(name)) return "sized";
  if (names.hasUse(name, isPassedAsBuffer)) return "passed";
  if (names.spelling(name) === Spelling.Upper && leavesOutTerminator(tokens, name)) return "text";
  return /^[a-z]$/.test(tokens.name(name)) ? "nothing" : "sized";
}

function isCallee(tokens: Tokens, use: number): boolean {
  return tokens.kind(use + 1) === Token.OpenParen && !isPointer(tokens.kind(use + 2));
}

/** For `(a)(b)`. A cast has one operand, and is no statement. */
function isCall({ tokens, names, itemStart }: Parser, name: number): boolean {
  const close = tokens.partner(name + 2);
  if (name - 1 === itemStart && tokens.kind(close + 1) === Token.Semicolon) return true;
  return holds(tokens, name + 3, close, Token.Comma) || (!names.isSettled(name) && names.hasUse(name, isCallee));
}

/** What this use suggests, for the name at `first` and the `)` at `last`. */
function evidenceOfUse(parser: Parser, first: number, last: number): Evidence {
  const { tokens, names } = parser;
  const before = tokens.kind(first - 2);
  if (last > first + 1 || before === Token.Typeof) return "nothing";
  if (before === Token.Alignas) return names.spelling(first) === Spelling.Upper ? "nothing" : "sized";
  if (before === Token.Sizeof || before === Token.Alignof) return evidenceOfSize(parser, first);
  const kind = tokens.kind(last + 1);
  if (kind === Token.OpenParen) return isCall(parser, first) ? "isCalled" : "casts";
  return kind === Token.And || isIncrement(kind) || tokens.has(last + 2, TokenFlag.Spaced) ? "operates" : "casts";
}

export function isTypeInParentheses(parser: Parser, first: number, last: number): boolean {
  const next = parser.tokens.kind(first + 1);
  if (next === Token.OpenParen || next === Token.Star) return parser.meaning(first) === Meaning.LikelyType;
  return parser.names.isType(first, evidenceOfUse(parser, first, last));
}
