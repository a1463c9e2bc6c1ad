// Binds the names of members: after `.` and `->`, in designators, and in `offsetof`.

import type { Designator, Identifier, IfGroup, InitializerItem, InitializerList, Node } from "../../ast/nodes.ts";
import type { Mention, Site } from "./mentions.ts";
import type { Binding } from "./model.ts";
import type { Definition, Shape } from "./records.ts";
import { Records } from "./records.ts";
import type { ScopeTable } from "./table.ts";

/** In the unexpanded `offsetof(struct s, in.v[n])`, `in` is a member, though it stands where a variable would. */
export function offsetofParts(node: Node): { record: Node; path: (Identifier | null)[]; others: Node[] } | null {
  if (node.type !== "CallExpression" && node.type !== "MacroExpression") return null;
  const callee = node.type === "CallExpression" ? node.callee : node;
  if (!("name" in callee) || callee.name !== "offsetof" || node.arguments.length !== 2) return null;
  const path: (Identifier | null)[] = [];
  const indices: Node[] = [];
  let [record, part]: Node[] = node.arguments;
  for (; part.type === "SubscriptExpression" || part.type === "MemberExpression"; part = part.object) {
    if (part.type === "SubscriptExpression") indices.push(part.index);
    path.push(part.type === "MemberExpression" && part.property.type === "Identifier" ? part.property : null);
  }
  if (part.type !== "Identifier") return null;
  return { record, path: [part, ...path.reverse()], others: [record, ...indices.reverse()] };
}

export function bindMembers(table: ScopeTable, uses: readonly (Node | Site)[]): void {
  const members = new MemberBinder(table);
  for (const use of uses) members.read(use);
  for (const { references } of members.disordered) references.sort((a, b) => a.start - b.start);
}

/** The members that take an initializer, up to the first macro or group. */
interface Fields {
  types: (Shape | null)[];
  indices: Map<string | null | undefined, number>;
}

const NO_FIELDS: Fields = { types: [], indices: /* @__PURE__ */ new Map() };

class MemberBinder {
  /** The members whose references are not in source order. */
  readonly disordered = new Set<Binding>();
  private readonly table: ScopeTable;
  private readonly records: Records;
  private readonly fields = new Map<Definition, Fields>();

  constructor(table: ScopeTable) {
    this.table = table;
    this.records = new Records(table);
  }

  read(node: Node | Site): void {
    const { records } = this;
    // Each typedef is worked out in its turn, so that a chain of them takes no stack.
    if (!("type" in node)) records.ofSite(node);
    else if (node.type === "MemberExpression") {
      const object = records.typeOf(node.object);
      if (node.property.type === "Identifier")
        this.bind(node.operator === "->" ? records.element(object) : object, node.property);
    } else if (node.type === "OffsetofExpression") {
      this.follow(records.declared(node.typeName), [node.member, ...node.designators.map(nameIn)]);
    } else if (node.type === "CompoundLiteral") {
      this.initialize(records.declared(node.typeName), node.initializer.elements);
    } else if (node.type === "InitDeclarator") {
      this.initialize(records.declared(node), (node.initializer as InitializerList).elements);
    } else {
      const parts = offsetofParts(node);
      if (parts) this.follow(records.typeOf(parts.record), parts.path);
    }
  }

  private bind(record: Shape | null, name: Identifier): Mention | undefined {
    const member = this.records.member(record, name.name);
    // In a macro's body the name may be a parameter.
    if (!member || (this.table.macroLocals.size > 0 && this.table.mentions.get(name))) return undefined;
    const { references } = member.binding;
    if (references.length > 0 && references[references.length - 1].start > name.start)
      this.disordered.add(member.binding);
    references.push(name);
    this.table.mentions.set(name, member, name.start);
    return member;
  }

  /** Goes down through members and, for each null, an element. Returns the type at the end. */
  private follow(start: Shape | null, path: readonly (Identifier | null)[]): Shape | null {
    return path.reduce((type, name) => {
      if (!name) return this.records.element(type);
      const member = this.bind(type, name);
      return member ? this.records.ofSite(member.sites[0]) : null;
    }, start);
  }

  /**
   * Keeps count of the member that is next, for the designators in `{ 1, { .x = 2 } }`.
   * Where braces are left out, or a macro or a group stands in the list, the count is lost until the next designator.
   */
  private initialize(type: Shape | null, items: readonly InitializerItem[], startsAtFirst = true): void {
    if (!type) return;
    const fields = this.fieldsOf(type);
    let next = startsAtFirst ? 0 : LOST;
    for (const item of items) {
      if (item.type === "IfGroup") {
        for (const body of leafRuns<InitializerItem>(item)) this.initialize(type, body, false);
      }
      if (item.type === "DesignatedInitializer") {
        const path = item.designators.map(nameIn);
        const target = this.follow(type, path);
        if (item.value.type === "InitializerList") this.initialize(target, item.value.elements);
        const index = path.length === 1 ? fields.indices.get(path[0]?.name) : undefined;
        next = index !== undefined && this.fills(item.value, target) ? index + 1 : LOST;
      } else {
        const target = type.kind === "array" ? type.of : next === LOST ? null : (fields.types[next] ?? null);
        if (item.type === "InitializerList") this.initialize(target, item.elements);
        next = next !== LOST && fields !== NO_FIELDS && this.fills(item, target) ? next + 1 : LOST;
      }
    }
  }

  /** Whether the item initializes the whole of one member, and nothing after it. */
  private fills(item: InitializerItem, target: Shape | null): boolean {
    if (item.type === "InitializerList") return true;
    if (!target || item.type === "IfGroup" || item.type === "MacroListItem" || item.type.endsWith("Directive"))
      return false;
    if (target.kind === "array") return item.type === "StringLiteral" || item.type === "ConcatenatedString";
    if (target.kind !== "record") return true;
    const [record] = this.records.definitions(target);
    return record !== undefined && this.records.definitions(this.records.typeOf(item))[0] === record;
  }

  private fieldsOf(type: Shape): Fields {
    const [definition] = this.records.definitions(type);
    let fields = definition ? this.fields.get(definition) : NO_FIELDS;
    if (fields) return fields;
    fields = { types: [], indices: new Map() };
    for (const item of definition.node.members ?? []) {
      if (item.type === "IfGroup" || item.type === "MacroDeclaration" || item.type === "IncludeDirective") break;
      if (item.type !== "MemberDeclaration") continue;
      if (item.declarators.length === 0) fields.types.push(this.records.declared(item));
      for (const node of item.declarators) {
        if (node.declarator) fields.indices.set(node.name, fields.types.push(this.records.declared(node)) - 1);
      }
    }
    this.fields.set(definition, fields);
    return fields;
  }
}

/** The runs of items in a group's branches that no further group breaks. Groups may nest deeper than the stack. */
function leafRuns<Item extends Node>(group: IfGroup<Item>): Item[][] {
  const runs: Item[][] = [];
  const groups = [group];
  for (const { branches } of groups) {
    for (const { body } of branches) {
      runs.push([]);
      for (const item of body) {
        if (item.type !== "IfGroup") runs[runs.length - 1].push(item);
        else {
          groups.push(item as IfGroup<Item>);
          runs.push([]);
        }
      }
    }
  }
  return runs;
}

const LOST = -1;

function nameIn(designator: Designator): Identifier | null {
  return designator.type === "MemberDesignator" && designator.member.type === "Identifier" ? designator.member : null;
}
