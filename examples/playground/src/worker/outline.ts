// Which rows of the tree are shown. However large the tree, they are few.
import { type Node, visitorKeys } from "ambic";
import type { Row, Target, TreeRows } from "../protocol.ts";
import type { Place, Tree } from "./tree.ts";

/** The children of one node that are shown at a time. */
const PAGE = 100;
/** The ancestors of a revealed node that are shown. */
const MAX_ANCESTORS = 40;
/** The rows that open by themselves beneath a revealed node. */
const OPENED_ROWS = 40;

function covers(node: Node, { start, end }: Target): boolean {
  return node.start <= start && end <= node.end;
}

/** A node's own fields: a name, an operator, a flag that is set. */
function detail(node: Node): string {
  const children: readonly string[] = visitorKeys[node.type];
  const fields = Object.entries(node).filter(
    ([key]) => !/^(type|start|end|precedes)$/.test(key) && !children.includes(key),
  );
  const shown = fields.flatMap(([key, value]) => (value === true ? key : value === false ? [] : (value ?? [])));
  return shown.join(" ").slice(0, 60).replace(/\s+/g, " ");
}

export class Outline {
  /** What the user has opened and closed. It overrides #revealed. */
  readonly #toggled = new Map<number, boolean>();
  readonly #revealed = new Set<number>();
  /** The first child that is shown, where there are many. */
  readonly #firsts = new Map<number, number>();
  #path: Place[] = [];

  toggle(id: number, open: boolean): void {
    this.#toggled.set(id, open);
  }

  turnPage(id: number, direction: 1 | -1): void {
    this.#firsts.set(id, Math.max(0, (this.#firsts.get(id) ?? 0) + direction * PAGE));
  }

  /** Opens the way to a node and some of what is beneath it, and closes what the last call opened. */
  reveal(tree: Tree, target: Target): void {
    this.#revealed.clear();
    this.#firsts.clear();
    this.#path = this.#descend(tree, target);
    const shown = this.#path.slice(-MAX_ANCESTORS);
    for (const { id } of shown) {
      this.#toggled.delete(id);
      this.#revealed.add(id);
    }
    const ambiguous = shown.find(({ node }) => node.type.startsWith("Ambiguous"));
    this.#openBeneath(tree, ambiguous ?? shown[shown.length - 1]);
  }

  rows(tree: Tree): TreeRows {
    const above = Math.max(0, this.#path.length - MAX_ANCESTORS);
    return { root: this.#row(tree, this.#path[above] ?? tree.top), above, revealed: this.#path.at(-1)?.id ?? null };
  }

  #descend(tree: Tree, target: Target): Place[] {
    const path = [tree.top];
    for (let place = path[0]; ; path.push(place)) {
      const { node, id } = place;
      const isExact = node.start === target.start && node.end === target.end;
      if (isExact && target.start < target.end && (target.type ?? node.type) === node.type) return path;
      const { nodes, at } = tree.children(place);
      // Between two nodes, a cursor belongs to the one that starts there.
      const index = nodes.findLastIndex((child) => covers(child, target));
      const nearest = index >= 0 ? index : nodes.findIndex((child) => child.start >= target.start);
      if (nodes.length > PAGE) this.#firsts.set(id, Math.max(0, (nearest >= 0 ? nearest : nodes.length) - PAGE / 2));
      if (index < 0) return path;
      place = at(index);
    }
  }

  /** Level by level, while the rows fit. */
  #openBeneath(tree: Tree, top: Place): void {
    const queue = [top];
    for (const place of queue) {
      const { count, at } = tree.children(place);
      if (queue.length + count > OPENED_ROWS) continue;
      this.#revealed.add(place.id);
      for (let index = 0; index < count; index++) queue.push(at(index));
    }
  }

  #row(tree: Tree, place: Place): Row {
    const { id, node, label } = place;
    const { count, readings, at } = tree.children(place);
    const open = count === 0 ? null : (this.#toggled.get(id) ?? this.#revealed.has(id));
    const before = open ? Math.min(this.#firsts.get(id) ?? 0, count - 1) : 0;
    const length = open ? Math.min(PAGE, count - before) : 0;
    const children = Array.from({ length }, (_, index) => this.#row(tree, at(before + index)));
    const { type, start, end } = node;
    const after = open ? count - before - length : 0;
    const text = open === false ? tree.text(node) : "";
    return { id, label, type, start, end, detail: detail(node), text, open, readings, children, before, after };
  }
}
