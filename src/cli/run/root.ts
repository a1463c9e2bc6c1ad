// The folder that the commands take for the project.
import { existsSync } from "node:fs";
import { dirname, join, relative, resolve } from "node:path";
import { realPathOf } from "../../batch/file-names.ts";
import { tryStat } from "../../batch/read-source.ts";
import { UsageError } from "../call/call.ts";
import type { FlagValues } from "../call/flags.ts";

function holds(folder: string, path: string): boolean {
  return !/^\.\.(?:[\\/]|$)|^\w:/.test(relative(folder, path));
}

/** `--root`, else the git work tree around a path, else the folder among `named` that holds it, else the current one. */
export function rootOf(path: string, named: readonly string[], flags: FlagValues): string {
  if (flags.root) {
    if (!tryStat(flags.root)?.isDirectory()) throw new UsageError(`--root takes a folder, not '${flags.root}'`);
    return realPathOf(flags.root);
  }
  const start = realPathOf(tryStat(path)?.isDirectory() ? path : dirname(path));
  for (let folder = start, below = ""; folder !== below; below = folder, folder = dirname(folder))
    if (existsSync(join(folder, ".git"))) return folder;
  const folders = [...named.filter((it) => tryStat(it)?.isDirectory()), "."].map((it) => realPathOf(resolve(it)));
  // The whole disk is no project.
  return folders.find((folder) => holds(folder, start) && dirname(folder) !== folder) ?? start;
}
