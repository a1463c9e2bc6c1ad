// The operand that `_Generic` or `__builtin_choose_expr` picks.
import type { Node } from "../../ast/nodes.ts";
import type { Semantics } from "../machine/semantics.ts";
import { areCompatible } from "./compatibility.ts";
import type { CType } from "./model.ts";

export function selected({ expressions, types, values, isSure }: Semantics, node: Node): Node | null {
  if (node.type === "CallExpression" && node.arguments.length === 3) {
    const choice = values.integerOf(node.arguments[0]);
    return choice === null && isSure ? null : node.arguments[choice ? 1 : 2];
  }
  if (node.type !== "GenericSelection") return null;
  // A type name is matched as it is, with its qualifiers.
  const control = types.named(node.control) ?? expressions.valueOf(node.control);
  if (!control) return null;
  let isDefault = true;
  for (const { typeName, value } of node.associations) {
    const isMatch = typeName ? areCompatible(types, control, types.declared(typeName) as CType) : false;
    if (isMatch) return value;
    isDefault &&= isMatch === false || !isSure;
  }
  return (isDefault && node.associations.find(({ typeName }) => !typeName)?.value) || null;
}
