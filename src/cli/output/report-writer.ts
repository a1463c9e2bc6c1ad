// Writes the reports of a run in their order, with what stands between them.

import type { FileResult } from "../../batch/job.ts";
import type { FileCommandName } from "../call/flags.ts";
import { isJson, type Request } from "../call/request.ts";
import { shownName } from "../run/command.ts";
import { failureReport, type Report } from "../run/report.ts";
import { standardError, standardOutput } from "./output.ts";
import type { ProgressBar, Tally } from "./progress.ts";
import { printable } from "./terminal-text.ts";

/** How the reports of several files are told apart in text, where their lines do not name the file. */
const HEADINGS: Partial<Record<FileCommandName, (file: string) => string>> = {
  parse: (file) => `==> ${file} <==\n`,
  print: (file) => `/* ${file.replaceAll("*/", "* /")} */\n`,
  preprocess: (file) => `# 1 ${JSON.stringify(file)}\n`,
};

/** Small reports are gathered up to this size, while more are at hand: a write costs as much as a small file's parse. */
const MAX_GATHERED = 256 * 1024;
const MAX_PIECES = 64;
const MAX_WAIT_MILLISECONDS = 50;

export class ReportWriter {
  private readonly request: Request;
  private readonly tally: Tally;
  private readonly inArray: boolean;
  private readonly heading: ((file: string) => string) | undefined;
  private bar: ProgressBar | undefined;
  private gathered = "";
  private writtenAt = 0;

  constructor(request: Request, single: boolean, tally: Tally) {
    this.request = request;
    this.tally = tally;
    this.inArray = request.format === "json" && !single;
    this.heading = request.format === "text" && !single ? HEADINGS[request.command] : undefined;
  }

  async writeAll(results: AsyncIterable<FileResult<Report>>): Promise<void> {
    const { request, tally } = this;
    const showsProgress =
      tally.total > 1 && !request.flags.quiet && process.env.TERM !== "dumb" && standardError.isTerminal;
    if (showsProgress) this.bar = new (await import("./progress.ts")).ProgressBar(tally);
    const whole = await documentFor(request);
    if (this.inArray) await standardOutput.write(["[\n"]);
    for await (const result of results) {
      const { errorCount, output, messages, outcome } = result.ok ? result.value : failureReport(result, request);
      tally.errors += errorCount;
      if (errorCount > 0) tally.filesWithErrors++;
      if (outcome && tally.found) {
        tally.found.count += outcome.matches;
        tally.found.files += Math.sign(outcome.matches);
        tally.found.skipped += outcome.skipped ?? 0;
        tally.errors += outcome.errors ?? 0;
      }
      const before = this.heading && result.ok ? this.heading(printable(shownName(result.file))) : "";
      const after = !isJson(request.format) ? "" : this.inArray && tally.done < tally.total ? ",\n" : "\n";
      if (whole) whole.add(output);
      else if (Array.isArray(output) && output.length <= MAX_PIECES) this.gathered += before + output.join("") + after;
      else await this.flush(between(before, output, after));
      if (messages || this.isDue()) await this.flush(undefined, messages);
      if (standardOutput.closed && !request.flags.write) break;
    }
    await this.flush(whole?.lines());
    this.bar?.finish(!standardOutput.closed);
    if (this.inArray) await standardOutput.write(["]\n"]);
  }

  get hasShownSummary(): boolean {
    return this.bar !== undefined;
  }

  private isDue(): boolean {
    return (
      this.gathered.length > MAX_GATHERED ||
      (this.gathered !== "" && performance.now() - this.writtenAt > MAX_WAIT_MILLISECONDS)
    );
  }

  /** Writes what was gathered, and then the rest. */
  async flush(pieces?: Iterable<string>, messages = ""): Promise<void> {
    const { gathered } = this;
    if (!gathered && !pieces && !messages) return;
    this.gathered = "";
    this.writtenAt = performance.now();
    const write = async () => {
      await standardOutput.write(between(gathered, pieces ?? [], ""));
      await standardError.write([messages]);
    };
    await (this.bar ? this.bar.aside(write) : write());
  }
}

/** The output of a format that is one document, whatever the number of files. */
interface Document {
  add(output: Iterable<string>): void;
  lines(): Iterable<string>;
}

async function documentFor({ format, rules }: Request): Promise<Document | undefined> {
  if (format === "sarif") return new (await import("./sarif.ts")).SarifLog(rules);
  return format === "ctags" ? new (await import("./tags-file.ts")).TagsFile() : undefined;
}

function* between(before: string, pieces: Iterable<string>, after: string): Generator<string> {
  yield before;
  yield* pieces;
  yield after;
}
