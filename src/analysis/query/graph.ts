// A tree as numbered nodes and edges, so that a selector can work on whole sets of nodes in linear time.
// Where two readings share a subtree, its root has one number and an edge from each parent.
import { childrenOf, eachChild, factsOf } from "../../ast/fields.ts";
import type { Node } from "../../ast/nodes.ts";

/** For each node's number, 1 where the node is in the set. */
export type NodeSet = Uint8Array;

export class Graph {
  /** Parents before their children. */
  readonly nodes: Node[] = [];
  // One entry for each edge. The edges of a list are neighbours, and all edges below a node precede its own.
  readonly parents: number[] = [];
  readonly children: number[] = [];
  readonly keys: string[] = [];
  /** From 1; 0 in a field that is no list. */
  readonly places: number[] = [];

  constructor(root: Node) {
    const shared = new Map<Node, number>();
    let ambiguities = 0;
    // A number on the stack is a node to leave. The numbers of its children then lie on top of `finished`.
    const pending: (Node | number)[] = [root];
    const finished: number[] = [];
    for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
      if (typeof next === "number") {
        const first = finished.lastIndexOf(OPEN);
        let index = first;
        eachChild(this.nodes[next], (_, key, place) => this.#addEdge(next, finished[++index], key, place));
        finished.length = first;
        finished.push(next);
        if (factsOf(this.nodes[next]).isAmbiguous) ambiguities--;
      } else if (ambiguities > 0 && shared.has(next)) finished.push(shared.get(next) as number);
      else {
        const number = this.nodes.push(next) - 1;
        if (ambiguities > 0) shared.set(next, number);
        if (factsOf(next).isAmbiguous) ambiguities++;
        finished.push(OPEN);
        pending.push(number);
        for (const child of childrenOf(next).reverse()) pending.push(child);
      }
    }
  }

  #addEdge(parent: number, child: number, key: string, place: number): void {
    this.parents.push(parent);
    this.children.push(child);
    this.keys.push(key);
    this.places.push(place);
  }

  empty(): NodeSet {
    return new Uint8Array(this.nodes.length);
  }

  all(): NodeSet {
    return this.empty().fill(1);
  }

  /** The children of the set's nodes, along the edges that pass a test; with `deep`, all their descendants. */
  below(set: NodeSet, deep: boolean, test?: (edge: number) => boolean): NodeSet {
    const { parents, children } = this;
    const result = this.empty();
    for (let edge = parents.length - 1; edge >= 0; edge--) {
      const reached = set[parents[edge]] || (deep && result[parents[edge]]);
      if (reached && (!test || test(edge))) result[children[edge]] = 1;
    }
    return result;
  }

  /** The parents of the set's nodes; with `deep`, all their ancestors. */
  above(set: NodeSet, deep: boolean): NodeSet {
    const { parents, children } = this;
    const result = this.empty();
    for (let edge = 0; edge < parents.length; edge++) {
      if (set[children[edge]] || (deep && result[children[edge]])) result[parents[edge]] = 1;
    }
    return result;
  }

  /** The next (`step` 1) or the previous (-1) neighbour of the set's nodes in a list; with `far`, all on that side. */
  beside(set: NodeSet, step: 1 | -1, far: boolean): NodeSet {
    const { children, places } = this;
    const result = this.empty();
    let reached = false;
    for (let edge = step === 1 ? 1 : children.length - 2; edge >= 0 && edge < children.length; edge += step) {
      const sameList = places[Math.max(edge, edge - step)] > 1;
      reached = sameList && (set[children[edge - step]] === 1 || (far && reached));
      if (reached) result[children[edge]] = 1;
    }
    return result;
  }
}

/** Stands in `finished` for a node whose children are still being numbered. */
const OPEN = -1;
