import type { ParseError } from "../../ast/results.ts";
import { decodeSource } from "../../parser/decode.ts";
import { parseEach } from "../../parser/index.ts";
import type { Findings, Input } from "../command.ts";
import type { Problems } from "../diagnostics.ts";

export function check(input: Input): Findings {
  return { problems: problemsIn(input), record: () => ({}), text: () => [] };
}

function problemsIn({ bytes, request, preprocessor }: Input): Problems {
  if (preprocessor) return preprocessor.problemsOf(preprocessor.parse(request.parse));
  const source = decodeSource(bytes, request.parse.encoding);
  const errors: ParseError[] = [];
  // Item by item, so that no whole tree is held.
  for (const item of parseEach(source, request.parse)) {
    for (const error of item.errors) errors.push(error);
  }
  return { errors, source };
}
