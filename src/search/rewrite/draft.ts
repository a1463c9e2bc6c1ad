// A template's text, to be given what one match has and its pattern did not name.
import { unwind } from "../../analysis/declarators.ts";
import type { Declarator, Node, Span, Specifier } from "../../ast/nodes.ts";
import { type Binding, bindingNamed } from "../match/bindings.ts";
import type { Found } from "../match/find.ts";
import type { Edit } from "../model.ts";
import { linksUnder } from "../nodes.ts";
import { holeAt, type Reading } from "../pattern/readings.ts";
import type { Hole } from "../pattern/sketch.ts";
import { applied, contains } from "../text.ts";
import type { Template } from "./template.ts";

/** A declaration, a parameter, a function or a type name. */
export type Declares = Node & { specifiers: Specifier[] };
/** What has one declarator. */
export type Holder = Node & { declarator: Declarator | null };

export function holdersOf(node: Node): Holder[] {
  return ("declarators" in node ? node.declarators : [node]) as Holder[];
}

export function declaredName(holder: Node): Node | null {
  return unwind((holder as Holder).declarator ?? null).name;
}

export class Draft {
  readonly text: string;
  readonly found: Found;
  /** The template's own items. A statement that may declare is taken to. */
  readonly items: Node[];
  readonly declarations: Declares[];
  readonly holes: Hole[];
  private readonly reading: Reading | undefined;
  /** An insertion `trails` where it goes with the text before it. */
  private edits: (Edit & { trails?: true })[] = [];

  constructor(template: Template, found: Found) {
    const reading = template.readings.at(0);
    const nodes = reading?.nodes ?? [];
    this.text = template.text;
    this.found = found;
    this.reading = reading;
    this.items = nodes.map((node) => (node.type === "AmbiguousStatement" ? node.declaration : node));
    this.declarations = [...nodes, ...linksUnder(nodes).keys()].filter(
      (node): node is Declares => "specifiers" in node,
    );
    this.holes = [...new Set(reading?.sketch.holes.values())];
  }

  /** Where a node of the template is in its text. */
  place({ start, end }: Span): Span {
    const { source, sketch } = this.reading as Reading;
    const offset = source.indexOf(sketch.code);
    return sketch.placeOf({ start: start - offset, end: end - offset });
  }

  holeAt(node: Node): Hole | undefined {
    return holeAt(node, this.reading as Reading);
  }

  captureAt(node: Node): Binding | undefined {
    return bindingNamed(this.holeAt(node)?.name ?? null, this.found.bindings);
  }

  /** Whether a name of the template will be that of a declarator of the match. */
  isNameOf(node: Node | null, holder: Node): boolean {
    const name = declaredName(holder);
    if (!node || !name) return false;
    const capture = this.captureAt(node);
    if (capture) return contains(capture, name);
    return node.type === "Identifier" && "name" in name && node.name === name.name;
  }

  insert(at: number, text: string): void {
    this.edits.push({ start: at, end: at, text });
  }

  append(at: number, text: string): void {
    this.edits.push({ start: at, end: at, text, trails: true });
  }

  /** It takes the place of the edits in the span too. */
  replace(span: Span, text: string): void {
    this.edits = this.edits.filter((edit) => !contains(span, edit));
    this.edits.push({ ...span, text });
  }

  /** Like `replace`, but it leaves what was inserted on either side. */
  put({ start, end }: Span, text: string): void {
    this.edits.push({ start, end, text });
  }

  /** With its edits. Insertions at one place are in the order in which they were made. */
  textOf(span: Span = { start: 0, end: this.text.length }): string {
    const isIn = ({ start, end, trails }: Draft["edits"][number]): boolean =>
      contains(span, { start, end }) && (start < end || start !== (trails ? span.start : span.end));
    const edits = this.edits
      .filter(isIn)
      .sort((a, b) => a.start - b.start || a.end - b.end || Number(!a.trails) - Number(!b.trails));
    return applied(this.text, edits, span);
  }
}
