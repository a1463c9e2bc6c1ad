// `ambic/preprocess` in Node: the same, with the disk and the process's environment as defaults.
import { nodeHost } from "./node-host.ts";
import type { PreprocessAndParseResult, PreprocessResult } from "./output/results.ts";
import { runAndParse } from "./parse.ts";
import { run } from "./run.ts";
import type { PreprocessAndParseOptions, PreprocessOptions } from "./setup/options.ts";

export { HeaderCache } from "./input/cache.ts";
export type * from "./output/results.ts";
export { askCompiler, type RunCompiler } from "./setup/compiler.ts";
export type { Compiler, PreprocessAndParseOptions, PreprocessOptions, Reader } from "./setup/options.ts";

/** Runs C's preprocessor. Bad C never throws: it gives `errors`, and as much `code` as there is. */
export function preprocess(source: string | Uint8Array, options: PreprocessOptions = {}): PreprocessResult {
  return run(source, options, nodeHost());
}

/** Preprocesses and parses, and reports the errors of both steps where they were written. */
export function preprocessAndParse(
  source: string | Uint8Array,
  options: PreprocessAndParseOptions = {},
): PreprocessAndParseResult {
  return runAndParse(source, options, nodeHost());
}
