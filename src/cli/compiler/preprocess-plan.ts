// Works out each file's preprocessor options on the main thread, so that a compiler is asked once, not by each worker.

import { resolve } from "node:path";
import { BuildError, type CompileCommand } from "../../preprocess/builds/commands.ts";
import type { CompileDatabase } from "../../preprocess/builds/database.ts";
import { applySettings, isPathSetting, readGccArguments, type Setting } from "../../preprocess/builds/flags.ts";
import { type Toolchain, toolchainNamed } from "../../preprocess/builds/toolchain.ts";
import type { PreprocessOptions } from "../../preprocess/setup/options.ts";
import type { Triple } from "../../targets/targets.ts";
import type { Call } from "../call/call.ts";
import { hostTarget, readAbi } from "../call/target-flags.ts";
import { type Ask, askerOf } from "./ask.ts";
import { hostView, impliedView, type View, viewFor, type Witnesses } from "./choose-target.ts";
import { absolutePath } from "./compile-commands.ts";

/** How to read one file for one target. */
export interface Plan extends Omit<PreprocessOptions, "target">, View {
  /** Why its command cannot be understood. That does not stop the other files. */
  failure?: string;
}

export function planPreprocessing(
  call: Call,
  targets: readonly Triple[],
  files: readonly string[],
  database: CompileDatabase | undefined,
): Map<string, Plan[]> {
  const { command, flags, sequence } = call;
  const own = readAbi(call);
  const askUsers = flags.compiler ? askerOf(flags.compiler) : undefined;

  function viewsFrom(witnesses: Witnesses): View[] {
    const { ask, build } = witnesses;
    if (targets.length > 0) return targets.map((target) => viewFor(target, witnesses));
    if (command === "layout" && !ask && !build) return [hostView(own)];
    return [command === "layout" || command === "outline" ? impliedView(witnesses) : { compiler: ask?.([]).compiler }];
  }

  function plansFrom(settings: Setting[], directory: string, build?: Toolchain): Plan[] {
    const { options, compilerFlags } = applySettings(settings, (path) => absolutePath(directory, path));
    if (flags["skip-missing"]) options.missingHeaders = "skip";
    if (flags.confine) options.confineTo = flags.confine.map((folder) => resolve(folder));
    const ask: Ask | undefined = askUsers && ((more) => askUsers([...compilerFlags, ...(own.abiFlags ?? []), ...more]));
    return viewsFrom({ own, ask, build }).map((view) => ({ ...options, target: undefined, ...view }));
  }

  function plansOf(entry: CompileCommand, database: CompileDatabase): Plan[] {
    const { directory } = entry;
    try {
      const invocation = database.invocationOf(entry);
      // The call's paths start from another folder than the build's.
      const ofCall = sequence.map(([name, value]): Setting => [name, isPathSetting(name) ? resolve(value) : value]);
      const settings = [...readGccArguments(invocation), ...ofCall];
      const plans = plansFrom(settings, directory, toolchainNamed(invocation, hostTarget()));
      return plans.map((plan) => ({ ...plan, directory }));
    } catch (error) {
      if (error instanceof BuildError) return [{ failure: error.message }];
      throw error;
    }
  }

  const known = new Map<CompileCommand | undefined, Plan[]>();
  return new Map(
    files.map((file) => {
      const { entry, own: isOwn } = database?.lookUp(resolve(file)) ?? {};
      const plans = known.get(entry) ?? (entry && database ? plansOf(entry, database) : plansFrom(sequence, "."));
      known.set(entry, plans);
      const shown = file === "-" ? "<stdin>" : file;
      const filename = !entry ? shown : isOwn ? entry.file : resolve(shown);
      return [file, plans.map((plan) => ({ ...plan, filename }))];
    }),
  );
}
