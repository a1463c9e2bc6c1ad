// One pass over a kept tree in source order, which follows C's scopes and enters only the reading that it chooses.
// So a subtree that two readings share is resolved once.
import { checkNode } from "../ast/fields.ts";
import type { ForStatement, Node, NodeOf, NodeType } from "../ast/nodes.ts";
import { visitorKeys } from "../ast/visitor-keys.ts";
import { type Context, report } from "./context.ts";
import * as declarations from "./declarations.ts";
import * as expressions from "./expressions.ts";
import { attribute, callOrMacro, macroUse } from "./macros.ts";
import { type Rewrite, rewriteChildren, rewriteTree } from "./rewrite.ts";

/** Null leaves the node as it is. */
type Rule<T> = (node: T, context: Context) => Rewrite | null;

/** Resolves only these children. The others are members, tags, labels or the preprocessor's names. */
function only(...keys: string[]): Rule<Node> {
  return (node) => rewriteChildren(node, keys);
}

function* scoped(node: Node, { names }: Context, keys?: string[]): Rewrite {
  const scope = names.openScope();
  const resolved = yield* rewriteChildren(node, keys);
  names.closeScope(scope);
  return resolved;
}

/** A selection or iteration statement is a scope, and so is each of its substatements. */
function* controlStatement(node: Node, context: Context): Rewrite {
  const scope = context.names.openScope();
  let resolved = node;
  for (const key of visitorKeys[node.type]) {
    const isStatement = key === "body" || key === "consequent" || key === "alternate";
    resolved = yield* isStatement ? scoped(resolved, context, [key]) : rewriteChildren(resolved, [key]);
  }
  context.names.closeScope(scope);
  return resolved;
}

function* forStatement(node: ForStatement, context: Context): Rewrite {
  const resolved = (yield* controlStatement(node, context)) as ForStatement;
  const init = resolved.init as Node | null;
  return init?.type === "ExpressionStatement" ? { ...resolved, init: init.expression } : resolved;
}

function prefixOrOther(node: Node, context: Context): Rewrite {
  return expressions.isPrefix(node) ? expressions.operators(node, context) : rewriteChildren(node);
}

/** What to do at each type of node. Any other has its children resolved in order. */
function rules(): { [Type in NodeType]?: Rule<NodeOf<Type>> } {
  const leave = () => null;
  return {
    Identifier(node, context) {
      if (!context.names.allows(node, "value")) report(context, "unexpected-type-name", node);
      return null;
    },
    TypedefName(node, context) {
      if (!context.names.allows(node, "type")) report(context, "unknown-type-name", node);
      return null;
    },

    AmbiguousTypeOrExpression: expressions.typeOrExpression,
    AmbiguousCast: expressions.operators,
    AmbiguousStatement: declarations.ambiguousStatement,
    *AmbiguousDeclarator(node, context) {
      return yield declarations.chooseDeclarator(node, context);
    },

    BinaryExpression: expressions.operators,
    CastExpression: expressions.operators,
    UnaryExpression: expressions.operators,
    UpdateExpression: prefixOrOther,
    SizeofExpression: prefixOrOther,
    AlignofExpression: prefixOrOther,
    AssignmentExpression: expressions.assignment,
    CallExpression: callOrMacro,
    BlockLiteral: declarations.blockLiteral,

    Declaration: declarations.declaration,
    FunctionDefinition: declarations.functionDefinition,
    ParameterDeclaration: declarations.parameter,
    MemberDeclaration: declarations.memberDeclaration,
    MemberDeclarator: (node, context) => declarations.undeclaring(node, [], ["width", "attributes"], context),
    TypeName: (node, context) => declarations.undeclaring(node, ["specifiers"], [], context),
    Enumerator: declarations.enumerator,
    PointerDeclarator: declarations.declaratorOf,
    ArrayDeclarator: declarations.declaratorOf,
    FunctionDeclarator: declarations.declaratorOf,
    ParenthesizedDeclarator: declarations.declaratorOf,
    AttributedDeclarator: declarations.declaratorOf,

    CompoundStatement: declarations.block,
    MacroBlockArgument: scoped,
    IfStatement: controlStatement,
    SwitchStatement: controlStatement,
    WhileStatement: controlStatement,
    DoWhileStatement: controlStatement,
    ForStatement: forStatement,

    Attribute: attribute,
    MacroAttribute: macroUse,
    MacroTypeSpecifier: macroUse,
    MacroDeclarator: macroUse,
    MacroDeclaration: macroUse,
    MacroStatement: macroUse,
    MacroControlStatement: macroUse,
    MacroDoStatement: macroUse,
    MacroLabel: macroUse,
    MacroExpression: macroUse,
    MacroString: macroUse,
    MacroPrefix: macroUse,
    MacroSuffix: macroUse,
    MacroListItem: macroUse,

    TranslationUnit: only("body"),
    IfBranch: only("body"),
    MemberExpression: only("object"),
    OffsetofExpression: only("typeName", "designators"),
    StructOrUnionSpecifier: only("attributes", "members"),
    EnumSpecifier: only("attributes", "underlyingType", "enumerators"),
    AsmStatement: only("template", "outputs", "inputs", "clobbers"),
    ConditionalDirective: leave,
    MemberDesignator: leave,
    LabelAddress: leave,
    NamedLabel: leave,
    GotoStatement: leave,
    LocalLabelDeclaration: leave,
  };
}

export function resolveTree(root: Node, context: Context): Node {
  const table = rules() as Partial<Record<NodeType, Rule<Node>>>;
  return rewriteTree(root, (node) => {
    checkNode(node);
    const rule = table[node.type];
    if (rule !== undefined) return rule(node, context);
    return visitorKeys[node.type].length > 0 ? rewriteChildren(node) : null;
  });
}
