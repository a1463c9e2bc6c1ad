// Every error and warning of the preprocessor, by its code.
import { Limit } from "../setup/limits.ts";

function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

function shown(text: string): string {
  return text === "" ? "the end of the line" : `'${text.length > 60 ? `${text.slice(0, 60)}…` : text}'`;
}

export const MESSAGES = {
  "error-directive": (text: string) => text,
  "warning-directive": (text: string) => text,
  "unknown-directive": (name: string) => `unknown directive ${shown(`#${name}`)}`,
  "expected-token": (expected: string, found: string) => `expected ${expected}, found ${shown(found)}`,
  "malformed-operand": (name: string, wanted: string) => `${name} takes ${wanted}`,
  "extra-tokens": (directive: string) => `extra tokens at the end of #${directive}`,
  "unterminated-comment": () => "the comment is never closed",
  "unterminated-conditional": (directive: string) => `#${directive} has no #endif`,
  "unmatched-conditional": (directive: string) => `#${directive} without #if`,
  "branch-after-else": (directive: string) => `#${directive} after #else`,

  "reserved-macro-name": (name: string) => `'${name}' cannot be a macro's name`,
  "duplicate-parameter": (name: string) => `the macro has two parameters named '${name}'`,
  "paste-at-edge": () => "'##' needs a token on each side",
  "nested-va-opt": () => "__VA_OPT__ cannot stand inside __VA_OPT__",
  "macro-redefined": (name: string, place: string) => `'${name}' is redefined; it was defined at ${place}`,
  "poisoned-name": (name: string) => `'${name}' is poisoned by #pragma GCC poison`,
  "unterminated-call": (name: string) => `the arguments of the macro '${name}' are never closed`,
  "argument-count": (name: string, wanted: number, variadic: boolean, given: number) =>
    `the macro '${name}' takes ${variadic ? "at least " : ""}${counted(wanted, "argument")}, and is given ${given}`,
  "invalid-paste": (left: string, right: string) => `pasting ${shown(left)} and ${shown(right)} gives no single token`,
  "invalid-string": () => "'#' would give a string that ends in a lone backslash, which is dropped",
  "invalid-source-date": () => "SOURCE_DATE_EPOCH must be a whole number of seconds, up to the year 9999",

  "invalid-constant": (text: string) => `${shown(text)} is no integer or character constant`,
  "constant-too-large": (text: string) => `${shown(text)} does not fit in 64 bits`,
  "unasked-feature": (test: string, operand: string) =>
    `the compiler was not asked for ${test} of ${shown(operand)}, which is taken to be 0`,
  "division-by-zero": () => "division by zero in a condition",
  "negative-embed-parameter": (name: string) => `the ${name} of #embed cannot be negative`,
  "unknown-embed-parameter": (name: string) => `#embed has no parameter ${shown(name)}`,

  "missing-header": (name: string, folders: readonly string[]) =>
    `cannot find '${name}'; ${folders.length > 0 ? `looked in ${folders.join(", ")}` : "there is no folder to look in"}`,
  "header-not-allowed": (name: string, folders: readonly string[]) =>
    `cannot find '${name}' in the folders that includes are confined to; looked in ${folders.join(", ")}`,
  "unreadable-file": (path: string, reason: string) => `cannot read '${path}': ${reason}`,

  "include-too-deep": (name: string) => `#include of '${name}' nests more than ${Limit.IncludeDepth} deep`,
  "too-many-includes": () =>
    `more than ${Limit.Inclusions} inclusions, or ${Limit.TextRead} characters of included text`,
  "expansion-too-large": (name: string, limit: number) =>
    `expanding '${name}' takes more than ${limit} tokens (the option expansionLimit)`,
  "too-much-expansion": (limit: number) =>
    `all macros together take more than ${limit} tokens to expand (${Limit.FullCalls} times the option expansionLimit)`,
  "too-deep": () => `macro calls or operators nest more than ${Limit.Nesting} deep, or too deep for the stack`,
  "code-too-large": () => "the preprocessed text is longer than 128 MiB",
  "embed-too-large": (name: string) => `'${name}' has more than 16 MiB to embed`,
  "too-many-errors": () => `more than ${Limit.Diagnostics} errors`,
  "source-too-large": () => "the file is larger than 128 MiB",
  "too-many-tokens": () => `the file has more than ${Limit.FileTokens} tokens`,
  "out-of-memory": () => "there is not enough memory to read the file",
};

export type Code = keyof typeof MESSAGES;
export type Details<Which extends Code> = Parameters<(typeof MESSAGES)[Which]>;

export function message<Which extends Code>(code: Which, details: Details<Which>): string {
  return (MESSAGES[code] as (...details: unknown[]) => string)(...details);
}
