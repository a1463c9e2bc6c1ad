// Reads a tree in source order, and binds each name by C's scope rules. Members come last, as they need types.
import type { Attribute, InnerDirective, MacroUse, Node, NodeOf, NodeType } from "../../ast/nodes.ts";
import { checkNode } from "../../ast/walk.ts";
import { childrenOf } from "../children.ts";
import { innermostDerivation, unwind } from "../declarators.ts";
import { Binder } from "./binder.ts";
import {
  declaration,
  declaratorSteps,
  enumeration,
  functionDefinition,
  memberDeclaration,
  parameter,
  structOrUnion,
} from "./declarations.ts";
import { bindMembers, mayNameMembers, offsetofParts } from "./members.ts";
import type { Scopes } from "./model.ts";
import { readingOf } from "./readings.ts";
import { ambiguous, branchSteps, referToMacros, type Step, scoped } from "./steps.ts";

type Rule<T> = (binder: Binder, node: T) => Step;

/** Attributes whose first argument is a word of their own, as in `format(printf, 1, 2)`. */
const WORD_ATTRIBUTES = /^(__)?(format|mode|access|availability|enum_extensibility|ownership_\w+?)(__)?$/;

/** The nodes that do more than have their children read in order. */
const RULES: { [Type in NodeType]?: Rule<NodeOf<Type>> } = {
  TranslationUnit: (_, node) => node.body,
  Identifier: (binder, node) => () => binder.referToOrdinary(node, false),
  TypedefName: (binder, node) => () => binder.referToOrdinary(node, false),
  CallExpression: call,
  MemberExpression: (_, node) => node.object,
  MemberDesignator: (_, { member }) => (member.type === "Identifier" ? null : member),
  OffsetofExpression: (_, node) => [node.typeName, node.designators],
  BlockLiteral: blockLiteral,
  Attribute: attribute,

  Declaration: declaration,
  FunctionDefinition: functionDefinition,
  ParameterDeclaration: parameter,
  MemberDeclaration: memberDeclaration,
  StructOrUnionSpecifier: structOrUnion,
  EnumSpecifier: enumeration,
  TypeName: (binder, node) => [node.specifiers, declaratorSteps(binder, unwind(node.declarator))],

  CompoundStatement: block,
  IfStatement: block,
  SwitchStatement: block,
  WhileStatement: block,
  DoWhileStatement: block,
  ForStatement: block,
  NamedLabel: (binder, node) => () =>
    binder.declare("label", "label", { node, identifier: node.identifier, definition: true }),
  LocalLabelDeclaration: (binder, node) =>
    node.labels.map((identifier) => () => binder.declare("label", "label", { node, identifier, definition: false })),
  GotoStatement: (binder, { label }) => (label.type === "Identifier" ? () => binder.referAhead("label", label) : label),
  LabelAddress: (binder, node) => () => binder.referAhead("label", node.label),
  AsmStatement: (binder, node) => [
    [node.template, node.outputs, node.inputs, node.clobbers],
    node.labels?.map((label) => () => binder.referAhead("label", label)),
  ],

  DefineDirective: (binder, node) => () => binder.define(node),
  UndefDirective: (binder, node) => () => binder.undefine(node),
  ConditionalDirective: (binder, node) => () => referToMacros(binder, node.condition),
  IfGroup: (binder, node) => branchSteps<Node>(binder, node, (body) => body),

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

  AmbiguousStatement: ambiguity,
  AmbiguousTypeOrExpression: ambiguity,
};

/** Binds every name under `root`, which is usually a TranslationUnit. The tree is left unchanged. */
export function analyzeScopes(root: Node): Scopes {
  checkNode(root);
  const binder = new Binder(root);
  const directives = root.type === "TranslationUnit" ? root.directives : [];
  for (const { type, start } of directives) {
    if (type === "ConditionalDirective" || type === "IncludeDirective") binder.table.cuts.push(start);
  }
  const unread = directives.toReversed();
  const memberUses: Node[] = [];
  const pending: Step[] = [root];
  while (pending.length > 0) {
    const step = pending.pop();
    if (!step) continue;
    if (typeof step === "function") pending.push(step() as Step);
    else if ("type" in step) {
      readDirectives(binder, unread, step.start);
      if (mayNameMembers(step)) memberUses.push(step);
      const rule = RULES[step.type] as Rule<Node> | undefined;
      pending.push(rule ? rule(binder, step) : childrenOf(step));
    } else for (let index = step.length - 1; index >= 0; index--) pending.push(step[index]);
  }
  readDirectives(binder, unread, Infinity);
  const table = binder.finish();
  bindMembers(table, memberUses);
  return table;
}

/** Takes in the directives inside constructs, as the reading passes them. */
function readDirectives(binder: Binder, unread: InnerDirective[], offset: number): void {
  while (unread.length > 0 && unread[unread.length - 1].start < offset) {
    const directive = unread.pop() as InnerDirective;
    binder.isInsideConstruct = binder.table.isCut({ start: 0, end: directive.start });
    if (directive.type === "DefineDirective") binder.define(directive);
    else if (directive.type === "UndefDirective") binder.undefine(directive);
    else if (directive.type === "ConditionalDirective") referToMacros(binder, directive.condition);
    binder.isInsideConstruct = false;
  }
}

function block(binder: Binder, node: Node): Step {
  return scoped(binder, "block", node, childrenOf(node));
}

function call(binder: Binder, node: NodeOf<"CallExpression">): Step {
  const { callee } = node;
  const first = callee.type === "Identifier" ? () => binder.referToOrdinary(callee, true) : callee;
  return [first, offsetofParts(node)?.others ?? node.arguments];
}

/** The scope is for an argument that declares: `FOR_EACH(int n, list) use(n);` */
function macroUse(binder: Binder, node: Node & MacroUse): Step {
  const refer = () => binder.referToOrdinary(node, node.arguments !== null, "macro");
  return [refer, scoped(binder, "block", node, offsetofParts(node)?.others ?? childrenOf(node))];
}

function blockLiteral(binder: Binder, node: NodeOf<"BlockLiteral">): Step {
  const parts = unwind(node.typeName?.declarator ?? null);
  const derivation = innermostDerivation(parts);
  const own = derivation?.type === "FunctionDeclarator" ? derivation : undefined;
  const inside = scoped(binder, "function", node, [own?.parameters, node.body.body]);
  return [node.typeName?.specifiers, declaratorSteps(binder, parts, own), inside];
}

/** A lone name among an attribute's arguments is a use only where something declares it: `cleanup(release)`. */
function attribute(binder: Binder, node: Attribute): Step {
  return node.arguments?.filter((argument, index) => {
    if (argument.type !== "Identifier") return true;
    if (index === 0 && WORD_ATTRIBUTES.test(node.name)) return false;
    return binder.find("ordinary", argument.name) ?? binder.macro(argument.name);
  });
}

function ambiguity(binder: Binder, node: NodeOf<"AmbiguousStatement" | "AmbiguousTypeOrExpression">): Step {
  return ambiguous(binder, readingOf(binder, node));
}
