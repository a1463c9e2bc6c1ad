// A pattern as the matcher takes it: the shapes of a reading's nodes, with holes where its metavariables stand.
import type { AmbiguousCast, Node } from "../../ast/nodes.ts";
import { fieldsOf, type Shape, shapeOf } from "../match/shapes.ts";
import { holeAt, type Reading } from "./readings.ts";
import type { Hole } from "./sketch.ts";

export type Term = HoleTerm | NodeTerm | EitherTerm;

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
  /** Its specifiers end in a `$T`, which may take the `*` of `char *p` too. */
  takesPointers: boolean;
  /** No metavariable in it is used outside it, so one way to match it is as good as another. */
  isClosed: boolean;
  holes: Set<Hole>;
}

/** A kept ambiguity. The source's node fits one of them at most. */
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

class TermMaker {
  private readonly reading: Reading;
  /** Readings share subtrees. */
  private readonly made = new Map<Node, Term>();

  constructor(reading: Reading) {
    this.reading = reading;
  }

  of(node: Node, key: string): Term {
    const term = this.made.get(node) ?? this.make(node, key);
    this.made.set(node, term);
    return term;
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
        const inner = this.of(node.expression, key);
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
      else if (typeof value === "object" && value !== null) children.push([key, this.of(value as Node, key)]);
      else values.push([key, value]);
      const misplaced = typeof value === "string" && sketch.holes.get(value);
      if (misplaced) throw sketch.error(misplaced, "a metavariable cannot stand here");
    }
    const holes = holesOf(children.flatMap(([, child]) => child));
    const names = new Set([...holes].map(({ name }) => name));
    const isClosed = [...sketch.holes.values()].every((hole) => holes.has(hole) || !hole.name || !names.has(hole.name));
    const specifiers = children.find(([key]) => key === "specifiers")?.[1] as Term[] | undefined;
    const takesPointers = specifiers?.at(-1)?.kind === "hole";
    return { kind: "node", type: shape.type, values, children, takesPointers, isClosed, holes };
  }
}

export function termsOf(nodes: readonly Node[], key: string, reading: Reading): Term[] {
  const maker = new TermMaker(reading);
  return nodes.map((node) => maker.of(node, key));
}
