// The values of -std=, -D and -U, as gcc reads them.
import type { DefineValue } from "../../parser/options.ts";
import type { Standard } from "../../wasm/keywords.ts";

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

/** `-DA` gives A the value 1, `-DA=` an empty one, and `-UA` none. Undefined for what is neither. */
export function readMacroFlag(flag: string, text: string): [name: string, value: DefineValue] | undefined {
  const [, name, value] = /^((?!\d)[\w$\u0080-\uffff]+(?:\([^)]*\))?)(?:=(.*))?$/s.exec(text) ?? [];
  if (flag === "define") return name ? [name, value ?? "1"] : undefined;
  return name === text ? [name, false] : undefined;
}
