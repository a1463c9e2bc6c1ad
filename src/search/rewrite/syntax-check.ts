// The last guard: the new text is parsed, and the changes that broke it are told from the others.
import { LineIndex } from "../../ast/lines.ts";
import type { Node, Span } from "../../ast/nodes.ts";
import { syntaxErrors } from "../../parser/index.ts";
import type { ParseOptions } from "../../parser/options.ts";
import { cached } from "../cached.ts";
import type { Edit } from "../model.ts";
import { Nearest } from "../nodes.ts";
import { applied } from "../text.ts";
import type { Change } from "./change.ts";

/** How many characters may be parsed in the look for the changes at fault. The suspects that are left then all stay. */
const MAX_PARSED = 20_000_000;

/** Where an offset of the new text was, or else where its edit starts. */
function oldOffset(offset: number, edits: readonly Edit[]): number {
  let growth = 0;
  for (const { start, end, text } of edits) {
    if (offset < start + growth + text.length) return Math.min(offset - growth, start);
    growth += text.length - (end - start);
  }
  return offset - growth;
}

export class SyntaxCheck {
  private readonly source: string;
  private readonly options: ParseOptions;
  private readonly editsOf: (changes: Change[]) => Edit[];
  private readonly oldErrors = new Map<Span, string[]>();
  private readonly whole: Span;
  private lines: LineIndex | undefined;
  private parsed = 0;

  constructor(source: string, options: ParseOptions, editsOf: (changes: Change[]) => Edit[]) {
    this.source = source;
    this.options = { ...options, bodies: "parse" };
    this.editsOf = editsOf;
    this.whole = { start: 0, end: source.length };
  }

  /** The changes that must be left, with their reasons. `edits` are those of all the changes. */
  faults(changes: Change[], edits: Edit[]): Map<Change, string> {
    const faults = new Map<Change, string>();
    if (this.newError(edits, this.whole) === null) return faults;
    // Most faults show in their own function or declaration, which is far less to parse than the file.
    const items = new Nearest((node, links) => {
      const parent = links.get(node)?.parent;
      return parent?.type === "TranslationUnit" || node.type === "FunctionDefinition";
    });
    const byItem = new Map<Node | null, Change[]>();
    for (const change of changes) {
      const item = items.from(change.node, change.found.tree.links);
      cached(byItem, item && change.end <= item.end ? item : null, (): Change[] => []).push(change);
    }
    for (const [item, inside] of byItem) if (item) this.sift([], inside, item, faults);
    const others = changes.filter((change) => !faults.has(change));
    this.sift([], others, this.whole, faults);
    return faults;
  }

  /** Returns `sound` and those of the suspects that go with them. */
  private sift(sound: Change[], suspects: Change[], bounds: Span, faults: Map<Change, string>): Change[] {
    const all = [...sound, ...suspects];
    const error = suspects.length > 0 ? this.newError(this.editsOf(all), bounds) : null;
    if (error === null) return all;
    this.parsed += bounds.end - bounds.start;
    if (suspects.length === 1 || this.parsed > MAX_PARSED) {
      for (const change of suspects) faults.set(change, error);
      return sound;
    }
    const half = suspects.length >> 1;
    return this.sift(this.sift(sound, suspects.slice(0, half), bounds, faults), suspects.slice(half), bounds, faults);
  }

  /** The first error of the new text, where it has more than the old. */
  private newError(edits: Edit[], bounds: Span): string | null {
    const { source, options } = this;
    const errors = edits.length > 0 ? syntaxErrors(applied(source, edits, bounds), options).errors : [];
    if (errors.length === 0) return null;
    const old = cached(this.oldErrors, bounds, () =>
      syntaxErrors(source.slice(bounds.start, bounds.end), options).errors.map(({ message }) => message),
    );
    if (errors.length <= old.length) return null;
    const { start, message } = errors.find((error, index) => error.message !== old[index]) ?? errors[0];
    this.lines ??= new LineIndex(source);
    const { line } = this.lines.position(Math.min(oldOffset(bounds.start + start, edits), source.length));
    return `the new text would have a syntax error on line ${line}: ${message}`;
  }
}
