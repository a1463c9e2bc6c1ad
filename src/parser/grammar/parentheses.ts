// Where C turns on what a name means: a `(` that may start a cast, and the operand of `sizeof`, `typeof` or `_Alignas`.

import { Meaning, Resume } from "../../../assembly/shared/layout.ts";
import { isSpecifierKeyword, Token } from "../../../assembly/shared/tokens.ts";
import type { Expression, StatementExpression, TypeName, TypeOrExpression } from "../../ast/nodes.ts";
import { isTypeInParentheses } from "../lenient/lone-names.ts";
import { attemptOnce, Memo } from "../memo.ts";
import type { Parser } from "../parser.ts";
import { expectCloser } from "../recovery.ts";
import { argumentEnd } from "../token-shapes.ts";
import { contextShape, Reading, typeShape } from "../type-shapes.ts";
import { assignmentExpression, expression } from "./expressions.ts";
import { initializerList } from "./initializers.ts";
import { bothReadings, startAmbiguousCast } from "./kept.ts";
import { typeName } from "./specifiers.ts";
import { compoundStatement } from "./statements.ts";

/** How to read the tokens from `first` up to `last`. Only keep mode answers Either. */
function readingOf(parser: Parser, first: number, last: number, inExpression: boolean): Reading {
  const { tokens } = parser;
  const kind = tokens.kind(first);
  if (kind !== Token.Identifier) return isSpecifierKeyword(kind) ? Reading.Type : Reading.Expression;
  const meaning = parser.keep ? Meaning.Undeclared : parser.meaning(first);
  if (meaning >= Meaning.Value) return meaning === Meaning.Type ? Reading.Type : Reading.Expression;
  // The second test is for `(CAST p)->member`.
  if (last < first || (inExpression && tokens.kind(last + 1) === Token.Arrow)) return Reading.Expression;
  let reading = typeShape(tokens, first, last);
  if (reading === Reading.Either && inExpression) reading = contextShape(tokens, first - 1);
  if (reading !== Reading.Either || parser.keep) return reading;
  return parser.lenient && isTypeInParentheses(parser, first, last) ? Reading.Type : Reading.Expression;
}

/** At a `(` where an operand belongs. */
export function readParenthesis(parser: Parser): Resume {
  const { tokens, position } = parser;
  if (parser.failure !== null || parser.directives.inCondition) return Resume.Group;
  if (parser.peek(1) === Token.OpenBrace) {
    const shared = parser.keep ? attemptOnce(parser, Memo.StatementExpression, statementExpression) : null;
    if (shared === null && parser.keep && parser.attempts.isUnderWay)
      parser.fail(parser.unexpected("a statement expression"));
    parser.push(shared ?? statementExpression(parser));
    return Resume.AfterOperand;
  }
  const reading = readingOf(parser, position + 1, tokens.partner(position), true);
  if (reading === Reading.Expression) return Resume.Group;
  if (reading === Reading.Type) return afterType(parser, position, parenthesizedType(parser));

  const either = bothReadings(parser, parenthesizedType, parenthesizedExpression, true);
  if (either === null) return Resume.Group;
  if (either.type === "TypeName") return afterType(parser, position, either);
  if (either.type === "AmbiguousTypeOrExpression" && !followsSizeof(parser, position)) {
    parser.push(startAmbiguousCast(parser, either));
    return Resume.AfterCast;
  }
  parser.push(either);
  return either.type === "AmbiguousTypeOrExpression" ? Resume.AfterSizeofType : Resume.AfterOperand;
}

function followsSizeof({ tokens }: Parser, open: number): boolean {
  return tokens.kind(open - 1) === Token.Sizeof || tokens.kind(open - 1) === Token.Alignof;
}

function parenthesizedType(parser: Parser): TypeName {
  parser.eat(Token.OpenParen);
  const inner = typeName(parser);
  parser.expect(Token.CloseParen, "after the type");
  return inner;
}

function parenthesizedExpression(parser: Parser): Expression {
  const start = parser.start();
  parser.eat(Token.OpenParen);
  const inner = expression(parser);
  parser.expect(Token.CloseParen, "to close the expression");
  return { type: "ParenthesizedExpression", start, end: parser.end(), expression: inner };
}

// ( type-name ) braced-initializer | sizeof ( type-name ) | ( type-name ) cast-expression
function afterType(parser: Parser, open: number, type: TypeName): Resume {
  const start = parser.tokens.start(open);
  if (parser.kind() === Token.OpenBrace) {
    // The braces count as the level of nesting.
    parser.depth--;
    const initializer = initializerList(parser);
    parser.depth++;
    parser.push({ type: "CompoundLiteral", start, end: initializer.end, typeName: type, initializer });
    return Resume.AfterOperand;
  }
  if (followsSizeof(parser, open)) {
    parser.push(type);
    return Resume.AfterSizeofType;
  }
  // The loop's Cast record fills in the operand and the end.
  parser.push({ type: "CastExpression", start, end: start, typeName: type, argument: type as unknown as Expression });
  return Resume.AfterCast;
}

// ( compound-statement )
function statementExpression(parser: Parser): StatementExpression {
  const start = parser.start();
  parser.useGnu("a statement expression", parser.position);
  parser.eat(Token.OpenParen);
  // The braces count as the level of nesting.
  parser.depth--;
  const body = compoundStatement(parser);
  parser.depth++;
  expectCloser(parser, Token.CloseParen, "to close the statement expression");
  return { type: "StatementExpression", start, end: parser.end(), body };
}

/** The operand after a `(` that has been taken, which ends at its `)` or at the first `,`. */
export function typeOrExpression(parser: Parser, ender: Token.CloseParen | Token.Comma): TypeOrExpression {
  if (parser.failure !== null) return parser.nothing();
  const { tokens, position } = parser;
  const close = tokens.partner(position - 1);
  const last = ender === Token.Comma ? argumentEnd(tokens, position, close) : close;
  const value = ender === Token.Comma ? assignmentExpression : expression;
  parser.descend();
  const reading = readingOf(parser, parser.position, last, false);
  let result: TypeOrExpression | null = null;
  if (reading === Reading.Either) {
    const whole =
      <Result>(production: (parser: Parser) => Result) =>
      (): Result | null => {
        const node = production(parser);
        return parser.position === last ? node : null;
      };
    result = bothReadings(parser, whole(typeName), whole(value), false);
  }
  result ??= reading === Reading.Type ? typeName(parser) : value(parser);
  parser.depth--;
  return result;
}
