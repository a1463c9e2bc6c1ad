// Adjacent strings, and in source as written the macros among them: `"%" PRIu64 "\n"`.
import { Token } from "../../../assembly/shared/tokens.ts";
import type { ConcatenatedString, Expression, MacroString, StringLiteral } from "../../ast/nodes.ts";
import { macroUse } from "../lenient/arguments.ts";
import { nameOfOperand } from "../lenient/operands.ts";
import { skipWords } from "../lenient/word-shapes.ts";
import type { Parser } from "../parser.ts";
import { indentation, isIndentedUnder } from "../token-shapes.ts";

/**
 * Whether the name at `index` can be the piece after the one that starts at `previous`.
 * One that starts a line at the margin starts the next statement.
 */
function isMacroPiece(parser: Parser, index: number, previous: number): boolean {
  const { tokens, names } = parser;
  if (!parser.lenient || tokens.kind(index) !== Token.Identifier || !names.mayBeMacro(index)) return false;
  if (names.knownRole(index) === "string") return true;
  if (tokens.kind(index + 1) === Token.OpenParen && tokens.kind(index + 2) === Token.Comma) return false;
  const end = skipWords(parser, index);
  const ending = tokens.kind(end);
  const followsString = tokens.kind(previous) === Token.String;
  if (!followsString && ending !== Token.String && !names.looksLikeMacro(index)) return false;
  if (!tokens.startsLine(index)) return true;
  // No statement ends in any of these.
  if (ending === Token.String || ending === Token.CloseParen || ending === Token.Comma) return true;
  if (ending === Token.CloseBrace && followsString && tokens.kind(index + 2) === Token.String) return true;
  if ((ending === Token.Colon || ending === Token.Semicolon) && tokens.startsLine(end)) return true;
  const isInColumn =
    previous !== parser.itemStart &&
    tokens.startsLine(previous) &&
    indentation(tokens, previous) === indentation(tokens, index);
  if (names.looksLikeMacro(index) && (isInColumn || (followsString && tokens.kind(index + 1) === Token.Semicolon)))
    return true;
  return isIndentedUnder(tokens, index, parser.itemStart);
}

/** The operand just read as a first piece, or null. */
function firstPiece(parser: Parser, operand: Expression): StringLiteral | MacroString | null {
  if (operand.type === "StringLiteral") return operand;
  const { tokens, position, names } = parser;
  const word = parser.lenient ? nameOfOperand(parser, operand) : 0;
  if (word === 0) return null;
  const isPiece =
    parser.kind() === Token.String
      ? names.mayBeMacro(word)
      : names.looksLikeMacro(word) && isMacroPiece(parser, position, word);
  if (!isPiece) return null;
  names.note(word, "string");
  const { start, end } = operand;
  return {
    type: "MacroString",
    start,
    end,
    name: tokens.name(word),
    arguments: "arguments" in operand ? operand.arguments : null,
  };
}

/** At a string or a name that directly follows an operand. Returns false where it is no part of the expression. */
export function joinStrings(parser: Parser): boolean {
  const { tokens } = parser;
  const base = parser.top - 1;
  const first = firstPiece(parser, parser.stack[base] as Expression);
  if (first === null) return false;
  let previous = parser.position - 1;
  if (
    first.type === "StringLiteral" &&
    parser.kind() !== Token.String &&
    !isMacroPiece(parser, parser.position, previous)
  )
    return false;
  if (parser.peek(-1) === Token.CloseParen) previous = tokens.partner(previous) - 1;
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
    } else if (isMacroPiece(parser, position, previous)) {
      parser.push(macroUse(parser, "MacroString", "string"));
    } else {
      break;
    }
    previous = position;
  }
  const pieces = parser.take<ConcatenatedString["pieces"][number]>(base);
  parser.push({ type: "ConcatenatedString", start: first.start, end: parser.end(), pieces });
  return true;
}
