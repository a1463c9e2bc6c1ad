import { isBinaryOperator, isCloser, Token } from "../../../assembly/shared/tokens.ts";
import type { Expression } from "../../ast/nodes.ts";
import type { Parser } from "../parser.ts";
import { macroUse } from "./arguments.ts";

function isSuffix(parser: Parser, operand: Expression): boolean {
  const next = parser.peek(1);
  // `a IF_FAST(&& b)`: the operator is in the macro's argument.
  if (next === Token.OpenParen)
    return isBinaryOperator(parser.peek(2)) ? !endsStatement(parser) : parser.peek(2) === Token.Comma;
  // Beside anything but a number, a lone word more likely shows a missing comma or operator.
  if (operand.type !== "IntegerConstant" && operand.type !== "FloatingConstant") return false;
  const endsOperand = isCloser(next) || next === Token.Comma || next === Token.Semicolon || isBinaryOperator(next);
  return endsOperand && !parser.tokens.startsLine(parser.position) && !parser.names.looksLikeAttribute(parser.position);
}

/** `FREE(*p);` on a new line follows a missing `;`. */
function endsStatement(parser: Parser): boolean {
  const operator = parser.peek(2);
  const mayBeUnary = operator === Token.Star || operator === Token.Ampersand || operator === Token.Minus;
  return mayBeUnary && parser.tokens.startsLine(parser.position);
}

/** At a name that directly follows an operand: takes it if it is a macro that goes on from there, as in `16 KB`. */
export function joinSuffix(parser: Parser): boolean {
  const argument = parser.stack[parser.top - 1] as Expression;
  if (
    parser.kind() !== Token.Identifier ||
    !parser.names.looksLikeMacro(parser.position) ||
    !isSuffix(parser, argument)
  )
    return false;
  const { end, name, arguments: list } = macroUse(parser, "MacroSuffix", "value");
  parser.stack[parser.top - 1] = { type: "MacroSuffix", start: argument.start, end, argument, name, arguments: list };
  return true;
}
