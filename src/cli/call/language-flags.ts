// The values of -std=, -D and -U, as gcc reads them.
import type { DefineValue } from "../../parser/options.ts";
import type { Standard } from "../../wasm/keywords.ts";
import { UsageError } from "./call.ts";

/** What follows `c`, `gnu` or `iso9899:`. */
const STANDARD_YEARS: Record<Standard, string[]> = {
  c89: ["89", "90", "1990", "199409"],
  c99: ["99", "9x", "1999"],
  c11: ["11", "1x", "2011"],
  c17: ["17", "18", "2017", "2018"],
  c23: ["23", "2x", "2y", "2024"],
};

export function findStandard(name: string): Standard | undefined {
  const year = /^(?:c|gnu|iso9899:)(.+)$/.exec(name)?.[1] ?? "";
  return (Object.keys(STANDARD_YEARS) as Standard[]).find((standard) => STANDARD_YEARS[standard].includes(year));
}

export function standardNamed(name: string): Standard {
  const standard = findStandard(name);
  if (standard) return standard;
  throw new UsageError(`'${name}' is no C standard; there are c89, c99, c11, c17, c23, and gnu89 to gnu23`);
}

/** `-DA` gives A the value 1, `-DA=` an empty one, and `-UA` none. */
export function readMacroFlag(flag: string, text: string): [name: string, value: DefineValue] {
  const [, name, value] = /^((?!\d)[\w$\u0080-\uffff]+(?:\([^)]*\))?)(?:=(.*))?$/s.exec(text) ?? [];
  if (flag === "define") {
    if (name) return [name, value ?? "1"];
    throw new UsageError(`-D takes NAME or NAME=VALUE, not '${text}'`);
  }
  if (name === text) return [name, false];
  throw new UsageError(`-U takes a name, not '${text}'`);
}
