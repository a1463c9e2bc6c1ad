// What is done to each file, in the same way on the main thread and in a worker.
import { describeSystemError, readBorrowed } from "./read-source.ts";

/** Why a file has no value. */
export interface Failure {
  code: "unreadable" | "task-failed" | "timeout" | "worker-died";
  message: string;
  /** Where the task threw. */
  stack?: string;
}

/** What became of one file. `bytes` is its size, or 0 where that is not known. */
export type FileResult<Value> =
  | { file: string; bytes: number; ok: true; value: Value }
  | { file: string; bytes: number; ok: false; failure: Failure };

/** The bytes are overwritten by those of the next file. */
export type Handler<Value> = (source: Uint8Array, file: string) => Value | Promise<Value>;

/** What a worker gets when it starts. */
export interface JobInput<Data> {
  data: Data;
  /** The content of the file named `-`. */
  standardInput?: Uint8Array;
}

export interface Job<Data, Value> extends JobInput<Data> {
  /** Makes the handler on the main thread. */
  prepare(data: Data): Promise<Handler<Value>>;
  /** The module that does so in a worker, through `serve`. */
  worker: URL;
  /** Whether the handler is safe to run on this thread beside the workers: it is no code of the user. */
  mayShareThread?: boolean;
  /** Called once all threads are at work, unless the job is tiny. */
  onStarted?(): void;
  /** Called, and awaited, where the next result is not there yet. */
  onPause?(): Promise<void>;
}

export function failed(file: string, failure: Failure, bytes = 0): FileResult<never> {
  return { file, bytes, ok: false, failure };
}

export function failureFrom(code: Failure["code"], thrown: unknown): Failure {
  // Anything can be thrown, even an object that has no string form.
  const { message, stack } = Object(thrown);
  if (typeof message !== "string") {
    return { code, message: Object(thrown) === thrown ? "an object that is no Error was thrown" : String(thrown) };
  }
  return typeof stack === "string" ? { code, message, stack } : { code, message };
}

export async function handleFile<Value>(
  file: string,
  handler: Handler<Value>,
  standardInput: Uint8Array | undefined,
): Promise<FileResult<Value>> {
  let source: Uint8Array;
  try {
    source = file === "-" && standardInput ? standardInput : readBorrowed(file);
  } catch (error) {
    return failed(file, { code: "unreadable", message: `cannot read the file: ${describeSystemError(error)}` });
  }
  try {
    return { file, bytes: source.length, ok: true, value: await handler(source, file) };
  } catch (error) {
    return failed(file, failureFrom("task-failed", error), source.length);
  }
}

/** Lets timers, signals and I/O have their turn. */
export function nextTurn(): Promise<void> {
  return new Promise((resolve) => setImmediate(resolve));
}
