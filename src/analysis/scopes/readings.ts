// Picks the reading of a kept ambiguity from the names that are in view.
import { statementEvidence } from "../../ambiguity/declarations.ts";
import { typedefNameIn } from "../../ambiguity/lone-names.ts";
import type { Node, NodeOf, Specifier, TypedefName } from "../../ast/nodes.ts";
import { unwind } from "../declarators.ts";
import type { Binder } from "./binder.ts";

export type Ambiguous = NodeOf<"AmbiguousStatement" | "AmbiguousTypeOrExpression" | "AmbiguousDeclarator">;

/** Undefined for a name that nothing in view declares. */
export function isTypeName(binder: Binder, name: string): boolean | undefined {
  const binding = binder.find("ordinary", name);
  return binding && binding.kind === "typedef";
}

function startsWithType(binder: Binder, specifiers: readonly Specifier[]): boolean | undefined {
  const name = typedefNameIn(specifiers)?.name;
  return name === undefined ? undefined : isTypeName(binder, name);
}

/** Keep mode reads the name in `static count;` and in `int f(a) { … }` as a type. This finds it where it is none. */
export function loneName(binder: Binder, specifiers: readonly Specifier[]): TypedefName | undefined {
  const name = typedefNameIn(specifiers);
  return name && !isTypeName(binder, name.name) && !binder.macro(name.name) ? name : undefined;
}

export function readingOf(binder: Binder, node: Ambiguous): Node {
  if (node.type === "AmbiguousDeclarator") {
    const { name } = unwind(node.named);
    return name && isTypeName(binder, name.name) ? node.abstract : node.named;
  }
  if (node.type === "AmbiguousTypeOrExpression") {
    return startsWithType(binder, node.typeName.specifiers) ? node.typeName : node.expression;
  }
  const { declaration, statement } = node;
  const declares = startsWithType(binder, declaration.specifiers) ?? statementEvidence(declaration) === "declares";
  return declares ? declaration : statement;
}
