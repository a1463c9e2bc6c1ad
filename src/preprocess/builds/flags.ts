// From a compiler's flags to the preprocessor's options.

import type { DefineValue } from "../../parser/options.ts";
import { isAbiFlag } from "../../targets/abi.ts";
import type { PreprocessOptions } from "../setup/options.ts";
import { BuildError, type Invocation, withSlashes } from "./commands.ts";
import { findStandard, readMacroFlag } from "./language.ts";
import { machineFlags } from "./toolchain.ts";

/** A flag under the name of its long form in the command, and its value. */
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

/** gcc's long flags, which take their value after a `=` or as the next word, and the short ones that they stand for. */
const LONG_FLAGS: Readonly<Record<string, string>> = {
  "--include": "-include",
  "--imacros": "-imacros",
  "--include-directory": "-I",
  "--include-directory-after": "-idirafter",
  "--define-macro": "-D",
  "--undefine-macro": "-U",
  "--std": "-std=",
  "--sysroot": "--sysroot=",
  "--embed-dir": "--embed-dir=",
};

/** Those of cl.exe and clang-cl, after their `/` or `-`. */
const MSVC_FLAGS: readonly (readonly [string, string])[] = [
  ["external:I", "-isystem"],
  ["imsvc", "-isystem"],
  ["std:", "-std="],
  ["FI", "-include"],
  ["I", "-I"],
  ["D", "-D"],
  ["U", "-U"],
];

const SPELLINGS: readonly (readonly [name: string, spelling: string, ...unknown[]])[] = [
  ...PATH_FLAGS,
  ["define", "-D"],
  ["undefine", "-U"],
  ["standard", "-std="],
  ["sysroot", "--sysroot="],
  ["header-root", "-isysroot"],
  ["prefix-map", "-fmacro-prefix-map="],
  ["prefix-map", "-ffile-prefix-map="],
];

/** Their values are no flags, whatever they look like. */
const IGNORED_WITH_VALUE =
  /^-(o|x|MF|MT|MQ|MJ|Xassembler|Xlinker|mllvm|include-pch|isystem-after|wrapper|mthread-model|meabi|module-dependency-dir|multiply_defined)$/;

/** They hand the next word on to the preprocessor. */
const PASSING = ["-Xclang", "-Xpreprocessor"];

/**
 * The only flags that go from a compilation database to a compiler: those that change its macros or its paths.
 * Others, such as -fplugin=, -B and -specs=, would make it run what the database names.
 */
const FOR_THE_COMPILER = [
  /^-(nostdinc|pthread|undef|O([0-3gsz]|fast)?)$/,
  /^-m(?!llvm)[\w.-]+(=[\w.,+-]+)?$/,
  /^-f(no-)?(pic|PIC|pie|PIE|freestanding|hosted|fast-math|openmp|blocks)$/,
  /^-f(no-)?(gnu89-inline|exceptions|inline|stack-protector(-\w+)?|cf-protection(=\w+)?|sanitize=[\w,-]+)$/,
  /^--target=\w[\w.-]*$/,
];

/** Writes a word as the short flag of gcc that it stands for. */
function respelled(word: string, isMsvc: boolean): string {
  const [, long, value = ""] = /^(--[\w-]+)(?:=(.*))?$/s.exec(word) ?? [];
  if (Object.hasOwn(LONG_FLAGS, long)) return LONG_FLAGS[long] + value;
  // `/Users/me/a.c` is a file.
  const row =
    isMsvc && /^[/-]/.test(word) && !/^\/U\w*\//.test(word) && MSVC_FLAGS.find(([flag]) => word.startsWith(flag, 1));
  if (!row) return word === "-ansi" ? "-std=c89" : word;
  const operand = word.slice(1 + row[0].length);
  // cl.exe takes `/DA#1` for `/DA=1`.
  return row[1] + (row[0] === "D" ? operand.replace(/^(\w+)#/, "$1=") : operand);
}

/** Picks what bears on preprocessing out of a compiler's arguments. What goes to a compiler is a "compiler-flag". */
export function readGccArguments({ args, isMsvc, isWindows }: Invocation): Setting[] {
  const words = machineFlags({ args, isMsvc }).flatMap((arg) =>
    arg.startsWith("-Wp,") ? arg.split(",").slice(1) : PASSING.includes(arg) ? [] : arg,
  );
  const settings: Setting[] = [];
  for (let index = 0; index < words.length; index++) {
    const word = respelled(words[index], isMsvc);
    const [name, spelling] = SPELLINGS.find(([, spelling]) => word.startsWith(spelling)) ?? [];
    if (IGNORED_WITH_VALUE.test(word) && !(isMsvc && word.startsWith("-M"))) index++;
    else if (name && spelling) {
      const value = word.slice(spelling.length) || (words[++index] ?? "");
      settings.push([name, isWindows && isPathSetting(name) ? withSlashes(value) : value]);
    } else if (isAbiFlag(word) || (!isMsvc && FOR_THE_COMPILER.some((pattern) => pattern.test(word)))) {
      settings.push(["compiler-flag", word]);
    }
  }
  return settings;
}

export function isPathSetting(name: string): boolean {
  return PATH_FLAGS.some((row) => row[0] === name);
}

/** The options that settings amount to, and the flags with which to ask a compiler. `absolute` is for a sysroot. */
export function applySettings(
  settings: readonly Setting[],
  absolute: (path: string) => string,
): { options: PreprocessOptions; compilerFlags: string[] } {
  const options: PreprocessOptions = {};
  const defines = new Map<string, DefineValue>();
  const prefixes = new Map<string, string>();
  const compilerFlags: string[] = [];
  const last = (wanted: string) => settings.findLast(([name]) => name === wanted)?.[1];
  const written = last("header-root") ?? last("sysroot");
  const root = written === undefined ? undefined : absolute(written);
  if (root !== undefined) compilerFlags.push(`--sysroot=${root}`);
  let standardName: string | undefined;
  for (const [name, value] of settings) {
    const option = PATH_FLAGS.find((row) => row[0] === name)?.[2];
    if (option) {
      const path = root === undefined ? value : value.replace(/^(=|\$SYSROOT)/, () => root);
      options[option] = [...(options[option] ?? []), path];
    } else if (name === "define" || name === "undefine") {
      const [macro, body] = readMacroFlag(name, value) ?? [];
      if (macro === undefined || body === undefined) throw new BuildError(`the build has the bad macro '${value}'`);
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
