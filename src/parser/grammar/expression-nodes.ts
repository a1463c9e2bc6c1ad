// Builds nodes from the precedence loop's postfix records, on the parser's stack.

import { Build, RecordField } from "../../../assembly/shared/layout.ts";
import { Token, TokenFlag } from "../../../assembly/shared/tokens.ts";
import type {
  AmbiguousCast,
  AssignmentOperator,
  BinaryOperator,
  CastExpression,
  Expression,
  Identifier,
  MacroPrefix,
  PredefinedConstant,
  UnaryOperator,
} from "../../ast/nodes.ts";
import { punctuatorSpelling } from "../../wasm/spelling.ts";
import type { Parser } from "../parser.ts";

/** A constant or a string. */
export function literal({ tokens }: Parser, build: Build, token: number, start: number, end: number): Expression {
  if (build === Build.Predefined)
    return { type: "PredefinedConstant", start, end, keyword: tokens.name(token) as PredefinedConstant["keyword"] };
  const type =
    build === Build.Integer
      ? "IntegerConstant"
      : build === Build.String
        ? "StringLiteral"
        : build === Build.Floating
          ? "FloatingConstant"
          : "CharacterConstant";
  return { type, start, end, raw: end - start === 1 ? tokens.source[start] : tokens.source.slice(start, end) };
}

/** Returns the last operand, which is not on the stack. Those before it are, from `base` on. */
export function buildNodes(parser: Parser, count: number, base: number): Expression | null {
  const { tokens, loop } = parser;
  const stack = parser.stack as Expression[];
  let { top } = parser;
  // Null until the first record, which is then a leaf.
  let last = (top > base ? stack[--top] : null) as Expression;
  for (let record = 0; record < count; record++) {
    const build = loop.build(record);
    const token = loop.field(record, RecordField.Token);
    const start = loop.field(record, RecordField.Start);
    const end = loop.field(record, RecordField.End);
    if (build <= Build.Predefined) {
      if (last !== null) stack[top++] = last;
      last =
        build === Build.Identifier
          ? { type: "Identifier", start, end, name: tokens.name(token) }
          : literal(parser, build, token, start, end);
      continue;
    }
    switch (build) {
      case Build.Parenthesized:
        last = { type: "ParenthesizedExpression", start, end, expression: last };
        break;
      case Build.Call: {
        stack[top] = last;
        parser.top = top + 1;
        top -= loop.detail(record);
        const callee = stack[top];
        const list = parser.take<Expression>(top + 1);
        last =
          tokens.has(token, TokenFlag.OddArgument) && callee.type === "Identifier"
            ? { type: "MacroExpression", start, end, name: callee.name, arguments: list }
            : { type: "CallExpression", start, end, callee, arguments: list };
        break;
      }
      case Build.Subscript:
        last = { type: "SubscriptExpression", start, end, object: stack[--top], index: last };
        break;
      case Build.Member: {
        const operator = loop.detail(record) === Token.Dot ? "." : "->";
        const property: Identifier = { type: "Identifier", start: tokens.start(token), end, name: tokens.name(token) };
        last = { type: "MemberExpression", start, end, operator, object: last, property };
        break;
      }
      case Build.Unary: {
        const kind = loop.detail(record);
        const operator = (kind <= Token.Or ? punctuatorSpelling(kind) : tokens.name(token)) as UnaryOperator;
        last = { type: "UnaryExpression", start, end, operator, argument: last };
        break;
      }
      case Build.Cast:
        last = finishCast(stack[--top] as CastExpression | MacroPrefix | AmbiguousCast, last, end);
        break;
      case Build.Binary: {
        const operator = punctuatorSpelling(loop.detail(record)) as BinaryOperator;
        last = { type: "BinaryExpression", start, end, operator, left: stack[--top], right: last };
        break;
      }
      case Build.Assignment: {
        const operator = punctuatorSpelling(loop.detail(record)) as AssignmentOperator;
        last = { type: "AssignmentExpression", start, end, operator, left: stack[--top], right: last };
        break;
      }
      case Build.Postfix:
      case Build.Prefix: {
        const operator = loop.detail(record) === Token.Increment ? "++" : "--";
        last = { type: "UpdateExpression", start, end, operator, prefix: build === Build.Prefix, argument: last };
        break;
      }
      case Build.Sizeof:
        last =
          tokens.kind(token) === Token.Sizeof
            ? { type: "SizeofExpression", start, end, argument: last }
            : { type: "AlignofExpression", start, end, keyword: tokens.name(token), argument: last };
        break;
      case Build.Conditional:
      case Build.ConditionalWithoutMiddle: {
        const consequent = build === Build.Conditional ? stack[--top] : null;
        if (consequent === null) parser.useGnu("'?:' with no middle operand", token);
        last = { type: "ConditionalExpression", start, end, test: stack[--top], consequent, alternate: last };
        break;
      }
      case Build.Comma:
        last = { type: "CommaExpression", start, end, left: stack[--top], right: last };
    }
  }
  parser.top = top;
  return last;
}

/** A cast is pushed without its operand when its type has been read. */
function finishCast(cast: CastExpression | MacroPrefix | AmbiguousCast, argument: Expression, end: number): Expression {
  cast.end = end;
  if (cast.type === "AmbiguousCast") return finishAmbiguousCast(cast, argument);
  cast.argument = argument;
  return cast;
}

/**
 * Whether an operand that starts with `(` could be a call's arguments: `(b)[c]` could, but not `(b) c` or `(b){ 1 }`.
 */
function startsWithArguments(operand: Expression): boolean {
  let node = operand;
  while (true) {
    if (node.type === "CallExpression") node = node.callee;
    else if (node.type === "SubscriptExpression" || node.type === "MemberExpression") node = node.object;
    else if (node.type === "UpdateExpression") node = node.argument;
    else return node.type === "ParenthesizedExpression" || node.type === "AmbiguousCast";
  }
}

function finishAmbiguousCast(cast: AmbiguousCast, operand: Expression): Expression {
  cast.operand = operand;
  if (cast.operator !== null || startsWithArguments(operand)) return cast;
  const { end } = operand;
  const argument = cast.increments.reduceRight<Expression>(
    (inner, { start, value }) => ({
      type: "UpdateExpression",
      start,
      end,
      operator: value,
      prefix: true,
      argument: inner,
    }),
    operand,
  );
  return { type: "CastExpression", start: cast.start, end, typeName: cast.parenthesized.typeName, argument };
}
