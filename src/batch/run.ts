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
  const bytes = totalSize(files, extraBytes);
  const isSmall = files.length <= 1 || (files.length <= SMALL_JOB.files && bytes <= SMALL_JOB.bytes);
  const wantsWorkers = options.jobs !== undefined || options.timeout !== undefined || !isSmall;
  const results =
    wantsWorkers && files.length > 0
      ? (await import("./pool.ts")).runOnWorkers(files, job, bytes, options)
      : runOnThisThread(files, job, bytes - files.length * extraBytes, options.signal);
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
  bytes: number,
  signal: AbortSignal | undefined,
): AsyncGenerator<FileResult<Value>> {
  const handler = await job.prepare(job.data);
  if (bytes > LONG_JOB_BYTES) job.onStarted?.();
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

/** Of more files than a small job has, it is judged from a sample. */
function totalSize(files: readonly string[], extraBytes: number): number {
  const step = Math.ceil(files.length / SMALL_JOB.files);
  let bytes = 0;
  for (let at = 0; at < files.length; at += step) bytes += (tryStat(files[at])?.size ?? 0) + extraBytes;
  return bytes * step;
}
