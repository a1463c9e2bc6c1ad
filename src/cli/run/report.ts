// What is written for one file, in any format.

import type { Failure, Handler } from "../../batch/job.ts";
import type { FileCommandName, Request } from "../call/request.ts";
import { isJson } from "../call/request.ts";
import { check } from "../commands/check.ts";
import { Diagnostics, type Problem, type Problems } from "../output/diagnostics.ts";
import { FORMAT_VERSION, jsonPieces } from "../output/json.ts";
import { type Paint, painter, printable } from "../output/terminal-text.ts";
import type { Findings, Input, Outcome } from "./command.ts";

export interface Report {
  errorCount: number;
  /** For standard output. JSON comes without its final newline. */
  output: Iterable<string>;
  /** For standard error. */
  messages: string;
  outcome?: Outcome;
}

const LOADERS: Record<FileCommandName, (request: Request) => Promise<(input: Input) => Findings>> = {
  check: async () => check,
  parse: async () => (await import("../commands/parse.ts")).parseCommand,
  query: async (request) => (await import("../commands/query.ts")).queryCommand(request),
  search: async (request) => (await import("../commands/search.ts")).searchCommand(request),
  rewrite: async (request) => (await import("../commands/rewrite.ts")).rewriteCommand(request),
  outline: async ({ format }) =>
    format === "ctags"
      ? (await import("../commands/ctags.ts")).ctagsCommand
      : (await import("../commands/outline.ts")).outlineCommand,
  layout: async (request) => (await import("../commands/layout.ts")).layoutCommand(request),
  print: async () => (await import("../commands/print.ts")).printCommand,
  preprocess: async () => (await import("../commands/preprocess.ts")).preprocessCommand,
};

const HEADER_ADVICE = "note: -I adds a folder, --compiler cc the system's folders, and --skip-missing does without\n";

export function shownName(file: string): string {
  return file === "-" ? "<stdin>" : file;
}

export async function prepareReports(request: Request): Promise<Handler<Report>> {
  const command = await LOADERS[request.command](request);
  const preprocessing = request.preprocess && (await import("./preprocessed.ts"));
  const paint = painter(request.color.output);

  return (bytes, path) => {
    const file = shownName(path);
    const plans = request.preprocess?.get(path) ?? [{}];
    const preprocessors = preprocessing ? plans.map((options) => preprocessing.preprocessorFor(bytes, options)) : [];
    const input = { file, bytes, request, preprocessor: preprocessors.at(0), preprocessors, paint };
    const { problems, record, text, remarks, outcome } = command(input);
    const { errors, warnings, missing } = problems;
    const errorCount = errors.length;
    if (isJson(request.format)) {
      const output = jsonPieces({ formatVersion: FORMAT_VERSION, file, ...record(), errors, warnings, missing });
      return { errorCount, output, messages: "", outcome };
    }
    const advice =
      !request.flags.compiler && errors.some(({ code }) => code === "missing-header") ? [HEADER_ADVICE] : [];
    const shown = (color: boolean) =>
      request.flags.quiet
        ? []
        : [...describeProblems(file, problems, painter(color)), ...advice, ...(remarks?.() ?? [])];
    // Errors are what `check` is asked for. For the other commands they are a remark beside the result.
    if (request.command === "check") return { errorCount, output: shown(request.color.output), messages: "" };
    return { errorCount, output: text(), messages: shown(request.color.messages).join(""), outcome };
  };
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

export function failureReport(
  result: { file: string; failure: { code: Failure["code"] | "unwritten"; message: string } },
  { format, color }: Request,
): Report {
  const file = shownName(result.file);
  const { code, message } = result.failure;
  const paint = painter(color.messages);
  return {
    errorCount: 0,
    output: !isJson(format) ? [] : jsonPieces({ formatVersion: FORMAT_VERSION, file, failure: { code, message } }),
    messages: `${paint("bold", `${printable(file)}:`)} ${paint("error", "error:")} ${printable(message)}\n`,
  };
}
