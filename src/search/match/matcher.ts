// Holds a pattern's terms against nodes. Each step takes what must match after it as `next`, and so can try another
// way when that fails. Three things keep the ways few: a closed term is matched once, a run remembers from where it
// has failed, and what is left (repeated lists make the problem NP-complete) has a budget.
import type { Declarator, Node, Span } from "../../ast/nodes.ts";
import type { Hole } from "../pattern/sketch.ts";
import type { HoleTerm, NodeTerm, Term } from "../pattern/terms.ts";
import { haveSameShapes, haveSameTokens } from "./same-code.ts";
import { rawTokens, type Shape, shapeOf } from "./shapes.ts";

const MAX_STEPS = 2_000_000;

/** What stood at one use of a metavariable: the items from `from` up to `to`. */
export interface Binding extends Span {
  hole: Hole;
  items: readonly Node[];
  from: number;
  to: number;
  /** It is a type's specifiers. */
  isSpecifiers: boolean;
}

export function nodesOf({ items, from, to }: Binding): Node[] {
  return items.slice(from, to);
}

/** Whether the conditions on a metavariable allow a binding. */
export type Condition = (binding: Binding) => boolean;

type Next = () => boolean;

/** A list being matched. `end` is where an empty one lies. An open one may have more items after the match. */
interface List {
  terms: readonly Term[];
  items: readonly Node[];
  end: number;
  isOpen: boolean;
  next(stop: number): boolean;
}

const done: Next = () => true;

const NO_SINGLE_ITEM = /Directive$|^IfGroup$/;

export class Matcher {
  /** Of the match being tried, in the order in which they were made. */
  readonly bindings: Binding[] = [];
  /** Whether the last try ran out of steps, so that its failure says nothing. */
  gaveUp = false;
  private readonly source: string;
  private readonly repeated: ReadonlySet<string>;
  private readonly conditions: ReadonlyMap<string, Condition>;
  private steps = 0;
  /** For each list, run and set of repeated captures: the first stop from which on nothing matches. */
  private failures = new Map<readonly Node[], Map<string, number>>();

  constructor(source: string, repeated: ReadonlySet<string>, conditions: ReadonlyMap<string, Condition>) {
    this.source = source;
    this.repeated = repeated;
    this.conditions = conditions;
  }

  matchesNode(term: Term, node: Node): boolean {
    this.forgetFailures();
    this.begin();
    return this.term(term, node, done);
  }

  /** Where the items that match from `first` on stop, or -1. Call `forgetFailures` before using other terms. */
  matchItems(terms: readonly Term[], items: readonly Node[], first: number): number {
    this.begin();
    let found = -1;
    const next = (stop: number): boolean => {
      found = stop;
      return stop > first;
    };
    return this.list({ terms, items, end: items[first].start, isOpen: true, next }, 0, first) ? found : -1;
  }

  forgetFailures(): void {
    if (this.failures.size > 0) this.failures.clear();
  }

  private begin(): void {
    if (this.gaveUp) this.forgetFailures();
    if (this.bindings.length > 0) this.bindings.length = 0;
    this.steps = 0;
    this.gaveUp = false;
  }

  private isSpent(steps = 1): boolean {
    this.steps += steps;
    this.gaveUp = this.steps > MAX_STEPS;
    return this.gaveUp;
  }

  private term(term: Term, node: Node, next: Next): boolean {
    if (this.isSpent()) return false;
    if (term.kind === "either") return term.readings.some((reading) => this.term(reading, node, next));
    if (term.kind === "hole") {
      const inner = term.isParenthesized && node.type === "ParenthesizedExpression" ? node.expression : node;
      return this.bind(term, [inner], 0, 1, inner.end, next);
    }
    // The pattern's own parentheses count in a declarator, or the call `$F($X);` would match `int x;`.
    if (node.type === "ParenthesizedDeclarator" && term.type !== node.type)
      return this.term(term, node.declarator, next);
    const shape = shapeOf(node, this.source);
    if (shape.type !== term.type) return false;
    if (!term.isClosed || next === done) return this.shape(term, shape, next);
    const count = this.bindings.length;
    if (this.shape(term, shape, done) && next()) return true;
    this.bindings.length = count;
    return false;
  }

  private shape(term: NodeTerm, shape: Shape, next: Next): boolean {
    if (!term.takesPointers) return this.fields(term, shape, next);
    const outer = this.failures;
    // What failed before one split of the type may match before another.
    const matches = splitsOf(shape, this.source).some((split) => {
      this.failures = new Map();
      return this.fields(term, split, next);
    });
    this.failures = outer;
    return matches;
  }

  private fields(term: NodeTerm, shape: Shape, next: Next): boolean {
    for (const [key, value] of term.values) if (shape[key] !== value) return false;
    return this.children(term, shape, 0, next);
  }

