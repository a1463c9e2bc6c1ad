// A unified diff, made from the edits, so that its time does not grow with the square of their number.
import { diffArrays } from "diff";
import type { Span } from "../../ast/nodes.ts";
import { systemPath } from "../../batch/file-names.ts";
import type { Edit } from "../../search/model.ts";
import { applied } from "../../search/text.ts";
import { type Paint, printable } from "./terminal-text.ts";

const CONTEXT = 3;
/** Past this many changed lines in one edit, all its lines are shown as changed. */
const MAX_COMPARED = 500;

/** A line with its end, after its sign. */
type Row = [sign: " " | "-" | "+", line: string];

/** As for git, only LF ends a line. */
function linesOf(text: string): string[] {
  return text.match(/[^\n]*\n|[^\n]+/g) ?? [];
}

/** The runs of whole lines that the edits touch. Lines that follow one another are one run. */
function touchedLines(text: string, edits: readonly Edit[]): (Span & { edits: Edit[] })[] {
  const runs: (Span & { edits: Edit[] })[] = [];
  for (const edit of edits) {
    let run = runs.at(-1);
    if (!run || edit.start >= run.end) {
      const start = edit.start === 0 ? 0 : text.lastIndexOf("\n", edit.start - 1) + 1;
      if (run?.end !== start) runs.push({ start, end: start, edits: [] });
      run = runs[runs.length - 1];
    }
    run.edits.push(edit);
    if (edit.end >= run.end) run.end = text.indexOf("\n", edit.end) + 1 || text.length;
  }
  return runs;
}

function* rowsOf(text: string, edits: readonly Edit[]): Generator<Row> {
  let at = 0;
  for (const run of touchedLines(text, edits)) {
    for (const line of linesOf(text.slice(at, run.start))) yield [" ", line];
    const [before, after] = [text.slice(run.start, run.end), applied(text, run.edits, run)].map(linesOf);
    const parts = diffArrays(before, after, { maxEditLength: MAX_COMPARED }) ?? [
      { removed: true, added: false, value: before },
      { removed: false, added: true, value: after },
    ];
    for (const { removed, added, value } of parts)
      for (const line of value) yield [removed ? "-" : added ? "+" : " ", line];
    at = run.end;
  }
  for (const line of linesOf(text.slice(at))) yield [" ", line];
}

/** The rows of each hunk, from `start` up to `end`. */
function hunksOf(rows: readonly Row[]): Span[] {
  const hunks: Span[] = [];
  for (const [index, [sign]] of rows.entries()) {
    if (sign === " ") continue;
    const start = Math.max(0, index - CONTEXT);
    if (!(start <= (hunks.at(-1)?.end ?? -1))) hunks.push({ start, end: start });
    hunks[hunks.length - 1].end = Math.min(rows.length, index + 1 + CONTEXT);
  }
  return hunks;
}

/** An odd name is quoted as in C, and one with a blank ends in a tab. */
function headerName(path: string): string {
  if (printable(path) === path && !/["\\\udc80-\udcff]/u.test(path)) return path.includes(" ") ? `${path}\t` : path;
  const bytes = Buffer.from(systemPath(path)).toString("latin1");
  return `"${bytes.replace(/[^ !#-[\]-~]/g, (byte) => `\\${byte.charCodeAt(0).toString(8).padStart(3, "0")}`)}"`;
}

/** `show` makes a line, with its end, fit for the output. */
export function unifiedDiff(
  path: string,
  text: string,
  edits: readonly Edit[],
  paint: Paint,
  show: (line: string) => string,
): string {
  const rows = [...rowsOf(text, edits)];
  let diff = `${paint("bold", `--- ${headerName(`a/${path}`)}`)}\n${paint("bold", `+++ ${headerName(`b/${path}`)}`)}\n`;
  let added = 0;
  let removed = 0;
  for (const { start, end } of hunksOf(rows)) {
    const hunk = rows.slice(start, end);
    const [minus, plus] = ["-", "+"].map((wanted) => hunk.filter(([sign]) => sign === wanted).length);
    const range = (before: number, count: number): string => `${before + Math.sign(count)},${count}`;
    const ranges = `-${range(start - added, hunk.length - plus)} +${range(start - removed, hunk.length - minus)}`;
    diff += `${paint("type", `@@ ${ranges} @@`)}\n`;
    for (const [sign, line] of hunk) {
      const shown = sign + show(line).replace(/\n$/, "");
      diff += `${sign === " " ? shown : paint(sign === "+" ? "added" : "removed", shown)}\n`;
      if (!line.endsWith("\n")) diff += "\\ No newline at end of file\n";
    }
    added += plus;
    removed += minus;
  }
  return diff;
}
