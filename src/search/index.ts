// `ambic/search`: search and rewrite with patterns that are written in C.
// pattern/ reads a pattern with the parser, match/ holds it against a tree, and rewrite/ makes the new text.
export type * from "./model.ts";
export { compilePattern } from "./pattern/compile.ts";
export { rewrite } from "./rewrite/rewrite.ts";
export { search } from "./search.ts";
