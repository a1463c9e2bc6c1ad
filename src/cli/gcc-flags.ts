// From a compiler's flags to the preprocessor's options.
import { resolve } from "node:path";
import type { DefineValue } from "../parser/options.ts";
import type { PreprocessOptions } from "../preprocess/options.ts";
import { findStandard, readMacroFlag } from "./language-flags.ts";

/** A flag under its name in flags.ts, and its value. */
export type Setting = [name: string, value: string];

/** The flags whose values are paths: the name, gcc's spelling, and the option that they add to. */
const PATH_FLAGS = [
  ["include-directory", "-I", "includePaths"],
  ["isystem", "-isystem", "systemIncludePaths"],
  ["iquote", "-iquote", "quoteIncludePaths"],
  ["idirafter", "-idirafter", "afterIncludePaths"],
  ["include", "-include", "forcedIncludes"],
  ["imacros", "-imacros", "macroIncludes"],
  ["embed-dir", "--embed-dir=", "embedPaths"],
] as const;

const SPELLINGS: readonly (readonly [name: string, spelling: string, ...unknown[]])[] = [
  ...PATH_FLAGS,
  ["define", "-D"],
  ["undefine", "-U"],
  ["standard", "-std="],
  ["standard", "--std="],
  ["prefix-map", "-fmacro-prefix-map="],
  ["prefix-map", "-ffile-prefix-map="],
];

/** Their values are no flags, whatever they look like. */
const IGNORED_WITH_VALUE = /^-(o|x|MF|MT|MQ|Xclang|Xassembler|Xlinker|mllvm|include-pch|isystem-after|wrapper)$/;

/**
 * The only flags that go from a compilation database to a compiler: those that change its macros or its paths.
 * Others, such as -fplugin=, -B and -specs=, would make it run what the database names.
 */
const FOR_THE_COMPILER = [
  /^-(nostdinc|pthread|undef|O([0-3gsz]|fast)?)$/,
  /^-m(?!llvm)[\w.-]+(=[\w.,+-]+)?$/,
  /^-f(no-)?(pic|PIC|pie|PIE|(un)?signed-char|short-wchar|freestanding|hosted|fast-math|openmp|blocks|ms-extensions)$/,
  /^-f(no-)?(gnu89-inline|exceptions|inline|stack-protector(-\w+)?|cf-protection(=\w+)?|sanitize=[\w,-]+)$/,
  /^--target=\w[\w.-]*$/,
];

/** Picks what bears on preprocessing out of a compiler's arguments. Flags for the compiler get the name "compiler-flag". */
export function readGccArguments(args: readonly string[]): Setting[] {
  const words = args.flatMap((arg) => (arg.startsWith("-Wp,") ? arg.split(",").slice(1) : arg));
  const settings: Setting[] = [];
  for (let index = 0; index < words.length; index++) {
    let word = words[index];
    if (word === "-ansi") word = "-std=c89";
    if (word === "-target") word = `--target=${words[++index]}`;
    const spelled = SPELLINGS.find(([, spelling]) => word.startsWith(spelling));
    if (IGNORED_WITH_VALUE.test(word)) index++;
    else if (spelled) settings.push([spelled[0], word.slice(spelled[1].length) || (words[++index] ?? "")]);
    else if (FOR_THE_COMPILER.some((pattern) => pattern.test(word))) settings.push(["compiler-flag", word]);
  }
  return settings;
}

/** Makes paths absolute, for settings that will apply in another folder. */
export function anchored(settings: readonly Setting[]): Setting[] {
  return settings.map(([name, value]) => [name, PATH_FLAGS.some((row) => row[0] === name) ? resolve(value) : value]);
}

/** The options that settings amount to, and the flags with which to ask a compiler. */
export function applySettings(settings: readonly Setting[]): { options: PreprocessOptions; compilerFlags: string[] } {
  const options: PreprocessOptions = {};
  const defines = new Map<string, DefineValue>();
  const prefixes = new Map<string, string>();
  const compilerFlags: string[] = [];
  let standardName: string | undefined;
  for (const [name, value] of settings) {
    const option = PATH_FLAGS.find((row) => row[0] === name)?.[2];
    if (option) {
      options[option] = [...(options[option] ?? []), value];
    } else if (name === "define" || name === "undefine") {
      const [macro, body] = readMacroFlag(name, value);
      // The order counts, and setting a key again would keep its first place.
      defines.delete(macro);
      defines.set(macro, body);
    } else if (name === "standard" && findStandard(value)) {
      standardName = value;
    } else if (name === "prefix-map" && value.includes("=")) {
      prefixes.set(value.slice(0, value.indexOf("=")), value.slice(value.indexOf("=") + 1));
    } else if (name === "compiler-flag") {
      compilerFlags.push(value);
    }
  }
  const strictAnsi: [string, DefineValue][] = [];
  if (standardName) {
    options.standard = findStandard(standardName);
    // Compilers from before 2024 know C23 only by its draft name, and later ones still take that.
    compilerFlags.push(`-std=${standardName.replace(/^(c|gnu)23$/, "$12x")}`);
    if (!standardName.startsWith("gnu")) strictAnsi.push(["__STRICT_ANSI__", "1"]);
  }
  return {
    options: { ...options, defines: new Map([...strictAnsi, ...defines]), macroPrefixMap: prefixes },
    compilerFlags,
  };
}
