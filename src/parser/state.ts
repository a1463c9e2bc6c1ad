// The parts of the parser's state that one concern owns.

import type { Span } from "../ast/nodes.ts";

/** See recovery.ts. */
export class Recovery {
  /** The position at the last failure or report. */
  errorToken = 0;
  /** Set from an error to the end of its item, so that one mistake gives one error. */
  isUnderWay = false;
  /** How many `}` are known to be missing in the construct being read. */
  missingBraces = 0;
  /** How many `}` in the file close nothing. */
  strayBraces = 0;
}

/** See checkpoint.ts and memo.ts. */
export class Attempts {
  isUnderWay = false;
  /** What was parsed at a token, where the same text may be tried again. */
  readonly remembered: Map<number, unknown> = new Map();
  goInnermostFirst = false;
}

/** Statements in a macro's argument or body, the last of which may lack its `;`. */
export interface OpenArgument {
  /** The token that ends them. */
  readonly end: number;
  /** Whether the last was left unfinished. */
  isOpen: boolean;
}

/** The limit of an item that is not read in stages. */
export const NEVER = 2 ** 29;

/** See stages.ts. */
export class Stages {
  /** The depth from which on a production must call `nextStage`. */
  limit: number = NEVER;
  count = 0;
  /** By production and place: what does to the parser what the stage did, and returns its result. */
  readonly done: Map<unknown, Map<number, () => unknown>> = new Map();
}

/** The parts of a file that a partial parse makes a tree of. See partial.ts. */
export interface Focus {
  /** Asked for each function at file scope. The body of one that is not wanted is skipped. */
  wantsFunction(definition: Span): boolean;
  /** Asked for each `#define`, under `macroBodies`. */
  wantsMacro(definition: Span): boolean;
  /** Asked at the first token of each item. Where a later token is returned, all before it is passed over. */
  resumeAt(token: number): number;
}
