import { LineIndex } from "../ast/lines.ts";
import type { LineDirective } from "../ast/nodes.ts";
import { LineMarkers } from "../ast/origins.ts";
import type { ParseError } from "../ast/results.ts";
import { formatMessage, type Problem } from "./messages.ts";

/** Gives problems their words and lines. A text with no error never pays for its line table. */
export class ErrorLocator {
  private readonly source: string;
  private readonly lineDirectives: () => readonly LineDirective[];
  private tables: { lines: LineIndex; markers: LineMarkers } | undefined = undefined;

  constructor(source: string, lineDirectives: () => readonly LineDirective[]) {
    this.source = source;
    this.lineDirectives = lineDirectives;
  }

  locate(problem: Problem): ParseError {
    if (this.tables === undefined) {
      const lines = new LineIndex(this.source);
      this.tables = { lines, markers: new LineMarkers(this.lineDirectives(), lines) };
    }
    const { code, start, end } = problem;
    const { line, column } = this.tables.lines.position(start);
    const error: ParseError = { code, message: formatMessage(problem), start, end, line, column };
    if (code === "unexpected-token") {
      error.expected = problem.subject;
      error.found = problem.found;
    }
    const origin = this.tables.markers.origin(start);
    if (origin !== null) error.origin = origin;
    return error;
  }
}
