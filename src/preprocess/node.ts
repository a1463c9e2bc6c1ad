// `ambic/preprocess` in Node: the same, with the disk and the process's environment as defaults.
import { decodeQuickly, diskReader } from "./disk.ts";
import { MAX_EPOCH, type PreprocessAndParseOptions, type PreprocessOptions } from "./options.ts";
import { runAndParse } from "./parse.ts";
import type { PreprocessAndParseResult, PreprocessResult } from "./results.ts";
import { type Host, run } from "./run.ts";

export { HeaderCache } from "./cache.ts";
export { askCompiler, type RunCompiler } from "./compiler.ts";
export type { Compiler, PreprocessAndParseOptions, PreprocessOptions, Reader } from "./options.ts";
export type * from "./results.ts";

function sourceDateEpoch(): number | undefined {
  const text = process.env.SOURCE_DATE_EPOCH;
  if (!text) return undefined;
  return /^\d+$/.test(text) && Number(text) <= MAX_EPOCH ? Number(text) : Number.NaN;
}

function host(): Host {
  return { decode: decodeQuickly, reader: diskReader, directory: process.cwd(), sourceDateEpoch: sourceDateEpoch() };
}

/** Runs C's preprocessor. Bad C never throws: it gives `errors`, and as much `code` as there is. */
export function preprocess(source: string | Uint8Array, options: PreprocessOptions = {}): PreprocessResult {
  return run(source, options, host());
}

/** Preprocesses and parses, and reports the errors of both steps where they were written. */
export function preprocessAndParse(
  source: string | Uint8Array,
  options: PreprocessAndParseOptions = {},
): PreprocessAndParseResult {
  return runAndParse(source, options, host());
}
