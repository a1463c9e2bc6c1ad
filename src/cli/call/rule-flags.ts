// The rules of `scan`, and its `--test`.
import { existsSync, readFileSync } from "node:fs";
import { join, relative } from "node:path";
import { describeSystemError } from "../../batch/read-source.ts";
import { decodeSource } from "../../parser/decode.ts";
import type { Rule } from "../../search/rules/model.ts";
import { RuleError, readRules as readText } from "../../search/rules/read.ts";
import { failedExamples } from "../../search/rules/rule-set.ts";
import { ExitStatus } from "../exit-status.ts";
import { standardOutput } from "../output/output.ts";
import { printable } from "../output/terminal-text.ts";
import { rootOf } from "../run/root.ts";
import { UsageError } from "./call.ts";
import type { Request, Settings } from "./request.ts";

export function readRules(
  paths: readonly string[],
  { flags, parse, format }: Settings,
): Pick<Request, "rules" | "rulesRoot"> {
  if (flags.diff && (flags.write || format !== "text"))
    throw new UsageError("--diff goes with neither --write nor --format");
  const rulesRoot = rootOf(paths.find((path) => existsSync(path)) ?? ".", paths, flags);
  const atRoot = relative(".", join(rulesRoot, "ambic.yml"));
  // Outside a work tree, `ambic scan src` takes src for the root.
  const file = flags.rules ?? (existsSync(atRoot) || !existsSync("ambic.yml") ? atRoot : "ambic.yml");
  let text: string;
  try {
    text = decodeSource(readFileSync(file));
  } catch (error) {
    throw new UsageError(
      `cannot read ${file}: ${describeSystemError(error)}${flags.rules ? "" : "; --rules names another file"}`,
    );
  }
  try {
    return { rules: readText(text, parse), rulesRoot: flags.rules || file === atRoot ? rulesRoot : process.cwd() };
  } catch (error) {
    if (!(error instanceof RuleError)) throw error;
    const [message, ...excerpt] = error.message.split("\n");
    throw Object.assign(new UsageError(`${file}:${error.line}:${error.column}: ${message}`), { excerpt });
  }
}

export async function testRules(rules: readonly Rule[], { parse }: Settings): Promise<ExitStatus> {
  const failures = rules.flatMap((rule) =>
    failedExamples(rule, parse).map(({ example, reason }) => {
      const lines = example.trimEnd().split("\n");
      return `${rule.id}: ${printable(reason)}:\n${lines.map((line) => `  ${printable(line)}\n`).join("")}`;
    }),
  );
  const count = rules.flatMap(({ examples: { match = [], clean = [] } = {} }) => [...match, ...clean]).length;
  await standardOutput.write([...failures, `${count - failures.length} of ${count} examples pass\n`]);
  return failures.length > 0 ? ExitStatus.SourceErrors : ExitStatus.Clean;
}
