// What the file's own `#define`s say of a name.
import {
  isAttributeKeyword,
  isSpecifierKeyword,
  isStatementKeyword,
  isTypeKeyword,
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
  if (kind === Token.If || kind === Token.For || kind === Token.While || kind === Token.Switch) {
    const endsWithHead = final === Token.CloseParen && isStatementKeyword(tokens.kind(tokens.partner(last - 1) - 1));
    if (endsWithHead || final === Token.Else) return "control";
  }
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
