// What a node is printed from. A layout lists a node's tokens, children and white space, and never prints a child
// itself: the printer expands the children in turn, and from a stack of its own where a tree is deep.

import { countWhile } from "../ast/lines.ts";
import type { Comment, Node, NodeOf, NodeType, Span } from "../ast/nodes.ts";

export const enum Format {
  // White space, weakest first: where several meet, the strongest is written.
  None,
  Space,
  /** A space, or a new line where the line is nearly full. */
  LateBreak,
  /** The same, taken sooner: after a comma, `&&` or `||`. */
  Break,
  /** A break between the elements of a table, which continues at the same indentation. */
  Fill,
  Line,
  BlankLine,

  Indent,
  Dedent,
  /** Up to DirectiveEnd is one line at the margin. */
  DirectiveStart,
  DirectiveEnd,
  /** Up to LiteralEnd the tokens matter and not only their meaning, so `parenthesize` adds nothing. */
  LiteralStart,
  LiteralEnd,
  /** Takes back the `;` that was written last. */
  DropSemicolon,
}

/** A string is one token. Null, undefined and false stand for nothing. */
export type Part = string | Format | Node | Comment | null | undefined | false | readonly Part[];

export interface Context {
  readonly source: string | undefined;
  /** In source order. */
  readonly comments: readonly Comment[];
  /** Under `parenthesize`, the operator expressions that get no brackets of their own. */
  readonly unbracketed: Set<Node> | null;
  /** Whether no brace is open. */
  readonly atFileScope: boolean;
}

export type Layout<T = Node> = (node: T, context: Context) => Part;
export type Layouts = { [Type in NodeType]: Layout<NodeOf<Type>> };

export function join(parts: readonly Part[], separator: Part): Part[] {
  const joined: Part[] = [];
  for (const part of parts) {
    if (joined.length > 0) joined.push(separator);
    joined.push(part);
  }
  return joined;
}

export function commaSeparated(parts: readonly Part[]): Part {
  return join(parts, [",", Format.Break]);
}

/** Those of the parts that hold something, with spaces between. */
export function spaced(...parts: Part[]): Part {
  return join(
    parts.filter((part) => (Array.isArray(part) ? part.length > 0 : part)),
    Format.Space,
  );
}

/** Specifiers, qualifiers or attributes. */
export function words(parts: readonly Part[] | null): Part[] {
  return parts ? join(parts, Format.Space) : [];
}

export function indented(part: Part): Part {
  return [Format.Indent, Format.Line, part, Format.Dedent];
}

export function literally(part: Part): Part {
  return [Format.LiteralStart, part, Format.LiteralEnd];
}

/** Those of `spans`, which are in source order, that start at `from` or later and before `to`. */
export function between<T extends Span>(spans: readonly T[], from: number, to: number): T[] {
  const first = countWhile(spans.length, (index) => spans[index].start < from);
  let last = first;
  while (last < spans.length && spans[last].start < to) last++;
  return spans.slice(first, last);
}

/** False for a node that was built without a span, or that came from other text. */
export function isInside(inner: Span, outer: Span): boolean {
  return inner.start >= outer.start && inner.end <= outer.end;
}
