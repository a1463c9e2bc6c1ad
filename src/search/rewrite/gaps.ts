// The text between two captures. Where a template has the same tokens there as the match, the match's own line breaks
// and comments stay: `f(a, // why⏎ b)` becomes `g(a, // why⏎ b)`.
import type { Span } from "../../ast/nodes.ts";
import type { Binding } from "../match/bindings.ts";
import { tokenKey } from "../text.ts";
import type { Slot } from "./template.ts";

const HAS_LAYOUT = /[\r\n]|\/[*/]/;

/** The source's span for each gap that stays, by where the gap ends in the template. */
export function keptGaps(
  source: string,
  match: Span,
  template: { text: string; end: number },
  slots: readonly Slot[],
  captures: ReadonlyMap<string, Binding>,
): Map<number, Span> {
  const gaps = new Map<number, Span>();
  if (!HAS_LAYOUT.test(source.slice(match.start, match.end))) return gaps;
  // Statements have rules of their own for their lines, and an empty list takes its comma with it.
  const captureOf = ({ name, place, hole }: Slot): Span | null => {
    const binding = captures.get(name) as Binding;
    const isInLine = place !== null && place.role !== "item" && place.role !== "substatement" && !hole.isPath;
    return isInLine && binding.start < binding.end ? binding : null;
  };
  const taken = new Set<number>();
  for (let index = 0; index <= slots.length; index++) {
    const [before, after] = [slots[index - 1], slots[index]] as (Slot | undefined)[];
    const start = before ? captureOf(before)?.end : match.start;
    const end = after ? captureOf(after)?.start : match.end;
    if (start === undefined || end === undefined || start >= end || taken.has(start)) continue;
    const ownEnd = after?.hole.start ?? template.end;
    const [written, own] = [source.slice(start, end), template.text.slice(before?.hole.end ?? 0, ownEnd)];
    if (!HAS_LAYOUT.test(written) || HAS_LAYOUT.test(own)) continue;
    const holdsCapture = [...captures.values()].some((binding) => start < binding.end && binding.start < end);
    if (holdsCapture || tokenKey(written) !== tokenKey(own)) continue;
    taken.add(start);
    gaps.set(ownEnd, { start, end });
  }
  return gaps;
}
