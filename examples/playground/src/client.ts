// Calls the worker's Session. It answers in the order of the calls.
import type { Session } from "./worker/session.ts";

const worker = new Worker(new URL("./worker/worker.ts", import.meta.url), { type: "module" });
const waiting: { resolve(result: never): void; reject(error: Error): void }[] = [];
let failure: Error | undefined;

worker.onmessage = ({ data }) => {
  const caller = waiting.shift();
  if ("error" in data) caller?.reject(new Error(data.error));
  else caller?.resolve(data.result as never);
};

worker.onerror = (event) => {
  failure = new Error(event.message ?? "the parser's worker did not load");
  for (const caller of waiting.splice(0)) caller.reject(failure);
};

export function call<Method extends keyof Session>(
  method: Method,
  ...values: Parameters<Session[Method]>
): Promise<ReturnType<Session[Method]>> {
  if (failure) return Promise.reject(failure);
  worker.postMessage({ method, values });
  return new Promise((resolve, reject) => waiting.push({ resolve, reject }));
}
