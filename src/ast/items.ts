// Finds the item that holds a span, in logarithmic time.
import { countWhile } from "./lines.ts";
import type { ExternalItem, Span } from "./nodes.ts";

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
