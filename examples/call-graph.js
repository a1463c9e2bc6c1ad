// All that leads to a function, for Graphviz: node examples/call-graph.js examples malloc | dot -Tsvg > calls.svg
import { openProject } from "ambic/project";

const [root = "examples", name = "malloc"] = process.argv.slice(2);
const project = openProject({ root });
const functions = new Map(project.find(name).map((entity) => [entity.id, entity]));

const edges = new Set();
for (const callee of functions.values()) {
  for (const { caller } of project.callers(callee).calls.filter((call) => call.caller)) {
    edges.add(`  "${caller.name}" -> "${callee.name}";`);
    functions.set(caller.id, caller);
  }
}
console.log(["digraph calls {", ...edges, "}"].join("\n"));
