// Operands with no operator between them: adjacent strings, and the macros that lenient/ finds beside an operand.

import { Token } from "../../../assembly/shared/tokens.ts";
import type {
  ConcatenatedString,
  Expression,
  MacroPrefix,
  MacroString,
  MacroTypeSpecifier,
  TypeName,
} from "../../ast/nodes.ts";
import { GOES_ON, LEADS, nameOfOperand } from "../lenient/operands.ts";
import { here, Site } from "../lenient/site.ts";
import { continuesString } from "../lenient/strings.ts";
import type { Parser } from "../parser.ts";
import { Place } from "../places.ts";
import { holds } from "../token-shapes.ts";
import { initializerList } from "./initializers.ts";
import { macroUse } from "./macro-arguments.ts";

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

/** The operand just read as a first piece, or null. */
function macroAsFirstPiece(parser: Parser, operand: Expression): MacroString | null {
  const { tokens, names } = parser;
  const word = nameOfOperand(parser, operand);
  if (word === 0) return null;
  const isPiece =
    parser.kind() === Token.String
      ? names.mayBeMacro(word)
      : names.looksLikeMacro(word) && continuesString(parser) !== null;
  if (!isPiece) return null;
  names.note(word, "string", "a piece of a string follows it");
  const { start, end } = operand;
  return {
    type: "MacroString",
    start,
    end,
    name: tokens.name(word),
    arguments: "arguments" in operand ? operand.arguments : null,
  };
}

/** At a macro that is defined as a cast. The loop's Cast record fills in the operand and the end. */
export function castMacro(parser: Parser): MacroPrefix {
  const { start, end, name } = macroUse(parser, "MacroPrefix", "value", "it is defined as a cast", false);
  return { type: "MacroPrefix", start, end, name, arguments: null, argument: parser.nothing() };
}

/** Where the operand just read is a macro that leads to the next, as in `TEXT_CAST name`: makes it a cast of sorts. */
export function startPrefix(parser: Parser): boolean {
  const operand = parser.stack[parser.top - 1] as Expression;
  const word = nameOfOperand(parser, operand);
  const mayLead = word !== 0 && !parser.tokens.startsLine(parser.position) && parser.names.looksLikeMacro(word);
  const reason = mayLead ? LEADS.why(new Site(parser, word, Place.Block)) : null;
  if (reason === null) return false;
  parser.names.note(word, "value", reason);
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

/** At a name that directly follows an operand: takes it if it is a macro that goes on from there, as in `16 KB`. */
export function joinSuffix(parser: Parser): boolean {
  const argument = parser.stack[parser.top - 1] as Expression;
  const isMacro = parser.kind() === Token.Identifier && parser.names.looksLikeMacro(parser.position);
  const reason = isMacro ? GOES_ON.why(here(parser)) : null;
  if (reason === null) return false;
  const { end, name, arguments: list } = macroUse(parser, "MacroSuffix", "value", reason);
  parser.stack[parser.top - 1] = { type: "MacroSuffix", start: argument.start, end, argument, name, arguments: list };
  return true;
}

/** At the `{` of `LITERAL(Color){ 1, 2 }`: the macro stands for the parenthesized type of a compound literal. */
export function joinInitializers(parser: Parser): boolean {
  const { tokens, position } = parser;
  const operand = parser.stack[parser.top - 1] as Expression;
  const word = parser.peek(-1) === Token.CloseParen ? nameOfOperand(parser, operand) : 0;
  if (word === 0 || word === parser.itemStart || tokens.startsLine(position) || !parser.names.looksLikeMacro(word))
    return false;
  if (tokens.partner(word - 1) === 0 && tokens.kind(word - 1) === Token.OpenParen) return false;
  if (holds(tokens, position + 1, tokens.partner(position), Token.Semicolon) || !("arguments" in operand)) return false;
  parser.names.note(word, "type", "initializers follow its arguments");
  const { start, end } = operand;
  const specifier: MacroTypeSpecifier = {
    type: "MacroTypeSpecifier",
    start,
    end,
    name: tokens.name(word),
    arguments: operand.arguments,
  };
  const typeName: TypeName = { type: "TypeName", start, end, specifiers: [specifier], declarator: null };
  const initializer = initializerList(parser);
  parser.stack[parser.top - 1] = {
    type: "CompoundLiteral",
    start,
    end: initializer.end,
    typeName,
    initializer,
    bare: true,
  };
  return true;
}
