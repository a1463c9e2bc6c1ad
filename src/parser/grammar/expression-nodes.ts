// Builds nodes from the precedence loop's postfix records, on the parser's stack.
import { Build } from "../../../assembly/shared/layout.ts";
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
import { finishAmbiguousCast } from "./kept.ts";

export function buildNodes(parser: Parser, count: number): void {
  const { tokens, loop } = parser;
  const stack = parser.stack as Expression[];
  // The index of the top operand.
  let top = parser.top - 1;
  for (let record = 0; record < count; record++) {
    const token = loop.token(record);
    const start = tokens.start(token);
    const end = tokens.end(token);
    switch (loop.build(record)) {
      case Build.Identifier:
        stack[++top] = { type: "Identifier", start, end, name: tokens.name(token) };
        break;
      case Build.Integer:
        stack[++top] = { type: "IntegerConstant", start, end, raw: tokens.source.slice(start, end) };
        break;
      case Build.Floating:
        stack[++top] = { type: "FloatingConstant", start, end, raw: tokens.source.slice(start, end) };
        break;
      case Build.Character:
        stack[++top] = { type: "CharacterConstant", start, end, raw: tokens.source.slice(start, end) };
        break;
      case Build.String:
        stack[++top] = { type: "StringLiteral", start, end, raw: tokens.source.slice(start, end) };
        break;
      case Build.Predefined:
        stack[++top] = {
          type: "PredefinedConstant",
          start,
          end,
          keyword: tokens.name(token) as PredefinedConstant["keyword"],
        };
        break;
      case Build.Parenthesized:
        stack[top] = {
          type: "ParenthesizedExpression",
          start: tokens.start(loop.token(++record)),
          end,
          expression: stack[top],
        };
        break;
      case Build.Call: {
        parser.top = top + 1;
        top -= loop.detail(record);
        const callee = stack[top];
        const list = parser.take<Expression>(top + 1);
        stack[top] =
          tokens.has(token, TokenFlag.OddArgument) && callee.type === "Identifier"
            ? { type: "MacroExpression", start: callee.start, end, name: callee.name, arguments: list }
            : { type: "CallExpression", start: callee.start, end, callee, arguments: list };
        break;
      }
      case Build.Subscript: {
        const object = stack[--top];
        stack[top] = { type: "SubscriptExpression", start: object.start, end, object, index: stack[top + 1] };
        break;
      }
      case Build.Member: {
        const object = stack[top];
        const operator = loop.detail(record) === Token.Dot ? "." : "->";
        const property: Identifier = { type: "Identifier", start, end, name: tokens.name(token) };
        stack[top] = { type: "MemberExpression", start: object.start, end, operator, object, property };
        break;
      }
      case Build.Postfix: {
        const argument = stack[top];
        const operator = loop.detail(record) === Token.Increment ? "++" : "--";
        stack[top] = { type: "UpdateExpression", start: argument.start, end, operator, prefix: false, argument };
        break;
      }
      case Build.Prefix: {
        const argument = stack[top];
        const operator = loop.detail(record) === Token.Increment ? "++" : "--";
        stack[top] = { type: "UpdateExpression", start, end: argument.end, operator, prefix: true, argument };
        break;
      }
      case Build.Unary: {
        const argument = stack[top];
        const kind = loop.detail(record);
        const operator = (kind <= Token.Or ? punctuatorSpelling(kind) : tokens.name(token)) as UnaryOperator;
        stack[top] = { type: "UnaryExpression", start, end: argument.end, operator, argument };
        break;
      }
      case Build.Sizeof:
      case Build.SizeofType: {
        const argument = stack[top];
        // A type name's parentheses are not in its span; a second record has the `)`.
        const last = loop.build(record) === Build.Sizeof ? argument.end : tokens.end(loop.token(++record));
        stack[top] =
          tokens.kind(token) === Token.Sizeof
            ? { type: "SizeofExpression", start, end: last, argument }
            : { type: "AlignofExpression", start, end: last, keyword: tokens.name(token), argument };
        break;
      }
      case Build.Cast: {
        // The cast was pushed without its operand when its type was read.
        const argument = stack[top--];
        const cast = stack[top] as CastExpression | MacroPrefix | AmbiguousCast;
        cast.end = argument.end;
        if (cast.type !== "AmbiguousCast") cast.argument = argument;
        else stack[top] = finishAmbiguousCast(cast, argument);
        break;
      }
      case Build.Binary: {
        const right = stack[top--];
        const left = stack[top];
        const operator = punctuatorSpelling(loop.detail(record)) as BinaryOperator;
        stack[top] = { type: "BinaryExpression", start: left.start, end: right.end, operator, left, right };
        break;
      }
      case Build.Assignment: {
        const right = stack[top--];
        const left = stack[top];
        const operator = punctuatorSpelling(loop.detail(record)) as AssignmentOperator;
        stack[top] = { type: "AssignmentExpression", start: left.start, end: right.end, operator, left, right };
        break;
      }
      case Build.Conditional:
      case Build.ConditionalWithoutMiddle: {
        const alternate = stack[top--];
        const consequent = loop.build(record) === Build.Conditional ? stack[top--] : null;
        if (consequent === null) parser.useGnu("'?:' with no middle operand", token);
        const test = stack[top];
        stack[top] = {
          type: "ConditionalExpression",
          start: test.start,
          end: alternate.end,
          test,
          consequent,
          alternate,
        };
        break;
      }
      case Build.Comma: {
        const right = stack[top--];
        const left = stack[top];
        stack[top] = { type: "CommaExpression", start: left.start, end: right.end, left, right };
      }
    }
  }
  parser.top = top + 1;
}
