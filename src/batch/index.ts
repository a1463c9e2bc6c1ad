// `ambic/batch`: many files on all cores. Trees are too costly to send between threads, so the work goes to them.
import { pathToFileURL } from "node:url";
import { BOOLEAN, checkOptions, type OptionRule, PARSE_OPTION_RULES, type ParseOptions } from "../parser/options.ts";
import { type PreprocessOptions, preprocessRules } from "../preprocess/setup/options.ts";
import { type FindOptions, findFiles } from "./find-files.ts";
import type { FileResult, Job } from "./job.ts";
import type { RunOptions } from "./options.ts";
import { PREPROCESSED_BYTES, runJob } from "./run.ts";
import { prepareTaskHere, type TaskSetup } from "./task.ts";

export type { Failure, FileResult } from "./job.ts";
export type { Progress } from "./options.ts";
export type { TaskContext } from "./task.ts";

export interface BatchOptions extends FindOptions, RunOptions {
  /** A module whose default export takes a parse result and a `TaskContext`. A path starts from the working folder. */
  task: string | URL;
  /** Copied to each thread, for the task. */
  data?: unknown;
  parse?: ParseOptions;
  /** Preprocesses each file first. The task then gets the result of `preprocessAndParse`. A thread lexes a header once. */
  preprocess?: Omit<PreprocessOptions, "filename" | "reader" | "cache">;
}

const MAX_JOBS = 999;

function isPaths(value: unknown): value is string[] {
  return Array.isArray(value) && value.every((path) => typeof path === "string" && path !== "");
}

const OBJECT: OptionRule = ["an object", (value) => typeof value === "object" && value !== null];

const RULES: Record<keyof BatchOptions, OptionRule> = {
  task: ["the path or URL of a module", (value) => (typeof value === "string" && value !== "") || value instanceof URL],
  data: ["any value", () => true],
  parse: OBJECT,
  preprocess: OBJECT,
  exclude: ["an array of globs", isPaths],
  gitignore: BOOLEAN,
  jobs: [
    `an integer from 1 to ${MAX_JOBS}`,
    (value) => Number.isInteger(value) && Number(value) >= 1 && Number(value) <= MAX_JOBS,
  ],
  ordered: BOOLEAN,
  timeout: ["a positive number of milliseconds", (value) => typeof value === "number" && value > 0],
  signal: ["an AbortSignal", (value) => value instanceof AbortSignal],
  onProgress: ["a function", (value) => typeof value === "function"],
};

/**
 * Parses files, folders and globs, runs a task on each result, and yields what it returns.
 * A file that cannot be read or finished yields its failure, and the others go on.
 */
export function parseFiles<Value = unknown>(
  inputs: string | readonly string[],
  options: BatchOptions,
): AsyncGenerator<FileResult<Value>, void> {
  const paths = typeof inputs === "string" ? [inputs] : inputs;
  if (!isPaths(paths)) throw new TypeError("inputs must be a path or a glob, or an array of them");
  checkOptions(options, RULES);
  return run([...paths], readSetup(options), { ...options }) as AsyncGenerator<FileResult<Value>, void>;
}

function readSetup({ task, data, parse, preprocess }: BatchOptions): TaskSetup {
  if (task === undefined) throw new TypeError(`option "task" must be ${RULES.task[0]}`);
  if (parse) checkOptions(parse, PARSE_OPTION_RULES);
  if (preprocess) {
    const { filename: _, reader: __, cache: ___, ...rules } = preprocessRules();
    checkOptions(preprocess, rules);
    if (parse?.comments !== undefined) throw new TypeError('option "comments" does not go with "preprocess"');
  }
  const url = task instanceof URL || /^(file|data):/.test(task) ? String(task) : pathToFileURL(task).href;
  try {
    return structuredClone({ url, data, parse, preprocess });
  } catch (cause) {
    throw new TypeError('option "data" must be a value that structuredClone can copy', { cause });
  }
}

async function* run(
  paths: string[],
  setup: TaskSetup,
  options: BatchOptions,
): AsyncGenerator<FileResult<unknown>, void> {
  options.signal?.throwIfAborted();
  const { files } = await findFiles(paths, options);
  const job: Job<TaskSetup, unknown> = {
    data: setup,
    prepare: prepareTaskHere,
    worker: new URL("./batch-worker.js", import.meta.url),
  };
  yield* runJob(files, job, options, setup.preprocess ? PREPROCESSED_BYTES : 0);
}
