// Runs a job over a list of files: on this thread if it is small, otherwise on workers.
import { type FileResult, handleFile, type Job, nextTurn } from "./job.ts";
import type { Progress, RunOptions } from "./options.ts";
import { tryStat } from "./read-source.ts";

/** Below this, starting workers takes longer than the work. */
const SMALL_JOB = { files: 200, bytes: 2 * 1024 * 1024 };
const LONG_JOB_BYTES = 256 * 1024;

/** What a file counts for when it is preprocessed, since its headers are most of the work. */
export const PREPROCESSED_BYTES = 256 * 1024;

/** `extraBytes` is added to each file's size in judging whether the job is small. */
export async function* runJob<Data, Value>(
  files: readonly string[],
  job: Job<Data, Value>,
  options: RunOptions,
  extraBytes: number,
): AsyncGenerator<FileResult<Value>> {
  const progress: Progress = { done: 0, failed: 0, total: files.length, bytes: 0 };
  options.onProgress?.({ ...progress });
  const wantsWorkers = options.jobs !== undefined || options.timeout !== undefined || !isSmall(files, extraBytes);
  const results =
    wantsWorkers && files.length > 0
      ? (await import("./pool.ts")).runOnWorkers(files, job, options)
      : runOnThisThread(files, job, options.signal);
  for await (const result of results) {
    progress.done++;
    progress.bytes += result.bytes;
    if (!result.ok) progress.failed++;
    options.onProgress?.({ ...progress });
    yield result;
  }
}

async function* runOnThisThread<Data, Value>(
  files: readonly string[],
  job: Job<Data, Value>,
  signal: AbortSignal | undefined,
): AsyncGenerator<FileResult<Value>> {
  const handler = await job.prepare(job.data);
  if (totalSize(files, 0) > LONG_JOB_BYTES) job.onStarted?.();
  for (const file of files) {
    signal?.throwIfAborted();
    yield await unlessAborted(handleFile(file, handler, job.standardInput), signal);
    await job.onPause?.();
    await nextTurn();
  }
}

function unlessAborted<Value>(work: Promise<Value>, signal: AbortSignal | undefined): Promise<Value> {
  if (!signal) return work;
  return new Promise((resolve, reject) => {
    const abort = () => reject(signal.reason);
    if (signal.aborted) return abort();
    signal.addEventListener("abort", abort);
    work.then(resolve, reject).finally(() => signal.removeEventListener("abort", abort));
  });
}

function isSmall(files: readonly string[], extraBytes: number): boolean {
  if (files.length <= 1) return true;
  if (files.length > SMALL_JOB.files) return false;
  return totalSize(files, extraBytes) <= SMALL_JOB.bytes;
}

function totalSize(files: readonly string[], extraBytes: number): number {
  return files.reduce((sum, file) => sum + (tryStat(file)?.size ?? 0) + extraBytes, 0);
}
