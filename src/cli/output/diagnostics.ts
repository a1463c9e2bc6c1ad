// Errors as a compiler shows them: the place, the message, the source line and a caret.
import { LineIndex } from "../../ast/lines.ts";
import type { Origin, ParseError } from "../../ast/results.ts";
import type { PreprocessError } from "../../preprocess/output/results.ts";
import { displayWidth, type Paint, printable } from "./terminal-text.ts";

/** A longer line is cut to this many characters around the caret. */
const MAX_LINE = 160;
const MAX_NOTES = 6;
const TAB_STOP = 8;
const ELLIPSIS = "...";

/** An error or a warning, from the parser or the preprocessor. */
type Problem = ParseError & Partial<PreprocessError>;

/** What is wrong with a file, and the texts to quote in saying so. */
export interface Problems {
  errors: Problem[];
  source: string;
  /** The rest comes from the preprocessor. */
  warnings?: Problem[];
  missing?: unknown[];
  sources?: Map<string, string>;
}

export function placeOf({ file, line, column }: Origin): string {
  return `${printable(file)}:${line}:${column}`;
}

export function describeProblems(
  file: string,
  { errors, warnings = [], source, sources }: Problems,
  paint: Paint,
): string[] {
  const byPath = new Map<string | undefined, Diagnostics>();
  const describe = (severity: "error" | "warning") => (problem: Problem) => {
    const { path } = problem;
    const text = path === undefined ? source : (sources?.get(path) ?? "");
    const diagnostics = byPath.get(path) ?? new Diagnostics(file, text, paint);
    byPath.set(path, diagnostics);
    return diagnostics.format(problem, severity);
  };
  return [...warnings.map(describe("warning")), ...errors.map(describe("error"))];
}

/** Shows the errors of one text. */
class Diagnostics {
  private readonly file: string;
  private readonly source: string;
  private readonly paint: Paint;
  private lines: LineIndex | undefined;

  constructor(file: string, source: string, paint: Paint) {
    this.file = file;
    this.source = source;
    this.paint = paint;
  }

  format(error: Problem, severity: "error" | "warning"): string {
    const { paint } = this;
    const place = error.origin ?? { file: this.file, line: error.line, column: error.column };
    const head = `${paint("bold", `${placeOf(place)}:`)} ${paint(severity, `${severity}:`)} ${printable(error.message)}\n`;
    const notes = (error.macros ?? [])
      .slice(0, MAX_NOTES)
      .map((macro) => `${paint("bold", `${placeOf(macro)}:`)} note: in the expansion of '${printable(macro.name)}'\n`);
    return head + this.excerpt(error, place.line) + notes.join("");
  }

  private excerpt({ line, column, start, end }: ParseError, label: number): string {
    this.lines ??= new LineIndex(this.source);
    const lineStart = this.lines.start(line);
    if (lineStart === undefined || this.source === "") return "";
    let lineEnd = this.lines.start(line + 1) ?? this.source.length;
    while (lineEnd > lineStart && "\r\n".includes(this.source[lineEnd - 1])) lineEnd--;

    const caret = Math.min(lineStart + column - 1, lineEnd);
    const from = this.wholeCharacter(Math.max(lineStart, Math.min(caret - MAX_LINE / 2, lineEnd - MAX_LINE)));
    const to = this.wholeCharacter(Math.min(lineEnd, from + MAX_LINE));
    const shownUpTo = (offset: number) =>
      expandTabs((from > lineStart ? ELLIPSIS : "") + this.source.slice(from, offset));
    const indent = displayWidth(shownUpTo(caret));
    const width = displayWidth(shownUpTo(Math.min(caret + end - start, to))) - indent;

    const gutter = String(label).padStart(5);
    const marks = this.paint("caret", "^".padEnd(width, "~"));
    return (
      `${gutter} | ${shownUpTo(to)}${to < lineEnd ? ELLIPSIS : ""}\n` +
      `${" ".repeat(gutter.length)} | ${" ".repeat(indent)}${marks}\n`
    );
  }

  /** Steps back from between the halves of a surrogate pair. */
  private wholeCharacter(offset: number): number {
    return (this.source.charCodeAt(offset) & 0xfc00) === 0xdc00 && offset > 0 ? offset - 1 : offset;
  }
}

function expandTabs(text: string): string {
  return text
    .split("\t")
    .map(printable)
    .reduce((done, part) => done + " ".repeat(TAB_STOP - (displayWidth(done) % TAB_STOP)) + part);
}

/** `list.c:4:9: unsearched: it has a syntax error` */
export function remarkLine(origin: Origin, label: string, reason: string, paint: Paint): string {
  return `${paint("bold", `${placeOf(origin)}:`)} ${paint("warning", `${label}:`)} ${printable(reason)}\n`;
}
