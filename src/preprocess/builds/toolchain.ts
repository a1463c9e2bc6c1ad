// Which machine a compiler builds for, and by whose rules: from its name and flags, or from the macros that it gave.
import { type Abi, flavoursOf, isAbiFlag, machinesOf } from "../../targets/abi.ts";
import type { Machine } from "../../targets/machine.ts";
import { findTriple, TARGETS, TRIPLES, type Triple } from "../../targets/targets.ts";
import { macrosOfTarget } from "../target/macros.ts";
import type { Invocation } from "./commands.ts";

type OpenFlavour = NonNullable<Abi["flavour"]>;

export interface Unknown {
  reason: string;
}

export interface Toolchain {
  target: Triple | Unknown;
  flavour: OpenFlavour;
  abiFlags: string[];
  /** What of the target was not named, and is taken from the machine that this runs on. */
  assumes?: "machine" | "processor";
  /** A flag that changes types in a way that no target stands for. */
  obstacle?: Unknown;
}

/** By the program's name, without its version. What stands before the name is a triple. */
const DRIVERS: readonly (readonly [name: RegExp, flavour: OpenFlavour, triple?: string])[] = [
  [/^em(?:cc|\+\+)$/, "clang", "wasm32-emscripten"],
  [/^(?:armclang|tiarmclang)$/, "clang", "arm-none-eabi"],
  [/^(?:clang-cl|icx|zig|(?:musl|afl|hfuzz)-clang(?:-fast|-lto)?)$/, "clang"],
  [/^(?:musl|afl|hfuzz)-gcc$/, "gcc"],
  [/^cl$/, "msvc"],
  [/^(?:(.+)-)?clang(?:\+\+)?$/, "clang"],
  [/^(?:(.+)-)?g(?:cc|\+\+)$/, "gcc"],
  [/^(?:(.+)-)?(?:cc|c\+\+|c89|c99|mpicc)$/, "unknown"],
];

/** Folders that tell what a plain `cl`, `gcc` or `clang` in them builds for. */
const FOLDERS: readonly (readonly [path: RegExp, triple: string])[] = [
  [/\/(x64|(\w+_)?amd64)\/cl(\.exe)?$/i, "x86_64-windows-msvc"],
  [/\/(x86|amd64_x86|vc\/bin)\/cl(\.exe)?$/i, "i686-windows-msvc"],
  [/\/arm64\/cl(\.exe)?$/i, "aarch64-windows-msvc"],
  [/\/(\w+_)?arm\/cl(\.exe)?$/i, "arm-windows-msvc"],
  [/\/(mingw|ucrt|clang)64\/bin\/[^/]+$/i, "x86_64-w64-mingw32"],
  [/\/(mingw|clang)32\/bin\/[^/]+$/i, "i686-w64-mingw32"],
  [/\/(cygwin\d*|msys\d*\/usr)\/bin\/[^/]+$/i, "x86_64-pc-cygwin"],
  [/\/wasi-sdk[^/]*\/bin\/[^/]+$/, "wasm32"],
];

/** Flags that choose another processor of a family: the flag, the start of a triple, and what replaces that. */
const PROCESSORS: readonly (readonly [flag: RegExp, from: RegExp, to: string])[] = [
  [/^-m32$/, /^x86_64/, "i686"],
  [/^-m64$/, /^i\d86/, "x86_64"],
  [/^-m(arch=rv32|abi=ilp32)/, /^riscv64/, "riscv32"],
  [/^-m(arch=rv64|abi=lp64)/, /^riscv32/, "riscv64"],
  [/^-arch=x86_64$/, /^arm64(?=-apple)/, "x86_64"],
  [/^-arch=arm64$/, /^x86_64(?=-apple)/, "arm64"],
];

/** Flags that only one family's compilers take. A `cc` that has one of another family is not this machine's. */
const OF_FAMILY: readonly (readonly [flag: RegExp, triple: RegExp])[] = [
  [/^-m(thumb|arm|cpu=(cortex-[mr]|arm).*|float-abi=.*)$/, /^arm-/],
  [/^-m(cpu=cortex-a|arch=armv)/, /^(arm|aarch64)/],
  [/^-mmcu=/, /^avr/],
  [/^-m(arch=rv|abi=ilp32)/, /^riscv/],
  [/^-m(longcalls|text-section-literals)$/, /^xtensa/],
  [/^-m32$/, /^(i\d86|arm-|wasm32|riscv32)/],
  [/^-arch=/, /apple/],
];

