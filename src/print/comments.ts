// Which item each comment goes with, and the blank lines of the source.
import type { Comment, Node, Span } from "../ast/nodes.ts";
import { between, type Context, Format, isInside, type Part } from "./parts.ts";

interface Attached {
  leading: Comment[];
  trailing: Comment[];
}

interface ListComments {
  /** On the line that opens the list. */
  opening: Comment[];
  items: Map<Node, Attached>;
  /** After the last item. */
  closing: Comment[];
}

/** Ties the comments between a list's items to those items, so that they follow an item which the user has moved. */
export function attachComments(list: Span, body: readonly Node[], comments: readonly Comment[]): ListComments | null {
  if (comments.length === 0) return null;
  const inSourceOrder = body.filter((item) => isInside(item, list)).sort((a, b) => a.start - b.start);
  const result: ListComments = { opening: [], items: new Map(), closing: [] };
  let trailing = result.opening;
  let from = list.start;
  let count = 0;
  /** Gives the comments on the line before to that line's item, and returns the rest. */
  const takeGap = (to: number): Comment[] => {
    const gap = between(comments, from, to);
    count += gap.length;
    while (gap[0]?.trailing) trailing.push(gap.shift() as Comment);
    return gap;
  };
  for (const item of inSourceOrder) {
    const attached = { leading: takeGap(item.start), trailing: [] };
    result.items.set(item, attached);
    trailing = attached.trailing;
    from = Math.max(from, item.end);
  }
  result.closing = takeGap(list.end);
  return count > 0 ? result : null;
}

export function blankLineBefore({ start }: Span, { source }: Context): boolean {
  if (source === undefined) return false;
  let lineEnds = 0;
  for (let at = start - 1; at >= 0 && source[at] <= " "; at--) {
    if (source[at] === "\n" || (source[at] === "\r" && source[at + 1] !== "\n")) lineEnds++;
  }
  return lineEnds > 1;
}

/** `afterItem` lets the first comment keep the blank line before it. */
export function commentLines(comments: readonly Comment[] | undefined, afterItem: boolean, context: Context): Part {
  return comments?.map((comment, index) => [
    (index > 0 || afterItem) && blankLineBefore(comment, context) ? Format.BlankLine : Format.Line,
    comment,
  ]);
}
