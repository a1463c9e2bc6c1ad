// A call graph for Graphviz: node examples/call-graph.js examples/list.c | dot -Tsvg > calls.svg
import { readFileSync } from "node:fs";
import { parse } from "ambic";
import { analyzeScopes, query } from "ambic/analysis";

const [file = "examples/list.c"] = process.argv.slice(2);
const { ast } = parse(readFileSync(file));
const scopes = analyzeScopes(ast);

const edges = new Set();
for (const caller of query(ast, "FunctionDefinition")) {
  for (const callee of query(caller, "CallExpression > Identifier.callee")) {
    // Calls through pointers, and the file's own macros, are left out. What a header declares is dashed.
    const { kind } = scopes.bindingOf(callee);
    const edge = `  "${caller.name}" -> "${callee.name}"`;
    if (kind === "function") edges.add(`${edge};`);
    if (kind === "undeclared") edges.add(`${edge} [style=dashed];`);
  }
}
console.log(["digraph calls {", ...edges, "}"].join("\n"));
