// What a command that reads files takes and gives.
import type { Problems } from "./diagnostics.ts";
import type { Request } from "./request.ts";
import type { Paint } from "./terminal-text.ts";

/** One file, for a command to work on. */
export interface Input {
  /** As it is shown. */
  file: string;
  bytes: Uint8Array;
  request: Request;
  preprocessor: ReturnType<typeof import("./preprocessed.ts").preprocessorFor> | undefined;
  paint: Paint;
}

/** A command's result. Only one of its two forms is asked for. */
export interface Findings {
  problems: Problems;
  record(): object;
  text(): Iterable<string>;
}
