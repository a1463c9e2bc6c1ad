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
import { finishAmbiguousCast } from "./kept.ts";

export function buildNodes(parser: Parser, count: number): void {
  const { tokens, loop } = parser;
  const stack = parser.stack as Expression[];
  // The index of the top operand.
  let top = parser.top - 1;
  for (let record = 0; record < count; record++) {
    const token = loop.field(record, RecordField.Token);
    const start = loop.field(record, RecordField.Start);
    const end = loop.field(record, RecordField.End);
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
        stack[top] = { type: "ParenthesizedExpression", start, end, expression: stack[top] };
        break;
      case Build.Call: {
        parser.top = top + 1;
        top -= loop.detail(record);
        const callee = stack[top];
        const list = parser.take<Expression>(top + 1);
        stack[top] =
          tokens.has(token, TokenFlag.OddArgument) && callee.type === "Identifier"
            ? { type: "MacroExpression", start, end, name: callee.name, arguments: list }
            : { type: "CallExpression", start, end, callee, arguments: list };
        break;
      }
      case Build.Subscript:
        top--;
        stack[top] = { type: "SubscriptExpression", start, end, object: stack[top], index: stack[top + 1] };
        break;
      case Build.Member: {
        const operator = loop.detail(record) === Token.Dot ? "." : "->";
        const property: Identifier = { type: "Identifier", start: tokens.start(token), end, name: tokens.name(token) };
        stack[top] = { type: "MemberExpression", start, end, operator, object: stack[top], property };
        break;
      }
      case Build.Postfix:
      case Build.Prefix: {
        const operator = loop.detail(record) === Token.Increment ? "++" : "--";
        const prefix = loop.build(record) === Build.Prefix;
        stack[top] = { type: "UpdateExpression", start, end, operator, prefix, argument: stack[top] };
        break;
      }
      case Build.Unary: {
        const kind = loop.detail(record);
        const operator = (kind <= Token.Or ? punctuatorSpelling(kind) : tokens.name(token)) as UnaryOperator;
        stack[top] = { type: "UnaryExpression", start, end, operator, argument: stack[top] };
        break;
      }
      case Build.Sizeof:
        stack[top] =
          tokens.kind(token) === Token.Sizeof
            ? { type: "SizeofExpression", start, end, argument: stack[top] }
            : { type: "AlignofExpression", start, end, keyword: tokens.name(token), argument: stack[top] };
        break;
      case Build.Cast: {
        // The cast was pushed without its operand when its type was read.
        const argument = stack[top--];
        const cast = stack[top] as CastExpression | MacroPrefix | AmbiguousCast;
        cast.end = end;
        if (cast.type !== "AmbiguousCast") cast.argument = argument;
        else stack[top] = finishAmbiguousCast(cast, argument);
        break;
      }
      case Build.Binary: {
        const operator = punctuatorSpelling(loop.detail(record)) as BinaryOperator;
        top--;
        stack[top] = { type: "BinaryExpression", start, end, operator, left: stack[top], right: stack[top + 1] };
        break;
      }
      case Build.Assignment: {
        const operator = punctuatorSpelling(loop.detail(record)) as AssignmentOperator;
        top--;
        stack[top] = { type: "AssignmentExpression", start, end, operator, left: stack[top], right: stack[top + 1] };
        break;
      }
      case Build.Conditional:
      case Build.ConditionalWithoutMiddle: {
        const alternate = stack[top--];
        const consequent = loop.build(record) === Build.Conditional ? stack[top--] : null;
        if (consequent === null) parser.useGnu("'?:' with no middle operand", token);
        stack[top] = { type: "ConditionalExpression", start, end, test: stack[top], consequent, alternate };
        break;
      }
      case Build.Comma:
        top--;
        stack[top] = { type: "CommaExpression", start, end, left: stack[top], right: stack[top + 1] };
    }
  }
  parser.top = top + 1;
}
