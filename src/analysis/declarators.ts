import type {
  AmbiguousDeclarator,
  ArrayDeclarator,
  Declarator,
  FunctionDeclarator,
  Identifier,
  MacroDeclarator,
  Node,
  PointerDeclarator,
  Specifier,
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
  isType?: (name: string, node: Node) => boolean,
): Unwound {
  const layers: Unwound["layers"] = [];
  let next = declarator;
  while (next && next.type !== "Identifier" && next.type !== "MacroDeclarator") {
    if (next.type === "AmbiguousDeclarator") {
      const { name } = unwind(next.named);
      next = name && isType?.(name.name, name) ? next.abstract : next.named;
    } else {
      layers.push(next);
      next = next.declarator;
    }
  }
  return { layers, name: next };
}

/** The layer that says what the name is: the `[3]` of `*p[3]`. */
export function innermostDerivation({ layers }: Unwound): Derivation | undefined {
  return layers.findLast((layer) => layer.type !== "ParenthesizedDeclarator" && layer.type !== "AttributedDeclarator");
}

export function hasStorageClass(specifiers: readonly Specifier[], keyword: string): boolean {
  return specifiers.some((specifier) => specifier.type === "StorageClassSpecifier" && specifier.keyword === keyword);
}
