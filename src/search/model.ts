// What `search` and `rewrite` take and give.
import type { Node, Span } from "../ast/nodes.ts";
import type { ParseOptions } from "../parser/options.ts";

/** Each of the narrowing texts is a selector, or a pattern. A metavariable is the same in all of them. */
export interface PatternOptions extends ParseOptions {
  /** What a metavariable must be, by its name without the `$`. */
  where?: Readonly<Record<string, string | readonly string[]>>;
  /** What it must not be. */
  whereNot?: Readonly<Record<string, string | readonly string[]>>;
  /** The type that a metavariable must have, as a type name: `{ P: "char *" }`, or `{ P: "$T *" }` to capture one. */
  types?: Readonly<Record<string, string>>;
  /** Clang's triple for the machine, where a type depends on it. */
  target?: string;
  /** A match must lie in one of each. */
  inside?: string | readonly string[];
  /** A match must lie in none of these. */
  notInside?: string | readonly string[];
  /** Also finds equivalent spellings, such as `!p` for `$P == NULL`. */
  equivalent?: boolean;
}

export interface RewriteOptions extends PatternOptions {
  /** Also makes the changes that may alter what the code does, such as one that repeats or drops a call. */
  unsafe?: boolean;
}

/** From `compilePattern`. */
export interface Pattern {
  readonly text: string;
  /** The names that a match has in `captures`. */
  readonly metavariables: readonly string[];
}

/** What a metavariable stood for. A `$$$X` may have any number of nodes, and a type has its specifiers. */
export interface Capture extends Span {
  text: string;
  nodes: Node[];
}

export interface Match extends Capture {
  captures: Record<string, Capture>;
}

/** A place that could not be searched, or a match that was left as it is. */
export interface Omission extends Span {
  reason: string;
}

/** New text for a span of the old source. */
export interface Edit extends Span {
  text: string;
}

export interface SearchResult {
  /** In source order, a match before those inside it. */
  matches: Match[];
  unsearched: Omission[];
  /** The text that the offsets refer to. */
  source: string;
}

export interface RewriteResult {
  code: string;
  /** In source order. They do not overlap. */
  edits: Edit[];
  skipped: Omission[];
  unsearched: Omission[];
  /** The text that the offsets refer to. */
  source: string;
}

/** A template, or a function from a match to one. */
export type Replacement = string | ((match: Match) => string);
