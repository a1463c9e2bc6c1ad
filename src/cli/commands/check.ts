import { syntaxErrors } from "../../parser/index.ts";
import type { Problems } from "../output/diagnostics.ts";
import type { Findings, Input } from "../run/command.ts";

export function check(input: Input): Findings {
  return { problems: problemsIn(input), record: () => ({}), text: () => [] };
}

function problemsIn({ bytes, request, preprocessor, headers }: Input): Problems {
  if (preprocessor) return preprocessor.problemsOf(preprocessor.parse(request.parse));
  if (!headers) return syntaxErrors(bytes, request.parse);
  return headers.parse(request.parse);
}
