// The values of enumerators, and the integer type that holds them all.
import type { DefineDirective, Enumerator, EnumeratorItem, EnumSpecifier, Node } from "../../ast/nodes.ts";
import { type IntegerType, integerType, intOf, unsignedName } from "../../targets/integers.ts";
import { Memo } from "../machine/memo.ts";
import type { Semantics } from "../machine/semantics.ts";
import { Agreement, inView, type Mention } from "../scopes/mentions.ts";
import type { EnumeratorSite, ScopeTable } from "../scopes/table.ts";
import { fits, type Integer, integer, wrap } from "./arithmetic.ts";
import type { Macros } from "./macros.ts";

/** The types that GCC and Clang choose from, in order. Only a packed or short enum starts before int. */
const CANDIDATES = ["signed char", "short", "int", "long", "long long"];

/** Of an enumerator in `enum : word { … }`: it has a value, which no expression may use. */
const UNKNOWN_TYPE: IntegerType = { name: "", bits: 64, signed: true, rank: 0 };

/** Lists that name each other, or double at each step, end here. */
const MAX_LISTED = 100_000;

/** The enumerators of a tree, with those that its macros stand for. */
class EnumeratorList {
  readonly sites = new Map<Node, EnumeratorSite>();
  readonly #table: ScopeTable;
  readonly #macros: Macros;
  readonly #lists = new Map<EnumSpecifier, Enumerator[] | null>();

  constructor(table: ScopeTable, macros: Macros) {
    this.#table = table;
    this.#macros = macros;
    for (const site of table.enumerators) this.sites.set(site.node, site);
  }

  /** All of an enum's, in order. Null where a group or an unknown macro may add some. */
  of(owner: EnumSpecifier): Enumerator[] | null {
    if (!this.#lists.has(owner)) this.#lists.set(owner, this.#list(owner));
    return this.#lists.get(owner) ?? null;
  }

  /** It also links each enumerator to the one before it, which the scopes could not do across a macro. */
  #list(owner: EnumSpecifier): Enumerator[] | null {
    if (this.#table.isCut(owner)) return null;
    const list: Enumerator[] = [];
    let isWhole = true;
    let previous: EnumeratorSite["previous"] = "start";
    for (const item of owner.enumerators ?? []) {
      const nodes = this.#expanded(item);
      if (!nodes) previous = "unknown";
      isWhole &&= nodes !== null;
      for (const node of nodes ?? []) {
        this.sites.set(node, { node, owner, previous });
        list.push(node);
        previous = node;
      }
    }
    return isWhole ? list : null;
  }

  #expanded(item: EnumeratorItem): Enumerator[] | null {
    const nodes: Enumerator[] = [];
    const pending = [item];
    for (let steps = 0, next = pending.pop(); next; next = pending.pop()) {
      if (steps++ > MAX_LISTED) return null;
      const define = this.#listNamedBy(next);
      const items = define && this.#macros.enumeratorsOf(define);
      if (items) for (const inner of items.toReversed()) pending.push(inner);
      else if (next.type === "Enumerator" && define === undefined) nodes.push(next === item ? next : { ...next });
      else if (!next.type.endsWith("Directive") || next.type === "IncludeDirective") return null;
    }
    return nodes;
  }

  /** Undefined where the item is no macro, and null where it is one that is not known. */
  #listNamedBy(item: EnumeratorItem): DefineDirective | null | undefined {
    if (item.type === "MacroListItem") return item.arguments ? null : this.#macros.objectAt(item);
    if (item.type !== "Enumerator") return undefined;
    if (item.identifier.type !== "Identifier") return item.value ? undefined : null;
    const isMacro = this.#table.mentionOf(item.identifier)?.binding.kind === "macro";
    if (isMacro) return this.#macros.objectAt(item.identifier);
    const macro = this.#table.lookup(item.name, item.start, "macro")?.declarations;
    if (!macro?.some(({ node }) => (node as DefineDirective).body?.text.includes(","))) return undefined;
    return macro.length === 1 && !this.#table.conditionOf(macro[0].node) ? (macro[0].node as DefineDirective) : null;
  }
}

export class Enumerations {
  readonly #semantics: Semantics;
  readonly #values: Memo<Node, Integer | null>;
  readonly #ranges: Memo<EnumSpecifier, [least: bigint, most: bigint] | null>;
  readonly #sameValues = new Agreement(({ node }) => this.declared(node)?.value);
  #list: EnumeratorList | undefined;

