// Macros that stand directly before or after an operand.
import { isBinaryOperator, isCloser, Token } from "../../../assembly/shared/tokens.ts";
import type { Expression } from "../../ast/nodes.ts";
import type { Parser } from "../parser.ts";
import { macroUse } from "./arguments.ts";
import { awaitsOperand, followsOperand, leavesOperandOpen } from "./definitions.ts";

/** The token of the name, where the operand just read is a name or a call of one; otherwise 0. */
export function nameOfOperand({ tokens, position }: Parser, operand: Expression): number {
  const isCall = operand.type === "CallExpression" || operand.type === "MacroExpression";
  if (!isCall && operand.type !== "Identifier") return 0;
  const word = isCall ? tokens.partner(position - 1) - 1 : position - 1;
  return word > 0 && tokens.kind(word) === Token.Identifier && tokens.start(word) === operand.start ? word : 0;
}

/** Without one of these signs, two operands in a row more likely lack a comma or an operator. */
function isPrefix({ tokens, names, position }: Parser, word: number): boolean {
  if (tokens.startsLine(position) || !names.looksLikeMacro(word)) return false;
  // `IF_FAST(a &&) b`
  if (position > word + 1 && awaitsOperand(tokens.kind(position - 2))) return true;
  return /(?:^|_)CAST(?:_|$)/.test(tokens.name(word)) || names.isDefinedSo(word, leavesOperandOpen);
}

/** Where the operand just read is a macro that leads to the next, as in `TEXT_CAST name`: makes it a cast of sorts. */
export function startPrefix(parser: Parser): boolean {
  const operand = parser.stack[parser.top - 1] as Expression;
  const word = nameOfOperand(parser, operand);
  if (word === 0 || !isPrefix(parser, word)) return false;
  parser.names.note(word, "value");
  const { start, end } = operand;
  const list = "arguments" in operand ? operand.arguments : null;
  // The loop's Cast record fills in the operand and the end.
  parser.stack[parser.top - 1] = {
    type: "MacroPrefix",
    start,
    end,
    name: parser.tokens.name(word),
    arguments: list,
    argument: operand,
  };
  return true;
}

function isSuffix(parser: Parser, operand: Expression): boolean {
  const next = parser.peek(1);
  if (parser.names.isDefinedSo(parser.position, followsOperand)) return true;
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
