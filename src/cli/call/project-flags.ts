// The project that a call means, for the commands that answer for a whole one.
import { resolve } from "node:path";
import { tryStat } from "../../batch/read-source.ts";
import type { ProjectOptions } from "../../project/options.ts";
import { databaseFile } from "../compiler/compile-commands.ts";
import { UsageError } from "./call.ts";
import type { Settings } from "./request.ts";

/** Without a root. */
export function projectOptions({ flags, parse, targets }: Settings): ProjectOptions {
  const absolute = (paths: string[] = []) => paths.map((path) => resolve(path));
  const named = flags["compile-commands"];
  const database = named && resolve(databaseFile(named));
  if (database && !tryStat(database)) throw new UsageError(`cannot read ${database}: there is no such file`);
  return {
    ...parse,
    target: targets[0],
    compileCommands: database,
    quoteIncludePaths: absolute(flags.iquote),
    includePaths: absolute(flags["include-directory"]),
    systemIncludePaths: absolute(flags.isystem),
    afterIncludePaths: absolute(flags.idirafter),
    forcedIncludes: absolute(flags.include),
    macroIncludes: absolute(flags.imacros),
  };
}
