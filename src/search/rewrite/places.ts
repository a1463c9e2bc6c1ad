// What a place asks of the code that is put there. The same rules serve the source and a template.
import { Precedence } from "../../../assembly/shared/tokens.ts";
import type { Node } from "../../ast/nodes.ts";
import { operatorPrecedence } from "../../print/precedence.ts";
import { isExpressionType, type Link, type Links } from "../nodes.ts";

export interface Place {
  /**
   * An `item` stands in a list of statements, declarations or members; a `substatement` is one statement; an
   * `element` stands in a list with commas; `specifiers` are a type that a declarator or a `*` goes on from.
   */
  role: "item" | "substatement" | "element" | "specifiers" | "operand";
  /** The loosest operator that needs no parentheses. */
  lowest: Precedence;
  /** An `else` follows, which an `if` at the end would take. */
  isBeforeElse: boolean;
}

export function precedenceOf(node: Node): Precedence {
  return node.type === "MacroPrefix" ? Precedence.Cast : operatorPrecedence(node) || Precedence.Postfix;
}

/** Fields that take the grammar's constant-expression, or its whole expression. */
const CONSTANTS =
  /^(?:CaseLabel|Enumerator|IndexDesignator|MemberDeclarator|StaticAssertion|BitIntSpecifier|AlignmentSpecifier)$/;
const WHOLE_EXPRESSIONS =
  /Statement$|^(?:ParenthesizedExpression|TypeofSpecifier|AsmOperand|IfBranch|ConditionalDirective)$/;

function lowestIn(node: Node, { parent, key }: Link): Precedence {
  if (key === "arguments" || key === "elements") return Precedence.Assignment;
  const own = precedenceOf(parent);
  switch (parent.type) {
    case "BinaryExpression":
    case "CommaExpression":
      return key === "left" ? own : own + 1;
    case "AssignmentExpression":
      return key === "left" ? Precedence.Unary : own;
    case "ConditionalExpression":
      return key === "test" ? Precedence.LogicalOr : key === "consequent" ? Precedence.Comma : own;
    case "SubscriptExpression":
      return key === "index" ? Precedence.Comma : own;
    case "UnaryExpression":
    case "AmbiguousCast":
      return Precedence.Cast;
    // Nothing is known of where a macro is used, so its body must bind as tightly as it did.
    case "ReplacementList":
      return precedenceOf(node);
    case "MacroPrefix":
    case "MacroSuffix":
      return own;
    default:
      if (operatorPrecedence(parent) !== Precedence.None) return own;
      if (CONSTANTS.test(parent.type)) return Precedence.Conditional;
      return WHOLE_EXPRESSIONS.test(parent.type) ? Precedence.Comma : Precedence.Assignment;
  }
}

function roleIn(node: Node, link: Link, links: Links): Place["role"] {
  const { parent, key } = link;
  const isInList = Array.isArray((parent as unknown as Record<string, unknown>)[key]);
  if (key === "specifiers")
    return key in parent && parent.end === node.end && parent.type === "TypeName" ? "operand" : key;
  if (parent.type === "IfBranch" && key === "body") {
    const group = links.get(parent)?.parent as Node;
    return placeOf(group, links).role;
  }
  // `#define ROW a, b`
  if (
    parent.type === "MacroBlockArgument" &&
    (isExpressionType(node.type) || /^(?:Designated)?Initializer/.test(node.type))
  )
    return "element";
  if (isInList) return key === "body" || key === "members" || key === "declarations" ? "item" : "element";
  if (parent.type === "ReplacementList") return node.type.endsWith("Statement") ? "substatement" : "operand";
  return /Statement$/.test(parent.type) && /^(?:body|consequent|alternate)$/.test(key) ? "substatement" : "operand";
}

function isBeforeElse(node: Node, links: Links): boolean {
  for (let inner = node, link = links.get(inner); link; inner = link.parent, link = links.get(inner)) {
    const { parent, key } = link;
    if ("alternate" in parent && parent.alternate && key !== "alternate") return true;
    if (parent.end !== inner.end && parent.type !== "IfGroup") return false;
  }
  return false;
}

/** A node with no parent is a template's item. */
export function placeOf(node: Node, links: Links): Place {
  const link = links.get(node);
  if (!link) return { role: "item", lowest: Precedence.Comma, isBeforeElse: false };
  const role = roleIn(node, link, links);
  const lowest = role === "element" ? Precedence.Assignment : lowestIn(node, link);
  return { role, lowest, isBeforeElse: role === "substatement" && isBeforeElse(node, links) };
}
