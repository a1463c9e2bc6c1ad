// Speculation. A checkpoint is a position and the lengths of the undo logs.

import type { Parser } from "./parser.ts";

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
