// Text that an `#include` joins: files that hold rows of a table or statements, and an initializer that is a file.

import { isStatementKeyword, Token } from "../../../assembly/shared/tokens.ts";
import type { ExternalItem } from "../../ast/declarations.ts";
import type { IncludeDirective } from "../../ast/directives.ts";
import type { IncludedRow, MacroListItem } from "../../ast/nodes.ts";
import type { Tokens } from "../../wasm/tokens.ts";
import { directiveNode } from "../directives/nodes.ts";
import { designatedInitializer, initializer } from "../grammar/initializers.ts";
import { blockItem } from "../grammar/statements.ts";
import type { ListKind } from "../lists.ts";
import type { Parser } from "../parser.ts";
import { holds, skipBalanced, skipCall } from "../token-shapes.ts";
import { listItem } from "./elements.ts";

function startsRow({ tokens, position }: Parser): boolean {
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

/** `ROW(a, 1),` or `{ "a", 1 },`. Null where there is none. */
export function includedRow(parser: Parser): MacroListItem | IncludedRow | null {
  const { tokens, position } = parser;
  if (parser.kind() === Token.Identifier) {
    const end = skipCall(tokens, position);
    const isRow =
      tokens.kind(end) === Token.Comma && tokens.startsLine(end + 1) && parser.names.looksLikeMacro(position);
    return isRow ? listItem(parser, "it is a row of a table") : null;
  }
  // After a declaration it is more likely the rest of a table that has lost its head.
  if (parser.peek(-1) === Token.Semicolon || !startsRow(parser)) return null;
  const value = parser.kind() === Token.OpenBracket ? designatedInitializer(parser) : initializer(parser);
  return { type: "IncludedRow", start: value.start, end: value.end, value, comma: parser.eat(Token.Comma) };
}

/** After an `=` that only an `#include` follows. */
export function includedInitializer(parser: Parser): IncludeDirective | null {
  const entry =
    parser.kind() === Token.Semicolon && parser.lenient ? parser.directives.before.get(parser.position) : undefined;
  const node = entry?.next === null ? directiveNode(parser, entry) : null;
  if (entry === undefined || node?.type !== "IncludeDirective") return null;
  parser.directives.placed.push(entry);
  return node;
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

function includedStatement(parser: Parser): ExternalItem {
  parser.depth++;
  const body = blockItem(parser);
  parser.depth--;
  const isExternal = body.type === "Declaration" || body.type === "FunctionDefinition" || body.type === "ErrorNode";
  return isExternal ? body : { type: "IncludedStatement", start: body.start, end: body.end, body };
}

export const INCLUDED_STATEMENTS: ListKind = { item: includedStatement, commas: false, closing: "" };
