// Worker threads, and what to make of one that hangs or dies.

import { availableParallelism } from "node:os";
import { MessageChannel, type MessagePort, receiveMessageOnPort, Worker } from "node:worker_threads";
import { Board, WorkerState } from "./board.ts";
import {
  type Failure,
  type FileResult,
  failed,
  failureFrom,
  type Handler,
  handleFile,
  type Job,
  nextTurn,
} from "./job.ts";
import type { RunOptions } from "./options.ts";
import type { Assignment } from "./serve.ts";

/** Results are collected at this interval, and when a worker has to wait. Waking for each would take a core's time. */
const POLL_MILLISECONDS = 20;
/** What a worker gets beyond the time limit, to start and to import the task. */
const START_MILLISECONDS = 10_000;
const MAX_FAILED_STARTS = 3;
/** Up to this many, this thread is one of them, which saves a worker's start. Past it, it has their results to take. */
const MAX_THREADS_WITH_THIS = 4;
/**
 * While it warms up, each thread keeps a second core busy with V8's compiler. So a job of less than this size starts on
 * half the cores, and gets the others if it lasts longer than this time.
 */
const WARM_UP = { bytes: 32 * 1024 * 1024, milliseconds: 1000 };
/** Most trees then die young, and the collector never copies them. */
const YOUNG_GENERATION_MB = 48;

interface Member {
  thread: Worker;
  results: MessagePort;
  /** The file whose result is the next message; null where that is an index. */
  announced: number | null;
  /** What it was doing at the last look, and since when. */
  state: number;
  since: number;
}

/** The counts include this thread if it `helps`. */
interface Threads {
  first: number;
  all: number;
  helps: boolean;
}

function threadsFor(files: number, bytes: number, mayShareThread: boolean, { jobs, timeout }: RunOptions): Threads {
  const cores = availableParallelism();
  const all = Math.min(jobs ?? cores, files);
  const isFree = mayShareThread && jobs === undefined && timeout === undefined;
  const first = isFree && bytes < WARM_UP.bytes ? Math.min(all, Math.ceil(cores / 2)) : all;
  return { first, all, helps: isFree && first <= MAX_THREADS_WITH_THIS };
}

class Pool<Value> {
  /** Results not yet taken, by the index of their file, in the order they came. */
  readonly finished = new Map<number, FileResult<Value>>();
  readonly board: Board;
  fatal: { error: unknown } | undefined;
  private readonly files: readonly string[];
  private readonly job: Job<unknown, Value>;
  private readonly timeout: number;
  /** How many there will be. This thread has the number after theirs. */
  private readonly workers: number;
  private readonly members: Member[] = [];
  private readonly startedAt = performance.now();
  private readonly isDelivered: Uint8Array;
  private readonly timer = setInterval(() => this.look(), POLL_MILLISECONDS).unref();
  private lookedAt = 0;
  private failedStarts = 0;
  private hasStarted = false;
  private closing: Promise<unknown> | undefined;
  private wake = (): void => {};

  constructor(files: readonly string[], job: Job<unknown, Value>, { first, all, helps }: Threads, timeout: number) {
    this.files = files;
    this.job = job;
    this.timeout = timeout;
    this.workers = all - Number(helps);
    this.board = Board.forWorkers(all);
    this.isDelivered = new Uint8Array(files.length);
    this.growTo(first - Number(helps));
  }

  /** Only while someone waits does the pool keep the program from ending. */
  async news(): Promise<void> {
    this.timer.ref();
    await new Promise<void>((resolve) => {
      this.wake = resolve;
    });
    this.timer.unref();
  }

  /** Does the next file on this thread. False where there is none to do now. */
  async help(handler: Handler<Value>): Promise<boolean> {
    const index = this.board.claim(this.workers);
    if (index === null || index >= this.files.length) return false;
    this.deliver(index, await handleFile(this.files[index], handler, this.job.standardInput));
    if (performance.now() - this.lookedAt > POLL_MILLISECONDS) await nextTurn();
    return true;
  }

  close(): Promise<unknown> {
    clearInterval(this.timer);
    this.closing ??= Promise.all(this.members.map(({ thread }) => thread.terminate()));
    this.wake();
    return this.closing;
  }

  private growTo(count: number): void {
    while (this.members.length < count) this.start(this.members.length);
  }

