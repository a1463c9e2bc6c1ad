// One parse of a file, with the parents of its nodes for those who ask.

import type { Outside } from "../../analysis/scopes/analyze.ts";
import { eachChild } from "../../ast/fields.ts";
import type { Node, TranslationUnit } from "../../ast/nodes.ts";

/** Where a node stands in its parent. */
export interface Link {
  parent: Node;
  key: string;
}

export function linksUnder(roots: readonly Node[]): Map<Node, Link> {
  const links = new Map<Node, Link>();
  const pending = [...roots];
  for (let parent = pending.pop(); parent; parent = pending.pop()) {
    const from = parent;
    eachChild(from, (child, key) => {
      if (!links.has(child)) pending.push(child);
      links.set(child, { parent: from, key });
    });
  }
  return links;
}

export class Tree {
  readonly ast: TranslationUnit;
  readonly source: string;
  /** It reads a group along another branch than the first parse of the file did. */
  isDetour = false;
  /** What other files declare for it. */
  outside: Outside | null = null;
  private answers: Map<unknown, unknown> | undefined;
  private known: Map<Node, Link> | undefined;

  constructor(ast: TranslationUnit, source: string) {
    this.ast = ast;
    this.source = source;
  }

  /** Works a thing out for its first asker, and keeps it for the others. */
  once<Value>(key: unknown, make: () => Value): Value {
    this.answers ??= new Map();
    if (!this.answers.has(key)) this.answers.set(key, make());
    return this.answers.get(key) as Value;
  }

  get links(): Map<Node, Link> {
    this.known ??= linksUnder([this.ast]);
    return this.known;
  }
}
