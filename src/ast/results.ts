// What the parser and `resolve` return beside a tree.
import type { Span } from "./common.ts";

/** A place in the file that a line marker or the preprocessor names. */
export interface Origin {
  file: string;
  line: number;
  column: number;
}

/** A mistake in the source. `line` and `column` count from 1, in the text that was parsed. */
export interface ParseError extends Span {
  /** Stable across releases, unlike the message. */
  code: string;
  message: string;
  line: number;
  column: number;
  expected?: string;
  found?: string;
  origin?: Origin;
}

/** What a name that the source does not declare stands for. The last five are macros. */
export type Role = "type" | "value" | "attribute" | "declaration" | "statement" | "control" | "string";

/** The role given to an undeclared name, with the span that decided it. */
export interface Guess extends Span {
  name: string;
  role: Role;
  reason: string;
}
