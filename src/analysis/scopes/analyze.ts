// Binds each name by C's scope rules. Members come last, as they need types.

import type { FieldReader } from "../../ast/fields.ts";
import { checkNode, Plans } from "../../ast/fields.ts";
import type {
  AmbiguousStatement,
  AmbiguousTypeOrExpression,
  Attribute,
  BlockLiteral,
  CallExpression,
  MacroUse,
  Node,
} from "../../ast/nodes.ts";
import { unwind } from "../declarators.ts";
import {
  declaration,
  enumeration,
  functionDefinition,
  memberDeclaration,
  ownParameters,
  parameter,
  readDeclarator,
  structOrUnion,
} from "./declarations.ts";
import { bindMembers, offsetofParts } from "./members.ts";
import type { Scopes } from "./model.ts";
import type { ReadingPlans, ReadingRule, ReadingRules } from "./reader.ts";
import { Mark, TreeReader } from "./reader.ts";
import { readingOf } from "./readings.ts";
import type { ScopeTable } from "./table.ts";

/** Attributes whose first argument is a word of their own, as in `format(printf, 1, 2)`. */
const WORD_ATTRIBUTES = /^(__)?(format|mode|access|availability|enum_extensibility|ownership_\w+?)(__)?$/;

/** The nodes that do more than have their children read in order. */
const RULES: ReadingRules = {
  TranslationUnit: (reader, node) => reader.later(node.body),
  Identifier: ({ binder }, node) => binder.referToOrdinary(node, node.name, node.start, false),
  TypedefName: ({ binder }, node) => binder.referToOrdinary(node, node.name, node.start, false),
  CallExpression: call,
  MemberExpression: ({ pending }, node) => void pending.stack.push(node, Mark.UsesMembers, node.object),
  MemberDesignator: (reader, { member }) => reader.later(member.type === "Identifier" ? null : member),
  OffsetofExpression: (reader, node) => usesMembers(reader, node, [node.typeName, ...node.designators]),
  CompoundLiteral: (reader, node) => usesMembers(reader, node, [node.typeName, node.initializer]),
  BlockLiteral: blockLiteral,
  Attribute: attribute,

  Declaration: (reader, node) => declaration(reader, node, false),
  FunctionDefinition: functionDefinition,
  ParameterDeclaration: parameter,
  MemberDeclaration: memberDeclaration,
  StructOrUnionSpecifier: structOrUnion,
  EnumSpecifier: enumeration,
  TypeName(reader, node) {
    reader.read(node.specifiers);
    if (node.declarator) readDeclarator(reader, unwind(node.declarator));
  },

  CompoundStatement: (reader, node, fields) => scoped(reader, node, fields, true),
  IfStatement: block,
  SwitchStatement: block,
  WhileStatement: block,
  DoWhileStatement: block,
  ForStatement: block,
  NamedLabel: ({ binder }, node) => void binder.declare("label", "label", node, node.identifier, true),
  LocalLabelDeclaration({ binder }, node) {
    for (const label of node.labels) binder.declare("label", "label", node, label, false);
  },
  GotoStatement: (reader, { label }) =>
    label.type === "Identifier" ? reader.binder.referAhead("label", label) : reader.later(label),
  LabelAddress: ({ binder }, node) => binder.referAhead("label", node.label),
  AsmStatement(reader, node) {
    for (const part of [node.template, node.outputs, node.inputs, node.clobbers]) reader.read(part);
    for (const label of node.labels ?? []) reader.binder.referAhead("label", label);
  },

  DefineDirective: ({ binder }, node) => binder.define(node),
  UndefDirective: ({ binder }, node) => binder.undefine(node),
  ConditionalDirective: (reader, node) => reader.readCondition(node.condition),
  IfGroup: (reader, node) => reader.laterBranches<Node>(node, (body) => reader.later(body)),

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

const PLANS: ReadingPlans = /* @__PURE__ */ new Plans(({ type, read }) => ({
  rule: RULES[type] as ReadingRule | undefined,
  fields: read,
}));

/** Binds every name under `root`, which is usually a TranslationUnit. The tree is left unchanged. */
export function analyzeScopes(root: Node): Scopes {
  checkNode(root);
  const { binder, memberUses } = readTree(root, () => true);
  bindMembers(binder.table, memberUses);
  return binder.table;
}

/** Binds no member's use, and only the names of some functions' bodies. */
export function analyzeDeclarations(root: Node, readsBody: TreeReader["readsBody"]): ScopeTable {
  return readTree(root, readsBody).binder.table;
}

function readTree(root: Node, readsBody: TreeReader["readsBody"]): TreeReader {
  const reader = new TreeReader(root, PLANS, readsBody);
  reader.read(root);
  reader.readDirectives(Infinity);
  reader.binder.finish();
  return reader;
}

function scoped({ binder, pending }: TreeReader, node: Node, fields: FieldReader, isListed: boolean): void {
  binder.open("block", node, isListed);
  pending.stack.push(Mark.CloseScope);
  pending.pushChildren(node, fields);
}

function block(reader: TreeReader, node: Node, fields: FieldReader): void {
  scoped(reader, node, fields, false);
}

function usesMembers(reader: TreeReader, node: Node, parts: readonly Node[]): void {
  reader.pending.stack.push(node, Mark.UsesMembers);
  reader.later(parts);
}

function call(reader: TreeReader, node: CallExpression): void {
  const { callee } = node;
  const isNamed = callee.type === "Identifier";
  const parts = isNamed && callee.name === "offsetof" ? offsetofParts(node) : null;
  if (parts) usesMembers(reader, node, parts.others);
  else reader.later(node.arguments);
  if (isNamed) reader.binder.referToOrdinary(callee, callee.name, callee.start, true);
  else reader.later(callee);
}

/** The scope is for an argument that declares: `FOR_EACH(int n, list) use(n);` */
function macroUse(reader: TreeReader, node: Node & MacroUse, fields: FieldReader): void {
  reader.binder.referToOrdinary(node, node.name, node.start, node.arguments !== null, "macro");
  const parts = offsetofParts(node);
  block(reader, node, parts ? () => {} : fields);
  if (parts) usesMembers(reader, node, parts.others);
}

function blockLiteral(reader: TreeReader, node: BlockLiteral): void {
  const parts = unwind(node.typeName?.declarator ?? null);
  const own = ownParameters(parts);
  reader.read(node.typeName?.specifiers);
  readDeclarator(reader, parts, own);
  reader.binder.open("function", node, true);
  reader.read(own?.parameters);
  reader.read(node.body.body);
  reader.binder.close();
}

/** A lone name among an attribute's arguments is a use only where something declares it: `cleanup(release)`. */
function attribute(reader: TreeReader, node: Attribute): void {
  const { binder } = reader;
  const uses = node.arguments?.filter((argument, index) => {
    if (argument.type !== "Identifier") return true;
    if (index === 0 && WORD_ATTRIBUTES.test(node.name)) return false;
    return binder.find("ordinary", argument.name) ?? binder.macro(argument.name);
  });
  reader.later(uses);
}

function ambiguity(reader: TreeReader, node: AmbiguousStatement | AmbiguousTypeOrExpression): void {
  const { binder, pending } = reader;
  binder.ambiguities++;
  pending.stack.push(() => void binder.ambiguities--, readingOf(binder, node));
}
