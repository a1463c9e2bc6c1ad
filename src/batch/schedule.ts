// Deals files out to the pool, no faster than the consumer takes the results.
import { availableParallelism } from "node:os";
import type { FileResult, Job } from "./job.ts";
import type { RunOptions } from "./options.ts";
import { Pool } from "./pool.ts";

const MAX_SLICE = 64;
/** How far each worker may run ahead of the consumer: it starts low, and grows by one with each result taken. */
const FILES_AHEAD = { first: 4, most: 512 };
const BYTES_AHEAD = 16 * 1024 * 1024;

export async function* runOnWorkers<Data, Value>(
  files: readonly string[],
  job: Job<Data, Value>,
  { jobs = availableParallelism(), timeout, ordered, signal }: RunOptions,
): AsyncGenerator<FileResult<Value>> {
  const workers = Math.min(jobs, files.length);
  const pool = await Pool.start(job, workers, timeout);
  /** Results not yet taken, by the index of their file, in the order they came. */
  const finished = new Map<number, FileResult<Value>>();
  /** Indices that a worker was given and did not reach, lowest first. */
  let handedBack: number[] = [];
  let untouched = 0;
  let taken = 0;
  let bytesAhead = 0;
  let busy = 0;
  let closing: Promise<void> | undefined;
  let fatal: { error: unknown } | undefined;
  let wake = () => {};

  function nextResultIndex(): number | undefined {
    if (ordered) return finished.has(taken) ? taken : undefined;
    return finished.keys().next().value;
  }

  function nextSlice(): number[] {
    // The limit in bytes gives way where the consumer would otherwise wait for ever.
    if (bytesAhead > BYTES_AHEAD * workers && (busy > 0 || nextResultIndex() !== undefined)) return [];
    const window = Math.min(FILES_AHEAD.first * workers + taken, FILES_AHEAD.most * workers);
    const left = handedBack.length + files.length - untouched;
    const size = Math.min(MAX_SLICE, Math.ceil(Math.min(left, window) / (2 * workers)));
    const slice = handedBack.splice(0, size);
    while (slice.length < size && untouched < Math.min(files.length, taken + window)) slice.push(untouched++);
    return slice;
  }

  async function runSlice(slice: number[]): Promise<void> {
    busy++;
    let count = 0;
    try {
      await pool.run(
        slice.map((index) => files[index]),
        (result) => {
          finished.set(slice[count++], result);
          bytesAhead += result.bytes;
          wake();
        },
      );
    } catch (error) {
      fatal ??= { error };
    }
    busy--;
    handedBack = [...handedBack, ...slice.slice(count)].sort((a, b) => a - b);
    deal();
    wake();
  }

  function deal(): void {
    while (busy < workers && !closing && !fatal) {
      const slice = nextSlice();
      if (slice.length === 0) return;
      void runSlice(slice);
    }
  }

  // The workers stop at once on an abort, even while the consumer is busy elsewhere.
  function close(): void {
    closing ??= pool.close();
    wake();
  }

  signal?.addEventListener("abort", close);
  try {
    while (taken < files.length) {
      signal?.throwIfAborted();
      if (fatal) throw fatal.error;
      deal();
      const index = nextResultIndex();
      if (index === undefined) {
        await new Promise<void>((resolve) => {
          wake = resolve;
        });
        continue;
      }
      const result = finished.get(index) as FileResult<Value>;
      finished.delete(index);
      bytesAhead -= result.bytes;
      taken++;
      yield result;
    }
  } finally {
    signal?.removeEventListener("abort", close);
    close();
    await closing;
  }
}
