// The preprocessor's options, and their checks.
import {
  type DefineValue,
  isObject,
  type OptionRule,
  PARSE_OPTION_RULES,
  type ParseOptions,
  STRING,
} from "../../parser/options.ts";
import { ABI_RULES, type Abi, machinesOf } from "../../targets/abi.ts";
import type { TargetRow } from "../../targets/machine.ts";
import { findTriple } from "../../targets/targets.ts";
import { HeaderCache } from "../input/cache.ts";

/** Where files come from. Paths arrive joined to `directory`, with their `..` left in. */
export interface Reader {
  /** Undefined where there is no such file. What it throws becomes an error at the `#include`. */
  read(path: string): string | Uint8Array | undefined;
  /** The path with its links followed, for `#pragma once` and `confineTo`. Undefined where there is no such file. */
  realPath?(path: string): string | undefined;
}

/** What a compiler knows before it reads a file. Plain data, which `askCompiler` collects. */
export interface Compiler {
  /** `#define` lines, as `gcc -dM -E` prints them. */
  macros: string;
  /** Its own header folders, searched after `systemIncludePaths`. */
  includePaths: readonly string[];
  /** The tests that it has, and their answers: `{ __has_attribute: { packed: 1 } }`. Others get that of `"*"`, or 0. */
  features: Readonly<Record<string, Readonly<Record<string, number>>>>;
}

export type NameMap<Value> = Readonly<Record<string, Value>> | ReadonlyMap<string, Value>;

export interface PreprocessOptions extends Abi, Pick<ParseOptions, "standard" | "extensions" | "encoding"> {
  /** The source's path: `__FILE__`, and where `#include "…"` looks first. */
  filename?: string;
  /** The folder that relative paths start from. In Node it is the working directory by default. */
  directory?: string;
  /** `-iquote` */
  quoteIncludePaths?: readonly string[];
  /** `-I` */
  includePaths?: readonly string[];
  /** `-isystem` */
  systemIncludePaths?: readonly string[];
  /** `-idirafter` */
  afterIncludePaths?: readonly string[];
  /** `--embed-dir` */
  embedPaths?: readonly string[];
  /** `-D` and `-U`, in order. A key may have parameters, as `MAX(a, b)`; `true` is 1, and `false` undefines. */
  defines?: NameMap<DefineValue>;
  /** `-imacros` */
  macroIncludes?: readonly string[];
  /** `-include` */
  forcedIncludes?: readonly string[];
  /** `-fmacro-prefix-map`: what replaces the start of `__FILE__`. The last match counts. */
  macroPrefixMap?: NameMap<string>;
  /** Without a `compiler`, it brings the macros that its compiler predefines, and the freestanding headers. */
  target?: Abi["target"];
  /** Its macros and `__has_` answers replace the built-in ones. */
  compiler?: Compiler;
  /** Contents by path. They hide the reader's files. */
  files?: NameMap<string | Uint8Array>;
  /** In Node, the disk by default. `null` leaves only `files`. */
  reader?: Reader | null;
  /** Keeps headers lexed from call to call. */
  cache?: HeaderCache;
  /** Nothing outside these folders is read. */
  confineTo?: readonly string[];
  /** With `"skip"`, a header that is not found is only listed in `missing`. */
  missingHeaders?: "error" | "skip";
  /** Seconds since 1970, for `__DATE__` and `__TIME__`. In Node, SOURCE_DATE_EPOCH by default. */
  sourceDateEpoch?: number;
  /** How many tokens one macro call in the source may take to expand. All calls together may take 16 times as many. */
  expansionLimit?: number;
}

/** `strict` is on by default, unless a header is missing. */
export interface PreprocessAndParseOptions extends PreprocessOptions, Omit<ParseOptions, "comments"> {}

/** The end of the year 9999, past which `__DATE__` has no spelling. */
export const MAX_EPOCH = 253402300799;

/** The target whose compiler the preprocessor stands in for. */
export function emulatedTarget(options: PreprocessOptions): TargetRow | undefined {
  const triple = options.compiler ? undefined : findTriple(options.target);
  // A compiler that is not known is more likely GCC than Clang.
  return triple && machinesOf(triple, options).at(-1);
}

export function entriesOf<Value>(map: NameMap<Value> = {}): [string, Value][] {
  return map instanceof Map ? [...map] : Object.entries(map);
}

function isString(value: unknown): value is string {
  return typeof value === "string";
}

function isStrings(value: unknown): boolean {
  return Array.isArray(value) && value.every(isString);
}

function isMapTo(value: unknown, test: (entry: unknown) => boolean): boolean {
  return isObject(value) && entriesOf(value).every(([key, entry]) => isString(key) && test(entry));
}

function isBetween(value: unknown, low: number, high: number): boolean {
  return Number.isInteger(value) && (value as number) >= low && (value as number) <= high;
}

function isCompiler(value: unknown): boolean {
  if (!isObject(value) || !isString(value.macros) || !isStrings(value.includePaths)) return false;
  return isMapTo(value.features, isObject);
}

export function preprocessRules(): Record<keyof PreprocessOptions, OptionRule> {
  const { standard, extensions, encoding, defines } = PARSE_OPTION_RULES;
  const paths: OptionRule = ["an array of strings", isStrings];
  return {
    standard,
    extensions,
    encoding,
    defines,
    filename: STRING,
    directory: STRING,
    quoteIncludePaths: paths,
    includePaths: paths,
    systemIncludePaths: paths,
    afterIncludePaths: paths,
    embedPaths: paths,
    macroIncludes: paths,
    forcedIncludes: paths,
    confineTo: paths,
    macroPrefixMap: ["a map from prefixes to strings", (value) => isMapTo(value, isString)],
    ...ABI_RULES,
    compiler: ["an object with macros, includePaths and features", isCompiler],
    files: [
      "a map from paths, each value a string or a Uint8Array",
      (value) => isMapTo(value, (content) => isString(content) || ArrayBuffer.isView(content)),
    ],
    reader: [
      "null or an object with a read method",
      (value) => value === null || (isObject(value) && typeof value.read === "function"),
    ],
    cache: ["a HeaderCache", (value) => value instanceof HeaderCache],
    missingHeaders: ['one of "error", "skip"', (value) => value === "error" || value === "skip"],
    sourceDateEpoch: [`an integer from 0 to ${MAX_EPOCH}`, (value) => isBetween(value, 0, MAX_EPOCH)],
    expansionLimit: ["a positive integer", (value) => isBetween(value, 1, Number.MAX_SAFE_INTEGER)],
  };
}
