// The names that a tags file lists, with the kinds and scopes that ctags gives them. It needs no scope analysis.
import type { Declaration, MemberDeclaration, Node, Specifier, TranslationUnit } from "../../ast/nodes.ts";
import { isAlwaysFalse } from "../../parser/directives/conditions.ts";
import {
  innermostDerivation,
  isTagged,
  itemsOf,
  keywordOf,
  Storage,
  storageOf,
  type Unwound,
  unwind,
} from "../declarators.ts";

export interface Tag {
  name: string;
  /** Macro, enumerator, function, enum, member, struct, typedef, union, variable. */
  kind: "d" | "e" | "f" | "g" | "m" | "s" | "t" | "u" | "v";
  /** Where the name stands. */
  offset: number;
  /** `struct:outer::inner`, or null. */
  scope: string | null;
  isStatic: boolean;
}

/** What holds a list of members or enumerators. */
interface Owner {
  path: string;
  scope: string;
}

/** Definitions only, as in ctags: no prototype, no `extern`, and of `#if 0` only its macros. */
export function listTags(unit: TranslationUnit): Tag[] {
  const lister = new TagLister();
  lister.items(unit.body, null);
  lister.items(unit.directives, null);
  return lister.tags;
}

class TagLister {
  readonly tags: Tag[] = [];
  /** The typedef names of function types, which declare functions and no variables. */
  private readonly functionTypes = new Set<string>();
  private unnamed = 0;

  items(items: readonly Node[], owner: Owner | null): void {
    // A group's items are added to the lists, so that deep groups take no stack.
    const lists: [items: readonly Node[], isDead: boolean][] = [[items, false]];
    for (const [list, isDead] of lists) {
      for (const node of list) {
        if (node.type === "DefineDirective") this.add(node.name, "d", node.start, null, true);
        else if (node.type === "IfGroup") {
          for (const { body, condition } of node.branches) lists.push([body, isDead || isAlwaysFalse(condition)]);
        } else if (!isDead) this.item(node, owner);
      }
    }
  }

  private item(node: Node, owner: Owner | null): void {
    switch (node.type) {
      case "FunctionDefinition":
        this.specifiers(node.specifiers, null);
        this.declarator(unwind(node.declarator), "f", null, (storageOf(node.specifiers) & Storage.Static) !== 0);
        break;
      case "Declaration":
        // Among members it is one in a macro's argument: `GROUP(name, int a; int b;)`.
        if (!owner) this.declaration(node);
        else this.members(node, owner);
        break;
      case "MemberDeclaration":
        this.members(node, owner);
        break;
      case "Enumerator":
        if (node.identifier.type === "Identifier") this.add(node.name, "e", node.start, owner, true);
        break;
      case "MacroDeclaration":
        this.specifiers(node.specifiers, owner);
        for (const argument of node.arguments ?? [])
          if (argument.type === "MacroBlockArgument") this.items(argument.body, owner);
    }
  }

  private members({ specifiers, declarators }: Declaration | MemberDeclaration, owner: Owner | null): void {
    this.specifiers(specifiers, owner);
    for (const { declarator } of declarators) this.declarator(unwind(declarator), "m", owner, true);
  }

  private declaration({ specifiers, declarators }: Declaration): void {
    const storage = storageOf(specifiers);
    const isTypedef = (storage & Storage.Typedef) !== 0;
    this.specifiers(specifiers, null);
    for (const { name, declarator, initializer } of declarators) {
      const parts = unwind(declarator);
      const derivation = innermostDerivation(parts);
      const isFunction = derivation
        ? derivation.type === "FunctionDeclarator"
        : specifiers.some((it) => it.type === "TypedefName" && this.functionTypes.has(it.name));
      if (isTypedef && isFunction) this.functionTypes.add(name);
      if (isTypedef) this.declarator(parts, "t", null, true);
      else if (initializer || (!isFunction && !(storage & Storage.Extern)))
        this.declarator(parts, "v", null, (storage & Storage.Static) !== 0);
    }
  }

  private specifiers(specifiers: readonly Specifier[], outer: Owner | null): void {
    for (const node of specifiers) {
      if (!isTagged(node) || !itemsOf(node)) continue;
      const keyword = keywordOf(node);
      const tag = node.tag?.type === "Identifier" ? node.tag : null;
      if (tag) this.add(tag.name, keyword === "enum" ? "g" : keyword === "union" ? "u" : "s", tag.start, outer, true);
      const name = tag?.name ?? `__anon${++this.unnamed}`;
      const path = outer ? `${outer.path}::${name}` : name;
      this.items(itemsOf(node) ?? [], { path, scope: `${keyword}:${path}` });
    }
  }

  /** A name that a macro makes is not known. Only a function is listed all the same, under the macro's. */
  private declarator({ name }: Unwound, kind: Tag["kind"], owner: Owner | null, isStatic: boolean): void {
    if (name && (name.type === "Identifier" || kind === "f")) this.add(name.name, kind, name.start, owner, isStatic);
  }

  private add(name: string, kind: Tag["kind"], offset: number, owner: Owner | null, isStatic: boolean): void {
    this.tags.push({ name, kind, offset, scope: owner?.scope ?? null, isStatic });
  }
}
