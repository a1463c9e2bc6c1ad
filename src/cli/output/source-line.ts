import type { Span } from "../../ast/nodes.ts";
import { abridged, type Paint } from "./terminal-text.ts";

const MAX_MATCH = 200;
const MAX_BESIDE = 80;

/** A match with the rest of its first and last lines, as one line. */
export function lineOf({ start, end }: Span, source: string, paint: Paint): string {
  const from = Math.max(0, start - MAX_BESIDE);
  const lead = source.slice(from, start).split(/[\r\n]/);
  const cut = lead.length === 1 && from > 0 ? "…" : "";
  const before = (lead.at(-1) as string).replace(/^[\s\udc00-\udfff]+/, "");
  const [after] = source.slice(end, end + MAX_BESIDE + 1).split(/[\r\n]/, 1);
  const match = paint("match", abridged(source.slice(start, end), MAX_MATCH));
  return cut + abridged(before, MAX_BESIDE) + match + abridged(after.trimEnd(), MAX_BESIDE);
}
