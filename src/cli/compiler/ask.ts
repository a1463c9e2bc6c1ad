// Runs the compiler that the user named with --compiler. One that a build names is never run.
import { spawnSync } from "node:child_process";
import { tryStat } from "../../batch/read-source.ts";
import { invocationOf, splitForShell } from "../../preprocess/builds/commands.ts";
import { responseFilesIn } from "../../preprocess/builds/database.ts";
import { machineFlags, type Toolchain, toolchainAnswering } from "../../preprocess/builds/toolchain.ts";
import { askCompiler } from "../../preprocess/setup/compiler.ts";
import type { Compiler } from "../../preprocess/setup/options.ts";
import { UsageError } from "../call/call.ts";
import { BUILD_FILES } from "./compile-commands.ts";

const COMPILER_MILLISECONDS = 60_000;

export interface Answer {
  compiler: Compiler;
  toolchain: Toolchain;
}

/** Asks with further flags, and once for each list of them. */
export type Ask = (flags: readonly string[]) => Answer;

/** `command` is what the user typed, and may have flags of its own: `clang --target=arm-none-eabi`. */
export function askerOf(command: string): Ask {
  const words = tryStat(command) ? [command] : splitForShell(command);
  const answers = new Map<string, Answer>();
  return (flags) => {
    const answer = answers.get(flags.join(" ")) ?? ask([...words, ...flags]);
    answers.set(flags.join(" "), answer);
    return answer;
  };
}

function ask(words: string[]): Answer {
  const [program = "", ...flags] = words;
  let verbose = "";
  try {
    const compiler = askCompiler((args, input) => {
      const result = spawnSync(program, [...flags, ...args], {
        input,
        encoding: "utf8",
        env: { ...process.env, LC_ALL: "C" },
        timeout: COMPILER_MILLISECONDS,
        maxBuffer: 2 ** 26,
      });
      verbose = result.stderr;
      return result;
    });
    const given = machineFlags(invocationOf({ command: words, directory: "." }, responseFilesIn(BUILD_FILES, ".")));
    // The call of the compiler proper also shows what a script or a specs file has added.
    const passed = /^.*[\\/ -]cc1\b.*/m.exec(verbose)?.[0].match(/[^\s"]+/g);
    return { compiler, toolchain: toolchainAnswering(compiler.macros, passed ? [...passed, ...given] : given) };
  } catch (error) {
    const cause = /ENOENT/.test(String(error)) ? "there is no such program" : (error as Error).message;
    throw new UsageError(`cannot ask '${words.join(" ")}' for its macros: ${cause.replace(/\s+/g, " ").trim()}`);
  }
}
