// The pattern of `search` and `rewrite`, with the flags that narrow it.
import { statSync } from "node:fs";
import { systemPath } from "../../batch/file-names.ts";
import type { PatternOptions } from "../../search/model.ts";
import { type CompiledPattern, patternOfCall } from "../../search/pattern/compile.ts";
import { UsageError } from "./call.ts";
import type { FileCommandName } from "./flags.ts";
import type { Settings } from "./request.ts";

/** Runs `compile`, and makes a mistake in a pattern one in the call. */
function asUsage<Value>(compile: () => Value): Value {
  try {
    return compile();
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
    const [message, ...excerpt] = error.message.split("\n");
    throw Object.assign(new UsageError(message), { excerpt });
  }
}

function readWhere(conditions: string[]): Pick<PatternOptions, "where" | "types"> {
  const where: Record<string, string[]> = {};
  const types: Record<string, string> = {};
  for (const condition of conditions) {
    const [, name, sign, text] = /^\s*\$*([A-Z][A-Z_\d]*)\s*([=:])(.+)$/s.exec(condition) ?? [];
    if (!name) throw new UsageError(`--where takes X=SELECTOR, X=PATTERN or X:TYPE, not '${condition}'`);
    if (sign === "=") where[name] = [...(where[name] ?? []), text];
    else if (name in types) throw new UsageError(`--where gives $${name} two types`);
    else types[name] = text;
  }
  return { where, types };
}

export function patternOf(text: string, { flags, parse, targets }: Settings): CompiledPattern {
  const options = {
    ...parse,
    ...readWhere(flags.where ?? []),
    target: targets[0],
    equivalent: flags.equivalent,
    inside: flags.inside,
    notInside: flags["not-inside"],
  };
  return asUsage(() => patternOfCall(text, options)[0]);
}

/** `a.c` and `src/lib` are C too. A built program may have a function's name, though, so `rewrite start main` is meant. */
function isPath(text: string, { metavariables }: CompiledPattern): boolean {
  try {
    return statSync(systemPath(text)).isDirectory() || /[./]/.test(text) || metavariables.length > 0;
  } catch {
    return false;
  }
}

/** Takes the pattern, and a rewrite's replacement, off the front of the operands. */
export async function takePatterns(
  command: FileCommandName,
  operands: string[],
  settings: Settings,
): Promise<string[]> {
  const { flags, format } = settings;
  const count = command === "rewrite" ? 2 : 1;
  if (operands.length < count)
    throw new UsageError(`'ambic ${command}' needs a pattern${count === 2 ? " and its replacement" : ""}`);
  if (flags.count && flags["files-with-matches"]) throw new UsageError("--count and -l do not go together");
  if ((flags.count || flags["files-with-matches"]) && format !== "text")
    throw new UsageError(`${flags.count ? "--count" : "-l"} has only text, and no --format ${format}`);
  const texts = operands.splice(0, count);
  const pattern = patternOf(texts[0], settings);
  if (count === 2) {
    if (isPath(texts[1], pattern))
      throw new UsageError(
        `'${texts[1]}' is a file or a folder, so the replacement seems to be missing; if it is meant, put a blank after it`,
      );
    const { templatesOf } = await import("../../search/rewrite/templates.ts");
    asUsage(() => templatesOf(texts[1], pattern));
  }
  return texts;
}
