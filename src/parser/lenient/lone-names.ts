// A name in parentheses that may be a type or an operand: `(a) * b`, `(a)(b)`, `sizeof(a)`, `sizeof(a[2])`.

import { Meaning } from "../../../assembly/shared/layout.ts";
import { Token, TokenFlag } from "../../../assembly/shared/tokens.ts";
import type { Parser } from "../parser.ts";
import { holds, isIncrement } from "../token-shapes.ts";
import type { Evidence } from "./inference.ts";
import { Spelling } from "./spelling.ts";

/** What this use alone suggests, for the name at `first` and the `)` at `last`. */
function evidenceOfUse({ tokens, names }: Parser, first: number, last: number): Evidence {
  const before = tokens.kind(first - 2);
  if (last > first + 1 || before === Token.Typeof) return "nothing";
  if (before === Token.Alignas) return names.spelling(first) === Spelling.Upper ? "nothing" : "sized";
  if (before === Token.Sizeof || before === Token.Alignof)
    return /^[a-z]+[A-Z]|^.$/.test(tokens.name(first)) ? "nothing" : "sized";
  const operator = last + 1;
  const kind = tokens.kind(operator);
  if (kind === Token.OpenParen)
    return holds(tokens, operator + 1, tokens.partner(operator), Token.Comma) ? "isCalled" : "casts";
  return kind === Token.And || isIncrement(kind) || tokens.has(operator + 1, TokenFlag.Spaced) ? "operates" : "casts";
}

export function isTypeInParentheses(parser: Parser, first: number, last: number): boolean {
  const next = parser.tokens.kind(first + 1);
  if (next === Token.OpenParen || next === Token.Star) return parser.meaning(first) === Meaning.LikelyType;
  return parser.names.isType(first, evidenceOfUse(parser, first, last));
}
