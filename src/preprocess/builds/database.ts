// A compile_commands.json, and which of its entries a file goes by.
import { decodeSource } from "../../parser/decode.ts";
import { folderOf, join, normalize } from "../input/paths.ts";
import type { PreprocessOptions, Reader } from "../setup/options.ts";
import {
  BuildError,
  type CompileCommand,
  type Invocation,
  invocationOf,
  isForWindows,
  withSlashes,
} from "./commands.ts";
import { applySettings, readGccArguments } from "./flags.ts";

/** Whatever is wrong with it, or with an entry that is asked for, throws a `BuildError`. */
export class CompileDatabase {
  /** The entries of the C files. */
  readonly entries: readonly CompileCommand[];
  /** By the real path of each C file and of each folder above one. The first entry counts. */
  readonly #nearest = new Map<string, CompileCommand>();
  readonly #reader: Reader;

  /** `path` is where the text was read, from which a relative `directory` starts. */
  constructor(text: string, path: string, reader: Reader) {
    this.#reader = reader;
    const folder = realPath(reader, folderOf(path) || ".");
    this.entries = readEntries(text, path)
      .filter(({ file }) => /\.[chi]$/.test(file))
      .map((entry) => ({
        directory: realPath(reader, physicalPath(reader, folder, entry.directory)),
        file: entry.file.includes("\\") && isForWindows(entry) ? withSlashes(entry.file) : entry.file,
        command: entry.command,
      }));
    for (const entry of this.entries) {
      const source = realPath(reader, physicalPath(reader, entry.directory, entry.file));
      for (let key = source; !this.#nearest.has(key); key = parentOf(key)) this.#nearest.set(key, entry);
    }
  }

  /** A file that has no entry, such as a header, borrows that of the nearest file that has. */
  lookUp(file: string): { entry: CompileCommand | undefined; own: boolean } {
    const path = realPath(this.#reader, file);
    let key = path;
    while (!this.#nearest.has(key) && parentOf(key) !== key) key = parentOf(key);
    return { entry: this.#nearest.get(key), own: key === path };
  }

  invocationOf(entry: CompileCommand): Invocation {
    return invocationOf(entry, responseFilesIn(this.#reader, entry.directory));
  }

  /** An entry's search paths, macros and standard. The paths are as written, and start from `directory`. */
  optionsOf(entry: CompileCommand): PreprocessOptions & { directory: string } {
    const { directory } = entry;
    const settings = readGccArguments(this.invocationOf(entry));
    return { ...applySettings(settings, (path) => physicalPath(this.#reader, directory, path)).options, directory };
  }
}

function readEntries(text: string, path: string): CompileCommand[] {
  let entries: unknown;
  try {
    entries = JSON.parse(text);
  } catch (error) {
    throw new BuildError(`cannot read ${path}: ${(error as Error).message}`);
  }
  if (!Array.isArray(entries)) throw new BuildError(`${path} must hold an array of compile commands`);
  return entries.map((entry, index) => {
    const { directory = ".", file, arguments: words, command = words } = Object(entry);
    const hasWords = Array.isArray(words) && words.every((word) => typeof word === "string");
    if (typeof directory !== "string" || typeof file !== "string" || !(hasWords || typeof command === "string")) {
      throw new BuildError(`entry ${index + 1} of ${path} needs "directory", "file", and "arguments" or "command"`);
    }
    return { directory, file, command: hasWords ? words : command };
  });
}

export function responseFilesIn(reader: Reader, directory: string): (path: string) => string | undefined {
  return (path) => {
    const content = reader.read(physicalPath(reader, directory, path));
    return content === undefined ? undefined : decodeSource(content);
  };
}

/** As the system reads it: `..` from a folder that is a link leads to the parent of the link's target. */
export function physicalPath(reader: Reader, directory: string, path: string): string {
  return normalize(join(path.startsWith("..") ? realPath(reader, directory) : directory, path));
}

function realPath(reader: Reader, path: string): string {
  return normalize(reader.realPath?.(path) ?? path);
}

function parentOf(path: string): string {
  return normalize(folderOf(path));
}