  constructor(semantics: Semantics) {
    this.#semantics = semantics;
    this.#values = new Memo<Node, Integer | null>(semantics.open, null, (node) => this.#value(node));
    this.#ranges = new Memo<EnumSpecifier, [bigint, bigint] | null>(semantics.open, null, (node) => this.#range(node));
  }

  get #enumerators(): EnumeratorList {
    const { table, macros } = this.#semantics;
    this.#list ??= table.keep("enumerators", () => new EnumeratorList(table, macros));
    return this.#list;
  }

  /** An enumerator's value, with the type that it has before the `}`. */
  declared(node: Node): Integer | null {
    return this.#values.get(node);
  }

  /** After the `}`, an enumerator that is no int has the type of the whole enumeration. */
  completed(node: Node): Integer | null {
    const value = this.declared(node);
    if (!value || value.type.name === "int") return value;
    const { owner } = this.#enumerators.sites.get(node) as EnumeratorSite;
    const type = this.typeOf(owner, false);
    return type && integer(value.value, type);
  }

  /** What a name stands for where it is used. */
  used(name: Node, mention: Mention): Integer | null {
    const node = this.#sameValues.first(inView(mention))?.node;
    const value = node && this.declared(node);
    if (!value || value.type.name === "int") return value ?? null;
    const { owner } = this.#enumerators.sites.get(node) as EnumeratorSite;
    const isInside = mention.seen !== Infinity && name.start >= owner.start && name.end <= owner.end;
    return isInside && value.type !== UNKNOWN_TYPE ? value : this.completed(node);
  }

  /** The integer type of an enum with a body or a fixed type. */
  typeOf(owner: EnumSpecifier, isPacked: boolean): IntegerType | null {
    const { machine, types } = this.#semantics;
    if (owner.underlyingType) return types.integer(types.declared(owner.underlyingType));
    if (machine.microsoft) return intOf(machine);
    const range = this.#ranges.get(owner);
    if (!range) return null;
    for (const name of CANDIDATES.slice(isPacked || machine.shortEnums ? 0 : CANDIDATES.indexOf("int"))) {
      const type = integerType(range[0] < 0n ? name : unsignedName(name), machine) as IntegerType;
      if (range.every((value) => fits(value, type))) return type;
    }
    return null;
  }

  /** The enumerator, group or macro for which an enum's type is not known. */
  obstacleIn(owner: EnumSpecifier): Node | undefined {
    const list = this.#enumerators.of(owner);
    if (list) return list.find((node) => !this.declared(node));
    return owner.enumerators?.find(({ type }) => type !== "Enumerator" && !type.endsWith("Directive"));
  }

  #range(owner: EnumSpecifier): [least: bigint, most: bigint] | null {
    const list = this.#enumerators.of(owner);
    let [least, most] = [0n, 0n];
    for (const node of list ?? []) {
      const value = this.declared(node)?.value ?? null;
      if (value === null) return null;
      if (value < least) least = value;
      if (value > most) most = value;
    }
    return list && [least, most];
  }

  #value(node: Node): Integer | null {
    const { table, machine, values, types } = this.#semantics;
    const site = this.#enumerators.sites.get(node);
    if (!site) return null;
    const written = site.node.value;
    const operand = written ? (table.isCut(node) ? null : values.run(written)) : this.#counted(site);
    if (operand?.kind !== "integer" || operand.value === null) return null;
    const { value } = operand;
    if (site.owner.underlyingType) {
      const type = types.integer(types.declared(site.owner.underlyingType));
      if (!type) return integer(value, UNKNOWN_TYPE);
      return fits(value, type) ? integer(value, type) : null;
    }
    const int = intOf(machine);
    if (fits(value, int)) return integer(value, int);
    // Microsoft's enumerators are ints whatever they hold, so 0x90000001 is negative.
    if (machine.microsoft) return written ? integer(wrap(value, int), int) : null;
    return fits(value, operand.type) ? integer(value, operand.type) : null;
  }

  /** One more than the enumerator before it. */
  #counted({ node, owner, previous: known }: EnumeratorSite): Integer | null {
    if (known === "unknown") this.#enumerators.of(owner);
    const { previous } = this.#enumerators.sites.get(node) as EnumeratorSite;
    if (previous === "unknown") return null;
    if (previous === "start") return integer(0n, intOf(this.#semantics.machine));
    const before = this.declared(previous);
    return before && integer((before.value as bigint) + 1n, before.type);
  }
}
