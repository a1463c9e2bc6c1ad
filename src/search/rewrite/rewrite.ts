// A rewrite of one file: the matches become changes, which are filled from the inside out and checked as a whole.
import { LineIndex } from "../../ast/lines.ts";
import type { DefineDirective, Node, Span } from "../../ast/nodes.ts";
import { decodeSource } from "../../parser/decode.ts";
import { syntaxErrors } from "../../parser/index.ts";
import type { ParseOptions } from "../../parser/options.ts";
import { searchFile } from "../file-search.ts";
import type { Found } from "../match/find.ts";
import type { Edit, Omission, Pattern, PatternOptions, Replacement, RewriteResult } from "../model.ts";
import { type CompiledPattern, patternOfCall } from "../pattern/compile.ts";
import { matchOf } from "../search.ts";
import { bySpan, contains } from "../text.ts";
import { type Change, changeOf } from "./change.ts";
import { applied, editsOf } from "./edits.ts";
import { fill } from "./fill.ts";
import { macroAround } from "./places.ts";
import { refusalOf } from "./refusals.ts";
import { Template } from "./template.ts";
import { jobsOf } from "./unnamed.ts";

function omission({ start, end }: Span, reason: string): Omission {
  return { start, end, reason };
}

/** A template that is given as text is read at once, so that a bad one throws whether or not anything matches. */
export function templatesOf(replacement: Replacement, pattern: CompiledPattern): (found: Found) => Template {
  if (typeof replacement !== "function") {
    const template = new Template(replacement, pattern);
    return () => template;
  }
  return (found) => new Template(replacement(matchOf(found)), pattern);
}

/** Gives each change those inside its captures. Returns the outermost, and all that are to be made. */
function nest(changes: Change[], skipped: Omission[]): { outermost: Change[]; all: Change[] } {
  const outermost: Change[] = [];
  const all: Change[] = [];
  const open: Change[] = [];
  for (const change of changes.sort(bySpan)) {
    while (open.length > 0 && open[open.length - 1].end <= change.start) open.pop();
    const outer = open.at(-1);
    if (outer && !outer.found.bindings.some((binding) => contains(binding, change))) {
      skipped.push(omission(change.found, "it overlaps a match that is rewritten"));
      continue;
    }
    (outer?.inner ?? outermost).push(change);
    all.push(change);
    open.push(change);
  }
  return { outermost, all };
}

/** Where an offset of the new text was, or else where its edit starts. */
function oldOffset(offset: number, edits: readonly Edit[]): number {
  let growth = 0;
  for (const { start, end, text } of edits) {
    if (offset < start + growth + text.length) return Math.min(offset - growth, start);
    growth += text.length - (end - start);
  }
  return offset - growth;
}

/** The first error of the new text, where it has more than the old. */
function newError(source: string, code: string, edits: readonly Edit[], options: ParseOptions): string | null {
  const { errors } = syntaxErrors(code, options);
  if (errors.length === 0) return null;
  const old = syntaxErrors(source, options).errors;
  if (errors.length <= old.length) return null;
  const { start, message } = errors.find((error, index) => error.message !== old[index]?.message) ?? errors[0];
  const { line } = new LineIndex(source).position(oldOffset(start, edits));
  return `the file's new text would have a syntax error on line ${line}: ${message}`;
}

export function rewriteFile(
  source: string,
  pattern: CompiledPattern,
  templateOf: (found: Found) => Template,
  options: ParseOptions,
): RewriteResult {
  const { found, unsearched } = searchFile(source, pattern, options);
  const skipped: Omission[] = [];
  const changes: Change[] = [];
  const macros = new Map<Node, DefineDirective | null>();
  for (const { found: match, template } of jobsOf(found, templateOf, skipped)) {
    const macro = match.anchor.type === "DefineDirective" ? null : macroAround(match.anchor, match.tree.links, macros);
    const change = changeOf(match, template, macro, pattern.isDirective);
    const reason = typeof change === "string" ? change : refusalOf(change);
    if (reason === null) changes.push(change as Change);
    else skipped.push(omission(match, reason));
  }
  const { outermost, all } = nest(changes, skipped);
  for (const change of all.toReversed()) {
    change.code = fill(change);
    // A chain of matches would otherwise hold text of quadratic size.
    for (const inner of change.inner) inner.code = null;
  }
  const whole = { start: 0, end: source.length };
  const edits = editsOf(outermost, whole);
  const code = applied(source, edits, whole);
  const error = edits.length > 0 ? newError(source, code, edits, { ...options, bodies: "parse" }) : null;
  if (error === null) return { code, edits, skipped: skipped.sort(bySpan), unsearched, source };
  for (const change of all) skipped.push(omission(change.found, error));
  return { code: source, edits: [], skipped: skipped.sort(bySpan), unsearched, source };
}

/** Replaces each match, keeps its meaning in its place, and leaves all other text as it is. */
export function rewrite(
  input: string | Uint8Array,
  pattern: string | Pattern,
  replacement: Replacement,
  options?: PatternOptions,
): RewriteResult {
  const [compiled, parseOptions] = patternOfCall(pattern, options);
  const templateOf = templatesOf(replacement, compiled);
  return rewriteFile(decodeSource(input, parseOptions.encoding), compiled, templateOf, parseOptions);
}
