// The two ambiguities of expressions.
import type { AmbiguousCast, AmbiguousTypeOrExpression, CallExpression, Expression, Node } from "../ast/nodes.ts";
import { typedefNameIn } from "./lone-names.ts";
import type { Evidence } from "./names.ts";
import type { Resolver } from "./resolver.ts";

function namesType({ names }: Resolver, node: AmbiguousTypeOrExpression, likely: Evidence): boolean {
  const name = typedefNameIn(node.typeName.specifiers);
  return name === undefined || names.isType(name, likely);
}

export function typeOrExpression(resolver: Resolver, node: AmbiguousTypeOrExpression): void {
  const { typeName, expression } = node;
  const isSized = expression.type === "ParenthesizedExpression" && typeName.declarator === null;
  resolver.become(namesType(resolver, node, isSized ? "sized" : "nothing") ? typeName : expression);
}

/** `(a)(b)` and `(a) &b` do; `(a)(b, c)` and `(a) & b` do not. */
function looksLikeCast({ increments, operator, operand }: AmbiguousCast): boolean {
  if (increments.length > 0) return false;
  if (operator !== null) return operator.value !== "&&" && operator.end === operand.start;
  return operand.type !== "ParenthesizedExpression" || operand.expression.type !== "CommaExpression";
}

export function ambiguousCast(resolver: Resolver, node: AmbiguousCast): void {
  const isCast = namesType(resolver, node.parenthesized, looksLikeCast(node) ? "casts" : "nothing");
  const reading = isCast ? asCast(resolver, node) : asValue(resolver, node);
  const parent = resolver.above(1);
  const isUnary = reading.type !== "CastExpression" && reading.type !== "BinaryExpression";
  // `(a)(b) = c` assigns to a cast where `a` is a type.
  if (!isUnary && parent?.type === "AssignmentExpression" && parent.left === node) {
    resolver.report("not-assignable", reading);
  }
  if (reading.type === "BinaryExpression") {
    resolver.replace(reading, true);
    resolver.regroupings.add(reading);
    resolver.parts([reading.left, reading.right]);
  } else resolver.become(reading);
}

function asCast(resolver: Resolver, node: AmbiguousCast): Expression {
  const { end, operator, operand } = node;
  let argument = operand;
  if (operator?.value === "&&") {
    if (operand.type === "Identifier") argument = { type: "LabelAddress", start: operator.start, end, label: operand };
    else resolver.expected("a label's name", "an expression", operand);
  } else if (operator !== null) {
    argument = { type: "UnaryExpression", start: operator.start, end, operator: operator.value, argument };
  }
  for (const { start, value } of node.increments.toReversed()) {
    argument = { type: "UpdateExpression", start, end, operator: value, prefix: true, argument };
  }
  return { type: "CastExpression", start: node.start, end, typeName: node.parenthesized.typeName, argument };
}

function asValue(resolver: Resolver, first: AmbiguousCast): Expression {
  const { start } = first;
  let node = first;
  let value = node.parenthesized.expression;
  while (true) {
    for (const { end, value: operator } of node.increments) {
      value = { type: "UpdateExpression", start, end, operator, prefix: false, argument: value };
    }
    if (node.operator !== null || node.operand.type !== "AmbiguousCast") break;
    // In `(a)(b) - c` the `(b)` is no cast once it is a list of arguments.
    node = node.operand;
    value = call(value, node.parenthesized.expression);
  }
  const { end, operator, operand } = node;
  if (operator === null) return callThrough(value, operand) ?? asCast(resolver, node);
  return { type: "BinaryExpression", start, end, operator: operator.value, left: value, right: operand };
}

/** `(a)` and `(b, c)` give `(a)(b, c)`. */
function call(callee: Expression, parenthesized: Expression): CallExpression {
  const list: Expression[] = [];
  let rest = parenthesized.type === "ParenthesizedExpression" ? parenthesized.expression : parenthesized;
  for (; rest.type === "CommaExpression"; rest = rest.left) list.push(rest.right);
  list.push(rest);
  return { type: "CallExpression", start: callee.start, end: parenthesized.end, callee, arguments: list.reverse() };
}

/** The field that holds the operand of each postfix operator. */
const POSTFIX_OPERANDS: Partial<Record<Node["type"], string>> = {
  CallExpression: "callee",
  SubscriptExpression: "object",
  MemberExpression: "object",
  UpdateExpression: "argument",
};

/** `(a)` and `(b)[c]` give `(a)(b)[c]`. Null where the operand does not start with parentheses. */
function callThrough(callee: Expression, operand: Expression): Expression | null {
  const postfixes: [node: Expression, key: string][] = [];
  let leaf = operand;
  for (let key = POSTFIX_OPERANDS[leaf.type]; key !== undefined; key = POSTFIX_OPERANDS[leaf.type]) {
    postfixes.push([leaf, key]);
    leaf = (leaf as unknown as Record<string, Expression>)[key];
  }
  if (leaf.type !== "ParenthesizedExpression") return null;
  return postfixes.reduceRight<Expression>(
    (inner, [node, key]) => ({ ...node, start: callee.start, [key]: inner }),
    call(callee, leaf),
  );
}
