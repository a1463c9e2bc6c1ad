// Works out each file's preprocessor options on the main thread, so that a compiler is asked once and not by each worker.

import { spawnSync } from "node:child_process";
import { resolve } from "node:path";
import { tryStat } from "../../batch/read-source.ts";
import { askCompiler } from "../../preprocess/setup/compiler.ts";
import type { Compiler, PreprocessOptions } from "../../preprocess/setup/options.ts";
import { type Call, UsageError } from "../call/call.ts";
import { type CompileCommands, splitCommand } from "./compile-commands.ts";
import { anchored, applySettings, isMsvcDriver, readGccArguments, type Setting } from "./gcc-flags.ts";

const COMPILER_MILLISECONDS = 60_000;

export function planPreprocessing(
  { flags, sequence }: Call,
  files: readonly string[],
  database: CompileCommands | undefined,
): Map<string, PreprocessOptions> {
  const compilers = new Map<string, Compiler>();

  function optionsFrom(settings: Setting[], directory?: string): PreprocessOptions {
    const { options, compilerFlags } = applySettings(settings, directory);
    if (flags["skip-missing"]) options.missingHeaders = "skip";
    if (flags.confine) options.confineTo = flags.confine.map((folder) => resolve(folder));
    if (flags.compiler) {
      const key = compilerFlags.join(" ");
      options.compiler = compilers.get(key) ?? ask(flags.compiler, compilerFlags);
      compilers.set(key, options.compiler);
    }
    return options;
  }

  let common: PreprocessOptions | undefined;
  return new Map(
    files.map((file) => {
      const { entry, own } = database?.lookUp(file) ?? {};
      const filename = file === "-" ? "<stdin>" : file;
      if (!entry) {
        common ??= optionsFrom(sequence);
        return [file, { ...common, filename }];
      }
      const words = typeof entry.command === "string" ? splitCommand(entry.command) : entry.command;
      const options = optionsFrom(
        [...readGccArguments(words.slice(1), isMsvcDriver(words)), ...anchored(sequence)],
        entry.directory,
      );
      return [file, { ...options, directory: entry.directory, filename: own ? entry.file : resolve(filename) }];
    }),
  );
}

/** `command` is what the user typed, and may have flags of its own: `clang --target=arm-none-eabi`. */
function ask(command: string, flags: string[]): Compiler {
  const [program = command, ...ownFlags] = tryStat(command) ? [command] : splitCommand(command);
  try {
    return askCompiler((args, input) =>
      spawnSync(program, [...ownFlags, ...flags, ...args], {
        input,
        encoding: "utf8",
        env: { ...process.env, LC_ALL: "C" },
        timeout: COMPILER_MILLISECONDS,
        maxBuffer: 2 ** 26,
      }),
    );
  } catch (error) {
    const cause = /ENOENT/.test(String(error)) ? "there is no such program" : (error as Error).message;
    throw new UsageError(
      `cannot ask '${[command, ...flags].join(" ")}' for its macros: ${cause.replace(/\s+/g, " ").trim()}`,
    );
  }
}
