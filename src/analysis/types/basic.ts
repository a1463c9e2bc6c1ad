// The types that operators make, which no declaration spells.
import type { Node } from "../../ast/nodes.ts";
import type { BasicType, CType, PointerType } from "./model.ts";

export function basic(name: string): BasicType {
  return { kind: "basic", qualifiers: [], name };
}

export function pointerTo(to: CType, qualifiers: string[] = []): PointerType {
  return { kind: "pointer", qualifiers, to };
}

export function isVoid(type: CType): boolean {
  return type.kind === "basic" && type.name === "void";
}

export function withoutParentheses(node: Node): Node {
  let inner = node;
  while (inner.type === "ParenthesizedExpression" || inner.type === "AmbiguousTypeOrExpression")
    inner = inner.expression;
  return inner;
}
