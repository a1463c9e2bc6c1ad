// What is written for one file, in any format.

import type { Failure, Handler } from "../../batch/job.ts";
import { type FileCommandName, takesFlag } from "../call/flags.ts";
import { isJson, type Request } from "../call/request.ts";
import { check } from "../commands/check.ts";
import { describeProblems } from "../output/diagnostics.ts";
import { FORMAT_VERSION, jsonPieces } from "../output/json.ts";
import { painter, printable } from "../output/terminal-text.ts";
import { type Findings, type Headers, type Input, type Outcome, shownName } from "./command.ts";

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
  scan: async (request) => (await import("../commands/scan.ts")).scanCommand(request),
  outline: async ({ format }) =>
    format === "ctags"
      ? (await import("../commands/ctags.ts")).ctagsCommand
      : (await import("../commands/outline.ts")).outlineCommand,
  layout: async (request) => (await import("../commands/layout.ts")).layoutCommand(request),
  print: async () => (await import("../commands/print.ts")).printCommand,
  preprocess: async () => (await import("../commands/preprocess.ts")).preprocessCommand,
};

const HEADER_ADVICE = "note: -I adds a folder, --compiler cc the system's folders, and --skip-missing does without\n";

export async function prepareReports(request: Request): Promise<Handler<Report>> {
  const command = await LOADERS[request.command](request);
  const preprocessing = request.preprocess && (await import("./preprocessed.ts"));
  const paint = painter(request.color.output);
  const mayUseHeaders =
    takesFlag(request.command, "no-headers") && !request.flags["no-headers"] && !request.parse.strict;

  function findingsOf(bytes: Uint8Array, path: string, headers?: Headers): Findings {
    const plans = request.preprocess?.get(path) ?? [{}];
    const preprocessors = preprocessing
      ? plans.map((plan) => preprocessing.preprocessorFor(bytes, plan, headers && { findHeader: headers.findHeader }))
      : [];
    return command({
      file: shownName(path),
      bytes,
      request,
      preprocessor: preprocessors.at(0),
      preprocessors,
      paint,
      headers,
    });
  }

  return (bytes, path) => {
    const findings = findingsOf(bytes, path);
    const { errors, missing = [] } = findings.problems;
    const isWanting = preprocessing
      ? missing.length > 0 && (errors.length > 0 || request.command === "layout")
      : findings.wantsHeaders || errors.some(({ code }) => code !== "assembly");
    if (!isWanting || !mayUseHeaders || path === "-") return reportOf(findings, path, request);
    return import("./headers.ts").then(({ headersOf }) => {
      const headers = headersOf(path, bytes, request);
      return reportOf(headers ? findingsOf(bytes, path, headers) : findings, path, request);
    });
  };
}

function reportOf({ problems, record, text, remarks, outcome }: Findings, path: string, request: Request): Report {
  const file = shownName(path);
  const { errors, warnings, missing } = problems;
  const errorCount = errors.length;
  if (isJson(request.format)) {
    const output = jsonPieces({ formatVersion: FORMAT_VERSION, file, ...record(), errors, warnings, missing });
    return { errorCount, output, messages: "", outcome };
  }
  const advice = !request.flags.compiler && errors.some(({ code }) => code === "missing-header") ? [HEADER_ADVICE] : [];
  const shown = (color: boolean) =>
    request.flags.quiet ? [] : [...describeProblems(file, problems, painter(color)), ...advice, ...(remarks?.() ?? [])];
  // Errors are what `check` is asked for. For the other commands they are a remark beside the result.
  if (request.command === "check") return { errorCount, output: shown(request.color.output), messages: "" };
  return { errorCount, output: text(), messages: shown(request.color.messages).join(""), outcome };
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
