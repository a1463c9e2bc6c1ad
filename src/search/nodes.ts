// Questions about nodes. Those that many matches ask look at each node once, so that a long chain takes linear time.
import { typesNamed } from "../analysis/query/selector.ts";
import { childrenOf, eachChild } from "../ast/fields.ts";
import type { BinaryExpression, Node, NodeType } from "../ast/nodes.ts";

/** Where a node stands in its parent. */
export interface Link {
  parent: Node;
  key: string;
}

export type Links = ReadonlyMap<Node, Link>;

export function linksUnder(roots: readonly Node[]): Map<Node, Link> {
  const links = new Map<Node, Link>();
  const pending = [...roots];
  for (let parent = pending.pop(); parent; parent = pending.pop()) {
    const from = parent;
    eachChild(from, (child, key) => {
      if (!links.has(child)) pending.push(child);
      links.set(child, { parent: from, key });
    });
  }
  return links;
}

let expressionTypes: Set<NodeType> | undefined;

export function isExpressionType(type: NodeType): boolean {
  expressionTypes ??= new Set(typesNamed({ name: "expression" }));
  return expressionTypes.has(type);
}

export function withoutParentheses(node: Node): Node {
  let inner = node;
  while (inner.type === "ParenthesizedExpression") inner = inner.expression;
  return inner;
}

/** Finds the nearest node around one, or that node itself, which passes a test. */
export class Nearest {
  private readonly known = new Map<Node, Node | null>();
  private readonly test: (node: Node, links: Links) => boolean;

  constructor(test: (node: Node, links: Links) => boolean) {
    this.test = test;
  }

  from(node: Node | undefined, links: Links): Node | null {
    const path: Node[] = [];
    let outer = node;
    for (; outer && !this.known.has(outer) && !this.test(outer, links); outer = links.get(outer)?.parent)
      path.push(outer);
    const found = outer && this.known.has(outer) ? (this.known.get(outer) as Node | null) : (outer ?? null);
    for (const inner of path) this.known.set(inner, found);
    return found;
  }

  /** From the inside out. */
  all(node: Node, links: Links): Node[] {
    const found: Node[] = [];
    for (let next = this.from(node, links); next; next = this.from(links.get(next)?.parent, links)) found.push(next);
    return found;
  }
}

/** Finds the highest score among a node and the parts under it. */
export class Highest {
  private readonly known = new Map<Node, number>();
  private readonly scoreOf: (node: Node) => number;
  private readonly partsOf: (node: Node) => Node[];

  constructor(scoreOf: (node: Node) => number, partsOf = childrenOf) {
    this.scoreOf = scoreOf;
    this.partsOf = partsOf;
  }

  under(root: Node): number {
    const { known } = this;
    const fresh = known.has(root) ? [] : [root];
    for (const node of fresh) {
      // A macro may name itself.
      known.set(node, 0);
      for (const part of this.partsOf(node)) if (!known.has(part)) fresh.push(part);
    }
    for (const node of fresh.reverse()) {
      const highest = this.partsOf(node).reduce((most, part) => Math.max(most, known.get(part) ?? 0), 0);
      known.set(node, Math.max(highest, this.scoreOf(node)));
    }
    return known.get(root) as number;
  }
}

export function nodesUnder(roots: readonly Node[]): Node[] {
  const nodes = [...roots];
  for (const node of nodes) for (const child of childrenOf(node)) nodes.push(child);
  return nodes;
}

/** A call, or the use of a macro: the tree cannot always tell which. */
export interface Call {
  /** Null where an expression gives the function. */
  name: string | null;
  arguments: readonly Node[];
}

export function callOf(node: Node | undefined): Call | null {
  if (node?.type === "CallExpression")
    return { name: node.callee.type === "Identifier" ? node.callee.name : null, arguments: node.arguments };
  const isMacro = node?.type.startsWith("Macro") && "arguments" in node && "name" in node;
  return isMacro && node.arguments ? { name: node.name, arguments: node.arguments } : null;
}

/** The name that a node is, or calls. */
export function nameOf(node: Node): string | null {
  const isName = /^(?:Identifier$|TypedefName$|Macro)/.test(node.type) && "name" in node;
  return isName ? node.name : (callOf(node)?.name ?? null);
}

/** The innermost statement that a statement ends with. */
export function lastStatementOf(node: Node): Node {
  let last = node;
  for (let inner: Node | undefined = node; inner?.end === node.end; inner = childrenOf(inner).at(-1)) {
    if (!/Statement$|^MacroBlockArgument$/.test(inner.type)) break;
    last = inner;
  }
  return last;
}

export function isShortCircuit(node: Node): node is BinaryExpression & { operator: "&&" | "||" } {
  return node.type === "BinaryExpression" && (node.operator === "&&" || node.operator === "||");
}

export function isUnevaluated({ type }: Node): boolean {
  return /^(?:Sizeof|Alignof|Typeof|Offsetof|StaticAssertion)/.test(type);
}
