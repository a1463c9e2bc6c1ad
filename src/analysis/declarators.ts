import type {
  AmbiguousDeclarator,
  ArrayDeclarator,
  Declarator,
  EnumSpecifier,
  FunctionDeclarator,
  Identifier,
  MacroDeclarator,
  Node,
  PointerDeclarator,
  Specifier,
  StructOrUnionSpecifier,
} from "../ast/nodes.ts";

export type Derivation = PointerDeclarator | ArrayDeclarator | FunctionDeclarator;

export interface Unwound {
  /** From the outside in, which is the order in which they derive the type: the last says what the name is. */
  layers: Exclude<Declarator, Identifier | MacroDeclarator>[];
  name: Identifier | MacroDeclarator | null;
}

/** Takes a declarator apart. `isType` picks the reading of `int (a)`. */
export function unwind(
  declarator: Declarator | AmbiguousDeclarator | null,
  isType?: (name: Identifier | MacroDeclarator) => boolean,
): Unwound {
  const layers: Unwound["layers"] = [];
  let next = declarator;
  while (next && next.type !== "Identifier" && next.type !== "MacroDeclarator") {
    if (next.type === "AmbiguousDeclarator") {
      const { name } = unwind(next.named);
      next = name && isType?.(name) ? next.abstract : next.named;
    } else {
      layers.push(next);
      next = next.declarator;
    }
  }
  return { layers, name: next };
}

/** The layer that says what the name is: the `[3]` of `*p[3]`. */
export function innermostDerivation({ layers }: Unwound): Derivation | undefined {
  for (let index = layers.length - 1; index >= 0; index--) {
    const layer = layers[index];
    if (layer.type !== "ParenthesizedDeclarator" && layer.type !== "AttributedDeclarator") return layer;
  }
  return undefined;
}

export const enum Storage {
  Typedef = 1,
  Extern = 2,
  Static = 4,
  Auto = 8,
  Constexpr = 16,
}

const STORAGE_CLASSES: Readonly<Record<string, Storage>> = {
  typedef: Storage.Typedef,
  extern: Storage.Extern,
  static: Storage.Static,
  auto: Storage.Auto,
  constexpr: Storage.Constexpr,
};

/** The storage classes among the specifiers, as bits. */
export function storageOf(specifiers: readonly Specifier[]): number {
  let storage = 0;
  for (const specifier of specifiers)
    if (specifier.type === "StorageClassSpecifier") storage |= STORAGE_CLASSES[specifier.keyword];
  return storage;
}

export type Tagged = StructOrUnionSpecifier | EnumSpecifier;

export function keywordOf(node: Tagged): "struct" | "union" | "enum" {
  return node.type === "EnumSpecifier" ? "enum" : node.keyword;
}

/** The members or enumerators; null without a body. */
export function itemsOf(node: Tagged): readonly Node[] | null {
  return node.type === "EnumSpecifier" ? node.enumerators : node.members;
}

export function isTagged(node: Node): node is Tagged {
  return node.type === "StructOrUnionSpecifier" || node.type === "EnumSpecifier";
}
