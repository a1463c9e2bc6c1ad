// An item that nests deeper than the call stack allows is read again, in stages. A production that lies too far below
// the start of its stage drops the call stack and is read as a stage of its own, from the parser's state at that
// point. The stage around it then starts over, and finds the result when it gets there.

import { checkpoint, rewind } from "./checkpoint.ts";
import type { Parser } from "./parser.ts";
import { NEVER, Stages } from "./state.ts";

/** The heaviest level takes about 4 KB of stack. */
const LEVELS_IN_STAGE = 100;
/** Each costs a reading of the stage around it, so an item that is both deep and wide is given up on. */
const MAX_STAGES = 200;

/** Thrown. It is no Error, which would cost a trace. */
class Stage {
  readonly read: () => unknown;
  readonly finish: (replay: () => unknown) => void;

  constructor(read: Stage["read"], finish: Stage["finish"]) {
    this.read = read;
    this.finish = finish;
  }
}

function isStackOverflow(error: unknown): boolean {
  return error instanceof RangeError || (error instanceof Error && error.name === "InternalError");
}

/** Returns what puts the parser back where it is now, from the middle of any production. */
function bookmark(parser: Parser): () => void {
  const { depth, fileDepth, itemStart, lenient, awaitsElse, argument } = parser;
  const { missingBraces, strayBraces } = parser.recovery;
  const { isUnderWay, goInnermostFirst } = parser.attempts;
  const openGroups = parser.directives.open.length;
  const before = checkpoint(parser);
  return () => {
    rewind(parser, before);
    Object.assign(parser, { depth, fileDepth, itemStart, lenient, awaitsElse, argument });
    Object.assign(parser.recovery, { missingBraces, strayBraces });
    Object.assign(parser.attempts, { isUnderWay, goInnermostFirst });
    parser.directives.open.length = Math.min(openGroups, parser.directives.open.length);
    parser.loop.reset();
    parser.loop.setMode(parser.keep, lenient);
  };
}

/** Runs a production outside every expression. Where even stages are too much for the stack, it fails. */
export function withinStack<Result>(parser: Parser, read: () => Result): Result | null {
  const { stages } = parser;
  if (stages.limit !== NEVER) return read();
  const goBack = bookmark(parser);
  for (let tries = 0; tries < 2; tries++) {
    try {
      return tries === 0 ? read() : readStage(parser, read);
    } catch (error) {
      if (!isStackOverflow(error)) throw error;
      goBack();
    } finally {
      if (tries > 0) Object.assign(stages, new Stages());
    }
  }
  parser.fail(parser.problemAt("too-deep", parser.position));
  return null;
}

function readStage<Result>(parser: Parser, read: () => Result): Result {
  const goBack = bookmark(parser);
  while (true) {
    parser.stages.limit = parser.depth + LEVELS_IN_STAGE;
    try {
      return read();
    } catch (stage) {
      if (!(stage instanceof Stage)) throw stage;
      if (++parser.stages.count > MAX_STAGES) throw new RangeError();
      stage.finish(recorded(parser, stage.read));
      goBack();
    }
  }
}

function recorded(parser: Parser, read: () => unknown): () => unknown {
  const before = checkpoint(parser);
  parser.loop.reset();
  const result = readStage(parser, read);
  const { position, failure, directives, names, scopes } = parser;
  const recovery = { ...parser.recovery };
  const nodes = parser.stack.slice(before.top, parser.top);
  const problems = parser.problems.slice(before.problems);
  const placed = directives.placed.slice(before.placed);
  const guesses = names.guesses.slice(before.guesses);
  const declared = scopes.declaredSince(before.scope);
  return () => {
    Object.assign(parser, { position, failure });
    Object.assign(parser.recovery, recovery);
    for (const node of nodes) parser.push(node);
    for (const problem of problems) parser.problems.push(problem);
    for (const entry of placed) directives.placed.push(entry);
    for (const guess of guesses) names.restoreGuess(guess);
    for (const [symbol, meaning] of declared) scopes.declare(symbol, meaning);
    return result;
  };
}

/** Stands for `production(parser, ...rest)`. `kind` tells it from the others that may start at the same token. */
export function nextStage<Rest extends unknown[], Result>(
  parser: Parser,
  kind: unknown,
  production: (parser: Parser, ...rest: Rest) => Result,
  ...rest: Rest
): Result {
  const { done } = parser.stages;
  const places = done.get(kind) ?? new Map<number, () => unknown>();
  done.set(kind, places);
  const place = 4 * parser.position + 2 * Number(parser.lenient) + Number(parser.attempts.isUnderWay);
  const replay = places.get(place);
  if (replay !== undefined) return replay() as Result;
  throw new Stage(
    () => production(parser, ...rest),
    (found) => places.set(place, found),
  );
}
