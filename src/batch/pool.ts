// Worker threads, and what to make of one that hangs or dies.
import type { EventEmitter } from "node:events";
import { MessageChannel, type MessagePort, receiveMessageOnPort } from "node:worker_threads";
import type { Tinypool } from "tinypool";
import { type FileResult, failed, failureFrom, type Job } from "./job.ts";
import type { Slice } from "./serve.ts";

/** Results are collected at this interval and at the end of a slice. Waking for each would take a core's time. */
const POLL_MILLISECONDS = 25;
/** What a worker gets beyond the time limit, to start and to import the task. */
const START_MILLISECONDS = 10_000;
const MAX_FAILED_STARTS = 3;
/** Most trees then die young, and the collector never copies them. */
const YOUNG_GENERATION_MB = 96;

export class Pool<Value> {
  private readonly pool: Tinypool;
  private readonly timeout: number;
  private readonly watched = new WeakSet<object>();
  private failedStarts = 0;

  private constructor(pool: Tinypool, timeout: number) {
    this.pool = pool;
    this.timeout = timeout;
    // A worker that dies between slices has cost no file, and the pool replaces it.
    pool.on("error", () => {});
  }

  static async start<Value>({ worker, data, standardInput }: Job<unknown, Value>, size: number, timeout = Infinity) {
    // Not a static import, which the command's CommonJS build would turn into a `require` of an ES module.
    const { Tinypool } = await import("tinypool");
    const pool = new Tinypool({
      filename: worker.href,
      workerData: { data, standardInput },
      minThreads: size,
      maxThreads: size,
      useAtomics: false,
      resourceLimits: { maxYoungGenerationSizeMb: YOUNG_GENERATION_MB },
      // A worker refuses to start with the flags of `node --input-type=module --eval`, which it would inherit.
      execArgv: process.execArgv.some((flag) => flag.startsWith("--input-type")) ? [] : undefined,
    });
    return new Pool<Value>(pool, timeout);
  }

  /**
   * Delivers the results for some first part of `files`, in order.
   * Rejects only where workers cannot start at all, as when the task's module does not load.
   */
  async run(files: string[], deliver: (result: FileResult<Value>) => void): Promise<void> {
    const { port1: results, port2: port } = new MessageChannel();
    const overdue = new AbortController();
    let deadline = performance.now() + START_MILLISECONDS + this.timeout;
    /** The index of the file being worked on; -1 until the worker has started. */
    let current = -1;

    const collect = () => {
      for (let next = receive<Value>(results, files[current]); next; next = receive(results, files[current])) {
        if (next.message) deliver(next.message);
        current++;
        deadline = performance.now() + this.timeout;
      }
    };
    const poll = setInterval(() => {
      this.watchForExits();
      collect();
      if (performance.now() > deadline) overdue.abort();
    }, POLL_MILLISECONDS);

    try {
      const slice: Slice = { files, port };
      const running = this.pool.run(slice, { transferList: [port], signal: overdue.signal });
      this.watchForExits();
      await running;
      collect();
      this.failedStarts = 0;
    } catch (error) {
      if (!overdue.signal.aborted) collect();
      if (current < 0) {
        if (overdue.signal.aborted) throw new Error("a worker did not load the task within the time limit");
        if (++this.failedStarts >= MAX_FAILED_STARTS) throw error;
      } else if (current < files.length) {
        const late = { code: "timeout", message: `it took longer than the limit of ${this.timeout} ms` } as const;
        deliver(failed(files[current], overdue.signal.aborted ? late : failureFrom("worker-died", error)));
      }
    } finally {
      clearInterval(poll);
      results.close();
    }
  }

  async close(): Promise<void> {
    // It rejects if a worker fails while it is being stopped, which no longer matters.
    await this.pool.destroy().catch(() => {});
  }

  /** Tinypool notices a worker's errors but not its `process.exit()`, and would wait for ever. */
  private watchForExits(): void {
    for (const thread of this.pool.threads) {
      if (this.watched.has(thread)) continue;
      this.watched.add(thread);
      thread.on("exit", (code: number) => {
        if (!this.pool.threads.includes(thread)) return;
        (thread as unknown as EventEmitter).emit("error", { message: `the worker exited with status ${code}` });
      });
    }
  }
}

function receive<Value>(port: MessagePort, file: string): { message: FileResult<Value> | null } | undefined {
  try {
    return receiveMessageOnPort(port);
  } catch (error) {
    // A worker's stack is deeper than this thread's, so it can write a value that cannot be read here.
    return { message: failed(file, failureFrom("task-failed", error)) };
  }
}
