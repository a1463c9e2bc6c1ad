// What narrows a match: `where`, `types`, `inside` and their negations. A name in any of them is the pattern's own, so
// each takes the captures so far, and hands them on with those that it adds.
import { query } from "../../analysis/query/query.ts";
import { parseSelector } from "../../analysis/query/selector.ts";
import type { CType } from "../../analysis/types/model.ts";
import { countWhile } from "../../ast/lines.ts";
import type { Node, Span } from "../../ast/nodes.ts";
import { withoutParentheses } from "../nodes.ts";
import type { CompiledPattern } from "../pattern/compile.ts";
import { contains, spanKey } from "../text.ts";
import { type Binding, bindingNamed, nodesOf, spellingOf } from "./bindings.ts";
import { isOfType } from "./declarations.ts";
import { type Found, matchesAt, type Site, sitesIn, spanOf } from "./find.ts";
import { Matcher } from "./matcher.ts";
import type { Tree } from "./tree.ts";
import type { Trial } from "./trial.ts";
import { type Captured, spellingOfType } from "./types.ts";

export type Then = (bindings: readonly Binding[]) => boolean;
export type Narrowing = (match: Found, bindings: readonly Binding[], trial: Trial, then: Then) => boolean;

/** A selector, or a pattern. */
export type Filter = string | CompiledPattern;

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

const always: Then = () => true;

/** Whether the selector picks a node, in its parentheses or out of them. */
function picks(selector: string, node: Node, tree: Tree): boolean {
  const inner = withoutParentheses(node);
  // A bare type needs no look at the rest of the tree.
  if (selector === node.type || selector === inner.type) return true;
  const picked = tree.once(`picked ${selector}`, () => new Set(query(tree.ast, selector).map(spanKey)));
  if (picked.has(spanKey(node)) || picked.has(spanKey(inner))) return true;
  // The tree has a macro's name only as a string.
  return !tree.links.has(node) && query(node, selector).includes(node);
}

function isWhole(filter: Filter, node: Node, bindings: readonly Binding[], trial: Trial, then: Then): boolean {
  if (typeof filter === "string") return picks(filter, node, trial.tree) && then(bindings);
  const matcher = new Matcher(trial, filter.tied);
  const terms = filter.roots.flatMap(({ kind, terms, type }) => [kind === "node" ? terms[0] : [], type ?? []].flat());
  return terms.some((term) => matcher.matchesNode(term, node, bindings, () => then([...matcher.bindings])));
}

/** A type is held against a pattern as a whole, and a list item by item. */
function partsFor(filter: Filter, binding: Binding): Node[] {
  const { typeName } = binding;
  if (!typeName || typeof filter === "string") return nodesOf(binding);
  return [{ ...typeName, specifiers: typeName.specifiers.filter(isOfType) }];
}

/** `where: { LIST: "h($Y)" }` captures no `$Y` from a list of several items, so a condition on that cannot be told. */
function onCapture(name: string, narrow: (binding: Binding, ...rest: Parameters<Narrowing>) => boolean): Narrowing {
  return (match, bindings, trial, then) => {
    const binding = bindingNamed(name, bindings);
    if (binding) return narrow(binding, match, bindings, trial, then);
    trial.doubt ??= `$${name} stands for no one thing here`;
    return trial.isLenient && then(bindings);
  };
}

export function where(name: string, filter: Filter): Narrowing {
  return onCapture(name, (binding, _, bindings, trial, then) => {
    const parts = partsFor(filter, binding);
    if (parts.length === 1) return isWhole(filter, parts[0], bindings, trial, then);
    return parts.every((part) => isWhole(filter, part, bindings, trial, always)) && then(bindings);
  });
}

export function whereNot(name: string, filter: Filter): Narrowing {
  return onCapture(name, (binding, _, bindings, trial, then) => {
    const parts = partsFor(filter, binding);
    return trial.fails(() => parts.some((part) => isWhole(filter, part, bindings, trial, always))) && then(bindings);
  });
}

/** `names` are the metavariables in the type. One that has a capture must name the type that it stands for here. */
export function typed(name: string, wanted: CType, names: readonly string[]): Narrowing {
  return onCapture(name, (binding, { start }, bindings, trial, then) => {
    const { types } = trial;
    const captured: Captured = new Map();
    if (!trial.assume(types.has(binding, wanted, captured), `$${name}`)) return false;
    const added: Binding[] = [];
    for (const other of names) {
      const type = captured.get(other);
      const earlier = bindingNamed(other, bindings);
      if (type && earlier && !trial.assume(types.names(earlier, type), `$${other}`)) return false;
      if (!type || earlier) continue;
      const hole = { ...binding.hole, name: other, isList: false, isItem: false };
      const spelling = spellingOfType(type);
      added.push({ hole, start, end: start, items: [], from: 0, to: 0, isSpecifiers: true, type, spelling });
    }
    return then([...bindings, ...added]);
  });
}

/** A place that a filter may match at, as far as that match could reach. */
export interface Candidate extends Span {
  site: Site | null;
  /** The furthest end of this one and those before it. */
  reach: number;
}

export function candidatesOf(filter: Filter, { tree }: Trial): Candidate[] {
  return tree.once(filter, () => {
    const candidates: Candidate[] =
      typeof filter === "string"
        ? query(tree.ast, filter).map(({ start, end }) => ({ start, end, site: null, reach: end }))
        : sitesIn(tree, filter).map((site) => ({ ...spanOf(site), site, reach: 0 }));
    let reach = -1;
    for (const candidate of candidates.sort((a, b) => a.start - b.start))
      candidate.reach = reach = Math.max(reach, candidate.end);
    return candidates;
  });
}

/** The captures that were made outside a match, as no part of it. */
export function detached(all: readonly Binding[], kept: number, { start, tree }: Found): Binding[] {
  return all.map((binding, index) =>
    index < kept ? binding : { ...binding, start, end: start, spelling: spellingOf(binding, tree.source) },
  );
}

/** The innermost comes first. */
export function inside(filter: Filter): Narrowing {
  return (match, bindings, trial, then) => {
    const candidates = candidatesOf(filter, trial);
    const isAround = (span: Span): boolean => contains(span, match) && !contains(match, span);
    let index = countWhile(candidates.length, (at) => candidates[at].start <= match.start);
    while (index > 0 && candidates[--index].reach >= match.end) {
      const { site } = candidates[index];
      if (!isAround(candidates[index])) continue;
      if (!site || typeof filter === "string") return then(bindings);
      const matcher = new Matcher(trial, filter.tied);
      let holds = false;
      matchesAt(matcher, site, bindings, (_, span) => {
        // A row ends where it first can: what follows an `unlock` is not inside, though another comes later.
        if (!isAround(span)) return true;
        holds = then(detached(matcher.bindings, bindings.length, match));
        return holds;
      });
      if (holds) return true;
    }
    return false;
  };
}

export function not(narrowing: Narrowing): Narrowing {
  return (match, bindings, trial, then) =>
    trial.fails(() => narrowing(match, bindings, trial, always)) && then(bindings);
}
