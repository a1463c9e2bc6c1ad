import { checkNode } from "../ast/fields.ts";
import type { Comment, Node } from "../ast/nodes.ts";

/** What `parse` returns, or the same fields read back from JSON. */
export interface Parsed {
  ast: Node;
  source: string;
  comments?: readonly Comment[];
}

export function checkParsed(parsed: Parsed): void {
  if (typeof parsed?.source !== "string" || !parsed.ast) {
    throw new TypeError("expected the whole result of parse, with its ast and source");
  }
  checkNode(parsed.ast);
}

export function checkInteger(value: number, name: string): void {
  if (!Number.isInteger(value) || value < 0) throw new TypeError(`${name} must be an integer, 0 or more`);
}
