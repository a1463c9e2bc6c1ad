// Picks the reading of a kept ambiguity from the names that are in view.
import type { AmbiguousStatement, AmbiguousTypeOrExpression, Node, Specifier, TypedefName } from "../../ast/nodes.ts";
import { unwind } from "../declarators.ts";
import type { Binder } from "./binder.ts";

/** Undefined for a name that nothing in view declares. */
export function isTypeName(binder: Binder, name: string): boolean | undefined {
  const binding = binder.find("ordinary", name);
  return binding && binding.kind === "typedef";
}

function startsWithType(binder: Binder, specifiers: readonly Specifier[]): boolean | undefined {
  const name = specifiers.find((specifier) => specifier.type === "TypedefName")?.name;
  return name === undefined ? undefined : isTypeName(binder, name);
}

/** Keep mode reads the name in `static count;` and in `int f(a) { … }` as a type. This finds it where it is none. */
export function loneName(binder: Binder, specifiers: readonly Specifier[]): TypedefName | undefined {
  const name = specifiers.find((specifier) => specifier.type === "TypedefName");
  return name && !isTypeName(binder, name.name) && !binder.macro(name.name) ? name : undefined;
}

export function readingOf(binder: Binder, node: AmbiguousStatement | AmbiguousTypeOrExpression): Node {
  if (node.type === "AmbiguousTypeOrExpression") {
    return startsWithType(binder, node.typeName.specifiers) ? node.typeName : node.expression;
  }
  const { specifiers, declarators } = node.declaration;
  // With no evidence, `a * b;` declares, since its product would be thrown away, and `a(b);` calls.
  const isProduct = unwind(declarators[0]?.declarator ?? null).layers[0]?.type === "PointerDeclarator";
  return (startsWithType(binder, specifiers) ?? isProduct) ? node.declaration : node.statement;
}
