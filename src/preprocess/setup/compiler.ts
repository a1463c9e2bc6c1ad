// Asks GCC or Clang, in one run, what it knows before it reads a file.
import { questions } from "../expansion/features.ts";
import type { Compiler } from "./options.ts";

/** Runs a compiler with these arguments and this standard input. The result of Node's `spawnSync` fits. */
export type RunCompiler = (
  args: string[],
  input: string,
) => { stdout: string; stderr: string; status?: number | null; error?: Error };

/** Stands for every operand that is not listed. */
const ANY_NAME = "ambic_any_name";

/** A line of the answer: a test's number, and then maybe an operand's number and the value. */
const ANSWER = /^@ ?(\d+)(?: (\d+) +(\d+)L?)?\s*$/gm;

/** Throws an Error where the compiler does not run, or does not answer as GCC does. */
export function askCompiler(run: RunCompiler): Compiler {
  if (typeof run !== "function") throw new TypeError("run must be a function that runs the compiler");
  const asked = Object.entries(questions());
  const { stdout, stderr, status = 0, error } = run(["-E", "-P", "-dD", "-v", "-w", "-x", "c", "-"], probe(asked));
  if (error) throw new Error(`the compiler did not run: ${error.message}`, { cause: error });
  if (typeof stdout !== "string" || typeof stderr !== "string")
    throw new TypeError("run must return stdout and stderr as strings");
  const macros = stdout.match(/^#(?:define|undef) .*/gm);
  if (status !== 0 || macros === null) {
    const reason = /^.*error.*/im.exec(stderr)?.[0] ?? "it did not print its macros as GCC and Clang do";
    throw new Error(`the compiler failed: ${reason}`);
  }

  const features: Record<string, Record<string, number>> = {};
  for (const [, test, operand, value] of stdout.matchAll(ANSWER)) {
    const [name, operands] = asked[Number(test)];
    features[name] ??= {};
    if (operand !== undefined && Number(value) !== (features[name]["*"] ?? 0)) {
      features[name][operands[Number(operand)]] = Number(value);
    }
  }
  return { macros: `${macros.join("\n")}\n`, includePaths: searchPath(stderr), features };
}

function probe(asked: [test: string, operands: string[]][]): string {
  return asked
    .flatMap(([test, operands], number) => {
      const lines = (scoped: boolean) =>
        operands.flatMap((operand, index) =>
          operand.includes("::") === scoped
            ? [`@${number} ${index} ${test}(${operand === "*" ? ANY_NAME : operand})`]
            : [],
        );
      // Strict C before C23 has no `::`.
      const hasScopes = "#if !defined __STRICT_ANSI__ || __STDC_VERSION__ > 201710L";
      return [`#ifdef ${test}`, `@${number}`, ...lines(false), hasScopes, ...lines(true), "#endif", "#endif", ""];
    })
    .join("\n");
}

/** The indented lines after `#include <...>`, whose other words depend on the user's language. */
function searchPath(verbose: string): string[] {
  const list = /^#include <\.\.\.>.*\r?\n((?: .*\r?\n)*)/m.exec(verbose)?.[1] ?? "";
  return list
    .split("\n")
    .map((line) => line.trim())
    .filter((line) => line !== "" && !line.endsWith("(framework directory)"));
}
