// Runs a command on every file that the call names, and writes the reports in their order.
import type { FileResult, Job } from "../batch/job.ts";
import type { RunOptions } from "../batch/options.ts";
import { PREPROCESSED_BYTES, runJob } from "../batch/run.ts";
import { type Call, UsageError } from "./call.ts";
import { ExitStatus } from "./exit-status.ts";
import { listFiles, readNamed } from "./file-list.ts";
import { FLAGS, type FlagValues } from "./flags.ts";
import { standardError, standardOutput } from "./output.ts";
import type { Tally } from "./progress.ts";
import { failureReport, prepareReports, type Report, shownName } from "./report.ts";
import { type FileCommandName, type Request, readSettings } from "./request.ts";
import { printable } from "./terminal-text.ts";

/** How the reports of several files are told apart in text, where their lines do not name the file. */
const HEADINGS: Partial<Record<FileCommandName, (file: string) => string>> = {
  parse: (file) => `==> ${file} <==\n`,
  print: (file) => `/* ${file.replaceAll("*/", "* /")} */\n`,
  preprocess: (file) => `# 1 ${JSON.stringify(file)}\n`,
};

export async function runOnFiles(command: FileCommandName, call: Call): Promise<ExitStatus> {
  const { flags } = call;
  const settings = readSettings(call);
  const options = readRunOptions(flags);
  const paths = [...call.operands];
  const selector = command === "query" ? (await import("./commands/query.ts")).checkedSelector(paths.shift()) : "";
  const databasePath = flags["compile-commands"];
  const database = databasePath ? new (await import("./compile-commands.ts")).CompileCommands(databasePath) : undefined;
  const { files, single, complaints } = await listFiles(paths, flags, database?.files);
  await standardError.write(complaints.map((text) => `ambic: ${printable(text)}\n`));

  const preprocess = wantsPreprocessing(command, flags)
    ? (await import("./preprocess-plan.ts")).planPreprocessing(call, files, database)
    : undefined;
  const job: Job<Request, Report> = {
    data: { ...settings, command, selector, preprocess, toTerminal: standardOutput.isTerminal },
    standardInput: files.includes("-") ? await readNamed("-") : undefined,
    prepare: prepareReports,
    worker: new URL("./worker.cjs", import.meta.url),
  };

  const tally: Tally = { done: 0, failed: 0, total: files.length, bytes: 0, errors: 0, filesWithErrors: 0 };
  const onProgress = (progress: object) => Object.assign(tally, progress);
  const results = runJob(files, job, { ...options, onProgress }, preprocess ? PREPROCESSED_BYTES : 0);
  await writeReports(results, job.data, single, tally);
  if (tally.failed > 0 || (complaints.length > 0 && files.length === 0)) return ExitStatus.Trouble;
  return tally.errors > 0 ? ExitStatus.SourceErrors : ExitStatus.Clean;
}

async function writeReports(
  results: AsyncIterable<FileResult<Report>>,
  request: Request,
  single: boolean,
  tally: Tally,
): Promise<void> {
  const showsProgress =
    tally.total > 1 && !request.flags.quiet && process.env.TERM !== "dumb" && standardError.isTerminal;
  const bar = showsProgress ? new (await import("./progress.ts")).ProgressBar(tally) : undefined;
  const inArray = request.format === "json" && !single;
  const heading = request.format === "text" && !single ? HEADINGS[request.command] : undefined;

  if (inArray) await standardOutput.write(["[\n"]);
  for await (const result of results) {
    const { errorCount, output, messages } = result.ok ? result.value : failureReport(result, request);
    tally.errors += errorCount;
    if (errorCount > 0) tally.filesWithErrors++;
    const before = heading && result.ok ? heading(printable(shownName(result.file))) : "";
    const after = request.format === "text" ? "" : inArray && tally.done < tally.total ? ",\n" : "\n";
    const write = async () => {
      await standardOutput.write(between(before, output, after));
      await standardError.write([messages]);
    };
    const isSilent = !before && !after && !messages && Array.isArray(output) && output.length === 0;
    if (!isSilent) await (bar ? bar.aside(write) : write());
    if (standardOutput.closed) break;
  }
  bar?.finish(!standardOutput.closed);
  if (inArray) await standardOutput.write(["]\n"]);
}

function* between(before: string, pieces: Iterable<string>, after: string): Generator<string> {
  yield before;
  yield* pieces;
  yield after;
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