const OBSTACLE =
  /^-(m(16|x32|int8|double=64|align-double|128bit-long-double|big-endian|abi=(apcs-gnu|atpcs|ms)|structure-size-boundary=(32|64))|EB|fsso-struct=big-endian|arch=(?!x86_64$|arm64$).*|sMEMORY64(=[12])?)$/;

/** The arguments, with those about the machine in one word each, and as gcc spells them. */
export function machineFlags({ args, isMsvc }: Pick<Invocation, "args" | "isMsvc">): string[] {
  const words: string[] = [];
  for (let index = 0; index < args.length; index++) {
    const word = args[index];
    const packing = isMsvc ? /^[/-]Zp(\d*)$/.exec(word)?.[1] : undefined;
    if (word === "-target" || word === "--target") words.push(`--target=${args[++index]}`);
    else if (word === "-arch") words.push(`-arch=${args[++index]}`);
    else if (packing !== undefined) words.push(`-fpack-struct=${packing || 1}`);
    else if (isMsvc && /^[/-]J$/.test(word)) words.push("-funsigned-char");
    else words.push(isMsvc ? word.replace(/^[/-]clang:/, "") : word);
  }
  return words;
}

/** `gcc` on a Mac is Clang, and Clang has no Xtensa. */
export function flavourOn(target: Triple, flavour: OpenFlavour): OpenFlavour {
  const flavours = flavoursOf(target);
  if (flavours.length === 1) return flavours[0];
  return flavour === "unknown" || flavours.includes(flavour) ? flavour : "unknown";
}

function obstacleIn(flags: readonly string[], owner: string): Unknown | undefined {
  const isLittle = flags.findLast((flag) => /^-m(big|little)-endian$/.test(flag)) === "-mlittle-endian";
  const flag = flags.find((it) => OBSTACLE.test(it) && !(isLittle && it === "-mbig-endian"));
  return flag ? { reason: `${owner} has ${flag}, which no known target stands for` } : undefined;
}

function abiFlagsIn(flags: readonly string[]): string[] {
  // It only changes the default, wherever it stands.
  const defaults = flags.includes("-mabi=aapcs-linux") ? ["-fno-short-enums"] : [];
  return [...defaults, ...flags.filter(isAbiFlag)];
}

/** What a compiler on Windows builds for, if nothing names a processor. */
function windowsTriple(host: Triple | undefined, flavour: OpenFlavour): string {
  const processor = /^(i\d86|aarch64(?=-windows))/.exec(host ?? "")?.[0] ?? "x86_64";
  return `${processor}-${flavour === "gcc" || flavour === "unknown" ? "w64-mingw32" : "windows-msvc"}`;
}

function targetOf(written: string, flags: readonly string[]): Triple | Unknown {
  let triple: string = findTriple(written) ?? written;
  for (const flag of flags) {
    for (const [pattern, from, to] of PROCESSORS) if (pattern.test(flag)) triple = triple.replace(from, to);
  }
  const target = findTriple(triple);
  if (!target) return { reason: `the build's target '${triple}' is not known` };
  const foreign = flags.find((flag) =>
    OF_FAMILY.some(([pattern, family]) => pattern.test(flag) && !family.test(target)),
  );
  return foreign ? { reason: `the build has ${foreign}, which is no flag for ${target}` } : target;
}

