// Nodes and parts that every area of the tree uses.

/** Offsets in UTF-16 code units: `source.slice(start, end)` is the node's text. */
export interface Span {
  start: number;
  end: number;
}

/** `count`, wherever a name is used or declared. Splices are removed and `\u` escapes decoded. */
export interface Identifier extends Span {
  type: "Identifier";
  name: string;
}

/** Text that is no C on its own: the `<=` of `CHECK(a, <=, b)`. An empty macro argument has empty text. */
export interface RawTokens extends Span {
  type: "RawTokens";
  text: string;
}

/** What an error made the parser skip. Its text is empty where something is missing: `x = ;`. */
export interface ErrorNode extends Span {
  type: "ErrorNode";
  text: string;
}

/** A comment with its delimiters. Comments are not in the tree; the `comments` option returns them. */
export interface Comment extends Span {
  type: "LineComment" | "BlockComment";
  text: string;
  /** Whether something other than white space precedes it on its line. */
  trailing: boolean;
}
