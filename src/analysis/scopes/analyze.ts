// Binds each name by C's scope rules. The uses of members need types, and are left to analyze-scopes.ts.

import { type Declaring, plansOf, type Rules } from "../../ambiguity/scope-reader.ts";
import { SCOPE_RULES } from "../../ambiguity/scope-rules.ts";
import type { Attribute, CallExpression, FunctionDeclarator, Node } from "../../ast/nodes.ts";
import { declaration, declare, parameter, parameters } from "./declarations.ts";
import type { Namespace } from "./model.ts";
import { offsetofParts } from "./offsetof.ts";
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
    PragmaDirective: ({ binder }, node) => binder.obey(node),
    ConditionalDirective: (reader, node) => reader.readCondition(node.condition),
    IfGroup: (reader, node) => reader.branches<Node>(node, (body) => reader.parts(body)),

    AmbiguousStatement: ambiguity,
    AmbiguousTypeOrExpression: ambiguity,
    AmbiguousDeclarator: ambiguity,
  };
}

const PLANS = /* @__PURE__ */ plansOf(bindingRules);

class DeclaringReader extends TreeReader {
  readsParameters = true;

  declare(node: Declaring): void {
    declare(this, node);
  }

  parameters(list: FunctionDeclarator, owner: Node | null): void {
    if (this.readsParameters) parameters(this, list, owner);
  }
}

/** The file-scope items, of other trees, that declare a name before the tree starts. */
export type Outside = (namespace: Namespace, name: string) => readonly Node[];

/**
 * Binds all names but the uses of members. With `readsBody`, it reads only some functions' bodies, and no macro's.
 * Without `readsParameters`, the table tells what is declared, but not the types of functions.
 */
export function analyzeDeclarations(
  root: Node,
  readsBody: TreeReader["wantsBody"] = null,
  outside: Outside | null = null,
  readsParameters = true,
): ScopeTable {
  const reader = new DeclaringReader(root, PLANS, readsBody);
  reader.readsParameters = readsParameters;
  reader.read(root);
  reader.readDirectives(Infinity);
  const table = reader.binder.finish();
  if (outside) table.lookOutside = readerOfOutside(reader, outside);
  return table;
}

/** The items are read when a type is wanted, as if they followed the tree, and adopt the uses that came before. */
function readerOfOutside(reader: TreeReader, outside: Outside): ScopeTable["lookOutside"] {
  const declared = new Map<string, boolean>();
  const done = new Set<Node>();
  return (namespace, name) => {
    const key = namespace === "ordinary" ? name : `${namespace} ${name}`;
    if (!declared.has(key)) {
      const items = outside(namespace, name);
      declared.set(key, items.length > 0);
      for (const item of items) if (done.size < done.add(item).size) reader.read(item);
    }
    return declared.get(key) ? reader.binder.find(namespace, name) : undefined;
  };
}

function noteMemberUse(reader: TreeReader, node: Node): void {
  reader.binder.table.memberUses.push(node);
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
