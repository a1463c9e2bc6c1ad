import { cText } from "../output/terminal-text.ts";
import type { Findings, Input } from "../run/command.ts";

export function preprocessCommand({ request, preprocessor }: Input): Findings {
  if (!preprocessor) throw new Error("the preprocess command was given no options");
  const result = preprocessor.expand(request.parse);
  const record = () => ({
    code: result.code,
    includes: result.includes.map((include) => ({ ...include, origin: preprocessor.shown(include.origin) })),
  });
  return { problems: preprocessor.problemsOf(result), record, text: () => [cText(result.code, request.toTerminal)] };
}
