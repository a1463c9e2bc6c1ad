// `struct list *` is one type to a reader. In `static struct list *head;` the tree has it as specifiers, and the start
// of a declarator.
import type { Declarator, Node, PointerDeclarator, Specifier, TypeName } from "../../ast/nodes.ts";

export const DECLARES = /^(?:(?:Member|Parameter)?Declaration|FunctionDefinition|TypeName)$/;

export interface Declares {
  specifiers: Specifier[];
  declarator?: Declarator | null;
  declarators?: { declarator?: Declarator | null }[];
}

/** The pointers as an abstract declarator. */
function abstractOf([first, ...rest]: PointerDeclarator[], end: number): PointerDeclarator {
  return { ...first, end, declarator: rest.length > 0 ? abstractOf(rest, end) : null };
}

/** Each type that the node spells up to a `*`: without and with the qualifiers before it, and the words after it. */
export function pointerTypesIn(node: Node, depth: number): TypeName[] {
  const { specifiers, declarators, declarator = declarators?.[0]?.declarator } = node as Declares;
  const pointers: PointerDeclarator[] = [];
  for (let next = declarator; next?.type === "PointerDeclarator" && pointers.length < depth; next = next.declarator)
    pointers.push(next);
  const last = pointers.at(depth - 1);
  if (!last) return [];
  const bare = pointers.with(-1, { ...last, qualifiers: null });
  const ends = [abstractOf(bare, last.start + 1)];
  if (last.qualifiers?.length) ends.push(abstractOf(pointers, last.qualifiers[last.qualifiers.length - 1].end));
  const firstOfType = specifiers.findIndex(
    ({ type }) => !/^(?:StorageClass|Function|Extension)Specifier$|Qualifier$|Attribute/.test(type),
  );
  return specifiers.slice(0, firstOfType + 1).flatMap(({ start }, first) =>
    ends.map(
      (end): TypeName => ({
        type: "TypeName",
        start,
        end: end.end,
        specifiers: specifiers.slice(first),
        declarator: end,
      }),
    ),
  );
}
