// Text that an `#include` joins: files that hold rows of a table or statements, and an initializer that is a file.

import { isStatementKeyword, Token } from "../../../assembly/shared/tokens.ts";
import type { Tokens } from "../../wasm/tokens.ts";
import type { Parser } from "../parser.ts";
import { holds, skipBalanced } from "../token-shapes.ts";

export function startsRow({ tokens, position }: Parser): boolean {
  const kind = tokens.kind(position);
  const end = skipBalanced(tokens, position);
  const next = tokens.kind(end);
  if (kind === Token.OpenBracket) return next === Token.Assign;
  const isValue =
    kind === Token.OpenBrace
      ? !holds(tokens, position + 1, end, Token.Semicolon)
      : kind >= Token.Integer && kind <= Token.String;
  const isLast =
    next === Token.End && (kind === Token.OpenBrace ? end > position + 2 : tokens.kind(position - 1) === Token.Comma);
  return isValue && (next === Token.Comma || isLast);
}

/** How many tokens at file scope may precede the first statement. */
const MAX_LEADING_TOKENS = 200;

/** Whether the file has statements outside any braces, and neither a function nor a brace that one has lost. */
export function holdsStatements({ tokens, directives, recovery }: Parser): boolean {
  let hasStatement = false;
  for (let at = directives.main.first, count = 0; at < directives.main.last; at = skipBalanced(tokens, at)) {
    const kind = tokens.kind(at);
    hasStatement ||=
      isStatementKeyword(kind) ||
      (kind === Token.OpenBrace && count === 0 && holds(tokens, at + 1, tokens.partner(at), Token.Semicolon));
    if (!hasStatement && ++count > MAX_LEADING_TOKENS) break;
    const isHead = kind === Token.OpenParen && tokens.kind(at - 1) === Token.Identifier && startsTypedHead(tokens, at);
    if (
      isHead &&
      (!hasStatement || tokens.kind(tokens.partner(at) + 1) === Token.OpenBrace) &&
      tokens.kind(skipBalanced(tokens, at)) !== Token.Semicolon
    )
      return false;
  }
  return hasStatement && recovery.strayBraces === 0;
}

function startsTypedHead(tokens: Tokens, open: number): boolean {
  const before = tokens.kind(open - 2);
  return (
    before === Token.BasicType || before === Token.Star || (before === Token.Identifier && !tokens.startsLine(open - 1))
  );
}
