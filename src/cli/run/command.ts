// What a command that reads files takes and gives.

import type { Request } from "../call/request.ts";
import type { Problems } from "../output/diagnostics.ts";
import type { Paint } from "../output/terminal-text.ts";

type Preprocessor = ReturnType<typeof import("./preprocessed.ts").preprocessorFor>;

/** One file, for a command to work on. */
export interface Input {
  /** As it is shown. */
  file: string;
  bytes: Uint8Array;
  request: Request;
  preprocessor: Preprocessor | undefined;
  /** That one, and one for each further target. */
  preprocessors: Preprocessor[];
  paint: Paint;
}

/** A command's result. Only one of its two forms is asked for. */
export interface Findings {
  problems: Problems;
  record(): object;
  /** No generator function may be made for each file: V8 gives it an old prototype, which keeps the dead tree alive. */
  text(): Iterable<string>;
  /** For standard error, beside the text. */
  remarks?(): string[];
  outcome?: Outcome;
}

/** What a search or a rewrite came to in one file. */
export interface Outcome {
  /** For a rewrite, its edits. */
  matches: number;
  skipped?: number;
  /** Under `--write`. The main thread does the writing, since a worker may be stopped at any time. */
  content?: { before: Uint8Array; after: Uint8Array };
}
