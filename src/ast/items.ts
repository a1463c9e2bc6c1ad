// A file's items, through its `#if` groups: all of them, or in logarithmic time the one that holds a span.
import { countWhile } from "./lines.ts";
import type { ExternalItem, Node, Span } from "./nodes.ts";

/** For spans that are in order and do not overlap. */
export function spanAround<Outer extends Span>(spans: readonly Outer[], inner: Span): Outer | undefined {
  const span = spans[countWhile(spans.length, (index) => spans[index].end <= inner.start)];
  return span && span.start <= inner.start && inner.end <= span.end ? span : undefined;
}

/** It looks into `#if` groups, since many files are one. */
export function itemAround(items: readonly ExternalItem[], span: Span): ExternalItem | undefined {
  let item = spanAround(items, span);
  while (item?.type === "IfGroup") {
    const inner = spanAround(spanAround(item.branches, span)?.body ?? [], span);
    if (!inner || inner.type === "RawTokens") break;
    item = inner;
  }
  return item;
}

/** In order, with those of every branch in place of a group. */
export function leafItems(body: readonly Node[]): Node[] {
  const items: Node[] = [];
  const pending = body.toReversed();
  for (let item = pending.pop(); item; item = pending.pop()) {
    if (item.type !== "IfGroup") items.push(item);
    else for (const inner of item.branches.flatMap((branch) => branch.body).reverse()) pending.push(inner);
  }
  return items;
}
