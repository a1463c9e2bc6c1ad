// Works out each file's preprocessor options on the main thread, so that a compiler is asked once and not by each worker.

import { spawnSync } from "node:child_process";
import { resolve } from "node:path";
import { tryStat } from "../../batch/read-source.ts";
import { askCompiler } from "../../preprocess/setup/compiler.ts";
import type { Compiler, PreprocessOptions } from "../../preprocess/setup/options.ts";
import type { Triple } from "../../targets/targets.ts";
import { type Call, UsageError } from "../call/call.ts";
import { impliedView, type View, viewFor } from "./choose-target.ts";
import { type CompileCommands, splitCommand } from "./compile-commands.ts";
import { anchored, applySettings, isMsvcDriver, readGccArguments, type Setting } from "./gcc-flags.ts";

const COMPILER_MILLISECONDS = 60_000;

export function planPreprocessing(
  { command, flags, sequence }: Call,
  targets: readonly Triple[],
  files: readonly string[],
  database: CompileCommands | undefined,
): Map<string, PreprocessOptions[]> {
  const compilers = new Map<string, Compiler>();
  const ofCompiler = readGccArguments(flags.compiler?.split(/\s+/).filter((word) => word.startsWith("-")) ?? []);
  const layoutFlagIn = (settings: Setting[]) =>
    [...settings, ...ofCompiler].find(([name]) => name === "layout-flag")?.[1];

  function viewsFrom(compilerFlags: string[], isImplied: boolean): View[] {
    const askWith = (further: string[]): Compiler => {
      const all = [...compilerFlags, ...further];
      const compiler = compilers.get(all.join(" ")) ?? ask(flags.compiler as string, all);
      compilers.set(all.join(" "), compiler);
      return compiler;
    };
    if (targets.length > 0) return targets.map((target) => viewFor(target, flags.compiler ? askWith : undefined));
    const compiler = flags.compiler ? askWith([]) : undefined;
    return [isImplied ? impliedView(compiler, compilerFlags, command === "layout") : { compiler }];
  }

  function optionsFrom(settings: Setting[], directory?: string): PreprocessOptions[] {
    const moving = layoutFlagIn(settings);
    if (moving && command === "layout")
      throw new UsageError(`the build has ${moving}, which changes layouts and is not supported`);
    const { options, compilerFlags } = applySettings(settings, directory);
    if (flags["skip-missing"]) options.missingHeaders = "skip";
    if (flags.confine) options.confineTo = flags.confine.map((folder) => resolve(folder));
    const isImplied = !moving && (command === "layout" || command === "outline");
    return viewsFrom(compilerFlags, isImplied).map((view) => ({ ...options, ...view }));
  }

  let common: PreprocessOptions[] | undefined;
  return new Map(
    files.map((file) => {
      const { entry, own } = database?.lookUp(file) ?? {};
      const filename = file === "-" ? "<stdin>" : file;
      if (!entry) {
        common ??= optionsFrom(sequence);
        return [file, common.map((options) => ({ ...options, filename }))];
      }
      const words = typeof entry.command === "string" ? splitCommand(entry.command) : entry.command;
      const settings = [...readGccArguments(words.slice(1), isMsvcDriver(words)), ...anchored(sequence)];
      const place = { directory: entry.directory, filename: own ? entry.file : resolve(filename) };
      return [file, optionsFrom(settings, entry.directory).map((options) => ({ ...options, ...place }))];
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
