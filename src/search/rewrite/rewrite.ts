// A rewrite of one file: the matches become changes, which are filled from the inside out and checked as a whole.
import type { Span } from "../../ast/nodes.ts";
import { decodeSource } from "../../parser/decode.ts";
import { BOOLEAN, checkOptions, type ParseOptions } from "../../parser/options.ts";
import { searchFile } from "../file-search.ts";
import type { Found } from "../match/find.ts";
import type { Edit, Omission, Pattern, Replacement, RewriteOptions, RewriteResult } from "../model.ts";
import { patternOfCall } from "../pattern/compile.ts";
import { applied, bySpan, contains } from "../text.ts";
import { type Change, changeOf } from "./change.ts";
import { FileContext } from "./context/file.ts";
import { editsOf } from "./edits.ts";
import { fill } from "./fill.ts";
import { changesNothing, refusalOf } from "./refusals/index.ts";
import { SyntaxCheck } from "./syntax-check.ts";
import { type TemplateOf, templatesOf } from "./templates.ts";
import { type Job, jobsOf } from "./unnamed.ts";

/** A match, and what is to replace it. Those of one file may come from several patterns. */
export interface Fix {
  found: Found;
  templateOf: TemplateOf;
}

function omission({ start, end }: Span, reason: string): Omission {
  return { start, end, reason };
}

/** Gives each change those inside its captures. Returns the outermost, and all that are to be made. */
function nest(changes: Change[], skipped: Omission[]): { outermost: Change[]; all: Change[] } {
  const outermost: Change[] = [];
  const all: Change[] = [];
  const open: Change[] = [];
  for (const change of changes.toSorted(bySpan)) {
    change.inner = [];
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

function editsOfAll(changes: Change[], source: string, skipped: Omission[] = []): Edit[] {
  const { outermost, all } = nest(changes, skipped);
  for (const change of all.toReversed()) {
    change.code = fill(change);
    // A chain of matches would otherwise hold text of quadratic size.
    for (const inner of change.inner) inner.code = null;
  }
  return editsOf(outermost, { start: 0, end: source.length });
}

/** Gives why the match must stay, where it must, and null where it is as it should be. */
function judged({ found, template }: Job, file: FileContext, isUnsafe: boolean): Change | string | null {
  const change = changeOf(found, template, file);
  const refusal = typeof change === "string" ? null : refusalOf(change, isUnsafe);
  if (refusal === null) return change;
  if (changesNothing(change as Change)) return null;
  return refusal.rule.isRisk ? `${refusal.reason}; --unsafe allows it` : refusal.reason;
}

/** Turns the matches of one file into the edits that keep its meaning, and says why each other match stays. */
export function applyFixes(
  source: string,
  fixes: readonly Fix[],
  options: ParseOptions,
  isUnsafe = false,
): Pick<RewriteResult, "code" | "edits" | "skipped"> {
  if (fixes.length === 0) return { code: source, edits: [], skipped: [] };
  const file = new FileContext(source, options);
  const refused: Omission[] = [];
  const changes: Change[] = [];
  const wanted = fixes.flatMap(({ found, templateOf }): Job[] => {
    const template = templateOf(found);
    if (typeof template !== "string") return [{ found, template }];
    refused.push(omission(found, template));
    return [];
  });
  for (const job of jobsOf(wanted, refused)) {
    const change = judged(job, file, isUnsafe);
    if (typeof change === "string") refused.push(omission(job.found, change));
    else if (change) changes.push(change);
  }
  let overlapping: Omission[] = [];
  let edits = editsOfAll(changes, source, overlapping);
  const faults = new SyntaxCheck(source, options, (some) => editsOfAll(some, source)).faults(changes, edits);
  if (faults.size > 0) {
    for (const [change, reason] of faults) refused.push(omission(change.found, reason));
    overlapping = [];
    edits = editsOfAll(
      changes.filter((change) => !faults.has(change)),
      source,
      overlapping,
    );
  }
  const code = applied(source, edits);
  return { code, edits, skipped: [...refused, ...overlapping].sort(bySpan) };
}

/** Replaces each match, keeps its meaning in its place, and leaves all other text as it is. */
export function rewrite(
  input: string | Uint8Array,
  pattern: string | Pattern,
  replacement: Replacement,
  options?: RewriteOptions,
): RewriteResult {
  const hasUnsafe = typeof options === "object" && options !== null && "unsafe" in options;
  const { unsafe, ...others } = hasUnsafe ? options : { unsafe: false };
  checkOptions({ unsafe }, { unsafe: BOOLEAN });
  const [compiled, parseOptions] = patternOfCall(pattern, hasUnsafe ? others : options);
  const templateOf = templatesOf(replacement, compiled);
  const source = decodeSource(input, parseOptions.encoding);
  const { found, unsearched } = searchFile(source, compiled, parseOptions);
  const fixes = found.map((match) => ({ found: match, templateOf }));
  return { ...applyFixes(source, fixes, parseOptions, unsafe), unsearched, source };
}
