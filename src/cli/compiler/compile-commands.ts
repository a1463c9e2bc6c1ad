// Reads a compile_commands.json. It is data: nothing in it is run, and no shell sees it.

import { dirname, join, relative, resolve } from "node:path";
import { describeSystemError, readSource, tryStat } from "../../batch/read-source.ts";
import { decodeSource } from "../../parser/decode.ts";
import { UsageError } from "../call/call.ts";
import { isMsvcDriver } from "./gcc-flags.ts";
import { physicalPath, realPath } from "./paths.ts";

export interface CompileCommand {
  directory: string;
  /** As the compiler was given it. */
  file: string;
  command: string | string[];
}

export class CompileCommands {
  /** The C files. */
  readonly files: string[] = [];
  /** By the real path of each C file and of each folder above one. The first entry counts. */
  private readonly entries = new Map<string, CompileCommand>();

  constructor(path: string) {
    const file = tryStat(path)?.isDirectory() ? join(path, "compile_commands.json") : path;
    for (const entry of readEntries(file)) {
      if (!/\.[chi]$/.test(entry.file)) continue;
      const source = physicalPath(entry.directory, entry.file);
      this.files.push(shortPath(entry.directory, entry.file));
      for (let key = realPath(source); !this.entries.has(key); key = dirname(key)) this.entries.set(key, entry);
    }
    if (this.files.length === 0) throw new UsageError(`${file} lists no C file`);
  }

  /** A file that has no entry, such as a header, borrows that of the nearest file that has. */
  lookUp(file: string): { entry: CompileCommand | undefined; own: boolean } {
    const path = realPath(resolve(file));
    let key = path;
    while (!this.entries.has(key) && dirname(key) !== key) key = dirname(key);
    return { entry: this.entries.get(key), own: key === path };
  }
}

/** A path of the database, from the working folder if it lies inside that, and otherwise from the root. */
export function shortPath(directory: string, file: string): string {
  const path = physicalPath(directory, file);
  const fromHere = relative(".", path);
  return fromHere.startsWith("..") ? path : fromHere;
}

function readEntries(path: string): CompileCommand[] {
  let entries: unknown;
  try {
    entries = JSON.parse(decodeSource(readSource(path)));
  } catch (error) {
    throw new UsageError(`cannot read ${path}: ${describeSystemError(error)}`);
  }
  if (!Array.isArray(entries)) throw new UsageError(`${path} must hold an array of compile commands`);
  return entries.map((entry, index) => {
    const { directory = ".", file, arguments: words, command = words } = Object(entry);
    const hasWords = Array.isArray(words) && words.every((word) => typeof word === "string");
    if (typeof directory !== "string" || typeof file !== "string" || !(hasWords || typeof command === "string")) {
      throw new UsageError(`entry ${index + 1} of ${path} needs "directory", "file", and "arguments" or "command"`);
    }
    return { directory: realPath(physicalPath(dirname(path), directory)), file, command: hasWords ? words : command };
  });
}

/** Splits a command into words by a POSIX shell's quoting rules, and expands nothing. */
export function splitCommand(command: string): string[] {
  // A backslash in a command of cl.exe parts folders, and escapes only a quote.
  const windowsWords =
    command.match(/(?:\\"|[^\s"]|"(?:\\"|[^"])*")+/g)?.map((word) => word.replace(/\\(")|"/g, "$1")) ?? [];
  if (isMsvcDriver(windowsWords)) return windowsWords;
  const words = command.match(/(?:[^\s'"\\]|\\.|'[^']*'|"(?:[^"\\]|\\.)*")+/gs) ?? [];
  return words.map((word) =>
    word.replace(
      /\\(.)|'([^']*)'|"((?:[^"\\]|\\.)*)"/gs,
      (_, escaped, single, double) => escaped ?? single ?? double.replace(/\\(["\\$`])/g, "$1"),
    ),
  );
}
