// JSON and text have no way to share: a subtree that is reached twice is written twice.
import type { Node } from "../../ast/nodes.ts";
import { visitorKeys } from "../../ast/visitor-keys.ts";

/** Output may hold this many nodes, or this many times the distinct ones if that is more. */
const ALLOWED = { nodes: 1_000_000, factor: 32 };

/** A node's children in the order of its fields, each with its field's name. */
export function childrenOf(node: Node): [key: string, child: Node][] {
  const fields = node as unknown as Record<string, Node | Node[] | null>;
  return (visitorKeys[node.type] as readonly string[]).flatMap((key) =>
    [fields[key] ?? []].flat().map((child): [string, Node] => [key, child]),
  );
}

/** Throws, with `advice`, where writing out the roots would repeat their nodes beyond reason. */
export function refuseBlowUp(roots: readonly Node[], advice: string): void {
  const sizes = new Map<Node, number>();
  const stack = [...roots];
  for (let node = stack.pop(); node; node = stack.pop()) {
    if (sizes.has(node)) continue;
    const children = childrenOf(node).map(([, child]) => child);
    const unknown = children.filter((child) => !sizes.has(child));
    if (unknown.length === 0) {
      sizes.set(node, 1 + totalSize(children, sizes));
      continue;
    }
    stack.push(node);
    for (const child of unknown) stack.push(child);
  }
  const written = totalSize(roots, sizes);
  if (written <= Math.max(ALLOWED.nodes, ALLOWED.factor * sizes.size)) return;
  const count = written < 1e15 ? written.toLocaleString("en") : "more than 10^15";
  throw new Error(
    `the output would repeat ${sizes.size.toLocaleString("en")} nodes until they are ${count}: ${advice}`,
  );
}

function totalSize(nodes: readonly Node[], sizes: Map<Node, number>): number {
  return nodes.reduce((sum, node) => sum + (sizes.get(node) as number), 0);
}
