// The main peer: tree-sitter's C grammar, as WASM and as a native addon.
import { createRequire } from "node:module";
import { Language, Parser } from "web-tree-sitter";
import { corpusPath } from "./corpus.js";

/** A web-tree-sitter parser for C. Its trees live in WASM memory: call `delete()` on each. */
export async function webTreeSitter() {
  await Parser.init();
  const parser = new Parser();
  parser.setLanguage(await Language.load(corpusPath("peers", "tree-sitter-c.wasm")));
  return parser;
}

/** A native tree-sitter parser for C. */
export function nativeTreeSitter() {
  const require = createRequire(corpusPath("native", "package.json"));
  const NativeParser = require("tree-sitter");
  const parser = new NativeParser();
  parser.setLanguage(require("tree-sitter-c"));
  return parser;
}

/** Calls `visit` with a cursor at each node of a tree-sitter tree, parents first. */
export function visitTree(tree, visit) {
  const cursor = tree.walk();
  for (let more = true; more; ) {
    visit(cursor);
    if (cursor.gotoFirstChild()) continue;
    while (more && !cursor.gotoNextSibling()) more = cursor.gotoParent();
  }
  cursor.delete?.();
}
