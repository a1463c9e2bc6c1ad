// Rewriting a tree without recursion and without changing it.
import type { Node } from "../ast/nodes.ts";
import { visitorKeys } from "../ast/visitor-keys.ts";

/** Reads like a recursive function: it yields a child, and gets back what the child became. */
export type Rewrite<Result = Node> = Generator<Node, Result, Node>;

type Fields = Record<string, Node | Node[] | null>;

/** Runs rewrites on an explicit stack. `enter` gives a node's rewrite, or null to leave the node as it is. */
export function rewriteTree(root: Node, enter: (node: Node) => Rewrite | null): Node {
  const waiting: Rewrite[] = [];
  let running = enter(root) ?? undefined;
  let result = root;
  while (running !== undefined) {
    const step = running.next(result);
    result = step.value;
    if (step.done) {
      running = waiting.pop();
      continue;
    }
    const inner = enter(result);
    if (inner === null) continue;
    waiting.push(running);
    running = inner;
  }
  return result;
}

/** The node with these fields: a copy, unless it has them already. */
export function withFields<T extends Node>(node: T, fields: Partial<T>): T {
  for (const key in fields) if (fields[key] !== node[key]) return { ...node, ...fields };
  return node;
}

/** Rewrites each node of a list; the list is copied only if one changes. */
export function* rewriteList<T extends Node>(
  list: T[],
  rewrite?: (node: T, index: number) => Rewrite<T>,
): Rewrite<T[]> {
  let result = list;
  for (let index = 0; index < list.length; index++) {
    const node = rewrite ? yield* rewrite(list[index], index) : ((yield list[index]) as T);
    if (node === list[index]) continue;
    if (result === list) result = list.slice();
    result[index] = node;
  }
  return result;
}

/** Rewrites the children under `keys`, in that order. */
export function* rewriteChildren<T extends Node>(
  node: T,
  keys: readonly string[] = visitorKeys[node.type],
): Rewrite<T> {
  let result = node;
  for (const key of keys) {
    const child = (node as unknown as Fields)[key];
    if (!child) continue;
    const rewritten = Array.isArray(child) ? yield* rewriteList(child) : yield child;
    if (rewritten !== child) result = { ...result, [key]: rewritten };
  }
  return result;
}
