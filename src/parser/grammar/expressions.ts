// Runs the WASM precedence loop, and answers it each time that it pauses.

import { Build, Meaning, Pause, Resume } from "../../../assembly/shared/layout.ts";
import { isCloser, Precedence, Token } from "../../../assembly/shared/tokens.ts";
import type { Expression } from "../../ast/nodes.ts";
import { pauseOf, recordCountOf } from "../../wasm/loop.ts";
import type { Problem } from "../messages.ts";
import type { Parser } from "../parser.ts";
import { endsConstruct } from "../recovery.ts";
import { startsItem } from "../token-shapes.ts";
import { buildNodes, literal } from "./expression-nodes.ts";
import { readOddArgument } from "./macro-arguments.ts";
import { joinInitializers, joinStrings, joinSuffix, startPrefix } from "./macro-operands.ts";
import { readHole } from "./operands.ts";

export function expression(parser: Parser): Expression {
  return operatorExpression(parser, Precedence.Comma);
}

export function assignmentExpression(parser: Parser): Expression {
  return operatorExpression(parser, Precedence.Assignment);
}

export function constantExpression(parser: Parser): Expression {
  return operatorExpression(parser, Precedence.Conditional);
}

/** A fifth of all expressions are one name or integer, which is not worth a call into WASM. */
function loneOperand(parser: Parser, lowest: Precedence): Expression | null {
  const { tokens, position } = parser;
  const next = tokens.kind(position + 1);
  const ends =
    next === Token.Comma
      ? lowest > Precedence.Comma
      : isCloser(next) || next === Token.Semicolon || next === Token.Colon;
  if (!ends) return null;
  const kind = tokens.kind(position);
  if (kind === Token.Identifier) return parser.meaning(position) === Meaning.Type ? null : parser.identifier();
  if (kind !== Token.Integer) return null;
  parser.position++;
  return literal(parser, Build.Integer, position, tokens.start(position), tokens.end(position));
}

function operatorExpression(parser: Parser, lowest: Precedence): Expression {
  if (parser.failure !== null) return parser.nothing();
  const operand = loneOperand(parser, lowest);
  if (operand !== null) return operand;
  const { loop } = parser;
  const base = parser.top;
  let status = loop.start(parser.position, lowest);
  if (parser.dropsExpressions && pauseOf(status) === Pause.Done) {
    const start = parser.start();
    parser.position = loop.position();
    return { type: "ErrorNode", start, end: parser.end(), text: "" };
  }
  while (true) {
    const last = buildNodes(parser, recordCountOf(status), base);
    parser.position = loop.position();
    if (pauseOf(status) === Pause.Done) return last as Expression;
    if (last !== null) parser.push(last);
    const how = answer(parser, pauseOf(status), base);
    if (parser.failure !== null) {
      loop.abandon();
      parser.top = base;
      return parser.nothing();
    }
    status = loop.resume(parser.position, how, parser.top > base ? parser.stack[parser.top - 1].start : 0);
  }
}

function answer(parser: Parser, pause: Pause, base: number): Resume {
  const { position } = parser;
  if (pause === Pause.TooDeep) {
    parser.fail(parser.problemAt("too-deep", position));
    return Resume.Stop;
  }
  if (pause === Pause.Juxtaposed) {
    if (parser.kind() === Token.OpenBrace) return joinInitializers(parser) ? Resume.AfterOperand : Resume.Stop;
    if (parser.lenient && startPrefix(parser)) return Resume.AfterCast;
    return joinStrings(parser) || (parser.lenient && joinSuffix(parser)) ? Resume.AfterOperand : Resume.Stop;
  }
  // `(a)(b) = c` is an assignment to a call's result, if it is no cast.
  const left = pause === Pause.NotAssignable ? parser.stack[parser.top - 1] : null;
  if (left?.type === "AmbiguousCast" && left.operator === null) return Resume.Assign;
  // Compilers before gcc 4 take `(long)p += 4`.
  if (left?.type === "CastExpression" && parser.lenient) return Resume.Assign;
  const how = pause === Pause.Hole ? readHole(parser) : null;
  if (how !== null && parser.failure === null) return how;
  // What is no expression may still be an argument of a macro.
  if (parser.lenient && readOddArgument(parser, base, position, pause === Pause.OddArgument))
    return Resume.AfterOperand;
  if (pause === Pause.OddArgument) return Resume.Operand;
  return parser.failure === null ? repair(parser, pause) : Resume.Stop;
}

function repair(parser: Parser, pause: Pause): Resume {
  switch (pause) {
    case Pause.NotAssignable:
      parser.report(parser.problemAt("not-assignable", parser.position));
      return Resume.Assign;
    case Pause.MissingMember:
      return missingMember(parser);
    case Pause.Unclosed:
      return unclosed(parser);
    default:
      return missingOperand(parser);
  }
}

/** `p->`, as an editor sends it while its user types. */
function missingMember(parser: Parser): Resume {
  const operator = parser.peek(-1) === Token.Dot ? "." : "->";
  parser.report(parser.unexpected("a member's name", `after '${operator}'`));
  const object = parser.stack[--parser.top] as Expression;
  const property = parser.nothing();
  parser.push({ type: "MemberExpression", start: object.start, end: property.end, operator, object, property });
  return Resume.AfterOperand;
}

function unclosedProblem(parser: Parser, opener: Token, isCall: boolean): Problem {
  if (opener === Token.Question) return parser.missing(Token.Colon, "in the conditional expression");
  if (opener === Token.OpenBracket) return parser.missing(Token.CloseBracket, "to close the subscript");
  return parser.missing(Token.CloseParen, isCall ? "to close the call" : "to close the expression");
}

function unclosed(parser: Parser): Resume {
  const { tokens } = parser;
  const { token, isCall } = parser.loop.openBracket();
  const problem = unclosedProblem(parser, tokens.kind(token), isCall);
  const closesLater = tokens.partner(token) > parser.position && parser.kind() !== Token.Semicolon;
  if (endsConstruct(parser) && !closesLater) parser.report(problem);
  else parser.fail(problem);
  return Resume.Close;
}

function missingOperand(parser: Parser): Resume {
  const { tokens, position } = parser;
  const kind = parser.kind();
  if (kind === Token.Identifier) {
    parser.report(parser.problemAt("unexpected-type-name", position, tokens.name(position)));
    parser.push(parser.identifier());
    return Resume.AfterOperand;
  }
  const problem = parser.unexpected("an expression");
  if (kind === Token.BadNumber || kind === Token.Unterminated) {
    parser.report(problem);
    parser.push(parser.textNode("ErrorNode", position, position + 1));
    if (parser.failure === null) parser.position++;
    return Resume.AfterOperand;
  }
  const isLeftOut = kind === Token.Semicolon || kind === Token.Comma || kind === Token.End || isCloser(kind);
  const lineIsUnfinished = tokens.startsLine(position) && startsItem(kind);
  if (position === parser.itemStart || !(isLeftOut || lineIsUnfinished)) {
    parser.fail(problem);
    return Resume.Stop;
  }
  const missing = parser.nothing();
  parser.report(tokens.startsLine(position) ? { ...problem, start: missing.start, end: missing.end } : problem);
  parser.push(missing);
  return Resume.AfterOperand;
}