/** By a build's command alone. `host` is the machine that this runs on. */
export function toolchainNamed(invocation: Invocation, host: Triple | undefined): Toolchain {
  const { program, isMsvc, isWindows } = invocation;
  const flags = machineFlags(invocation);
  const file = program.slice(program.lastIndexOf("/") + 1);
  const name = file.toLowerCase().replace(/(-mp)?(-?\d+(\.\d+)*)??(-posix|-win32)?(\.(exe|bat|cmd|py|real))?$/, "");
  const [pattern, flavour = "unknown", own] = DRIVERS.find(([it]) => it.test(name) || it.test(file)) ?? [];
  const named =
    flags.findLast((flag) => flag.startsWith("--target="))?.slice("--target=".length) ??
    own ??
    pattern?.exec(name)?.[1] ??
    FOLDERS.find(([path]) => path.test(program))?.[1] ??
    findTriple(/([^/]+-[^/]+)\/bin\/[^/]+$/.exec(program)?.[1]);
  const isApple = flags.some((flag) => flag.startsWith("-arch="));
  const assumed = isWindows ? windowsTriple(host, isMsvc ? "msvc" : flavour) : isApple ? "arm64-apple-macos" : host;
  const written = named ?? (pattern && assumed);
  const obstacle = obstacleIn(flags, "the build");
  const unknown = {
    reason: pattern ? "this machine is no known target" : `the build's compiler '${file}' is not known`,
  };
  const target = obstacle ?? (written ? targetOf(written, flags) : unknown);
  return {
    target,
    flavour: typeof target === "string" ? flavourOn(target, flavour) : flavour,
    abiFlags: abiFlagsIn(flags),
    assumes: named || isApple ? undefined : isWindows && pattern ? "processor" : "machine",
    obstacle,
  };
}

/** Macros that must be as on the row, each with the flags that may explain why it is not. */
const CHECKS: readonly (readonly [macro: string, ...flags: string[]])[] = [
  ["__CHAR_UNSIGNED__", "-fsigned-char", "-funsigned-char"],
  ["__SIZEOF_WCHAR_T__", "-fshort-wchar", "-fwchar-type=int"],
  ["__ARM_SIZEOF_MINIMAL_ENUM", "-fshort-enums", "-fno-short-enums"],
  ["__SIZEOF_LONG_DOUBLE__", "-mlong-double-32", "-mlong-double-64", "-mlong-double-128"],
  ["__SIZEOF_INT__"],
  ["__SIZEOF_LONG__"],
  ["__SIZEOF_POINTER__"],
  ["__SIZEOF_DOUBLE__"],
  ["__BYTE_ORDER__"],
];

/** By what a compiler answered: its `#define` lines, and the flags that it had. */
export function toolchainAnswering(macros: string, flags: readonly string[]): Toolchain {
  const defined = new Map(Array.from(macros.matchAll(/^#define (\w+) (.*?)\r?$/gm), ([, name, body]) => [name, body]));
  const flavour = defined.has("__clang__") ? "clang" : defined.has("__GNUC__") ? "gcc" : "unknown";
  const obstacle = obstacleIn(flags, "the compiler");
  const target = identify(defined);
  const refused = (target: Unknown): Toolchain => ({ target, flavour, abiFlags: [], obstacle });
  if (obstacle || !target) return refused(obstacle ?? { reason: "the compiler builds for none of the known targets" });

  const machineWith = (abiFlags: string[]) => machinesOf(target, { flavour, abiFlags })[0];
  const abiFlags: string[] = [];
  for (const flag of abiFlagsIn(flags)) {
    if (!isSame(machineWith(abiFlags), machineWith([...abiFlags, flag]))) abiFlags.push(flag);
  }
  for (const [macro, ...causes] of CHECKS) {
    if (!defined.has(macro) && macro !== "__CHAR_UNSIGNED__") continue;
    const explains = (more: string[]) =>
      macrosOfTarget(machineWith([...abiFlags, ...more]), false)
        .get(macro)
        ?.toString() === defined.get(macro);
    const cause = [[], ...causes.map((flag) => [flag])].find(explains);
    if (!cause) return refused({ reason: `the compiler's ${macro} is not that of ${target}` });
    abiFlags.push(...cause);
  }
  return { target, flavour, abiFlags };
}

function isSame(a: Machine, b: Machine): boolean {
  return JSON.stringify(a) === JSON.stringify(b);
}

/** The row that has the most of its macros, if it has them all: Android is Linux too. */
function identify(defined: ReadonlyMap<string, string>): Triple | undefined {
  const wordsOf = (triple: Triple) => TARGETS[triple].identity.split(" ");
  const isDefined = (word: string) => {
    const [name, body] = word.split("=");
    return body ? defined.get(name) === body : defined.has(name);
  };
  const fitting = TRIPLES.filter((triple) => wordsOf(triple).every(isDefined));
  return fitting.sort((a, b) => wordsOf(b).length - wordsOf(a).length)[0];
}
