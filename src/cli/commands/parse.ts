import type { Span } from "../../ast/nodes.ts";
import type { Findings, Input } from "../command.ts";
import { placeOf } from "../diagnostics.ts";
import { refuseBlowUp } from "../repetition.ts";
import { abridged, printable } from "../terminal-text.ts";
import { treeLines } from "../tree.ts";
import { readUnit } from "../unit.ts";

export function parseCommand(input: Input): Findings {
  const { file, request, paint } = input;
  const { ast, source, guesses, comments, problems, originOf } = readUnit(input);
  if (request.parse.ambiguity === "keep") {
    refuseBlowUp([ast], "nested ambiguities share their subtrees; leave out --ambiguity keep, or use the library");
  }

  function place({ start }: Span): string {
    const origin = originOf(start);
    return origin.file === file ? `${origin.line}:${origin.column}` : placeOf(origin);
  }

  function* text(): Generator<string> {
    yield* treeLines(ast, place, paint);
    for (const comment of comments ?? []) {
      yield `${paint("type", comment.type)} ${abridged(comment.text, 80)} ${paint("dim", place(comment))}\n`;
    }
    for (const guess of guesses) {
      const { name, role, reason } = guess;
      yield `guess: ${paint("name", printable(name))}=${role} (${printable(reason)}) ${paint("dim", place(guess))}\n`;
    }
  }

  // Spans in expanded text mean nothing without that text.
  const record = () => ({ ast, guesses, comments, source: input.preprocessor && source });
  return { problems, record, text };
}
