// What narrows a match: `where`, `inside` and `notInside`. Each is a selector or a pattern, and picks spans of a tree.
import { query } from "../../analysis/query/query.ts";
import { parseSelector } from "../../analysis/query/selector.ts";
import { countWhile } from "../../ast/lines.ts";
import type { Node, Span } from "../../ast/nodes.ts";
import { withoutParentheses } from "./shapes.ts";
import type { Tree } from "./tree.ts";

export interface Filter {
  spansIn(tree: Tree): readonly Span[];
  /** For a node that the tree has only as a string, such as a macro's name. */
  picksAlone(node: Node): boolean;
}

/** Whatever starts as a selector does is taken for one, so that a misspelt node type is an error and not a name. */
export function isSelector(text: string): boolean {
  if (/^\s*(?:[:[]|(?:[A-Z][a-z]+){2,}\s*(?:$|[[:>,]))/.test(text) && !/\$(?!\/)/.test(text)) return true;
  try {
    parseSelector(text);
    return true;
  } catch {
    return false;
  }
}

export function selectorFilter(selector: string): Filter {
  parseSelector(selector);
  return { spansIn: ({ ast }) => query(ast, selector), picksAlone: (node) => query(node, selector).includes(node) };
}

export function findsSpans(spansIn: Filter["spansIn"]): Filter {
  return { spansIn, picksAlone: () => false };
}

/** Whether the filter picks a node, in its parentheses or out of them. Nothing is looked for until the first call. */
export function pickTest(filter: Filter, tree: Tree): (node: Node) => boolean {
  const keyOf = ({ start, end }: Span): string => `${start}-${end}`;
  let picked: Set<string> | undefined;
  return (node) => {
    picked ??= new Set(filter.spansIn(tree).map(keyOf));
    if (picked.has(keyOf(node)) || picked.has(keyOf(withoutParentheses(node)))) return true;
    return !tree.links.has(node) && filter.picksAlone(node);
  };
}

/** Whether a span lies in a larger one that the filter picks. */
export function insideTest(filter: Filter, tree: Tree): (span: Span) => boolean {
  const spans = filter.spansIn(tree).toSorted((a, b) => a.start - b.start);
  const reach = [-1];
  for (const { end } of spans) reach.push(Math.max(end, reach[reach.length - 1]));
  const reachBefore = (offset: number): number =>
    reach[countWhile(spans.length, (index) => spans[index].start < offset)];
  return ({ start, end }) => reachBefore(start) >= end || reachBefore(start + 1) > end;
}
