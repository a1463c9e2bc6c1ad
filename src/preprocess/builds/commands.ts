// From a compile command to the compiler's name and its arguments. It is data: nothing is run, and no shell sees it.
import { WINDOWS_ROOT } from "../input/paths.ts";

/** A fault in a build's description, whose message is all that the user needs. */
export class BuildError extends Error {}

export interface CompileCommand {
  directory: string;
  /** As the compiler was given it. */
  file: string;
  command: string | readonly string[];
}

export interface Invocation {
  /** The compiler itself, with slashes in its path. */
  program: string;
  /** With the words of each `@file` in its place. */
  args: string[];
  /** Whether the flags are those of cl.exe. */
  isMsvc: boolean;
  isWindows: boolean;
}

/** As GCC's. It also ends files that name each other. */
const MAX_RESPONSE_FILES = 2000;

/** Programs that run the rest of their command, and the settings before it. */
const LAUNCHER = /^(?:.*[\\/])?(s?ccache|distcc|icecc|icerun|buildcache|gomacc|env|time|xcrun)(\.exe)?$|^\w+=/i;
const MSVC_DRIVER = /(^|[\\/])(clang-)?cl(-\d+)?(\.exe)?$/i;

/** By a POSIX shell's quoting rules, with nothing expanded. */
export function splitForShell(command: string): string[] {
  const words = command.match(/(?:[^\s'"\\]|\\.|'[^']*'|"(?:[^"\\]|\\.)*")+/gs) ?? [];
  return words.map((word) =>
    word.replace(
      /\\(.)|'([^']*)'|"((?:[^"\\]|\\.)*)"/gs,
      (_, escaped, single, double) => escaped ?? single ?? double.replace(/\\(["\\$`])/g, "$1"),
    ),
  );
}

/** As Microsoft's C library does. Backslashes escape only where a quote follows them, and `""` in quotes is one. */
function splitForWindows(command: string): string[] {
  const words: string[] = [];
  let word: string | undefined;
  let isQuoted = false;
  for (const [piece, slashes, quotes] of command.matchAll(/(\\*)("+)|\\+|\s|[^\s"\\]+/g)) {
    if (quotes) {
      word = (word ?? "") + slashes.slice(0, slashes.length >> 1) + '"'.repeat(slashes.length % 2);
      for (let left = quotes.length - (slashes.length % 2); left > 0; left--) {
        if (isQuoted && left > 1) [word, left] = [`${word}"`, left - 1];
        else isQuoted = !isQuoted;
      }
    } else if (isQuoted || piece.trim()) {
      word = (word ?? "") + piece;
    } else if (word !== undefined) {
      words.push(word);
      word = undefined;
    }
  }
  return word === undefined ? words : [...words, word];
}

export function withSlashes(path: string): string {
  return path.replace(/(?!^)\\+|\\/g, "/");
}

function withoutLaunchers(words: readonly string[]): string[] {
  const start = words.findIndex((word) => !LAUNCHER.test(word));
  const rest = start < 0 ? [] : words.slice(start);
  // `distcc -c a.c` runs cc.
  return rest[0]?.startsWith("-") ? ["cc", ...rest] : rest;
}

export function isForWindows({ directory, command }: Omit<CompileCommand, "file">): boolean {
  const [program = ""] = withoutLaunchers(typeof command === "string" ? splitForWindows(command) : command);
  return WINDOWS_ROOT.test(directory) || WINDOWS_ROOT.test(program) || /\.(exe|bat|cmd)$/i.test(program);
}

/** `read` gives the text of a response file, by a path that starts from the command's folder. */
export function invocationOf(
  entry: Omit<CompileCommand, "file">,
  read: (path: string) => string | undefined,
): Invocation {
  const wordsBy = (split: (text: string) => string[]) =>
    withoutLaunchers(typeof entry.command === "string" ? split(entry.command) : entry.command);
  const first = wordsBy(splitForWindows);
  const isMsvc = MSVC_DRIVER.test(first[0] ?? "") || first.includes("--driver-mode=cl");
  const isWindows = isMsvc || isForWindows(entry);
  const split = isWindows ? splitForWindows : splitForShell;
  const [program = "", ...written] = wordsBy(split);

  let count = 0;
  const args: string[] = [];
  const pending = written.reverse();
  for (let word = pending.pop(); word !== undefined; word = pending.pop()) {
    if (!/^@./.test(word)) {
      args.push(word);
      continue;
    }
    const path = isWindows ? withSlashes(word.slice(1)) : word.slice(1);
    if (++count > MAX_RESPONSE_FILES) throw new BuildError(`the response file '${path}' is read without end`);
    const text = read(path);
    if (text === undefined) throw new BuildError(`cannot read the build's response file '${path}'`);
    for (const inner of split(text).reverse()) pending.push(inner);
  }
  return { program: isWindows ? withSlashes(program) : program, args, isMsvc, isWindows };
}
