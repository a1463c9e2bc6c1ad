// What the file's own `#define`s say of a name.
import {
  isAttributeKeyword,
  isBinaryOperator,
  isSpecifierKeyword,
  isStatementKeyword,
  isTypeKeyword,
  isWord,
  Token,
} from "../../../assembly/shared/tokens.ts";
import type { Role } from "../../ast/results.ts";
import type { Tokens } from "../../wasm/tokens.ts";
import type { DirectiveEntry } from "../directives/directives.ts";
import { replacementStart } from "../directives/nodes.ts";
import { holds, skipCall } from "../token-shapes.ts";
import { hasTypeSpelling } from "./spelling.ts";

function specifiersRole(tokens: Tokens, first: number, last: number): Role | null {
  let role: Role | null = "attribute";
  for (let at = first; at < last; ) {
    const kind = tokens.kind(at);
    if (isTypeKeyword(kind) || kind === Token.Star) role = "type";
    else if (kind !== Token.Identifier && !isSpecifierKeyword(kind)) return null;
    else if (kind === Token.Identifier && role === "attribute" && !isAttributeKeyword(tokens.kind(first))) role = null;
    at = skipCall(tokens, at);
  }
  return role;
}

/** Null where the body does not tell. */
export function roleOfDefinition(tokens: Tokens, define: DirectiveEntry): Role | null {
  const first = replacementStart(tokens, define);
  const { last } = define;
  if (first >= last) return null;
  tokens.pairBrackets(first, last);
  const kind = tokens.kind(first);
  const final = tokens.kind(last - 1);
  const head = final === Token.CloseParen ? tokens.partner(last - 1) - 1 : 0;
  const endsLoop = kind === Token.Do || tokens.kind(head - 1) === Token.CloseBrace;
  const endsWithHead =
    head >= first &&
    isStatementKeyword(tokens.kind(head)) &&
    tokens.kind(head) <= Token.For &&
    !(tokens.kind(head) === Token.While && endsLoop);
  if (endsWithHead || final === Token.Else) return "control";
  if (isStatementKeyword(kind) || kind === Token.OpenBrace) return "statement";
  if (holds(tokens, first, last, Token.Semicolon) || final === Token.CloseBrace)
    return isSpecifierKeyword(kind) ? "declaration" : "statement";
  if (isSpecifierKeyword(kind)) return kind === Token.PragmaOperator ? null : specifiersRole(tokens, first, last);
  if (kind === Token.String) return "string";
  if (kind !== Token.Identifier)
    return kind === Token.OpenParen ||
      kind < Token.OpenParen ||
      (kind >= Token.Tilde && kind <= Token.Or) ||
      kind === Token.Sizeof
      ? "value"
      : null;
  if (final === Token.Star || (first + 1 === last && hasTypeSpelling(tokens.name(first)))) return "type";
  const second = tokens.kind(first + 1);
  return second >= Token.Dot && second <= Token.Or ? "value" : null;
}

export function expandsToIf(tokens: Tokens, define: DirectiveEntry): boolean {
  return (
    tokens.kind(replacementStart(tokens, define)) === Token.If && tokens.kind(define.last - 1) === Token.CloseParen
  );
}

export function expandsToTypedef(tokens: Tokens, define: DirectiveEntry): boolean {
  return tokens.kind(define.last - 1) === Token.Typedef;
}

export function awaitsOperand(kind: Token): boolean {
  return (isBinaryOperator(kind) && kind !== Token.Star) || kind === Token.Colon;
}

/** Whether the body is a cast, or ends in an operator. */
export function leavesOperandOpen(tokens: Tokens, define: DirectiveEntry): boolean {
  const first = replacementStart(tokens, define);
  const final = define.last - 1;
  if (first >= final) return false;
  if (tokens.kind(final) !== Token.CloseParen) return awaitsOperand(tokens.kind(final));
  const inside = tokens.kind(final - 1);
  return (
    tokens.kind(first) === Token.OpenParen &&
    (inside === Token.Star || isWord(inside)) &&
    (inside !== Token.Identifier || final - first <= 3)
  );
}

/** Whether the body starts with what only an operand can precede: `* 7 / 4`, `, 0`. */
export function followsOperand(tokens: Tokens, define: DirectiveEntry): boolean {
  const first = replacementStart(tokens, define);
  const kind = tokens.kind(first);
  if (first + 1 >= define.last) return false;
  if (kind === Token.Star) return tokens.kind(first + 1) === Token.Integer;
  return (
    kind === Token.Comma ||
    (isBinaryOperator(kind) && kind !== Token.Minus && kind !== Token.Plus && kind !== Token.Ampersand)
  );
}
