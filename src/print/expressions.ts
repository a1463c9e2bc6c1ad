import { Precedence } from "../../assembly/shared/tokens.ts";
import type { AlignofExpression, Node, SizeofExpression } from "../ast/nodes.ts";
import { type Context, commaSeparated, Format, join, type Layouts, literally, type Part, spaced } from "./parts.ts";
import { assignment, bindsLooser, operand, operatorPrecedence, parenthesized } from "./precedence.ts";

function argumentList(nodes: readonly Node[], context: Context): Part {
  return ["(", commaSeparated(nodes.map((node) => assignment(node, context))), ")"];
}

function sizeofOperand({ argument }: SizeofExpression | AlignofExpression, context: Context): Part {
  if (argument.type === "TypeName" || bindsLooser(argument, Precedence.Unary)) return parenthesized(argument, context);
  const hasParentheses = argument.type === "ParenthesizedExpression" || argument.type === "AmbiguousTypeOrExpression";
  return [!hasParentheses && Format.Space, argument];
}

export const EXPRESSIONS = {
  Identifier: (node) => node.name,
  IntegerConstant: (node) => node.raw,
  FloatingConstant: (node) => node.raw,
  CharacterConstant: (node) => node.raw,
  PredefinedConstant: (node) => node.keyword,
  StringLiteral: (node) => node.raw,
  ConcatenatedString: (node) => join(node.pieces, Format.Break),
  ParenthesizedExpression: (node, context) => parenthesized(node.expression, context),
  GenericSelection: (node, context) => ["_Generic", argumentList([node.control, ...node.associations], context)],
  GenericAssociation: (node, context) => spaced([node.typeName ?? "default", ":"], assignment(node.value, context)),

  SubscriptExpression: (node, context) => [operand(node.object, Precedence.Postfix, context), "[", node.index, "]"],
  CallExpression: (node, context) => [
    operand(node.callee, Precedence.Postfix, context),
    argumentList(node.arguments, context),
  ],
  MemberExpression: (node, context) => [
    operand(node.object, Precedence.Postfix, context),
    node.operator,
    node.property,
  ],
  UpdateExpression: ({ operator, prefix, argument }, context) =>
    prefix
      ? [operator, operand(argument, Precedence.Unary, context)]
      : [operand(argument, Precedence.Postfix, context), operator],
  CompoundLiteral: (node) => [node.bare ? node.typeName : ["(", node.typeName, ")"], node.initializer],

  UnaryExpression: ({ operator, argument }, context) => [
    operator,
    operator.length > 1 && Format.Space,
    operand(argument, Precedence.Cast, context),
  ],
  SizeofExpression: (node, context) => ["sizeof", sizeofOperand(node, context)],
  AlignofExpression: (node, context) => [node.keyword, sizeofOperand(node, context)],
  CastExpression: (node, context) => ["(", node.typeName, ")", operand(node.argument, Precedence.Cast, context)],

  BinaryExpression(node, context) {
    const precedence = operatorPrecedence(node);
    return [
      operand(node.left, precedence, context),
      Format.Space,
      node.operator,
      precedence <= Precedence.LogicalAnd ? Format.Break : Format.LateBreak,
      operand(node.right, precedence + 1, context),
    ];
  },
  ConditionalExpression: ({ test, consequent, alternate }, context) => [
    operand(test, Precedence.LogicalOr, context),
    Format.Break,
    "?",
    consequent && [Format.Space, consequent, Format.Break],
    ":",
    Format.Space,
    operand(alternate, Precedence.Conditional, context),
  ],
  AssignmentExpression: (node, context) => [
    operand(node.left, Precedence.Unary, context),
    Format.Space,
    node.operator,
    Format.LateBreak,
    assignment(node.right, context),
  ],
  CommaExpression: (node, context) => [node.left, ",", Format.Break, assignment(node.right, context)],

  StatementExpression: (node) => ["(", node.body, ")"],
  LabelAddress: (node) => ["&&", node.label],
  BuiltinExpression: (node, context) => [node.keyword, argumentList(node.arguments, context)],
  OffsetofExpression: (node) => [
    "__builtin_offsetof",
    "(",
    commaSeparated([node.typeName, [node.member, node.designators]]),
    ")",
  ],
  BlockLiteral: (node) => ["^", spaced(node.typeName, node.body)],
  DefinedExpression: (node) => ["defined", node.parenthesized ? ["(", node.name, ")"] : node.name],

  // Both readings of a kept ambiguity are the same tokens, so either prints it.
  AmbiguousTypeOrExpression: (node) => literally(node.expression),
  AmbiguousCast: (node, context) =>
    node.operator
      ? spaced(node.parenthesized, ...node.increments, node.operator, operand(node.operand, Precedence.Cast, context))
      : [node.parenthesized, node.increments, literally(node.operand)],
  Punctuator: (node) => node.value,
} satisfies Partial<Layouts>;
