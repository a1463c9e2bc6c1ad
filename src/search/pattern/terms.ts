// A pattern as the matcher takes it: the shapes of a reading's nodes, with holes where its metavariables stand.
import type { AmbiguousCast, Node } from "../../ast/nodes.ts";
import { cached } from "../cached.ts";
import { basicWords, holderOf, isTypeSpecifier } from "../match/declarations.ts";
import { EQUIVALENCES, type Equivalent, type Role, roleIn } from "../match/equivalents.ts";
import { fieldsOf, type Shape, shapeOf } from "../match/shapes.ts";
import { withoutParentheses } from "../nodes.ts";
import { holeAt, type Reading } from "./readings.ts";
import type { Hole } from "./sketch.ts";

export type Term = HoleTerm | NodeTerm | EitherTerm | ViewTerm;

export interface HoleTerm {
  kind: "hole";
  hole: Hole;
  /** It takes several items of its list: a `$$$X`, or the `$T` that is `unsigned long`. */
  isRun: boolean;
  /** `($X)` leaves the source's parentheses out of the capture. */
  isParenthesized: boolean;
  holes: Set<Hole>;
}

export interface NodeTerm {
  kind: "node";
  type: string;
  values: [key: string, value: unknown][];
  children: [key: string, child: Term | Term[]][];
  /** Where it has these, `children` lacks its specifiers. */
  specifiers: SpecifierTerms | null;
  /** No metavariable in it is used outside it, so one way to match it is as good as another. */
  isClosed: boolean;
  holes: Set<Hole>;
}

/** Specifiers, which match in any order. */
export interface SpecifierTerms {
  named: Term[];
  /** As `basicWords` gives them. Null where there is none, or where they are among the named, beside a metavariable. */
  basic: string | null;
  /** It takes all that are left. */
  hole: HoleTerm | null;
  /** A type specifier is among the named. */
  namesType: boolean;
  /** How many derivations the declarator has, where the hole takes those around them: the `*` of `char *p`. */
  depth: number | null;
  hasTypedParameters: boolean;
}

/** An equivalent spelling. */
export interface ViewTerm extends Omit<Equivalent, "of"> {
  kind: "view";
  term: Term;
  holes: Set<Hole>;
}

/** A kept ambiguity, or a spelling and its equivalents. */
export interface EitherTerm {
  kind: "either";
  readings: Term[];
  holes: Set<Hole>;
}

function holesOf(terms: Term[]): Set<Hole> {
  return new Set(terms.flatMap(({ holes }) => [...holes]));
}

/** The cast that an AmbiguousCast stands in the place of. */
function asCast({ start, end, parenthesized, increments, operator, operand }: AmbiguousCast): Node {
  let argument: object = operand;
  if (operator?.value === "&&") argument = { type: "LabelAddress", start, end, label: operand };
  else if (operator) argument = { type: "UnaryExpression", start, end, operator: operator.value, argument };
  for (const { value } of increments.toReversed())
    argument = { type: "UpdateExpression", start, end, operator: value, prefix: true, argument };
  return { type: "CastExpression", start, end, typeName: parenthesized.typeName, argument } as Node;
}

function childOf({ children }: NodeTerm, name: string): Term | Term[] | undefined {
  return children.find(([key]) => key === name)?.[1];
}

/** Null for specifiers with several metavariables, which only their order can tell apart. */
function specifierTerms(terms: Term[], nodes: Node[], owner: NodeTerm): SpecifierTerms | null {
  const holes = terms.filter((term) => term.kind === "hole");
  if (holes.length > 1) return null;
  const [hole = null] = holes;
  const isBasic = (term: Term): boolean => !hole && term.kind === "node" && term.type === "BasicTypeSpecifier";
  const keywords = terms.filter(isBasic).map((term) => (term as NodeTerm).values[0][1] as string);
  const named = terms.filter((term) => term !== hole && !isBasic(term));
  const holder = holderOf(owner);
  const layers: NodeTerm[] = [];
  let next = holder && childOf(holder, "declarator");
  for (; next && !Array.isArray(next) && next.kind === "node"; next = childOf(next, "declarator")) layers.push(next);
  const isPlain = holder !== null && (!next || (next as Term).kind === "hole");
  const parameters = layers.flatMap((layer) => childOf(layer, "parameters") ?? []);
  return {
    named,
    basic: keywords.length > 0 ? basicWords(keywords) : null,
    hole,
    namesType: nodes.some((node, index) => named.includes(terms[index]) && isTypeSpecifier(node)),
    depth:
      isPlain && hole === terms.at(-1)
        ? layers.filter(({ type }) => /^(?:Pointer|Array|Function)/.test(type)).length
        : null,
    hasTypedParameters: parameters.some((term) => term.kind === "node" && term.type === "ParameterDeclaration"),
  };
}

