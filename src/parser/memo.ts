// Attempts whose results are remembered.

import type { Guess } from "../ast/results.ts";
import { attempt } from "./checkpoint.ts";
import type { DirectiveEntry } from "./directives/directives.ts";
import type { Parser } from "./parser.ts";
import { nextStage } from "./stages.ts";

/** The productions whose results are remembered. */
export const enum Memo {
  Parenthesized,
  Operand,
  Declarator,
  StatementExpression,
  Parameters,
  MacroArgument,
  Count,
}

interface Remembered<Result> {
  result: Result | null;
  position: number;
  placed: DirectiveEntry[];
  guesses: Guess[];
}

/**
 * An `attempt` that runs once at each token. Readings of nested ambiguous text thus share their subtrees,
 * and `sizeof(a[sizeof(a[…])])` takes linear time.
 */
export function attemptOnce<Result>(parser: Parser, memo: Memo, production: (parser: Parser) => Result): Result | null {
  if (parser.failure !== null) return null;
  const { directives, names } = parser;
  const key = (parser.position * Memo.Count + memo) * 2 + Number(parser.lenient);
  const known = parser.attempts.remembered.get(key) as Remembered<Result> | undefined;
  if (known !== undefined) {
    parser.position = known.position;
    for (const entry of known.placed) directives.placed.push(entry);
    for (const guess of known.guesses) names.restoreGuess(guess);
    return known.result;
  }
  const placed = directives.placed.length;
  const guesses = names.guesses.length;
  const result = parser.endsStage()
    ? nextStage(parser, memo, attempt<Result>, production)
    : attempt(parser, production);
  const { position } = parser;
  parser.attempts.remembered.set(key, {
    result,
    position,
    placed: directives.placed.slice(placed),
    guesses: names.guesses.slice(guesses),
  });
  return result;
}
