// Puts the entries of `TranslationUnit.directives` back between the tokens that they stood between.
// Spans tell between which two children of a node a directive stood; `precedes` tells before which of the tokens there.

import { countWhile } from "../ast/lines.ts";
import type { InnerDirective, Node, Span } from "../ast/nodes.ts";
import { ownLine } from "./directives.ts";
import { between, indented, isInside, type Part } from "./parts.ts";

type Atom = Exclude<Part, readonly Part[]>;

function flatten(part: Part): Atom[] {
  return ([part] as unknown[]).flat(Number.POSITIVE_INFINITY) as Atom[];
}

/** A comment is none: it may have moved past a comma, so its span says nothing of where a directive goes. */
function isNode(atom: Atom): atom is Node {
  return typeof atom === "object" && atom !== null && !atom.type.endsWith("Comment");
}

/** Whether one of `spans`, which are in source order, starts inside `outer`. */
function holdsAny(outer: Span, spans: readonly Span[]): boolean {
  return spans[countWhile(spans.length, (index) => spans[index].start < outer.start)]?.start < outer.end;
}

/** At the margin, a macro would read as the start of the next item. */
function continued(atom: Atom): Part {
  const isMacro = isNode(atom) && (atom.type === "MacroAttribute" || atom.type === "MacroString");
  return isMacro ? indented(atom) : atom;
}

export class InnerDirectives {
  readonly #all: readonly InnerDirective[];
  readonly #conditionals: readonly InnerDirective[];
  readonly #placed = new Set<Span>();
  readonly #layout: (node: Node) => Part;

  constructor(directives: readonly InnerDirective[], layout: (node: Node) => Part) {
    this.#all = directives;
    this.#conditionals = directives.filter((directive) => directive.type === "ConditionalDirective");
    this.#layout = layout;
  }

  /** Whether an `#if` group cuts through a node, so that brackets around it might not pair up in another branch. */
  cuts(node: Node): boolean {
    return holdsAny(node, this.#conditionals);
  }

  /** A node's layout, with the directives that stand in the node and in none of its children. */
  insert(node: Node, layout: Part): Part {
    const span = node.type === "TranslationUnit" ? { start: 0, end: Number.POSITIVE_INFINITY } : node;
    // A node that is all text, such as an ErrorNode, has its directives in that text.
    if (typeof layout === "string" || this.#placed.has(node) || !holdsAny(span, this.#all)) return layout;
    const atoms = flatten(layout);
    const children: [Span, number][] = [];
    atoms.forEach((atom, index) => {
      if (isNode(atom) && isInside(atom, span)) children.push([atom, index]);
    });
    children.sort(([a], [b]) => a.start - b.start);
    children.push([{ start: span.end, end: span.end }, atoms.length]);

    const inserted: Part[][] = [];
    let from = span.start;
    for (const [child, index] of children) {
      let at = -1;
      for (const directive of between(this.#all, from, child.start)) {
        if (this.#placed.has(directive)) continue;
        this.#placed.add(directive);
        at = this.#place(directive, atoms, at, index);
        inserted[at] ??= [];
        inserted[at].push(ownLine(directive));
      }
      from = Math.max(from, child.end);
    }
    return [
      atoms.map((atom, index) => (inserted[index] ? [inserted[index], continued(atom)] : atom)),
      inserted[atoms.length],
    ];
  }

  /** The atom to go before: one of the tokens before the child at `next`, or that child. -1 is for a gap's first. */
  #place({ precedes }: InnerDirective, atoms: readonly Atom[], earliest: number, next: number): number {
    let found = next;
    for (let at = next - 1; at >= Math.max(earliest, 0) && !isNode(atoms[at]); at--) {
      if (atoms[at] === precedes) found = at;
    }
    // In `if ( (a) && b)` a directive that precedes a `(` is far likelier to precede the second.
    return found < next && this.#firstToken(atoms[next]) === precedes ? next : found;
  }

  #firstToken(first: Atom): Atom {
    let atom = first;
    while (isNode(atom)) {
      atom = flatten(this.#layout(atom)).find((inner) => typeof inner === "string" || isNode(inner));
    }
    return atom;
  }
}
