// Whether two captures of one metavariable are the same code, layout, comments and redundant parentheses aside.
import type { Node } from "../../ast/nodes.ts";
import { tokenKey } from "../text.ts";
import { type Binding, spellingOf, typeNameOf, wholeText } from "./bindings.ts";
import { basicKeywords, basicWords } from "./declarations.ts";
import { fieldsOf, type Shape, shapeOf } from "./shapes.ts";

/** The `A` of `enum { A, B = A }` is one name twice. */
function bare(node: Node): Node {
  return node.type === "Enumerator" && node.identifier.end === node.end ? node.identifier : node;
}

/** A body that was skipped, or that a macro leaves to its user: `#define EACH(p) if (skip(p)) ; else`. */
function isUnknown({ type, start, end }: Shape): boolean {
  return type === "SkippedBody" || (type === "NullStatement" && start === end);
}

/** With a stack of its own, since a chain of operators may be as long as the file. */
export function haveSameShapes(first: readonly Node[], second: readonly Node[], source: string): boolean {
  const pending: unknown[] = [first, second];
  while (pending.length > 0) {
    const b = pending.pop();
    const a = pending.pop();
    if (typeof a !== "object" || typeof b !== "object" || a === null || b === null) {
      if (a !== b) return false;
    } else if (Array.isArray(a)) {
      if (!Array.isArray(b) || a.length !== b.length) return false;
      for (let index = 0; index < a.length; index++) pending.push(a[index], b[index]);
    } else {
      const left = shapeOf(bare(a as Node), source);
      const right = shapeOf(bare(b as Node), source);
      if (left.type !== right.type || isUnknown(left) || isUnknown(right)) return false;
      if (left.type === "Identifier") pending.push(left.name, right.name);
      else for (const key of fieldsOf(left)) pending.push(left[key], right[key]);
    }
  }
  return true;
}

/** One text for a type, in whatever order its specifiers are. A lone name may be an expression to the tree. */
export function typeKey(binding: Binding, source: string): string {
  const typeName = typeNameOf(binding);
  if (!typeName) return `${tokenKey(wholeText(spellingOf(binding, source)))}||int`;
  const { specifiers } = typeName;
  const others = specifiers.filter(({ type }) => type !== "BasicTypeSpecifier");
  const words = others.map(({ start, end }) => tokenKey(source.slice(start, end))).sort();
  const derived = spellingOf({ ...binding, spelling: undefined, typeName: { ...typeName, specifiers: [] } }, source);
  return `${words}|${basicWords(basicKeywords(specifiers))}|${tokenKey(wholeText(derived))}`;
}
