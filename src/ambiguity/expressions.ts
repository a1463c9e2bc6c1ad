// Settles AmbiguousCast. The choice regroups the operators around it, so a run of prefix and binary operators is
// taken apart in source order and built again: `x * (a) + b` is `x * ((a)(+b))` or `(x * (a)) + b`.
import type {
  AmbiguousCast,
  AmbiguousTypeOrExpression,
  AssignmentExpression,
  BinaryExpression,
  CallExpression,
  Expression,
  Node,
  TypeName,
} from "../ast/nodes.ts";
import { type Context, expected, report, typedefNameIn } from "./context.ts";
import { Grouping, type Prefix, precedenceOf } from "./grouping.ts";
import type { Evidence } from "./names.ts";
import { type Rewrite, rewriteChildren } from "./rewrite.ts";

function namesType(node: AmbiguousTypeOrExpression, likely: Evidence, { names }: Context): boolean {
  const name = typedefNameIn(node.typeName.specifiers);
  return name === undefined || names.isType(name, likely);
}

export function* typeOrExpression(node: AmbiguousTypeOrExpression, context: Context): Rewrite {
  const { typeName, expression } = node;
  const isSized = expression.type === "ParenthesizedExpression" && typeName.declarator === null;
  return yield namesType(node, isSized ? "sized" : "nothing", context) ? typeName : expression;
}

/** `(a)(b)` and `(a) &b` do; `(a)(b, c)` and `(a) & b` do not. */
function looksLikeCast({ increments, operator, operand }: AmbiguousCast): boolean {
  if (increments.length > 0) return false;
  if (operator !== null) return operator.value !== "&&" && operator.end === operand.start;
  return operand.type !== "ParenthesizedExpression" || operand.expression.type !== "CommaExpression";
}

export function isPrefix(node: Node): node is Prefix {
  switch (node.type) {
    case "UnaryExpression":
    case "CastExpression":
      return true;
    case "UpdateExpression":
      return node.prefix;
    case "SizeofExpression":
    case "AlignofExpression":
      return node.argument.type !== "TypeName" && node.argument.type !== "AmbiguousTypeOrExpression";
    default:
      return false;
  }
}

/** A run of prefix operators, binary operators and ambiguous casts. */
export function* operators(root: Expression, context: Context): Rewrite {
  const grouping = new Grouping();
  /** The binary expressions whose left side is being read. */
  const waiting: BinaryExpression[] = [];
  // A tree that a program built may hold `a + b` under `*` with no parentheses. That operand must stay whole.
  let lowest = 0;
  let node: Expression | null = root;
  while (true) {
    if (node === null) {
      const binary = waiting.pop();
      if (binary === undefined) return grouping.finish();
      grouping.binary(binary);
      lowest = precedenceOf(binary) + 1;
      node = binary.right;
    } else if (node.type === "BinaryExpression" && precedenceOf(node) >= lowest) {
      waiting.push(node);
      lowest = precedenceOf(node);
      node = node.left;
    } else if (node.type === "AmbiguousCast") {
      const isCast = namesType(node.parenthesized, looksLikeCast(node) ? "casts" : "nothing", context);
      node = yield* isCast ? asCast(node, grouping, context) : asValue(node, grouping, context);
    } else if (isPrefix(node)) {
      grouping.prefix(node.type === "CastExpression" ? yield* rewriteChildren(node, ["typeName"]) : node);
      lowest = Number.POSITIVE_INFINITY;
      node = node.argument as Expression;
    } else {
      grouping.operand((yield node) as Expression);
      node = null;
    }
  }
}

/** Both readings hand their parts to the grouping, and return the operand that is still to be read. */
function* asCast(node: AmbiguousCast, grouping: Grouping, context: Context): Rewrite<Expression | null> {
  const { start, end, operator, operand: argument } = node;
  const typeName = (yield node.parenthesized.typeName) as TypeName;
  grouping.prefix({ type: "CastExpression", start, end, typeName, argument });
  for (const { start, value } of node.increments) {
    grouping.prefix({ type: "UpdateExpression", start, end, operator: value, prefix: true, argument });
  }
  if (operator === null) return argument;
  if (operator.value !== "&&") {
    grouping.prefix({ type: "UnaryExpression", start: operator.start, end, operator: operator.value, argument });
  } else if (argument.type === "Identifier") {
    grouping.operand({ type: "LabelAddress", start: operator.start, end, label: argument });
    return null;
  } else expected(context, "a label's name", "an expression", argument);
  return argument;
}

function* asValue(first: AmbiguousCast, grouping: Grouping, context: Context): Rewrite<Expression | null> {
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
  if (operator !== null) {
    const left = (yield value) as Expression;
    grouping.operand(left);
    grouping.binary({ type: "BinaryExpression", start, end, operator: operator.value, left, right: operand });
    return operand;
  }
  const called = callThrough(value, operand);
  if (called === null) return yield* asCast(node, grouping, context);
  grouping.operand((yield called) as Expression);
  return null;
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

/** `(a)(b) = c` assigns to a cast where `a` is a type, and `*(a) - b = c` to a difference where it is not. */
export function* assignment(node: AssignmentExpression, context: Context): Rewrite {
  const resolved = yield* rewriteChildren(node);
  const { type } = resolved.left;
  const isUnary = type !== "BinaryExpression" && type !== "CastExpression";
  if (!isUnary && type !== node.left.type) report(context, "not-assignable", resolved.left);
  return resolved;
}
