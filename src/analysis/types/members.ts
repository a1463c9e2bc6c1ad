// The members of a struct or union, in order and by name.
import type { Member, MemberDeclaration, MemberDeclarator, StructOrUnionSpecifier } from "../../ast/nodes.ts";
import { isAlwaysFalse } from "../../parser/directives/conditions.ts";
import { isTagged } from "../declarators.ts";
import type { Semantics } from "../machine/semantics.ts";
import type { CType } from "./model.ts";

/** A member declarator, or an anonymous member. */
export type Field = MemberDeclarator | MemberDeclaration;

/** A member, and the anonymous member that holds it. */
export interface Nested {
  field: Field;
  record: StructOrUnionSpecifier;
  within: Nested | null;
  /** Those of the anonymous members around it. */
  qualifiers: readonly string[];
}

export interface Fields {
  /** Of every branch. */
  fields: Field[];
  /** Those that take a value from an initializer, which an unnamed bit-field does not. */
  initialized: Field[];
  /** The first group, macro or error, for which they may not be all or may be too many. */
  obstacle: Member | null;
}

/** What stands among members and declares none. */
const INERT = /^(StaticAssertion|EmptyDeclaration|PragmaOperator|(Define|Undef|Line|Pragma|Other)Directive)$/;

export class Members {
  readonly #semantics: Semantics;
  readonly #fields = new Map<StructOrUnionSpecifier, Fields>();
  readonly #names = new Map<StructOrUnionSpecifier, Map<string, Nested[]>>();

  constructor(semantics: Semantics) {
    this.#semantics = semantics;
  }

  recordsOf(type: CType): StructOrUnionSpecifier[] {
    const { types, isSure } = this.#semantics;
    const name = !isSure && type.kind === "typedef" && types.sourceOf(type);
    const typedefs = name ? types.typedefsAt(name) : [];
    // Each branch may give a typedef a struct of its own.
    const meant = typedefs.length > 1 ? typedefs.map(({ node }) => types.declared(node) ?? type).reverse() : [type];
    const bodies = meant.length === 1 ? types.bodiesOf(type) : [...new Set(meant.flatMap((it) => types.bodiesOf(it)))];
    return bodies.filter((node) => node.type === "StructOrUnionSpecifier");
  }

  of(record: StructOrUnionSpecifier): Fields {
    const known = this.#fields.get(record);
    if (known) return known;
    const found: Fields = { fields: [], initialized: [], obstacle: null };
    const pending = (record.members ?? []).toReversed();
    for (let item = pending.pop(); item; item = pending.pop()) {
      if (item.type === "MemberDeclaration") {
        for (const declarator of item.declarators) found.fields.push(declarator);
        const isAnonymous = item.declarators.length === 0 && this.#isAnonymous(item);
        if (isAnonymous) found.fields.push(item);
        else if (isAnonymous === null) found.obstacle ??= item;
      } else if (item.type === "IfGroup") {
        const { isSure } = this.#semantics;
        const items = item.branches.flatMap(({ condition, body }) => (isSure && isAlwaysFalse(condition) ? [] : body));
        if (items.some(({ type }) => !INERT.test(type))) found.obstacle ??= item;
        for (const inner of items.reverse()) pending.push(inner);
      } else if (!INERT.test(item.type)) found.obstacle ??= item;
    }
    found.initialized = found.fields.filter((it) => it.type === "MemberDeclaration" || it.declarator);
    this.#fields.set(record, found);
    return found;
  }

  /** Only Microsoft's extensions let `struct point;` or `point_t;` be a member. Null for what may be a macro. */
  #isAnonymous(node: MemberDeclaration): boolean | null {
    const { types, machine, isSure } = this.#semantics;
    const tagged = node.specifiers.find(isTagged);
    if (tagged?.type === "StructOrUnionSpecifier" && !tagged.tag) return true;
    const { kind } = types.resolved(types.declared(node) as CType);
    if (kind === "typedef" || kind === "unknown") return null;
    return (kind === "struct" || kind === "union") && (machine.msExtensions || !isSure);
  }

  /** More than one where `#if` branches each declare the name. */
  named(type: CType, name: string): Nested[] {
    return this.recordsOf(type).flatMap((record) => this.namedIn(record, name));
  }

  namedIn(record: StructOrUnionSpecifier, name: string): Nested[] {
    return this.namesIn(record).get(name) ?? [];
  }

  /** Each member that can be named, also through anonymous ones. */
  namesIn(outermost: StructOrUnionSpecifier): Map<string, Nested[]> {
    const known = this.#names.get(outermost);
    if (known) return known;
    const names = new Map<string, Nested[]>();
    const records = new Map<StructOrUnionSpecifier, Nested | null>([[outermost, null]]);
    for (const [record, within] of records) {
      const outer = within?.qualifiers ?? [];
      for (const field of this.of(record).fields) {
        if (field.type === "MemberDeclaration") {
          const type = this.#semantics.types.declared(field) as CType;
          const nested = { field, record, within, qualifiers: [...new Set([...outer, ...type.qualifiers])] };
          for (const inner of this.recordsOf(type)) if (!records.has(inner)) records.set(inner, nested);
        } else if (field.name !== null) {
          const nested = { field, record, within, qualifiers: outer };
          if (!names.get(field.name)?.push(nested)) names.set(field.name, [nested]);
        }
      }
    }
    this.#names.set(outermost, names);
    return names;
  }
}