export interface TermOptions {
  /** The names that something outside the pattern uses too. */
  shared: ReadonlySet<string>;
  equivalent: boolean;
}

class TermMaker {
  private readonly reading: Reading;
  private readonly options: TermOptions;
  /** Readings share subtrees. */
  private readonly made = new Map<Node, Term>();

  constructor(reading: Reading, options: TermOptions) {
    this.reading = reading;
    this.options = options;
  }

  of(node: Node, key: string, role: Role = null): Term {
    const term = this.asWritten(node, key);
    if (!this.options.equivalent || (term.kind === "hole" && role !== "test")) return term;
    const bare = withoutParentheses(node);
    const views = EQUIVALENCES.flatMap(({ equivalentOf }): Term[] => {
      const { of, ...view } = equivalentOf(bare, role) ?? { of: null };
      return of
        ? [{ ...(view as Equivalent), kind: "view", term: of === bare ? term : this.of(of, key), holes: term.holes }]
        : [];
    });
    return views.length === 0 ? term : { kind: "either", readings: [term, ...views], holes: term.holes };
  }

  private asWritten(node: Node, key: string): Term {
    return cached(this.made, node, () => this.make(node, key));
  }

  private make(node: Node, key: string): Term {
    const hole = holeAt(node, this.reading);
    // `int $X;` is not `int a = 1;`.
    if (hole && (hole.isList || !/^(?:Init|Member)Declarator$/.test(node.type))) {
      const isRun = hole.isList || key === "specifiers";
      return { kind: "hole", hole, isRun, isParenthesized: false, holes: new Set([hole]) };
    }
    switch (node.type) {
      case "ParenthesizedExpression": {
        const inner = this.asWritten(node.expression, key);
        return inner.kind === "hole" ? { ...inner, isParenthesized: true } : inner;
      }
      case "AmbiguousCast":
        return this.of(asCast(node), key);
      case "AmbiguousTypeOrExpression":
        // A lone name has one shape, as a type or as a value.
        return shapeOf(node.expression, this.reading.source).type === "Identifier"
          ? this.of(node.expression, key)
          : this.either([node.expression, node.typeName], key);
      case "AmbiguousStatement":
        return this.either([node.statement, node.declaration], key);
      case "AmbiguousDeclarator":
        return this.either([node.named, node.abstract], key);
      default:
        return this.fromShape(shapeOf(node, this.reading.source));
    }
  }

  private either(nodes: Node[], key: string): Term {
    const readings = nodes.map((node) => this.of(node, key));
    return { kind: "either", readings, holes: holesOf(readings) };
  }

  private fromShape(shape: Shape): Term {
    const { sketch } = this.reading;
    const values: NodeTerm["values"] = [];
    const children: NodeTerm["children"] = [];
    for (const key of fieldsOf(shape)) {
      const value = shape[key];
      if (key === "operand" && shape.path) continue;
      if (Array.isArray(value)) children.push([key, value.map((child) => this.of(child, key))]);
      else if (typeof value === "object" && value !== null)
        children.push([key, this.of(value as Node, key, roleIn(shape, key))]);
      else values.push([key, value]);
      const misplaced = typeof value === "string" && sketch.holes.get(value);
      if (misplaced) throw sketch.error(misplaced, "a metavariable cannot stand here");
    }
    const holes = holesOf(children.flatMap(([, child]) => child));
    const names = new Set([...holes].map(({ name }) => name));
    const isClosed =
      [...sketch.holes.values()].every((hole) => holes.has(hole) || !hole.name || !names.has(hole.name)) &&
      [...this.options.shared].every((name) => !names.has(name));
    const term: NodeTerm = { kind: "node", type: shape.type, values, children, specifiers: null, isClosed, holes };
    const listed = childOf(term, "specifiers");
    if (Array.isArray(listed)) term.specifiers = specifierTerms(listed, shape.specifiers as Node[], term);
    if (term.specifiers) term.children = children.filter(([key]) => key !== "specifiers");
    return term;
  }
}

export function termsOf(nodes: readonly Node[], key: string, reading: Reading, options: TermOptions): Term[] {
  const maker = new TermMaker(reading, options);
  return nodes.map((node) => maker.of(node, key));
}
