// `ambic/search`: search and rewrite with patterns that are written in C.
// pattern/ reads a pattern with the parser, skim/ parses the parts of a file that may match, match/ holds the pattern
// against that tree, and rewrite/ makes the new text. rules/ and flow/ serve `ambic scan`.
export type * from "./model.ts";
export { compilePattern } from "./pattern/compile.ts";
export { rewrite } from "./rewrite/rewrite.ts";
export { search } from "./search.ts";
