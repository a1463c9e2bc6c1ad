// Holds a pattern's terms against nodes. Each step takes what must match after it as `next`, and so can try another
// way when that fails. Three things keep the ways few: a closed term is matched once, a run remembers from where it
// has failed, and what is left (repeated lists make the problem NP-complete) has a budget.
import { countWhile } from "../../ast/lines.ts";
import type { Node } from "../../ast/nodes.ts";
import { withoutParentheses } from "../nodes.ts";
import type { Hole } from "../pattern/sketch.ts";
import type { HoleTerm, NodeTerm, SpecifierTerms, Term, ViewTerm } from "../pattern/terms.ts";
import { type Binding, bindingNamed, nodesOf, typeNameOf } from "./bindings.ts";
import {
  basicKeywords,
  basicWords,
  type Declared,
  declaredIn,
  hidesDerivation,
  isTypeSpecifier,
  mayGoUnnamed,
  nodesOfType,
  specifiersOfType,
  typeNameFrom,
  type Unnamed,
} from "./declarations.ts";
import { haveSameShapes, typeKey } from "./same-code.ts";
import { macroStatement, type Shape, shapeOf } from "./shapes.ts";
import type { Trial } from "./trial.ts";

const MAX_STEPS = 2_000_000;

/** Where a match is not spelled as its pattern is: a declaration that has more, or a node that is an equivalent. */
export type Liberty = Unnamed | { seen: Node };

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
  readonly liberties: Liberty[] = [];
  /** Whether the last try ran out of steps, so that its failure says nothing. */
  gaveUp = false;
  private readonly trial: Trial;
  private readonly source: string;
  /** The names that are used again, in the pattern or in what narrows it. */
  private readonly tied: ReadonlySet<string>;
  private steps = 0;
  /** For each list, run and set of tied captures: the first stop from which on nothing matches. */
  private failures: Map<readonly Node[], Map<string, number>> | undefined;

  constructor(trial: Trial, tied: ReadonlySet<string>) {
    this.trial = trial;
    this.source = trial.tree.source;
    this.tied = tied;
  }

  /** `given` are captures that were made before. */
  matchesNode(term: Term, node: Node, given: readonly Binding[], next: Next): boolean {
    this.forgetFailures();
    this.begin(given);
    return this.term(term, node, next);
  }

  /** Matches the items from `first` on, up to a stop that `next` takes. Call `forgetFailures` before using other terms. */
  matchesItems(
    terms: readonly Term[],
    items: readonly Node[],
    first: number,
    given: readonly Binding[],
    next: List["next"],
  ): boolean {
    this.begin(given);
    return this.list(
      { terms, items, end: items[first].start, isOpen: true, next: (stop) => stop > first && next(stop) },
      0,
      first,
    );
  }

  /** The index of the first `case` from an item on, or the length of the list. */
  endOfCase(items: readonly Node[], from: number): number {
    const cases = this.trial.tree.once(items, () => items.flatMap((item, index) => (startsCase(item) ? index : [])));
    return cases[countWhile(cases.length, (index) => cases[index] < from)] ?? items.length;
  }

  forgetFailures(): void {
    this.failures = undefined;
  }

  private begin(given: readonly Binding[]): void {
    if (this.gaveUp) this.forgetFailures();
    if (this.bindings.length > 0) this.bindings.length = 0;
    if (this.liberties.length > 0) this.liberties.length = 0;
    for (let index = 0; index < given.length; index++) this.bindings.push(given[index]);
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
    if (term.kind === "view") return this.view(term, node, next);
    if (term.kind === "hole") {
      const inner = term.isParenthesized && node.type === "ParenthesizedExpression" ? node.expression : node;
      return this.bind(term, [inner], 0, 1, inner.end, next);
    }
    // The pattern's own parentheses count in a declarator, or the call `$F($X);` would match `int x;`.
    if (node.type === "ParenthesizedDeclarator" && term.type !== node.type)
      return this.term(term, node.declarator, next);
    const shape = shapeOf(node, this.source);
    if (shape.type !== term.type) return node.type === "MacroDeclaration" && this.underStatic(term, node, next);
    if (!term.isClosed || next === done) return this.shape(term, shape, next);
    const [bound, taken] = [this.bindings.length, this.liberties.length];
    if (this.shape(term, shape, done) && next()) return true;
    this.bindings.length = bound;
    this.liberties.length = taken;
    return false;
  }

  private taking(liberty: Liberty, next: Next): boolean {
    this.liberties.push(liberty);
    if (next()) return true;
    this.liberties.pop();
    return false;
  }

  private view({ see, term }: ViewTerm, node: Node, next: Next): boolean {
    const seen = see(withoutParentheses(node), this.trial);
    return seen !== null && this.taking({ seen: node }, () => this.term(term, seen, next));
  }

  /** `DEFINE_LOCK($L);` finds `static DEFINE_LOCK(m);`. */
  private underStatic(term: NodeTerm, node: Node & { type: "MacroDeclaration" }, next: Next): boolean {
    const { specifiers, attributes, initializer } = node;
    if (term.type !== "ExpressionStatement" || attributes || initializer) return false;
    const shape = macroStatement(node, this.source);
    const unnamed = { shape, node, holder: node, layers: [], trailing: [], isRetyped: false, specifiers };
    return (
      specifiers.every((each) => mayGoUnnamed(each, node)) && this.taking(unnamed, () => this.fields(term, shape, next))
    );
  }

  private shape(term: NodeTerm, shape: Shape, next: Next): boolean {
    const { specifiers } = term;
    if (!specifiers) return this.fields(term, shape, next);
    const outer = this.failures;
    const matches = declaredIn(shape, term).some((declared) =>
      this.inAnyOrder(specifiers.named, shape.specifiers as Node[], (rest) => {
        // What failed for one declarator may match for another.
        this.failures = undefined;
        return this.restOfSpecifiers(specifiers, rest, declared, () => this.fields(term, declared.shape, next));
      }),
    );
    this.failures = outer;
    return matches;
  }

  /** `then` gets the items that no term has taken. */
  private inAnyOrder(terms: readonly Term[], items: Node[], then: (rest: Node[]) => boolean): boolean {
    if (terms.length === 0) return then(items);
    return items.some((item, at) =>
      this.term(terms[0], item, () => this.inAnyOrder(terms.slice(1), items.toSpliced(at, 1), then)),
    );
  }

  private restOfSpecifiers(
    { hole, basic, namesType }: SpecifierTerms,
    rest: Node[],
    declared: Declared,
    next: Next,
  ): boolean {
    const { node, holder, layers, trailing } = declared;
    const leaving = (specifiers: Node[]): boolean => {
      const hasOthers = "declarators" in node && holder !== node && node.declarators.length > 1;
      const hasMore = specifiers.length + trailing.length > 0 || hasOthers || declared.isRetyped;
      return hasMore ? this.taking({ ...declared, specifiers }, next) : next();
    };
    const hasType = rest.some(isTypeSpecifier);
    // A macro before the name may be all the type that there is.
    const isImplicit = !hasType && !namesType && rest.every(({ type }) => type !== "MacroAttribute");
    if (hole === null) {
      const keywords = basicKeywords(rest);
      const others = rest.filter(({ type }) => type !== "BasicTypeSpecifier");
      const isSame = basic === null ? keywords.length === 0 : basic === basicWords(keywords) && (hasType || isImplicit);
      return isSame && others.every((each) => mayGoUnnamed(each, node)) && leaving(others);
    }
    const isType = !hole.hole.isList && (hasType || isImplicit);
    if (!isType) {
      const all = declared.shape.specifiers as Node[];
      const isInRow = rest.every((each, at) => at === 0 || all.indexOf(each) === all.indexOf(rest[at - 1]) + 1);
      const fits = isInRow && layers.length === 0 && (rest.length > 0 || hole.hole.isList);
      return fits && this.bind(hole, rest, 0, rest.length, node.start, () => leaving([]));
    }
    const own = node.type === "TypeName" ? rest : specifiersOfType(rest, declared);
    const items = nodesOfType(rest, layers, this.source);
    const typeName = typeNameFrom(own, layers);
    const inner = layers.at(-1)?.declarator;
    const row = holder === node || holder === (node as { declarators?: Node[] }).declarators?.[0] ? items : own;
    const start = own[0]?.start ?? holder.start;
    const end =
      row.findLast((each) => (own.includes(each) || !rest.includes(each)) && each.end <= (inner?.start ?? node.end))
        ?.end ?? start;
    const binding = { hole: hole.hole, items, from: 0, to: items.length, start, end, isSpecifiers: true, typeName };
    return this.keep(binding, () => leaving(rest.filter((each) => !own.includes(each))));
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
    const isDerived = term.type === "ArrayDeclarator" || term.type === "FunctionDeclarator";
    if (child.kind === "hole" && isDerived && hidesDerivation(value as Node)) return false;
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
    const most = staysInCase(list, index) ? this.endOfCase(items, at) : items.length;
    if (rest.length === 0 || (!list.isOpen && !rest.some((later) => later.kind === "hole" && later.isRun))) {
      const stop = list.isOpen ? most : items.length - rest.length;
      return stop >= least && stop <= most && stopsAt(stop);
    }

    // Unless its own items matter, a stop that has failed fails wherever the run starts.
    const remembers = name === null || !this.tied.has(name);
    this.failures ??= new Map();
    const failures = this.failures.get(items) ?? new Map<string, number>();
    this.failures.set(items, failures);
    const key = remembers ? `${most} ${this.stateAt(term.hole)}` : "";
    const limit = failures.get(key) ?? most + 1;
    for (let stop = least; stop < limit && !this.isSpent(); stop++) if (stopsAt(stop)) return true;
    if (remembers) failures.set(key, Math.min(least, limit));
    return false;
  }

  /** All that what follows a hole depends on. */
  private stateAt(hole: Hole): string {
    let key = `${hole.start}`;
    for (const { hole, start, end } of this.bindings) if (this.tied.has(hole.name ?? "")) key += ` ${start}-${end}`;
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
    return this.keep({ hole, items, from, to, start, end, isSpecifiers: term.isRun && !hole.isList }, next);
  }

  private keep(binding: Binding, next: Next): boolean {
    const earlier = bindingNamed(binding.hole.name, this.bindings);
    if (earlier && !this.isSame(earlier, binding)) return false;
    this.bindings.push(binding);
    if (next()) return true;
    this.bindings.pop();
    return false;
  }

  private isSame(earlier: Binding, binding: Binding): boolean {
    const { source, trial } = this;
    if (earlier.type) return trial.assume(trial.types.names(binding, earlier.type), `$${binding.hole.name}`);
    if (earlier.isSpecifiers || binding.isSpecifiers || (typeNameOf(earlier) && typeNameOf(binding)))
      return typeKey(earlier, source) === typeKey(binding, source);
    const count = binding.to - binding.from;
    if (count !== earlier.to - earlier.from || this.isSpent(count)) return false;
    return haveSameShapes(nodesOf(earlier), nodesOf(binding), source);
  }
}

const CASE = /^(?:Case|Default|Macro)Label$/;

function startsCase(node: Node): boolean {
  if (node.type === "IfGroup") return node.branches.some(({ body }) => body.some(startsCase));
  return node.type === "AttributedStatement" ? startsCase(node.body) : CASE.test(node.type);
}

/** Statements in a row are those of one case. A run takes whole cases where it ends a block or stands beside a label. */
function staysInCase({ terms, isOpen }: List, index: number): boolean {
  const isLabel = (term: Term | undefined): boolean => term?.kind === "node" && CASE.test(term.type);
  if (isLabel(terms[index + 1])) return false;
  return isOpen || (index > 0 && index < terms.length - 1 && !isLabel(terms[index - 1]));
}

/** A directive may stand for no item or for many, a label is no statement, and `f(a,)` has no second argument. */
function isOneItem({ type, start, end }: Node): boolean {
  return !NO_SINGLE_ITEM.test(type) && !type.endsWith("Label") && (start < end || type === "ErrorNode");
}
