// Uses every entry of the installed package, as a program outside the repository would.
import assert from "node:assert/strict";
import { createRequire } from "node:module";
import { parse, print } from "ambic";
import { query } from "ambic/analysis";
import { parseFiles } from "ambic/batch";
import { preprocess } from "ambic/preprocess";
import { openProject } from "ambic/project";
import { rewrite, search } from "ambic/search";

const { ast, errors } = parse("int x=f(1)+2;");
assert.deepEqual(errors, []);
assert.equal(print(ast).trim(), "int x = f(1) + 2;");
assert.equal(query(ast, "CallExpression").length, 1);
assert.equal(preprocess("#define TWO 2\nTWO").code.trim(), "2");
assert.equal(openProject({ root: "c" }).find("two")[0].kind, "function");
assert.equal(search("int x = f(1);", "f($A)").matches[0].captures.A.text, "1");
assert.equal(rewrite("int x = -f(1);", "f($A)", "$A + 1").code, "int x = -(1 + 1);");

for (const jobs of [undefined, 2]) {
  const names = [];
  for await (const result of parseFiles("c", { task: "./task.js", ordered: true, jobs })) names.push(result.value);
  assert.deepEqual(names, [["one"], ["two"]]);
}

// Node before 20.19 cannot require an ES module.
const require = createRequire(import.meta.url);
const required = {
  ambic: parse,
  "ambic/analysis": query,
  "ambic/batch": parseFiles,
  "ambic/preprocess": preprocess,
  "ambic/project": openProject,
  "ambic/search": search,
};
for (const [entry, expected] of Object.entries(required)) {
  if (process.features.require_module) assert.ok(Object.values(require(entry)).includes(expected), entry);
  else assert.throws(() => require(entry), { code: "ERR_REQUIRE_ESM" });
}
