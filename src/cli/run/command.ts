// What a command that reads files takes and gives.

import type { Locator } from "../../analysis/positions.ts";
import type { Outside } from "../../analysis/scopes/analyze.ts";
import type { Comment, TranslationUnit } from "../../ast/nodes.ts";
import type { Guess, Origin } from "../../ast/results.ts";
import type { ParseResult } from "../../parser/index.ts";
import type { ParseOptions } from "../../parser/options.ts";
import type { FindHeader } from "../../preprocess/input/files.ts";
import type { PreprocessResult } from "../../preprocess/output/results.ts";
import type { KnownText } from "../../project/known-text.ts";
import type { Request } from "../call/request.ts";
import type { View } from "../compiler/choose-target.ts";
import type { Problems } from "../output/diagnostics.ts";
import type { Paint } from "../output/terminal-text.ts";

type Preprocessor = ReturnType<typeof import("./preprocessed.ts").preprocessorFor>;

export const STANDARD_INPUT = "<stdin>";

export function shownName(file: string): string {
  return file === "-" ? STANDARD_INPUT : file;
}

/** A parsed file with its places, the same to a command whether it was preprocessed or not. */
export interface Unit {
  ast: TranslationUnit;
  /** The text that the spans are in. */
  source: string;
  guesses: Guess[];
  comments?: Comment[];
  problems: Problems;
  expansion?: PreprocessResult;
  /** Of text that was not preprocessed. */
  locator?: Locator;
  /** Where an offset was written: through the preprocessor, or through line markers. */
  originOf(offset: number): Origin;
  isInMainFile(offset: number): boolean;
}

/** What the project knows of one file. Each part is worked out when it is asked for. */
export interface Headers {
  readonly known: KnownText;
  parse(options: ParseOptions): ParseResult;
  outside: Outside;
  findHeader: FindHeader;
  /** The file preprocessed for each view, and all that again for each choice among the `tied` headers. */
  expand(input: Input, views: readonly View[], defaults?: ParseOptions): { variants: Unit[][]; tied: string[] };
}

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
  /** Only in the second try, for a file that the first could not answer for. */
  headers?: Headers;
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
  /** Whether a type or a value was wanted and not known. An error asks for the headers too. */
  wantsHeaders?: boolean;
}

/** What a search, a rewrite or a scan came to in one file. */
export interface Outcome {
  /** For a rewrite, its edits. */
  matches: number;
  skipped?: number;
  /** The findings of a scan whose severity is "error". */
  errors?: number;
  /** Under `--write`. The main thread does the writing, since a worker may be stopped at any time. */
  content?: { before: Uint8Array; after: Uint8Array };
}
