// A compile_commands.json on the disk.
import { join, relative, resolve } from "node:path";
import { realPathOf } from "../../batch/file-names.ts";
import { describeSystemError, readSource, tryStat } from "../../batch/read-source.ts";
import { decodeSource } from "../../parser/decode.ts";
import { BuildError } from "../../preprocess/builds/commands.ts";
import { CompileDatabase, physicalPath } from "../../preprocess/builds/database.ts";
import type { Reader } from "../../preprocess/setup/options.ts";
import { UsageError } from "../call/call.ts";

export const BUILD_FILES: Reader = {
  read(path) {
    try {
      return tryStat(path)?.isFile() ? readSource(path) : undefined;
    } catch (error) {
      throw new BuildError(`cannot read ${path}: ${describeSystemError(error)}`);
    }
  },
  realPath: (path) => tryStat(path) && realPathOf(path),
};

/** `-p` names the file, or its folder. */
export function databaseFile(path: string): string {
  return tryStat(path)?.isDirectory() ? join(path, "compile_commands.json") : path;
}

export function openDatabase(path: string): { database: CompileDatabase; files: string[] } {
  const file = databaseFile(path);
  let database: CompileDatabase;
  try {
    database = new CompileDatabase(decodeSource(readSource(file)), file, BUILD_FILES);
  } catch (error) {
    const isOfSystem = !(error instanceof BuildError);
    throw new UsageError(isOfSystem ? `cannot read ${file}: ${describeSystemError(error)}` : error.message);
  }
  if (database.entries.length === 0) throw new UsageError(`${file} lists no C file`);
  return { database, files: database.entries.map((entry) => shortPath(entry.directory, entry.file)) };
}

export function absolutePath(directory: string, path: string): string {
  return resolve(physicalPath(BUILD_FILES, directory, path));
}

/** A path of the database, from the working folder if it lies inside that, and otherwise from the root. */
export function shortPath(directory: string, file: string): string {
  const path = absolutePath(directory, file);
  const fromHere = relative(".", path);
  return fromHere.startsWith("..") ? path : fromHere;
}
