import type { Span } from "../../ast/nodes.ts";
import { placeOf } from "../output/diagnostics.ts";
import { refuseBlowUp } from "../output/repetition.ts";
import { abridged, type Paint, printable } from "../output/terminal-text.ts";
import { treeLines } from "../output/tree.ts";
import type { Findings, Input, Unit } from "../run/command.ts";
import { readUnit } from "../run/unit.ts";

export function parseCommand(input: Input): Findings {
  const { file, request, paint } = input;
  const unit = readUnit(input);
  const { ast, source, guesses, comments, problems, originOf } = unit;
  if (request.parse.ambiguity === "keep") {
    refuseBlowUp([ast], "nested ambiguities share their subtrees; leave out --ambiguity keep, or use the library");
  }

  function place({ start }: Span): string {
    const origin = originOf(start);
    return origin.file === file ? `${origin.line}:${origin.column}` : placeOf(origin);
  }

  // Spans in expanded text mean nothing without that text.
  const record = () => ({ ast, guesses, comments, source: input.preprocessor && source });
  return { problems, record, text: () => lines(unit, place, paint) };
}

function* lines({ ast, comments, guesses }: Unit, place: (span: Span) => string, paint: Paint): Generator<string> {
  yield* treeLines(ast, place, paint);
  for (const comment of comments ?? []) {
    yield `${paint("type", comment.type)} ${abridged(comment.text, 80)} ${paint("dim", place(comment))}\n`;
  }
  for (const guess of guesses) {
    const { name, role, reason } = guess;
    yield `guess: ${paint("name", printable(name))}=${role} (${printable(reason)}) ${paint("dim", place(guess))}\n`;
  }
}
