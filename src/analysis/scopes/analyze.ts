// Binds each name by C's scope rules. Members come last, as they need types.

import { plansOf, type Rules } from "../../ambiguity/scope-reader.ts";
import { SCOPE_RULES } from "../../ambiguity/scope-rules.ts";
import { checkNode } from "../../ast/fields.ts";
import type { Attribute, CallExpression, Node } from "../../ast/nodes.ts";
import { declaration, parameter } from "./declarations.ts";
import { bindMembers, offsetofParts } from "./members.ts";
import type { Scopes } from "./model.ts";
import { TreeReader } from "./reader.ts";
import { type Ambiguous, readingOf } from "./readings.ts";
import type { ScopeTable } from "./table.ts";
import { enumeration, structOrUnion } from "./tags.ts";

/** Attributes whose first argument is a word of their own, as in `format(printf, 1, 2)`. */
const WORD_ATTRIBUTES = /^(__)?(format|mode|access|availability|enum_extensibility|ownership_\w+?)(__)?$/;

/** The nodes that do more than have their children read in order, or than the scopes ask. */
function bindingRules(): Rules<TreeReader> {
  return {
    ...SCOPE_RULES,
    TranslationUnit: (reader, node) => reader.parts(node.body),
    TypedefName: ({ binder }, node) => binder.referToOrdinary(node, node.name, node.start, false),
    CallExpression: call,
    MemberExpression(reader, node) {
      reader.part(node.object);
      reader.step(noteMemberUse);
    },
    MemberDesignator: (reader, { member }) => reader.part(member.type === "Identifier" ? null : member),
    OffsetofExpression: (reader, node) => usesMembers(reader, [node.typeName, ...node.designators]),
    CompoundLiteral: (reader, node) => usesMembers(reader, [node.typeName, node.initializer]),
    MacroExpression(reader, node, fields) {
      const parts = offsetofParts(node);
      SCOPE_RULES.MacroExpression(reader, node, parts ? () => usesMembers(reader, parts.others) : fields);
    },
    Attribute: attribute,

    Declaration: declaration,
    InitDeclarator(reader, node) {
      SCOPE_RULES.InitDeclarator(reader, node);
      if (node.initializer?.type === "InitializerList") reader.step(noteMemberUse);
    },
    ParameterDeclaration: parameter,
    StructOrUnionSpecifier: structOrUnion,
    EnumSpecifier: enumeration,

    NamedLabel: ({ binder }, node) => void binder.declare("label", "label", node, node.identifier, true),
    LocalLabelDeclaration({ binder }, node) {
      for (const label of node.labels) binder.declare("label", "label", node, label, false);
    },
    GotoStatement: (reader, { label }) =>
      label.type === "Identifier" ? reader.binder.referAhead("label", label) : reader.part(label),
    LabelAddress: ({ binder }, node) => binder.referAhead("label", node.label),
    AsmStatement(reader, node) {
      for (const part of [node.template, node.outputs, node.inputs, node.clobbers]) reader.field(part);
      for (const label of node.labels ?? []) reader.step(() => reader.binder.referAhead("label", label));
    },

    DefineDirective(reader, node) {
      reader.binder.define(node);
      if (reader.wantsBody === null) SCOPE_RULES.DefineDirective(reader, node);
    },
    UndefDirective: ({ binder }, node) => binder.undefine(node),
    ConditionalDirective: (reader, node) => reader.readCondition(node.condition),
    IfGroup: (reader, node) => reader.branches<Node>(node, (body) => reader.parts(body)),

    AmbiguousStatement: ambiguity,
    AmbiguousTypeOrExpression: ambiguity,
    AmbiguousDeclarator: ambiguity,
  };
}

const PLANS = /* @__PURE__ */ plansOf(bindingRules);

/** Binds every name under `root`, which is usually a TranslationUnit. The tree is left unchanged. */
export function analyzeScopes(root: Node): Scopes {
  checkNode(root);
  const { binder, memberUses } = readTree(root, null);
  bindMembers(binder.table, memberUses);
  return binder.table;
}

/** Binds no member's use, and only the names of some functions' bodies. */
export function analyzeDeclarations(root: Node, readsBody: (body: Node) => boolean): ScopeTable {
  return readTree(root, readsBody).binder.table;
}

function readTree(root: Node, readsBody: TreeReader["wantsBody"]): TreeReader {
  const reader = new TreeReader(root, PLANS, readsBody);
  reader.read(root);
  reader.readDirectives(Infinity);
  reader.binder.finish();
  return reader;
}

function noteMemberUse(reader: TreeReader, node: Node): void {
  reader.memberUses.push(node);
}

function usesMembers(reader: TreeReader, parts: readonly Node[]): void {
  reader.parts(parts);
  reader.step(noteMemberUse);
}

function call(reader: TreeReader, node: CallExpression): void {
  const { callee } = node;
  const isNamed = callee.type === "Identifier";
  if (isNamed) reader.binder.referToOrdinary(callee, callee.name, callee.start, true);
  else reader.part(callee);
  const parts = isNamed && callee.name === "offsetof" ? offsetofParts(node) : null;
  if (parts) usesMembers(reader, parts.others);
  else reader.parts(node.arguments);
}

/** A lone name among an attribute's arguments is a use only where something declares it: `cleanup(release)`. */
function attribute(reader: TreeReader, node: Attribute): void {
  const { binder } = reader;
  const uses = node.arguments?.filter((argument, index) => {
    if (argument.type !== "Identifier") return true;
    if (index === 0 && WORD_ATTRIBUTES.test(node.name)) return false;
    return binder.find("ordinary", argument.name) ?? binder.macro(argument.name);
  });
  reader.parts(uses);
}

function ambiguity(reader: TreeReader, node: Ambiguous): void {
  reader.ambiguously(() => reader.part(readingOf(reader.binder, node)));
}
