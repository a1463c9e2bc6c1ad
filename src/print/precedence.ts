// Where an expression needs parentheses, and where `parenthesize` may add them.
import { binaryPrecedence, Precedence } from "../../assembly/shared/tokens.ts";
import type { Node, NodeType } from "../ast/nodes.ts";
import { walk } from "../ast/walk.ts";
import { punctuatorKind } from "../wasm/spelling.ts";
import { type Context, type Part, spaced } from "./parts.ts";

/** How tightly a node's operator binds; None where it has no operator. */
export function operatorPrecedence(node: Node): Precedence {
  switch (node.type) {
    case "CommaExpression":
      return Precedence.Comma;
    case "AssignmentExpression":
      return Precedence.Assignment;
    case "ConditionalExpression":
      return Precedence.Conditional;
    case "BinaryExpression":
      return binaryPrecedence(punctuatorKind(node.operator));
    case "CastExpression":
      return Precedence.Cast;
    case "UnaryExpression":
    case "SizeofExpression":
    case "AlignofExpression":
    case "LabelAddress":
    case "AmbiguousCast":
      return Precedence.Unary;
    case "UpdateExpression":
      return node.prefix ? Precedence.Unary : Precedence.Postfix;
    case "SubscriptExpression":
    case "CallExpression":
    case "MemberExpression":
      return Precedence.Postfix;
    default:
      return Precedence.None;
  }
}

export function parenthesized(node: Node, context: Context): Part {
  context.unbracketed?.add(node);
  return ["(", node, ")"];
}

export function bindsLooser(node: Node, lowest: Precedence): boolean {
  const precedence = operatorPrecedence(node);
  return precedence !== Precedence.None && precedence < lowest;
}

/** A child in a place where the grammar takes no operator that binds less tightly than `lowest`. */
export function operand(node: Node, lowest: Precedence, context: Context): Part {
  return bindsLooser(node, lowest) ? parenthesized(node, context) : node;
}

/** An argument or an initializer, which a comma would end. */
export function assignment(node: Node | null, context: Context): Part {
  return node && operand(node, Precedence.Assignment, context);
}

/** The grammar's constant-expression. */
export function constant(node: Node | null, context: Context): Part {
  return node && operand(node, Precedence.Conditional, context);
}

/** `1`, or GNU's `1 ... 5`. */
export function rangeOrValue(value: Node, last: Node | null, context: Context): Part {
  return spaced(constant(value, context), last && "...", constant(last, context));
}

const REGROUPED_BY_A_CAST: readonly NodeType[] = [
  "BinaryExpression",
  "UnaryExpression",
  "UpdateExpression",
  "CastExpression",
  "SizeofExpression",
  "AlignofExpression",
  "AmbiguousCast",
];

/** The operators whose operands a kept ambiguity leaves open: brackets in `x * (a) + b` would pick a reading. */
export function unsettledOperators(root: Node): Set<Node> {
  const unsettled = new Set<Node>();
  walk(root, {
    AmbiguousCast(cast, { ancestors }) {
      unsettled.add(cast);
      for (let index = ancestors.length - 1; index >= 0; index--) {
        const ancestor = ancestors[index];
        if (unsettled.has(ancestor) || !REGROUPED_BY_A_CAST.includes(ancestor.type)) break;
        unsettled.add(ancestor);
      }
    },
  });
  return unsettled;
}
