// What each item of an initializer list initializes, with designators and with braces left out (C 6.7.11).
import { countWhile } from "../../ast/lines.ts";
import type { Designator, InitializerItem, Node, StructOrUnionSpecifier } from "../../ast/nodes.ts";
import { BOOL, type IntegerType } from "../../targets/integers.ts";
import type { Semantics } from "../machine/semantics.ts";
import { withoutParentheses } from "./basic.ts";
import { areCompatible } from "./compatibility.ts";
import type { Field, Nested } from "./members.ts";
import type { ArrayType, CType } from "./model.ts";

/** An array, struct or union that is being filled, and the index of its element or field that is next. */
interface Level {
  element: CType | null;
  record: StructOrUnionSpecifier | null;
  fields: readonly Field[];
  count: number;
  /** From this index on, a group or a macro among the members may have moved the fields. */
  doubtfulFrom: number;
  index: number;
  isUnion: boolean;
}

/** A member, or with no field an element. */
interface Target {
  type: CType;
  field: Field | null;
}

/** These may stand for any number of items. */
const OPAQUE = /^(IfGroup|MacroListItem|RawTokens|ErrorNode|IncludeDirective)$/;

/** The length that an initializer gives to `T v[]`. */
export function lengthFrom(semantics: Semantics, array: ArrayType, initializer: Node): number | null {
  if (semantics.table.isCut(initializer)) return null;
  const items = initializer.type === "InitializerList" ? initializer.elements : [initializer];
  // `char s[] = "abc"`, with or without braces.
  const element = items.length === 1 ? characterIn(semantics, array) : null;
  if (element) {
    const string = semantics.expressions.of(items[0]);
    if (string?.kind === "array") return string.length;
    // `{ "v" VERSION }` is a string of unknown length, and for a `char` so may `{ VERSION }` be.
    if (!string && (element.name === "char" || withoutParentheses(items[0]).type.includes("String"))) return null;
  }
  if (initializer.type !== "InitializerList") return null;
  const cursor = new Cursor(semantics, array, true);
  for (const item of initializer.elements) if (!cursor.take(item) && cursor.length === null) break;
  return cursor.length;
}

/** The element of an array that a string can fill. To a `bool` a string is a pointer, and gives one value. */
function characterIn({ types }: Semantics, array: ArrayType): IntegerType | null {
  const element = types.integer(array.of);
  return element === BOOL ? null : element;
}

export class Cursor {
  /** How many elements the items so far reach. Null once the place has been lost. */
  length: number | null = 0;
  readonly #semantics: Semantics;
  readonly #levels: Level[] = [];
  #isLost = false;

  constructor(semantics: Semantics, type: CType | null, startsAtFirst: boolean) {
    this.#semantics = semantics;
    if (type) this.#enter(semantics.types.resolved(type));
    if (this.#levels[0]?.element) this.#levels[0].count = this.#levels[0].doubtfulFrom = Infinity;
    if (!startsAtFirst) this.#lose();
  }

  get #top(): Level {
    return this.#levels[this.#levels.length - 1];
  }

