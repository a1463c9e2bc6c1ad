// A worker's side of the pool.

import { type MessagePort, parentPort, workerData } from "node:worker_threads";
import { Board, WorkerState } from "./board.ts";
import { failed, failureFrom, type Handler, handleFile, type JobInput, nextTurn } from "./job.ts";

/** What a worker gets when it starts. */
export interface Assignment<Data> extends JobInput<Data> {
  /** With NULs between them: one string is much faster to copy than many. */
  files: string;
  counters: Int32Array;
  number: number;
  /** Gets each result as it is done, so that a death loses only the file that caused it. */
  results: MessagePort;
}

/** A handler that `isTask` is the user's code, which may leave timers and promises behind. */
export async function serve<Data, Value>(
  prepare: (data: Data) => Promise<Handler<Value>>,
  isTask: boolean,
): Promise<void> {
  const { data, standardInput, files: joined, counters, number, results }: Assignment<Data> = workerData;
  // A message here wakes the main thread, which otherwise looks at `results` only now and then.
  const bell = parentPort as MessagePort;
  // Listening keeps the thread alive while it waits.
  bell.on("message", () => {});
  const board = new Board(counters);
  const files = joined.split("\0");
  const handler = await prepare(data);
  board.setState(number, WorkerState.Idle);
  for (;;) {
    const { taken } = board;
    const index = board.claim(number);
    if (index === null) {
      bell.postMessage(null);
      await board.progressFrom(taken);
      continue;
    }
    if (index >= files.length) break;
    const result = await handleFile(files[index], handler, standardInput);
    // A rejection that the task left unhandled ends the worker here, while its own file is the one to blame.
    if (isTask) await nextTurn();
    // Apart from its result, which the main thread may be unable to read.
    results.postMessage(index);
    try {
      results.postMessage(result);
    } catch (error) {
      results.postMessage(failed(result.file, failureFrom("task-failed", error), result.bytes));
    }
    if (!board.changeState(number, index, WorkerState.Idle)) return;
  }
  board.setState(number, WorkerState.Idle);
  bell.postMessage(null);
}
