// Parses a file and hands the result to the user's task module.
import { resolve } from "node:path";
import { parse } from "../parser/index.ts";
import type { ParseOptions } from "../parser/options.ts";
import type { PreprocessOptions } from "../preprocess/setup/options.ts";
import type { Handler } from "./job.ts";

export interface TaskSetup {
  url: string;
  data: unknown;
  parse: ParseOptions | undefined;
  preprocess: PreprocessOptions | undefined;
}

/** A task's second argument. */
export interface TaskContext<Data = unknown> {
  file: string;
  /** This thread's copy of the `data` option. */
  data: Data;
}

type Task = (result: unknown, context: TaskContext) => unknown;

export async function prepareTask(setup: TaskSetup): Promise<Handler<unknown>> {
  const { default: task } = await import(/* @vite-ignore */ /* webpackIgnore: true */ setup.url);
  if (typeof task !== "function") throw new TypeError(`the task ${setup.url} must export a function as its default`);
  const read = await reader(setup);
  return (bytes, file) => (task as Task)(read(bytes, file), { file, data: setup.data });
}

/** For a small job. The task meets the same rules as in a worker, so that it does not break when the job grows. */
export async function prepareTaskHere(setup: TaskSetup): Promise<Handler<unknown>> {
  const handler = await prepareTask(setup);
  return async (bytes, file) => structuredClone(await withoutExit(() => handler(bytes, file)));
}

async function reader({
  parse: options,
  preprocess,
}: TaskSetup): Promise<(bytes: Uint8Array, file: string) => unknown> {
  if (!preprocess) return (bytes) => parse(bytes, options);
  const { HeaderCache, preprocessAndParse } = await import("../preprocess/node.ts");
  const cache = new HeaderCache();
  return (bytes, file) => {
    const filename = preprocess.directory === undefined ? file : resolve(file);
    return preprocessAndParse(bytes, { ...options, ...preprocess, filename, cache });
  };
}

/** A task's `process.exit()` must cost its file, not the program that started the batch. */
function withoutExit<Value>(run: () => Value): Value {
  const { exit } = process;
  process.exit = (code) => {
    throw new Error(`the task called process.exit(${code ?? ""})`);
  };
  try {
    return run();
  } finally {
    process.exit = exit;
  }
}
