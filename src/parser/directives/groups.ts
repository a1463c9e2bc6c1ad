// The groups that lists have open, and the directives and branches that no list takes.

import type { Directive, ErrorNode, InnerDirective, Item, RawTokens } from "../../ast/nodes.ts";
import type { Parser } from "../parser.ts";
import type { DirectiveEntry, Stream } from "./directives.ts";
import { directiveNode } from "./nodes.ts";
import { runEnd } from "./streams.ts";

/** Forgets the list's open groups whose `#endif` lay inside an item, before the directive at `index`. */
export function dropCutGroups(parser: Parser, identity: number, index: number): void {
  const { open } = parser.directives;
  for (let top = open.at(-1); top?.list === identity; top = open.at(-1)) {
    if (top.group.entries[top.group.entries.length - 1].index >= index) return;
    open.pop();
  }
}

/** Whether a group that opened in the list may yet close in it. */
export function hasOpenGroup(parser: Parser, identity: number): boolean {
  const { open } = parser.directives;
  for (let top = open.at(-1); top?.list === identity; top = open.at(-1)) {
    if (top.group.entries[top.group.entries.length - 1].position > parser.position) return true;
    open.pop();
  }
  return false;
}

export function rawRun(parser: Parser, entry: DirectiveEntry): RawTokens | null {
  const end = runEnd(parser, entry);
  return end > entry.last + 1 ? parser.textNode<RawTokens>("RawTokens", entry.last + 1, end) : null;
}

export function unreadBranch(parser: Parser, first: DirectiveEntry, next: DirectiveEntry): Item[] {
  const items: Item[] = [];
  for (const entry of parser.directives.entries.slice(first.index, next.index)) {
    if (entry !== first) {
      items.push(directiveNode(parser, entry));
      parser.directives.placed.push(entry);
    }
    const run = rawRun(parser, entry);
    if (run !== null) items.push(run);
  }
  return items;
}

function isUnread({ owner }: Stream): boolean {
  return owner !== null && !owner.inTree;
}

/** The directives before `offset` that no list took, with the text of the branches that were not read. */
export function collectInnerDirectives(parser: Parser, offset: number, into: InnerDirective[]): void {
  const { tokens, directives } = parser;
  const { entries, placed } = directives;
  if (directives.collected === entries.length) return;
  for (const entry of placed) entry.inTree = true;
  placed.length = 0;
  let precedes = "";
  const add = (node: Directive | RawTokens | ErrorNode | null): void => {
    if (node !== null) into.push({ ...node, precedes });
  };
  for (; directives.collected < entries.length; directives.collected++) {
    const entry = entries[directives.collected];
    if (tokens.start(entry.first) >= offset) break;
    if (!entry.inTree) {
      if (!isUnread(entry.host)) precedes = tokens.text(entry.position);
      add(directiveNode(parser, entry));
    }
    if (isUnread(entry.stream)) add(rawRun(parser, entry));
    // `parseEach` must not hold what it has handed out.
    entry.node = null;
  }
}