  get #target(): Target {
    const { types } = this.#semantics;
    const { element, fields, index } = this.#top;
    const field = element ? null : fields[index];
    return { type: types.resolved(element ?? (types.declared(field as Field) as CType)), field };
  }

  /** Moves past an item, and gives what it initializes. Null for a directive, and where that cannot be told. */
  take(item: InitializerItem): Target | null {
    if (this.#levels.length === 0 || OPAQUE.test(item.type)) return this.#lose();
    if (item.type.endsWith("Directive")) return null;
    const isDesignated = item.type === "DesignatedInitializer";
    const value = isDesignated ? item.value : item;
    if (isDesignated ? !this.#designate(item.designators) : !this.#knowsPlaceOf(value)) return this.#lose();
    if (value.type !== "InitializerList" && !this.#descendFor(value)) return this.#lose();
    const target = this.#target;
    if (this.length !== null) this.length = Math.max(this.length, this.#levels[0].index + 1);
    while (++this.#top.index >= this.#top.count || this.#top.isUnion) {
      if (this.#levels.length > 1) this.#levels.pop();
      else {
        this.#lose();
        break;
      }
    }
    this.#isLost ||= this.#levels.some(({ index, doubtfulFrom }) => index >= doubtfulFrom);
    return target;
  }

  #lose(): null {
    this.length = null;
    this.#isLost = true;
    this.#levels.splice(1);
    return null;
  }

  /** In an array, braces hold a whole element wherever they stand. */
  #knowsPlaceOf(value: Node): boolean {
    if (!this.#isLost) return this.#top.index < this.#top.doubtfulFrom;
    return value.type === "InitializerList" && this.#top.element !== null && this.#levels.length === 1;
  }

  /** Goes into the first element or member until the expression fits. */
  #descendFor(value: Node): boolean {
    const { expressions, types, table, isSure } = this.#semantics;
    // A macro of no type may stand for any number of items.
    const name = value.type === "CallExpression" ? value.callee : value;
    if (isSure && table.mentionOf(name)?.binding.kind === "macro" && !expressions.of(value)) return false;
    for (;;) {
      const { type } = this.#target;
      if (type.kind === "typedef" || type.kind === "unknown") return !isSure;
      if (type.kind !== "array" && type.kind !== "struct" && type.kind !== "union") return true;
      const given = expressions.of(value);
      if (!given) return false;
      if (type.kind === "array" && given.kind === "array" && characterIn(this.#semantics, type)) return true;
      const isWhole = type.kind !== "array" && areCompatible(types, types.unqualified(type), types.unqualified(given));
      if (isWhole !== false) return isWhole === true;
      if (!this.#enter(type) || this.#top.doubtfulFrom === 0) return false;
    }
  }

  #enter(type: CType): boolean {
    if (type.kind === "array") {
      const count = type.length ?? Infinity;
      const doubtfulFrom = type.length ?? 0;
      this.#levels.push({ element: type.of, record: null, fields: [], count, doubtfulFrom, index: 0, isUnion: false });
      return count > 0;
    }
    const { members, measures } = this.#semantics;
    const records = members.recordsOf(type);
    if (records.length === 0 || (this.#levels.length > 0 && measures.holdsItself(type))) return false;
    const { initialized: fields, obstacle } = members.of(records[0]);
    const isSure = (index: number) => records.length === 1 && (!obstacle || fields[index].start < obstacle.start);
    const count = obstacle ? Infinity : fields.length;
    const isUnion = type.kind === "union";
    this.#levels.push({
      element: null,
      record: records[0],
      fields,
      count,
      doubtfulFrom: countWhile(fields.length, isSure),
      index: 0,
      isUnion,
    });
    return count > 0;
  }

  #designate(designators: readonly Designator[]): boolean {
    this.#levels.length = 1;
    this.#isLost = false;
    return designators.every((designator, depth) => {
      if (depth > 0 && !this.#enter(this.#target.type)) return false;
      if (designator.type === "MemberDesignator") return this.#goToMember(designator.member.name);
      const index = this.#semantics.values.countOf(designator.last ?? designator.index);
      if (index === null) this.length = null;
      this.#top.index = index ?? 0;
      return this.#top.element !== null && this.#top.index < this.#top.count && (index !== null || depth === 0);
    });
  }

  #goToMember(name: string): boolean {
    const path: Field[] = [];
    const member = this.#top.record && this.#semantics.members.namedIn(this.#top.record, name)[0];
    for (let link: Nested | null = member; link; link = link.within) path.unshift(link.field);
    return (
      path.length > 0 &&
      path.every((field, depth) => {
        if (depth > 0 && !this.#enter(this.#target.type)) return false;
        this.#top.index = this.#top.fields.indexOf(field);
        return this.#top.index >= 0;
      })
    );
  }
}
