// Runs a command on every file that the call names, and writes the reports in their order.

import type { Job } from "../../batch/job.ts";
import type { RunOptions } from "../../batch/options.ts";
import { PREPROCESSED_BYTES, runJob } from "../../batch/run.ts";
import { type Call, UsageError } from "../call/call.ts";
import { listFiles, readNamed } from "../call/file-list.ts";
import { FLAGS, type FlagValues } from "../call/flags.ts";
import { type FileCommandName, type Request, readSettings } from "../call/request.ts";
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
  const databasePath = flags["compile-commands"];
  const database = databasePath
    ? new (await import("../compiler/compile-commands.ts")).CompileCommands(databasePath)
    : undefined;
  const { files, single, complaints } = await listFiles(paths, flags, database?.files);
  await standardError.write(complaints.map((text) => `ambic: ${printable(text)}\n`));

  const preprocess = wantsPreprocessing(command, flags)
    ? (await import("../compiler/preprocess-plan.ts")).planPreprocessing(call, files, database)
    : undefined;
  const request: Request = { ...settings, command, selector, preprocess, toTerminal: standardOutput.isTerminal };
  const tally: Tally = { done: 0, failed: 0, total: files.length, bytes: 0, errors: 0, filesWithErrors: 0 };
  const writer = new ReportWriter(request, single, tally);
  const job: Job<Request, Report> = {
    data: request,
    standardInput: files.includes("-") ? await readNamed("-") : undefined,
    prepare: prepareReports,
    worker: new URL("./ambic.cjs", import.meta.url),
    mayShareThread: true,
    onStarted: tuneEngine,
    onPause: () => writer.flush(),
  };
  const onProgress = (progress: object) => Object.assign(tally, progress);
  const results = runJob(files, job, { ...options, onProgress }, preprocess ? PREPROCESSED_BYTES : 0);
  await writer.writeAll(results);
  if (tally.failed > 0 || (complaints.length > 0 && files.length === 0)) return ExitStatus.Trouble;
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
