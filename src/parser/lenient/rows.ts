// Files that are meant to be included in the middle of a list, and so hold rows of a table at file scope.

import { Token } from "../../../assembly/shared/tokens.ts";
import type { IncludedRow, MacroListItem } from "../../ast/nodes.ts";
import { designatedInitializer, initializer } from "../grammar/initializers.ts";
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
  return isValue && (next === Token.Comma || (next === Token.End && tokens.kind(position - 1) === Token.Comma));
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
