// Binds the names of members: after `.` and `->`, in designators, and in `offsetof`.
import type { Designator, Identifier, InitializerItem, Node } from "../../ast/nodes.ts";
import type { CType } from "../types/model.ts";
import type { Binding } from "./model.ts";
import { Records } from "./records.ts";
import type { ScopeTable } from "./table.ts";

export function mayNameMembers(node: Node): boolean {
  switch (node.type) {
    case "MemberExpression":
    case "OffsetofExpression":
    case "CompoundLiteral":
      return true;
    case "Declaration":
      return node.declarators.some(({ initializer }) => initializer?.type === "InitializerList");
    default:
      return offsetofParts(node) !== null;
  }
}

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

/** `uses` are the nodes that may name members, parents first. */
export function bindMembers(table: ScopeTable, uses: readonly Node[]): void {
  const members = new MemberBinder(new Records(table));
  // Last first, so that in `a->b->c` the type of `a->b` is known when `c` needs it.
  for (const use of uses.toReversed()) members.read(use);
  for (const [name, binding] of members.found.sort(([a], [b]) => a.start - b.start)) {
    binding.references.push(name);
    table.mentions.set(name, { binding, condition: null, seen: Infinity, contested: false });
  }
}

class MemberBinder {
  readonly found: [Identifier, Binding][] = [];
  readonly #records: Records;

  constructor(records: Records) {
    this.#records = records;
  }

  read(node: Node): void {
    const records = this.#records;
    if (node.type === "MemberExpression") {
      const member = records.accessed(node);
      if (member) this.found.push([node.property as Identifier, member]);
    } else if (node.type === "OffsetofExpression") {
      this.#follow(records.declared(node.typeName), [node.member, ...node.designators.map(nameIn)]);
    } else if (node.type === "CompoundLiteral") {
      this.#initialize(records.declared(node.typeName), node.initializer.elements);
    } else if (node.type === "Declaration") {
      for (const declarator of node.declarators) {
        const { initializer } = declarator;
        if (initializer?.type === "InitializerList")
          this.#initialize(records.declared(declarator), initializer.elements);
      }
    } else {
      const parts = offsetofParts(node);
      if (parts) this.#follow(records.typeOf(parts.record), parts.path);
    }
  }

  /** Goes down through members and, for each null, an element. Returns the type at the end. */
  #follow(start: CType | null, path: readonly (Identifier | null)[]): CType | null {
    return path.reduce((type, name) => {
      if (!name) return this.#records.element(type);
      const member = this.#records.member(type, name);
      if (member) this.found.push([name, member]);
      return this.#records.typeOfMember(member);
    }, start);
  }

  /**
   * Keeps count of the member that is next, for the designators in `{ 1, { .x = 2 } }`.
   * Where braces are left out, or a macro or a group stands in the list, the count is lost until the next designator.
   */
  #initialize(type: CType | null, items: readonly InitializerItem[], startsAtFirst = true): void {
    if (!type) return;
    const fields = type.kind === "array" ? [] : this.#fields(type);
    let next = startsAtFirst ? 0 : LOST;
    for (const item of items) {
      if (item.type === "IfGroup") for (const { body } of item.branches) this.#initialize(type, body, false);
      if (item.type === "DesignatedInitializer") {
        const path = item.designators.map(nameIn);
        const target = this.#follow(type, path);
        if (item.value.type === "InitializerList") this.#initialize(target, item.value.elements);
        const index = fields.findIndex((field) => "name" in field && field.name === path[0]?.name);
        next = path.length === 1 && index >= 0 && this.#fills(item.value, target) ? index + 1 : LOST;
      } else {
        const target = type.kind === "array" ? this.#records.element(type) : this.#records.declared(fields[next]);
        if (item.type === "InitializerList") this.#initialize(target, item.elements);
        next = next !== LOST && this.#fills(item, target) ? next + 1 : LOST;
      }
    }
  }

  /** Whether the item initializes the whole of one member, and nothing after it. */
  #fills(item: InitializerItem, target: CType | null): boolean {
    if (item.type === "InitializerList") return true;
    if (!target || item.type === "IfGroup" || item.type === "MacroListItem" || item.type.endsWith("Directive"))
      return false;
    if (target.kind === "array") return item.type === "StringLiteral" || item.type === "ConcatenatedString";
    if (target.kind !== "struct" && target.kind !== "union") return true;
    const [record] = this.#records.definitions(target);
    return record !== undefined && this.#records.definitions(this.#records.typeOf(item))[0] === record;
  }

  /** The members that take an initializer, up to the first macro or group. */
  #fields(type: CType): Node[] {
    const fields: Node[] = [];
    for (const item of this.#records.definitions(type)[0]?.members ?? []) {
      if (item.type === "IfGroup" || item.type === "MacroDeclaration" || item.type === "IncludeDirective") break;
      if (item.type !== "MemberDeclaration") continue;
      fields.push(...(item.declarators.length > 0 ? item.declarators.filter(({ declarator }) => declarator) : [item]));
    }
    return fields;
  }
}

const LOST = -1;

function nameIn(designator: Designator): Identifier | null {
  return designator.type === "MemberDesignator" && designator.member.type === "Identifier" ? designator.member : null;
}
