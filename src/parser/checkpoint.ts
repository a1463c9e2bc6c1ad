// Speculation. A checkpoint is a position and the lengths of the undo logs.

import type { Guess } from "../ast/results.ts";
import type { DirectiveEntry } from "./directives/directives.ts";
import type { Parser } from "./parser.ts";
import { nextStage } from "./stages.ts";

export interface Checkpoint {
  position: number;
  top: number;
  scope: number;
  problems: number;
  guesses: number;
  placed: number;
  errorToken: number;
  recovering: boolean;
}

export function checkpoint(parser: Parser): Checkpoint {
  return {
    position: parser.position,
    top: parser.top,
    scope: parser.scopes.enter(),
    problems: parser.problems.length,
    guesses: parser.names.guesses.length,
    placed: parser.directives.placed.length,
    errorToken: parser.recovery.errorToken,
    recovering: parser.recovery.isUnderWay,
  };
}

export function rewind(parser: Parser, to: Checkpoint): void {
  parser.position = to.position;
  parser.top = to.top;
  parser.scopes.leave(to.scope);
  parser.problems.length = to.problems;
  parser.names.forgetGuesses(to.guesses);
  parser.directives.placed.length = to.placed;
  parser.recovery.errorToken = to.errorToken;
  parser.recovery.isUnderWay = to.recovering;
  parser.failure = null;
}

/** No other reading can help where the nesting is too deep, so nothing short of the file recovers from that. */
export function isFatal(parser: Parser): boolean {
  return parser.failure?.code === "too-deep";
}

/** Whether all that went wrong since a checkpoint is one missing `;` or `)`. */
export function hasOneSlip({ problems, failure }: Parser, since: Checkpoint): boolean {
  return (
    failure === null &&
    problems.length === since.problems + 1 &&
    /^'[;)]'$/.test(problems[since.problems].subject ?? "")
  );
}

/** Tries a production. If it meets any error, returns null and leaves everything as it was. */
export function attempt<Result>(parser: Parser, production: (parser: Parser) => Result): Result | null {
  if (parser.failure !== null) return null;
  const before = checkpoint(parser);
  const { itemStart } = parser;
  const { isUnderWay } = parser.attempts;
  parser.attempts.isUnderWay = true;
  const result = production(parser);
  parser.attempts.isUnderWay = isUnderWay;
  parser.itemStart = itemStart;
  if (parser.failure === null && result !== null) return result;
  if (!isFatal(parser)) rewind(parser, before);
  return null;
}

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
