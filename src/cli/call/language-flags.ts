// The values of -std=, -D and -U in a call.
import type { DefineValue } from "../../parser/options.ts";
import { findStandard, readMacroFlag as readMacro } from "../../preprocess/builds/language.ts";
import type { Standard } from "../../wasm/keywords.ts";
import { UsageError } from "./call.ts";

export function standardNamed(name: string): Standard {
  const standard = findStandard(name);
  if (standard) return standard;
  throw new UsageError(`'${name}' is no C standard; there are c89, c99, c11, c17, c23, and gnu89 to gnu23`);
}

export function readMacroFlag(flag: string, text: string): [name: string, value: DefineValue] {
  const macro = readMacro(flag, text);
  if (macro) return macro;
  throw new UsageError(`${flag === "define" ? "-D takes NAME or NAME=VALUE" : "-U takes a name"}, not '${text}'`);
}
