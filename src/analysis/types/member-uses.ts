// Finds the struct or union that each member's name is taken from: after `.` and `->`, in designators, and in `offsetof`.

import type { Designator, Identifier, IfGroup, InitializerItem, InitializerList, Node } from "../../ast/nodes.ts";
import type { Semantics } from "../machine/semantics.ts";
import { offsetofParts } from "../scopes/offsetof.ts";
import { Cursor } from "./initializers.ts";
import type { Field } from "./members.ts";
import type { CType } from "./model.ts";
import { derivedFrom } from "./reader.ts";

export interface MemberListener {
  /** Types are worked out only for the names that it wants. */
  wants(name: string): boolean;
  /** `record` is null where the type is not known. */
  use(name: Identifier, record: CType | null): void;
  /** An initializer gives a member this value. `field` is null where the place in the list is lost. */
  initializes?(field: Field | null, value: Node): void;
}

/** `uses` are the nodes that the reader of the scopes has listed. */
export function readMemberUses(semantics: Semantics, uses: readonly Node[], listener: MemberListener): void {
  const reader = new MemberUses(semantics, listener);
  for (const node of uses) reader.read(node);
}

class MemberUses {
  readonly #semantics: Semantics;
  readonly #listener: MemberListener;

  constructor(semantics: Semantics, listener: MemberListener) {
    this.#semantics = semantics;
    this.#listener = listener;
  }

  read(node: Node): void {
    const { types, expressions } = this.#semantics;
    if (node.type === "MemberExpression") {
      const { property } = node;
      if (property.type === "Identifier" && this.#listener.wants(property.name))
        this.#listener.use(property, expressions.objectOf(node));
    } else if (node.type === "OffsetofExpression") {
      this.#follow(types.declared(node.typeName), [node.member, ...node.designators.map(nameIn)]);
    } else if (node.type === "CompoundLiteral") {
      this.#initialize(types.declared(node.typeName), node.initializer.elements);
    } else if (node.type === "InitDeclarator") {
      this.#initialize(types.declared(node), (node.initializer as InitializerList).elements);
    } else {
      const parts = offsetofParts(node);
      if (parts) this.#follow(types.named(parts.record) ?? expressions.of(parts.record), parts.path);
    }
  }

  /** Goes down through members and, for each null, an element. Returns the type at the end. */
  #follow(start: CType | null, path: readonly (Identifier | null)[]): CType | null {
    const { types, members } = this.#semantics;
    return path.reduce((type, name) => {
      if (!name) return type && derivedFrom(types.resolved(type));
      if (this.#listener.wants(name.name)) this.#listener.use(name, type);
      const member = type && members.named(type, name.name)[0];
      return member ? types.declared(member.field) : null;
    }, start);
  }

  /** After a macro or a group in the list, the place is lost until the next designator. */
  #initialize(type: CType | null, items: readonly InitializerItem[], startsAtFirst = true): void {
    if (type && this.#holdsScalars(type)) return;
    const cursor = new Cursor(this.#semantics, type, startsAtFirst);
    for (const item of items) {
      if (item.type === "IfGroup") for (const run of leafRuns(item)) this.#initialize(type, run, false);
      const isDesignated = item.type === "DesignatedInitializer";
      const designated = isDesignated ? this.#follow(type, item.designators.map(nameIn)) : null;
      const value = isDesignated ? item.value : item;
      const target = cursor.take(item);
      if (value.type === "InitializerList") this.#initialize(designated ?? target?.type ?? null, value.elements);
      else if (target?.field !== null) this.#listener.initializes?.(target?.field ?? null, value);
    }
  }

  /** Most large tables do, and need not be read. */
  #holdsScalars(type: CType): boolean {
    const { types } = this.#semantics;
    let element = types.resolved(type);
    while (element.kind === "array") element = types.resolved(element.of);
    return element.kind === "basic" || element.kind === "pointer" || element.kind === "enum";
  }
}

/** The runs of items in a group's branches that no further group breaks. Groups may nest deeper than the stack. */
function leafRuns(group: IfGroup<InitializerItem>): InitializerItem[][] {
  const runs: InitializerItem[][] = [];
  const groups = [group];
  for (const { branches } of groups) {
    for (const { body } of branches) {
      runs.push([]);
      for (const item of body) {
        if (item.type !== "IfGroup") runs[runs.length - 1].push(item);
        else {
          groups.push(item);
          runs.push([]);
        }
      }
    }
  }
  return runs;
}

function nameIn(designator: Designator): Identifier | null {
  return designator.type === "MemberDesignator" && designator.member.type === "Identifier" ? designator.member : null;
}
