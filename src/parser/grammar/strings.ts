// Adjacent strings, and in source as written the macros among them: `"%" PRIu64 "\n"`.
import { Token } from "../../../assembly/shared/tokens.ts";
import type { ConcatenatedString, Expression, MacroString, StringLiteral } from "../../ast/nodes.ts";
import { macroUse } from "../lenient/arguments.ts";
import type { Parser } from "../parser.ts";
import { indentation, skipCall } from "../token-shapes.ts";

/** Whether the name at `index` can be a piece. One that starts a line at the margin starts the next statement. */
function isMacroPiece(parser: Parser, index: number, besideString: boolean): boolean {
  const { tokens, names } = parser;
  if (!parser.lenient || tokens.kind(index) !== Token.Identifier) return false;
  if (names.givenRole(index) === "string") return true;
  if (!(besideString ? names.mayBeMacro(index) : names.looksLikeMacro(index))) return false;
  if (!tokens.startsLine(index) || tokens.kind(skipCall(tokens, index)) === Token.String) return true;
  const isLast = tokens.kind(index + 1) === Token.Semicolon || tokens.kind(index + 1) === Token.Comma;
  if (besideString && isLast && names.looksLikeMacro(index)) return true;
  return (
    indentation(tokens, index) > indentation(tokens, parser.itemStart) ||
    tokens.kind(skipCall(tokens, index)) === Token.CloseParen
  );
}

/** The operand just read as a first piece, or null. */
function firstPiece(parser: Parser, operand: Expression): StringLiteral | MacroString | null {
  if (operand.type === "StringLiteral") return operand;
  const { tokens, position, names } = parser;
  const isBare = operand.type === "Identifier";
  const word = isBare ? position - 1 : tokens.partner(position - 1) - 1;
  if (!parser.lenient || !(isBare || operand.type === "CallExpression" || operand.type === "MacroExpression"))
    return null;
  if (word < 0 || tokens.kind(word) !== Token.Identifier || tokens.start(word) !== operand.start) return null;
  const isPiece =
    parser.kind() === Token.String
      ? names.mayBeMacro(word)
      : names.looksLikeMacro(word) && isMacroPiece(parser, position, false);
  if (!isPiece) return null;
  names.note(word, "string");
  const { start, end } = operand;
  return { type: "MacroString", start, end, name: tokens.name(word), arguments: isBare ? null : operand.arguments };
}

/** At a string or a name that directly follows an operand. Returns false where it is no part of the expression. */
export function joinStrings(parser: Parser): boolean {
  const { tokens } = parser;
  const base = parser.top - 1;
  const first = firstPiece(parser, parser.stack[base] as Expression);
  const followsString = (): boolean => parser.peek(-1) === Token.String;
  if (first === null) return false;
  if (first.type === "StringLiteral" && parser.kind() !== Token.String && !isMacroPiece(parser, parser.position, true))
    return false;
  parser.stack[base] = first;
  while (true) {
    const { position } = parser;
    if (parser.eat(Token.String)) {
      parser.push({
        type: "StringLiteral",
        start: tokens.start(position),
        end: parser.end(),
        raw: tokens.text(position),
      });
    } else if (
      isMacroPiece(parser, position, followsString() || tokens.kind(skipCall(tokens, position)) === Token.String)
    ) {
      parser.push(macroUse(parser, "MacroString", "string"));
    } else {
      break;
    }
  }
  const pieces = parser.take<ConcatenatedString["pieces"][number]>(base);
  parser.push({ type: "ConcatenatedString", start: first.start, end: parser.end(), pieces });
  return true;
}
