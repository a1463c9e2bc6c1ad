// JSON in pieces, without recursion: `JSON.stringify` overflows the stack on a chain of some thousand operators.
import { printableJson } from "./terminal-text.ts";

/** Raised only by a change that would break a reader. New fields and node types may come under the same number. */
export const FORMAT_VERSION = 1;

/** A node with no more text than this cannot be deep, and is left to the much faster `JSON.stringify`. */
const SHALLOW_SPAN = 512;

interface Frame {
  values: unknown[];
  /** Null in an array. */
  keys: string[] | null;
  next: number;
}

/** The same text as `JSON.stringify` gives for plain data, but with every control character escaped. */
export function* jsonPieces(root: unknown): Generator<string> {
  const stack: Frame[] = [];
  let value = root;
  let text = "";
  for (;;) {
    if (typeof value !== "object" || value === null || isShallow(value)) {
      text += JSON.stringify(value) ?? "null";
    } else if (Array.isArray(value)) {
      text += "[";
      stack.push({ values: value, keys: null, next: 0 });
    } else {
      text += "{";
      const entries = Object.entries(value).filter((entry) => entry[1] !== undefined);
      stack.push({ values: entries.map((entry) => entry[1]), keys: entries.map((entry) => entry[0]), next: 0 });
    }

    let frame = stack.at(-1);
    for (; frame && frame.next === frame.values.length; frame = stack.at(-1)) {
      text += frame.keys ? "}" : "]";
      stack.pop();
    }
    if (!frame || text.length > 16 * 1024) {
      yield printableJson(text);
      text = "";
    }
    if (!frame) return;
    if (frame.next > 0) text += ",";
    if (frame.keys) text += `${JSON.stringify(frame.keys[frame.next])}:`;
    value = frame.values[frame.next++];
  }
}

function isShallow({ type, start, end }: { type?: unknown; start?: number; end?: number }): boolean {
  return typeof type === "string" && start !== undefined && end !== undefined && end - start <= SHALLOW_SPAN;
}
