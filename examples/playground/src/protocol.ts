// What crosses between the page and the worker. The tree never does: the page gets only the rows that it shows.
import type { Guess, Span } from "ambic";

/** The CSS classes of highlighted tokens. */
export const STYLES = ["keyword", "type", "string", "number", "directive", "comment"] as const;

/** A start, an end and an index into STYLES for each coloured token, in source order. */
export type Highlights = Uint32Array;

/** The first entries of a list that may be very long. */
export interface Excerpt<T> {
  items: T[];
  total: number;
}

/** An error or a warning. Its span is in the source. */
export interface Problem extends Span {
  severity: "error" | "warning";
  message: string;
  line: number;
  column: number;
}

export interface Report {
  milliseconds: number;
  problems: Excerpt<Problem>;
  guesses: Excerpt<Guess>;
  highlights: Highlights;
  /** Where this is present, the spans of nodes and guesses are in its code. */
  expanded: { code: string; highlights: Highlights; missing: string[] } | null;
}

/** A node to show: the innermost that covers the span, or the one of this type that has just that span. */
export interface Target extends Span {
  type?: string;
}

export interface Match extends Span {
  type: string;
  text: string;
}

/** `unsearched` has a line for each place where a pattern could not be looked for. */
export type Matches = (Excerpt<Match> & { unsearched: string[] }) | { error: string };

export interface Row extends Span {
  /** Derived from the row's place in the tree, so that it stays open while the text changes. */
  id: number;
  /** The parent's field, or for a reading what it assumes. */
  label: string;
  type: string;
  /** The node's own fields: a name, an operator. */
  detail: string;
  text: string;
  /** Null for a leaf. */
  open: boolean | null;
  /** Whether the children are the two readings: first as a type, then as a value. */
  readings: boolean;
  children: Row[];
  /** How many children are left out before and after these. */
  before: number;
  after: number;
}

export interface TreeRows {
  root: Row;
  /** How many ancestors of the root are left out, in a very deep tree. */
  above: number;
  /** The row of the last target. */
  revealed: number | null;
}
