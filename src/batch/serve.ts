// A worker's side of the pool.
import { type MessagePort, workerData } from "node:worker_threads";
import { failed, failureFrom, type Handler, handleFile, type JobInput, nextTurn } from "./job.ts";

/** Several files go to a worker at once, since a round trip costs as much as parsing a small one. */
export interface Slice {
  files: string[];
  /** Gets null when the work starts, then each file's result, so that a death loses only the file that caused it. */
  port: MessagePort;
}

/** After this long a worker hands back the rest of its slice, so that slow files spread over all workers. */
const SLICE_MILLISECONDS = 50;

export function serve<Data, Value>(prepare: (data: Data) => Promise<Handler<Value>>): (slice: Slice) => Promise<void> {
  // Tinypool puts its own data first.
  const { data, standardInput }: JobInput<Data> = workerData[1];
  let handler: Handler<Value> | undefined;
  return async ({ files, port }) => {
    handler ??= await prepare(data);
    port.postMessage(null);
    const deadline = performance.now() + SLICE_MILLISECONDS;
    for (const file of files) {
      const result = await handleFile(file, handler, standardInput);
      // A rejection that the task left unhandled ends the worker here, while its own file is the one to blame.
      await nextTurn();
      try {
        port.postMessage(result);
      } catch (error) {
        port.postMessage(failed(file, failureFrom("task-failed", error), result.bytes));
      }
      if (performance.now() > deadline) break;
    }
  };
}
