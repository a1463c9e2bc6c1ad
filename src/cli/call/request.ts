// What a call asks for, checked and as plain data that can go to a worker.
import { decodeSource } from "../../parser/decode.ts";
import { type DefineValue, type ParseOptions, ROLES } from "../../parser/options.ts";
import { findStandard, readMacroFlag } from "../../preprocess/builds/language.ts";
import type { Rule } from "../../search/rules/model.ts";
import type { Triple } from "../../targets/targets.ts";
import type { Standard } from "../../wasm/keywords.ts";
import type { Plan } from "../compiler/preprocess-plan.ts";
import { type Output, standardError, standardOutput } from "../output/output.ts";
import { type Call, choice, UsageError } from "./call.ts";
import type { FileCommandName, FlagValues } from "./flags.ts";
import { readTargets } from "./target-flags.ts";

export interface Settings {
  flags: FlagValues;
  format: "text" | "json" | "ndjson" | "ctags" | "sarif";
  parse: ParseOptions;
  /** Those that the call names. Only `layout` takes more than one. */
  targets: Triple[];
  color: { output: boolean; messages: boolean };
}

export interface Request extends Settings {
  command: FileCommandName;
  /** As the call names them. */
  paths: string[];
  rules: Rule[];
  /** The folder that the rules' globs start from. */
  rulesRoot: string;
  selector: string;
  /** The pattern, and for a rewrite its replacement. */
  patterns: string[];
  /** Whether the output goes to a terminal, where even C text must have its control characters escaped. */
  toTerminal: boolean;
  /** Each file's options, where files are preprocessed: one set for each target. */
  preprocess: Map<string, Plan[]> | undefined;
}

export function readSettings(call: Call): Settings {
  const { flags } = call;
  return {
    flags,
    format: choice("--format", flags.format ?? "text", [
      "text",
      "json",
      "ndjson",
      ...(call.command === "outline" ? ["ctags" as const] : []),
      ...(call.command === "scan" ? ["sarif" as const] : []),
    ]),
    parse: readParseOptions(call),
    targets: readTargets(call),
    color: { output: wantsColor(flags, standardOutput), messages: wantsColor(flags, standardError) },
  };
}

export function isJson(format: Settings["format"]): boolean {
  return format === "json" || format === "ndjson";
}

function wantsColor(flags: FlagValues, output: Output): boolean {
  const when = choice("--color", flags.color ?? "auto", ["auto", "always", "never"]);
  if (when !== "auto") return when === "always";
  return !process.env.NO_COLOR && process.env.TERM !== "dumb" && output.isTerminal;
}

function readParseOptions({ flags, sequence }: Call): ParseOptions {
  const options: ParseOptions = {};
  if (flags.strict) options.strict = true;
  if (flags["macro-bodies"]) options.macroBodies = true;
  if (flags.comments) options.comments = true;
  if (flags.standard) options.standard = checkedStandard(flags.standard);
  if (flags.ambiguity) options.ambiguity = choice("--ambiguity", flags.ambiguity, ["resolve", "keep"]);
  if (flags.bodies) options.bodies = choice("--bodies", flags.bodies, ["parse", "skip"]);
  if (flags.encoding) options.encoding = checkedEncoding(flags.encoding);
  if (flags.typedefs) options.typedefs = listed(flags.typedefs);
  if (flags.extensions) {
    options.extensions = listed([flags.extensions])
      .map((name) => choice("--extensions", name, ["gnu", "msvc", "none"]))
      .filter((name) => name !== "none");
  }
  if (flags.roles) {
    options.roles = new Map(
      listed(flags.roles).map((pair) => {
        const [, name, role] = /^([^=]+)=(.*)$/.exec(pair) ?? [];
        if (!name) throw new UsageError(`--roles takes NAME=ROLE, not '${pair}'`);
        return [name, choice(`--roles ${name}=`, role, ROLES)];
      }),
    );
  }
  const macroFlags = sequence.filter(([name]) => name === "define" || name === "undefine");
  if (macroFlags.length > 0) options.defines = new Map(macroFlags.map(checkedMacro));
  return options;
}

function listed(values: string[]): string[] {
  return values.flatMap((value) => value.split(/[,\s]+/)).filter(Boolean);
}

function checkedStandard(name: string): Standard {
  const standard = findStandard(name);
  if (standard) return standard;
  throw new UsageError(`'${name}' is no C standard; there are c89, c99, c11, c17, c23, and gnu89 to gnu23`);
}

function checkedMacro([flag, text]: Call["sequence"][number]): [name: string, value: DefineValue] {
  const macro = readMacroFlag(flag, text);
  if (macro) return macro;
  throw new UsageError(`${flag === "define" ? "-D takes NAME or NAME=VALUE" : "-U takes a name"}, not '${text}'`);
}

function checkedEncoding(label: string): string {
  try {
    decodeSource(new Uint8Array(), label);
    return label;
  } catch {
    throw new UsageError(`--encoding takes a label such as utf-8, latin1, shift_jis or gbk, not '${label}'`);
  }
}
