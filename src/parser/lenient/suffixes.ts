import { isBinaryOperator, Token } from "../../../assembly/shared/tokens.ts";
import type { Expression } from "../../ast/nodes.ts";
import type { Parser } from "../parser.ts";
import { macroUse } from "./arguments.ts";

/** At a name that directly follows an operand: takes it if it is a macro that goes on from there, as in `16 KB`. */
export function joinSuffix(parser: Parser): boolean {
  const { tokens, names, position } = parser;
  if (parser.kind() !== Token.Identifier || tokens.startsLine(position) || !names.looksLikeMacro(position))
    return false;
  const next = parser.peek(1);
  const endsOperand =
    next === Token.CloseParen ||
    next === Token.CloseBracket ||
    next === Token.CloseBrace ||
    next === Token.Comma ||
    next === Token.Semicolon;
  if (!(endsOperand || isBinaryOperator(next)) || names.looksLikeAttribute(position)) return false;
  // Beside anything but a number it more likely shows a missing comma or operator.
  const argument = parser.stack[parser.top - 1] as Expression;
  if (argument.type !== "IntegerConstant" && argument.type !== "FloatingConstant") return false;
  const { end, name } = macroUse(parser, "MacroSuffix", "value");
  parser.stack[parser.top - 1] = { type: "MacroSuffix", start: argument.start, end, argument, name, arguments: null };
  return true;
}
