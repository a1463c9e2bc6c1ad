// Replaces nodes on a reader's path and leaves the given tree as it is: what lies above a new node is copied, once.
import type { Node } from "../ast/nodes.ts";
import { visitorKeys } from "../ast/visitor-keys.ts";

type Fields = Record<string, Node | Node[] | null>;

/** A copy on the path, and the place of the child that was last replaced in it. */
interface Copy {
  node: Node;
  /** The copy shares its lists with this node until they change. Null for a new node. */
  original: Node | null;
  key: number;
  index: number;
}

export class Rewriter {
  private readonly path: Node[];
  private readonly copies: (Copy | undefined)[] = [];

  constructor(path: Node[]) {
    this.path = path;
  }

  /** With `isNew`, the node and its lists are nobody else's, and may be changed. */
  replace(depth: number, replacement: Node, isNew: boolean): void {
    const { path, copies } = this;
    while (copies.length <= depth) copies.push(undefined);
    copies[depth] = isNew ? { node: replacement, original: null, key: 0, index: 0 } : undefined;
    let fresh = replacement;
    for (let at = depth; ; at--) {
      const child = path[at];
      path[at] = fresh;
      if (at === 0) return;
      const parent = path[at - 1];
      const known = copies[at - 1];
      if (known?.node === parent) {
        put(known, child, fresh);
        return;
      }
      const copy: Copy = { node: { ...parent }, original: parent, key: 0, index: 0 };
      copies[at - 1] = copy;
      put(copy, child, fresh);
      fresh = copy.node;
    }
  }

  /** For a node that has been copied or replaced: a function that puts another in its place, at any later time. */
  placeOf(depth: number): (node: Node) => void {
    if (depth === 0) return (node) => void this.path.splice(0, 1, node);
    const { node: parent, key, index } = this.copies[depth - 1] as Copy;
    const name = visitorKeys[parent.type][key];
    const fields = parent as unknown as Fields;
    const list = fields[name];
    return (node) => {
      if (Array.isArray(list)) list[index] = node;
      else fields[name] = node;
    };
  }
}

/** Children are mostly replaced in order, so the search goes on from the last one. */
function put(copy: Copy, child: Node, replacement: Node): void {
  const fields = copy.node as unknown as Fields;
  const keys: readonly string[] = visitorKeys[copy.node.type];
  for (let tries = 0; tries <= keys.length; tries++) {
    const key = keys[copy.key];
    let value = fields[key];
    if (value === child) {
      fields[key] = replacement;
      return;
    }
    if (Array.isArray(value)) {
      copy.index = value.indexOf(child, copy.index);
      if (copy.index >= 0) {
        if (value === (copy.original as Fields | null)?.[key]) fields[key] = value = value.slice();
        value[copy.index] = replacement;
        return;
      }
    }
    copy.key = (copy.key + 1) % keys.length;
    copy.index = 0;
  }
}

/** The node with these fields: a copy, unless it has them already. */
export function withFields<T extends Node>(node: T, fields: Partial<T>): T {
  for (const key in fields) if (fields[key] !== node[key]) return { ...node, ...fields };
  return node;
}
