// Runs a command on every file that the call names, and writes the reports in their order.

import type { Job } from "../../batch/job.ts";
import type { RunOptions } from "../../batch/options.ts";
import { PREPROCESSED_BYTES, runJob } from "../../batch/run.ts";
import { type Call, UsageError } from "../call/call.ts";
import { listFiles, readNamed } from "../call/file-list.ts";
import { type FileCommandName, FLAGS, type FlagValues, takesPattern } from "../call/flags.ts";
import { type Request, readSettings } from "../call/request.ts";
import { ExitStatus } from "../exit-status.ts";
import { standardError, standardOutput } from "../output/output.ts";
import type { Tally } from "../output/progress.ts";
import { ReportWriter } from "../output/report-writer.ts";
import { printable } from "../output/terminal-text.ts";
import { tuneEngine } from "./engine.ts";
import { prepareReports, type Report } from "./report.ts";

export async function runOnFiles(command: FileCommandName, call: Call): Promise<ExitStatus> {
  const { flags } = call;
  const settings = readSettings(call);
  const options = readRunOptions(flags);
  const paths = [...call.operands];
  const selector = command === "query" ? (await import("../commands/query.ts")).checkedSelector(paths.shift()) : "";
  const patterns = takesPattern(command)
    ? await (await import("../call/pattern-flags.ts")).takePatterns(command, paths, settings)
    : [];
  const scanning = command === "scan" ? await import("../call/rule-flags.ts") : undefined;
  const { rules, rulesRoot } = scanning?.readRules(paths, settings) ?? { rules: [], rulesRoot: "" };
  if (scanning && flags.test) return scanning.testRules(rules, settings);
  if (flags.root) (await import("./root.ts")).rootOf(".", paths, flags);
  const databasePath = flags["compile-commands"];
  const build = databasePath ? (await import("../compiler/compile-commands.ts")).openDatabase(databasePath) : undefined;
  const { files: listed, single, complaints, outside } = await listFiles(paths, flags, build?.files);
  const rewriting = command === "rewrite" || flags.write || flags.diff ? await import("./rewriting.ts") : undefined;
  const files = rewriting?.eachFileOnce(listed, !!flags.write) ?? listed;
  await standardError.write(complaints.map((text) => `ambic: ${printable(text)}\n`));

  const preprocess = wantsPreprocessing(command, flags)
    ? (await import("../compiler/preprocess-plan.ts")).planPreprocessing(call, settings.targets, files, build?.database)
    : undefined;
  const request: Request = {
    ...settings,
    command,
    paths,
    rules,
    rulesRoot,
    selector,
    patterns,
    preprocess,
    toTerminal: standardOutput.isTerminal,
  };
  const tally: Tally = { done: 0, failed: 0, total: files.length, bytes: 0, errors: 0, filesWithErrors: 0 };
  const writer = new ReportWriter(request, single, tally);
  const job: Job<Request, Report> = {
    data: request,
    standardInput: files.includes("-") ? await readNamed("-") : undefined,
    prepare: prepareReports,
    worker: new URL("./ambic-worker.cjs", import.meta.url),
    mayShareThread: true,
    onStarted: tuneEngine,
    onPause: () => writer.flush(),
  };
  const onProgress = (progress: object) => Object.assign(tally, progress);
  const results = runJob(files, job, { ...options, onProgress }, preprocess ? PREPROCESSED_BYTES : 0);
  const noun = rewriting ? "change" : scanning ? "finding" : "match";
  if (takesPattern(command) || scanning) tally.found = { noun, count: 0, files: 0, skipped: 0, unwritten: 0 };
  await (rewriting ? rewriting.finishRewrite(results, request, writer, tally, outside) : writer.writeAll(results));
  const { failed, found } = tally;
  if (failed > 0 || found?.unwritten || (complaints.length > 0 && files.length === 0)) return ExitStatus.Trouble;
  if (command === "rewrite") return found?.skipped ? ExitStatus.MatchesLeft : ExitStatus.Clean;
  if (command === "search" && found) return found.count > 0 ? ExitStatus.Clean : ExitStatus.NoMatch;
  return tally.errors > 0 ? ExitStatus.SourceErrors : ExitStatus.Clean;
}

function wantsPreprocessing(command: FileCommandName, flags: FlagValues): boolean {
  // -D and -U also mean something to the parser alone.
  const implies = (name: keyof FlagValues) =>
    FLAGS[name].group === "preprocess" && name !== "define" && name !== "undefine";
  return command === "preprocess" || !!flags.preprocess || (Object.keys(flags) as (keyof FlagValues)[]).some(implies);
}

function readRunOptions({ jobs, timeout }: FlagValues): RunOptions {
  if (jobs && !/^[1-9]\d{0,2}$/.test(jobs)) throw new UsageError(`--jobs takes a number from 1 to 999, not '${jobs}'`);
  if (timeout && !(Number(timeout) > 0)) throw new UsageError(`--timeout takes a number of seconds, not '${timeout}'`);
  return {
    ordered: true,
    jobs: jobs ? Number(jobs) : undefined,
    timeout: timeout ? Math.ceil(Number(timeout) * 1000) : undefined,
  };
}
