// The parse options, and the one place that checks them.

import type { Role } from "../ast/results.ts";
import { type Dialect, type Extension, STANDARDS, type Standard } from "../wasm/keywords.ts";

export interface ParseOptions {
  /** Accept only the C grammar, on preprocessed text. Line markers, `#line` and `#pragma` may stay. */
  strict?: boolean;
  /** Which words are keywords. With none given, code of any age parses. */
  standard?: Standard;
  /** Both by default. `[]` is ISO C, where an extension is an error that names it. */
  extensions?: readonly Extension[];
  /** Names known to be types. */
  typedefs?: readonly string[];
  /** Corrects guesses: what each name stands for. */
  roles?: Readonly<Record<string, Role>> | ReadonlyMap<string, Role>;
  /** Macro values that pick a branch where an `#if` group cuts through a construct. `false` means not defined. */
  defines?: Readonly<Record<string, DefineValue>> | ReadonlyMap<string, DefineValue>;
  /** For bytes: a `TextDecoder` label, where detection is not enough. */
  encoding?: string;
  /** `"keep"` leaves both readings in the tree wherever the meaning of a name would decide. */
  ambiguity?: "resolve" | "keep";
  /** `"skip"` leaves only the span of each function's body. */
  bodies?: "parse" | "skip";
  /** Also return the comments. */
  comments?: boolean;
  /** Also parse the body of each `#define`, into its ReplacementList's `content`. */
  macroBodies?: boolean;
}

export type DefineValue = string | number | boolean;

/** What the caller will look at. The parser finds the same errors for each, and may leave the rest out of the tree. */
export const enum TreeUse {
  Whole,
  /** All but the expressions. */
  Names,
  Nothing,
}

/** Checked options, with their defaults. */
export interface Settings {
  strict: boolean;
  dialect: Dialect;
  typedefs: readonly string[];
  roles: ReadonlyMap<string, Role>;
  defines: ReadonlyMap<string, DefineValue>;
  encoding: string | undefined;
  keep: boolean;
  skipBodies: boolean;
  comments: boolean;
  macroBodies: boolean;
  use: TreeUse;
  /** Ascending offsets. A group is read along the branch that holds one, and not along its first. */
  throughBranches: readonly number[];
}

/** What an option must be, in words, and the test for it. */
export type OptionRule = readonly [description: string, test: (value: unknown) => boolean];

export const ROLES: readonly Role[] = ["type", "value", "attribute", "declaration", "statement", "control", "string"];

function listed(values: readonly string[]): string {
  return values.map((value) => `"${value}"`).join(", ");
}

function oneOf(values: readonly string[]): OptionRule {
  return [`one of ${listed(values)}`, (value) => values.includes(value as string)];
}

function listOf([description, test]: OptionRule): OptionRule {
  return [`an array, each element ${description}`, (value) => Array.isArray(value) && value.every(test)];
}

function mapTo([description, test]: OptionRule): OptionRule {
  return [
    `a map from names, each value ${description}`,
    (value) => isObject(value) && [...toMap(value).values()].every(test),
  ];
}

export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

function toMap<Value>(
  map: Readonly<Record<string, Value>> | ReadonlyMap<string, Value> = {},
): ReadonlyMap<string, Value> {
  return map instanceof Map ? map : new Map(Object.entries(map));
}

export const BOOLEAN: OptionRule = ["true or false", (value) => typeof value === "boolean"];
export const STRING: OptionRule = ["a string", (value) => typeof value === "string"];

export const PARSE_OPTION_RULES: Readonly<Record<keyof ParseOptions, OptionRule>> = {
  strict: BOOLEAN,
  standard: /* @__PURE__ */ oneOf(STANDARDS),
  extensions: /* @__PURE__ */ listOf(/* @__PURE__ */ oneOf(["gnu", "msvc"])),
  typedefs: /* @__PURE__ */ listOf(STRING),
  roles: /* @__PURE__ */ mapTo(/* @__PURE__ */ oneOf(ROLES)),
  defines: /* @__PURE__ */ mapTo([
    "a string, number or boolean",
    (value) => ["string", "number", "boolean"].includes(typeof value),
  ]),
  encoding: STRING,
  ambiguity: /* @__PURE__ */ oneOf(["resolve", "keep"]),
  bodies: /* @__PURE__ */ oneOf(["parse", "skip"]),
  comments: BOOLEAN,
  macroBodies: BOOLEAN,
};

/** Throws a TypeError that names the first option which is unknown or breaks its rule. */
export function checkOptions(options: unknown, rules: Readonly<Record<string, OptionRule>>): void {
  if (!isObject(options)) throw new TypeError("options must be an object");
  for (const [name, value] of Object.entries(options)) {
    if (!Object.hasOwn(rules, name)) {
      throw new TypeError(`unknown option "${name}"; the options are ${listed(Object.keys(rules))}`);
    }
    const [description, test] = rules[name];
    if (value !== undefined && !test(value)) throw new TypeError(`option "${name}" must be ${description}`);
  }
}

export function readOptions(options: ParseOptions = {}, use = TreeUse.Whole): Settings {
  checkOptions(options, PARSE_OPTION_RULES);
  const { extensions = ["gnu", "msvc"] } = options;
  return {
    strict: options.strict ?? false,
    dialect: { standard: options.standard, gnu: extensions.includes("gnu"), msvc: extensions.includes("msvc") },
    typedefs: options.typedefs ?? [],
    roles: toMap(options.roles),
    defines: toMap(options.defines),
    encoding: options.encoding,
    keep: options.ambiguity === "keep",
    skipBodies: options.bodies === "skip",
    comments: options.comments ?? false,
    macroBodies: options.macroBodies ?? false,
    throughBranches: [],
    // These two look at expressions themselves, for their shapes and for GNU's `?:`.
    use: options.ambiguity === "keep" || !extensions.includes("gnu") ? TreeUse.Whole : use,
  };
}
