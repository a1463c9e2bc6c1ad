import type { Node } from "../ast/nodes.ts";
import { visitorKeys } from "../ast/visitor-keys.ts";
import { checkNode } from "../ast/walk.ts";

/** Gives each child with its field, and its place in a list from 1; 0 where the field is no list. */
export function eachChild(node: Node, visit: (child: Node, key: string, place: number) => void): void {
  checkNode(node);
  for (const key of visitorKeys[node.type]) {
    const value = (node as unknown as Record<string, Node | Node[] | null>)[key];
    if (Array.isArray(value)) for (let index = 0; index < value.length; index++) visit(value[index], key, index + 1);
    else if (value) visit(value, key, 0);
  }
}

export function childrenOf(node: Node): Node[] {
  const children: Node[] = [];
  eachChild(node, (child) => children.push(child));
  return children;
}
