// The pattern of `search` and `rewrite`, with the flags that narrow it.
import { type CompiledPattern, patternOfCall } from "../../search/pattern/compile.ts";
import { UsageError } from "./call.ts";
import type { FileCommandName, Settings } from "./request.ts";

/** Runs `compile`, and makes a mistake in a pattern one in the call. */
export function asUsage<Value>(compile: () => Value): Value {
  try {
    return compile();
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
    const [message, ...excerpt] = error.message.split("\n");
    throw Object.assign(new UsageError(message), { excerpt });
  }
}

function readWhere(conditions: string[]): Record<string, string[]> {
  const where: Record<string, string[]> = {};
  for (const condition of conditions) {
    const [, name, text] = /^\s*\$*([A-Z][A-Z_\d]*)\s*=(.+)$/s.exec(condition) ?? [];
    if (!name) throw new UsageError(`--where takes X=SELECTOR or X=PATTERN, not '${condition}'`);
    where[name] = [...(where[name] ?? []), text];
  }
  return where;
}

export function patternOf(text: string, { flags, parse }: Settings): CompiledPattern {
  const options = {
    ...parse,
    where: readWhere(flags.where ?? []),
    inside: flags.inside,
    notInside: flags["not-inside"],
  };
  return asUsage(() => patternOfCall(text, options)[0]);
}

/** Takes the pattern, and a rewrite's replacement, off the front of the operands. */
export async function takePatterns(
  command: FileCommandName,
  operands: string[],
  settings: Settings,
): Promise<string[]> {
  const { flags, format } = settings;
  const count = command === "rewrite" ? 2 : 1;
  if (operands.length < count + Number(!flags["files-from"] && !flags["compile-commands"])) {
    const wanted = count === 1 ? "a pattern" : "a pattern, its replacement";
    throw new UsageError(`'ambic ${command}' needs ${wanted}, and then a file, a folder, or - for standard input`);
  }
  if (flags.count && flags["files-with-matches"]) throw new UsageError("--count and -l do not go together");
  if ((flags.count || flags["files-with-matches"]) && format !== "text")
    throw new UsageError(`${flags.count ? "--count" : "-l"} has only text, and no --format ${format}`);
  const texts = operands.splice(0, count);
  const pattern = patternOf(texts[0], settings);
  if (count === 2) {
    const { templatesOf } = await import("../../search/rewrite/rewrite.ts");
    asUsage(() => templatesOf(texts[1], pattern));
  }
  return texts;
}
