// Adjacent strings, and in source as written the macros among them: `"%" PRIu64 "\n"`.

import { Token } from "../../../assembly/shared/tokens.ts";
import type { ConcatenatedString, Expression } from "../../ast/nodes.ts";
import { macroUse } from "../lenient/arguments.ts";
import { continuesString, macroAsFirstPiece } from "../lenient/strings.ts";
import type { Parser } from "../parser.ts";

/** At a string or a name that directly follows an operand. Returns false where it is no part of the expression. */
export function joinStrings(parser: Parser): boolean {
  const { tokens } = parser;
  const base = parser.top - 1;
  const operand = parser.stack[base] as Expression;
  const first = operand.type === "StringLiteral" ? operand : parser.lenient ? macroAsFirstPiece(parser, operand) : null;
  if (first === null) return false;
  parser.stack[base] = first;
  while (true) {
    const { position } = parser;
    const reason = continuesString(parser);
    if (reason !== null) parser.push(macroUse(parser, "MacroString", "string", reason));
    else if (parser.eat(Token.String))
      parser.push({
        type: "StringLiteral",
        start: tokens.start(position),
        end: parser.end(),
        raw: tokens.text(position),
      });
    else break;
  }
  if (parser.top === base + 1) return false;
  const pieces = parser.take<ConcatenatedString["pieces"][number]>(base);
  parser.push({ type: "ConcatenatedString", start: first.start, end: parser.end(), pieces });
  return true;
}
