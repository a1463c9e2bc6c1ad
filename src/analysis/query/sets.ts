// Matches esquery's selectors a set of nodes at a time. esquery's own matcher copies the ancestors at each node and
// walks each `:has` afresh, which is quadratic on a long chain and exponential where readings share subtrees.

import type { Node } from "../../ast/nodes.ts";
import { Graph, type NodeSet } from "./graph.ts";
import { attributeTest, type Combinator, needsParent, type Selector, typesNamed } from "./selector.ts";

export function matchSets(root: Node, selector: Selector): Node[] {
  const graph = new Graph(root);
  const matched = match(graph, selector, graph.all());
  return graph.nodes.filter((_, number) => matched[number]);
}

/** Those of the candidates that the selector matches. */
function match(graph: Graph, selector: Selector, candidates: NodeSet): NodeSet {
  const where = (test: (node: Node) => boolean) =>
    candidates.map((present, number) => (present && test(graph.nodes[number]) ? 1 : 0));
  switch (selector.type) {
    case "wildcard":
    case "exactNode":
      return candidates;
    case "identifier":
    case "class": {
      const types = new Set(typesNamed(selector as { value: string } | { name: string }));
      return where((node) => types.has(node.type));
    }
    case "attribute":
      return where(attributeTest(selector));
    case "field": {
      const follow = (set: NodeSet, key: string) => graph.below(set, false, (edge) => graph.keys[edge] === key);
      return both(candidates, selector.name.split(".").reduce(follow, graph.all()));
    }
    case "nth-child":
    case "nth-last-child":
      return both(candidates, nthChildren(graph, selector.index.value, selector.type === "nth-last-child"));
    case "compound":
      return selector.selectors.reduce((set, part) => match(graph, part, set), candidates);
    case "matches":
      return selector.selectors.map((part) => match(graph, part, candidates)).reduce(either);
    case "not":
      return selector.selectors.reduce((set, part) => without(set, match(graph, part, set)), candidates);
    case "has":
      return both(candidates, selector.selectors.map((part) => holders(graph, part)).reduce(either));
    default:
      return both(candidates, subjects(graph, chainOf(selector)));
  }
}

/** `a > b c` is the parts a, b and c, with two combinators between them. */
interface Chain {
  parts: Selector[];
  combinators: Combinator[];
}

function chainOf(selector: Selector): Chain {
  if (!("left" in selector)) return { parts: [selector], combinators: [] };
  const left = chainOf(selector.left);
  const right = chainOf(selector.right);
  return {
    parts: [...left.parts, ...right.parts],
    combinators: [...left.combinators, selector.type, ...right.combinators],
  };
}

/** The nodes that a combinator reaches from a set, rightwards in the selector or back. */
function cross(graph: Graph, set: NodeSet, combinator: Combinator, rightwards: boolean): NodeSet {
  if (combinator === "sibling" || combinator === "adjacent") {
    return graph.beside(set, rightwards ? 1 : -1, combinator === "sibling");
  }
  return rightwards ? graph.below(set, combinator === "descendant") : graph.above(set, combinator === "descendant");
}

/** The nodes that stand for one part in some match of the whole chain. */
function nodesOfPart(graph: Graph, { parts, combinators }: Chain, chosen: number): NodeSet {
  let fromLeft = graph.all();
  for (let index = 0; index < chosen; index++) {
    fromLeft = cross(graph, match(graph, parts[index], fromLeft), combinators[index], true);
  }
  let fromRight = graph.all();
  for (let index = parts.length - 1; index > chosen; index--) {
    fromRight = cross(graph, match(graph, parts[index], fromRight), combinators[index - 1], false);
  }
  return match(graph, parts[chosen], both(fromLeft, fromRight));
}

/** A chain selects its last part, or the parts marked with `!`. */
function subjects(graph: Graph, chain: Chain): NodeSet {
  const marked = chain.parts.flatMap((part, index) => (part.subject ? [index] : []));
  if (marked.length === 0) marked.push(chain.parts.length - 1);
  return marked.map((index) => nodesOfPart(graph, chain, index)).reduce(either);
}

/** The nodes that `:has(selector)` matches. As in esquery, a node can itself be the first part of the match. */
function holders(graph: Graph, selector: Selector): NodeSet {
  const chain = chainOf(selector);
  const firsts = nodesOfPart(graph, chain, 0);
  if (chain.parts[0].type === "exactNode") return firsts;
  const ancestors = graph.above(firsts, true);
  const isSideways = chain.combinators[0] === "sibling" || chain.combinators[0] === "adjacent";
  return isSideways || needsParent(chain.parts[0]) ? ancestors : either(firsts, ancestors);
}

function nthChildren(graph: Graph, nth: number, fromEnd: boolean): NodeSet {
  const { places } = graph;
  const isNth = (edge: number) => {
    if (!fromEnd) return places[edge] === nth;
    const last = edge + nth - 1;
    return places[last] === places[edge] + nth - 1 && places[last + 1] !== places[last] + 1;
  };
  return graph.below(graph.all(), false, (edge) => nth > 0 && places[edge] > 0 && isNth(edge));
}

function both(a: NodeSet, b: NodeSet): NodeSet {
  return a.map((present, number) => present & b[number]);
}

function either(a: NodeSet, b: NodeSet): NodeSet {
  return a.map((present, number) => present | b[number]);
}

function without(a: NodeSet, b: NodeSet): NodeSet {
  return a.map((present, number) => present & ~b[number]);
}