  private children(term: NodeTerm, shape: Shape, index: number, next: Next): boolean {
    if (index === term.children.length) return next();
    const [key, child] = term.children[index];
    const value = shape[key] as Node | Node[] | null | undefined;
    const rest = index + 1 === term.children.length ? next : () => this.children(term, shape, index + 1, next);
    const end = shape.end - 1;
    if (Array.isArray(child))
      return Array.isArray(value) && this.list({ terms: child, items: value, end, isOpen: false, next: rest }, 0, 0);
    // Where one node may be absent, as in `return $$$;`.
    if (!value) return child.kind === "hole" && child.hole.isList && this.bind(child, [], 0, 0, end, rest);
    if (child.kind === "hole" && key === "init" && this.source[(value as Node).end - 1] === ";")
      return this.bind(child, [value as Node], 0, 1, end, rest, 1);
    return this.term(child, value as Node, rest);
  }

  /** Matches the terms from `index` on to the items from `at` on. */
  private list(list: List, index: number, at: number): boolean {
    const { terms, items } = list;
    if (index === terms.length) return (list.isOpen || at === items.length) && list.next(at);
    const term = terms[index];
    if (term.kind === "hole" && term.isRun) return this.run(list, index, term, at);
    if (at === items.length || (term.kind === "hole" && !isOneItem(items[at]))) return false;
    return this.term(term, items[at], () => this.list(list, index + 1, at + 1));
  }

  /** Takes as few items as it can. The last term of an open list takes all that are left. */
  private run(list: List, index: number, term: HoleTerm, at: number): boolean {
    const { terms, items } = list;
    const { name, isList } = term.hole;
    const stopsAt = (stop: number): boolean =>
      this.bind(term, items, at, stop, list.end, () => this.list(list, index + 1, stop));
    const least = isList ? at : at + 1;
    const rest = terms.slice(index + 1);
    if (rest.length === 0 || (!list.isOpen && !rest.some((later) => later.kind === "hole" && later.isRun)))
      return items.length - rest.length >= least && stopsAt(items.length - rest.length);

    // Unless its own items matter, a stop that has failed fails wherever the run starts.
    const remembers = name === null || !(this.repeated.has(name) || this.conditions.has(name));
    const failures = this.failures.get(items) ?? new Map<string, number>();
    this.failures.set(items, failures);
    const key = remembers ? this.stateAt(term.hole) : "";
    const limit = failures.get(key) ?? items.length + 1;
    for (let stop = least; stop < limit && !this.isSpent(); stop++) if (stopsAt(stop)) return true;
    if (remembers) failures.set(key, Math.min(least, limit));
    return false;
  }

  /** All that what follows a hole depends on. */
  private stateAt(hole: Hole): string {
    let key = `${hole.start}`;
    for (const { hole, start, end } of this.bindings) if (this.repeated.has(hole.name ?? "")) key += ` ${start}-${end}`;
    this.isSpent(this.bindings.length);
    return key;
  }

  /** `trim` leaves characters out at the end: the `;` of a declaration that starts a `for`. */
  private bind(
    term: HoleTerm,
    items: readonly Node[],
    from: number,
    to: number,
    empty: number,
    next: Next,
    trim = 0,
  ): boolean {
    const { hole } = term;
    const start = from < to ? items[from].start : (items[from - 1]?.end ?? items[from]?.start ?? empty);
    const end = from < to ? items[to - 1].end - trim : start;
    const binding = { hole, items, from, to, start, end, isSpecifiers: term.isRun && !hole.isList };
    if (hole.name !== null && !this.allows(hole.name, binding)) return false;
    this.bindings.push(binding);
    if (next()) return true;
    this.bindings.pop();
    return false;
  }

  private allows(name: string, binding: Binding): boolean {
    const earlier = this.repeated.has(name) ? this.bindings.find(({ hole }) => hole.name === name) : undefined;
    if (!earlier) return this.conditions.get(name)?.(binding) ?? true;
    if (earlier.isSpecifiers || binding.isSpecifiers) return haveSameTokens(earlier, binding, this.source);
    const count = binding.to - binding.from;
    if (count !== earlier.to - earlier.from || this.isSpent(count)) return false;
    return haveSameShapes(nodesOf(earlier), nodesOf(binding), this.source);
  }
}

/** A directive may stand for no item or for many, a label is no statement, and `f(a,)` has no second argument. */
function isOneItem({ type, start, end }: Node): boolean {
  return !NO_SINGLE_ITEM.test(type) && !type.endsWith("Label") && (start < end || type === "ErrorNode");
}

/** The ways to part `char **p` into a type and a declarator, the longest type first. */
function splitsOf(shape: Shape, source: string): Shape[] {
  const declarators = shape.declarators as Shape[] | undefined;
  if (declarators && declarators.length !== 1) return [shape];
  const holder = declarators?.[0] ?? shape;
  const splits = [shape];
  let specifiers = shape.specifiers as Node[];
  let declarator = holder.declarator as Declarator | null;
  while (declarator?.type === "PointerDeclarator" && specifiers.length > 0) {
    const { start, qualifiers } = declarator;
    specifiers = [...specifiers, rawTokens(source, start, qualifiers?.at(-1)?.end ?? start + 1)];
    declarator = declarator.declarator;
    const shortened = { ...holder, start: declarator?.start ?? holder.end, declarator };
    splits.unshift({ ...shape, specifiers, ...(declarators ? { declarators: [shortened] } : { declarator }) });
  }
  return splits;
}
