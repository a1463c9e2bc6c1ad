// The parts of the parser's state that one concern owns.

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

/** See checkpoint.ts. */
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
