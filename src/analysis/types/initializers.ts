// The length that an initializer gives to `T v[]`, with designators and with braces left out (C 6.7.11).
import type { Designator, InitializerItem, Node } from "../../ast/nodes.ts";
import type { Semantics } from "../machine/semantics.ts";
import { withoutParentheses } from "./basic.ts";
import { areCompatible } from "./compatibility.ts";
import type { Field, Nested } from "./members.ts";
import type { CType } from "./model.ts";

/** An array, struct or union that is being filled, and the index of its element or field that is next. */
interface Level {
  element: CType | null;
  fields: readonly Field[];
  count: number;
  index: number;
  isUnion: boolean;
}

export function lengthFrom(semantics: Semantics, element: CType, initializer: Node): number | null {
  if (semantics.table.isCut(initializer)) return null;
  const items = initializer.type === "InitializerList" ? initializer.elements : [initializer];
  // `char s[] = "abc"`, with or without braces.
  if (items.length === 1 && semantics.types.integer(element)) {
    const string = semantics.expressions.of(items[0]);
    if (string?.kind === "array") return string.length;
  }
  if (initializer.type !== "InitializerList") return null;
  const cursor = new Cursor(semantics, element);
  return initializer.elements.every((item) => cursor.take(item)) ? cursor.length : null;
}

/** Each method gives false where the place is lost. */
class Cursor {
  length = 0;
  readonly #semantics: Semantics;
  readonly #levels: Level[];

  constructor(semantics: Semantics, element: CType) {
    this.#semantics = semantics;
    this.#levels = [{ element, fields: [], count: Infinity, index: 0, isUnion: false }];
  }

  get #top(): Level {
    return this.#levels[this.#levels.length - 1];
  }

  get #type(): CType {
    const { element, fields, index } = this.#top;
    return this.#semantics.types.resolved(element ?? (this.#semantics.types.declared(fields[index]) as CType));
  }

  take(item: InitializerItem): boolean {
    if (/^(IfGroup|MacroListItem|RawTokens|ErrorNode|IncludeDirective)$/.test(item.type)) return false;
    if (item.type.endsWith("Directive")) return true;
    if (item.type === "DesignatedInitializer" && !this.#designate(item.designators)) return false;
    const value = item.type === "DesignatedInitializer" ? item.value : item;
    if (value.type !== "InitializerList" && !this.#descendFor(value)) return false;
    this.length = Math.max(this.length, this.#levels[0].index + 1);
    while (++this.#top.index >= this.#top.count || this.#top.isUnion) this.#levels.pop();
    return true;
  }

  /** Goes into the first element or member until the expression fits. */
  #descendFor(value: Node): boolean {
    const { expressions, types, table } = this.#semantics;
    const given = expressions.of(value);
    // A macro of no type may stand for any number of items.
    const name = value.type === "CallExpression" ? value.callee : value;
    if (!given && table.mentionOf(name)?.binding.kind === "macro") return false;
    for (;;) {
      const type = this.#type;
      if (type.kind === "typedef" || type.kind === "unknown") return false;
      if (type.kind !== "array" && type.kind !== "struct" && type.kind !== "union") return true;
      if (!given) return false;
      const isString = given.kind === "array" && withoutParentheses(value).type.includes("String");
      if (type.kind === "array" && isString && types.integer(type.of)) return true;
      const isWhole = type.kind !== "array" && areCompatible(types, types.unqualified(type), types.unqualified(given));
      if (isWhole !== false) return isWhole === true;
      if (!this.#enter()) return false;
    }
  }

  #enter(): boolean {
    const type = this.#type;
    if (type.kind === "array") {
      this.#levels.push({ element: type.of, fields: [], count: type.length ?? 0, index: 0, isUnion: false });
    } else {
      const { members, measures } = this.#semantics;
      const records = members.recordsOf(type);
      if (records.length !== 1 || members.of(records[0]).obstacle || measures.holdsItself(type)) return false;
      const fields = members.of(records[0]).fields.filter((it) => it.type === "MemberDeclaration" || it.declarator);
      this.#levels.push({ element: null, fields, count: fields.length, index: 0, isUnion: type.kind === "union" });
    }
    return this.#top.count > 0;
  }

  #designate(designators: readonly Designator[]): boolean {
    this.#levels.length = 1;
    return designators.every((designator, depth) => {
      if (designator.type === "MemberDesignator") return depth > 0 && this.#enterMember(designator.member.name);
      const index = this.#semantics.values.countOf(designator.last ?? designator.index);
      if (index === null || (depth > 0 && !this.#enter()) || index >= this.#top.count) return false;
      this.#top.index = index;
      return true;
    });
  }

  #enterMember(name: string): boolean {
    const path: Field[] = [];
    const [member] = this.#semantics.members.named(this.#type, name);
    for (let link: Nested | null = member; link; link = link.within) path.push(link.field);
    for (const field of path.reverse()) {
      if (!this.#enter()) return false;
      this.#top.index = this.#top.fields.indexOf(field);
    }
    return path.length > 0;
  }
}