  private start(number: number): void {
    const { data, standardInput, worker } = this.job;
    const { port1, port2: results } = new MessageChannel();
    const { counters } = this.board;
    // No path has a NUL, and reading this one says that there is no such file.
    const files = this.files.map((file) => (file.includes("\0") ? "" : file)).join("\0");
    const workerData: Assignment<unknown> = { data, standardInput, files, counters, number, results };
    this.board.setState(number, WorkerState.Starting);
    const thread = new Worker(worker, {
      workerData,
      transferList: [results],
      resourceLimits: { maxYoungGenerationSizeMb: YOUNG_GENERATION_MB },
      // A worker refuses to start with the flags of `node --input-type=module --eval`, which it would inherit.
      execArgv: process.execArgv.some((flag) => flag.startsWith("--input-type")) ? [] : undefined,
    });
    this.members[number] = {
      thread,
      results: port1,
      announced: null,
      state: WorkerState.Starting,
      since: performance.now(),
    };
    // In a list, because what was thrown may be null.
    const thrown: unknown[] = [];
    thread.on("message", () => this.look());
    thread.on("error", (error) => thrown.push(error));
    thread.on("exit", (code) =>
      this.replace(number, thrown.length > 0 ? thrown[0] : new Error(`the worker exited with status ${code}`)),
    );
    thread.unref();
  }

  private look(): void {
    const now = performance.now();
    this.lookedAt = now;
    if (now - this.startedAt > WARM_UP.milliseconds && this.board.next < this.files.length && !this.closing)
      this.growTo(this.workers);
    this.members.forEach((member, number) => {
      this.collect(member);
      const state = this.board.state(number);
      if (state !== member.state) Object.assign(member, { state, since: now });
      else if (state === WorkerState.Starting && now - member.since > START_MILLISECONDS + this.timeout) {
        this.fatal ??= { error: new Error("a worker did not load the task within the time limit") };
      } else if (
        state >= 0 &&
        now - member.since > this.timeout &&
        this.board.changeState(number, state, WorkerState.Stopped)
      ) {
        this.fail(state, { code: "timeout", message: `it took longer than the limit of ${this.timeout} ms` });
        void member.thread.terminate();
      }
    });
    if (!this.hasStarted && this.members.every(({ state }) => state !== WorkerState.Starting)) {
      this.hasStarted = true;
      this.job.onStarted?.();
    }
    this.wake();
  }

  private collect(member: Member): void {
    for (;;) {
      const index = member.announced;
      try {
        const next = receiveMessageOnPort(member.results);
        if (!next) return;
        member.announced = index === null ? next.message : null;
        if (index !== null) this.deliver(index, next.message);
      } catch (error) {
        // A worker's stack is deeper than this thread's, so it can write a value that cannot be read here.
        member.announced = null;
        this.fail(index as number, failureFrom("task-failed", error));
      }
    }
  }

  private replace(number: number, cause: unknown): void {
    const member = this.members[number];
    if (!this.closing) this.collect(member);
    member.results.close();
    if (this.closing) return;
    const state = this.board.state(number);
    this.board.setState(number, WorkerState.Stopped);
    if (state >= 0) this.fail(state, failureFrom("worker-died", cause));
    this.failedStarts = state === WorkerState.Starting ? this.failedStarts + 1 : 0;
    if (this.failedStarts >= MAX_FAILED_STARTS) this.fatal ??= { error: cause };
    else if (this.board.next < this.files.length) this.start(number);
    this.wake();
  }

  private fail(index: number, failure: Failure): void {
    if (index < this.files.length) this.deliver(index, failed(this.files[index], failure));
  }

  /** A result may come just after the pool has given up on its file. */
  private deliver(index: number, result: FileResult<Value>): void {
    if (this.isDelivered[index]) return;
    this.isDelivered[index] = 1;
    this.finished.set(index, result);
    this.board.finished(result.bytes);
  }
}

/** Rejects only where workers cannot start at all, as when the task's module does not load. */
export async function* runOnWorkers<Data, Value>(
  files: readonly string[],
  job: Job<Data, Value>,
  bytes: number,
  options: RunOptions,
): AsyncGenerator<FileResult<Value>> {
  const { timeout, ordered, signal } = options;
  const threads = threadsFor(files.length, bytes, !!job.mayShareThread, options);
  const pool = new Pool<Value>(files, job, threads, timeout ?? Infinity);
  // The workers stop at once on an abort, even while the consumer is busy elsewhere.
  const close = () => pool.close();
  signal?.addEventListener("abort", close);
  try {
    const handler = threads.helps ? await job.prepare(job.data) : null;
    for (let taken = 0, hasPaused = false; taken < files.length; ) {
      signal?.throwIfAborted();
      if (pool.fatal) throw pool.fatal.error;
      const index = ordered ? taken : (pool.finished.keys().next().value as number);
      const result = pool.finished.get(index);
      if (!result) {
        if (handler && (await pool.help(handler))) continue;
        await (hasPaused ? pool.news() : job.onPause?.());
        hasPaused = true;
        continue;
      }
      hasPaused = false;
      pool.finished.delete(index);
      pool.board.take(result.bytes);
      taken++;
      yield result;
    }
  } finally {
    signal?.removeEventListener("abort", close);
    await close();
  }
}
