// What each rule of src/parser/lenient/ earns: the files in which the rules below it would have answered otherwise.
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";

// The package does not export its rules, so they are built from the source.
const entryPoints = [fileURLToPath(new URL("../../test/parser/rule-lists.js", import.meta.url))];
const [{ text }] = buildSync({ entryPoints, bundle: true, format: "esm", write: false }).outputFiles;
const { LISTS, listen, parse } = await import(`data:text/javascript,${encodeURIComponent(text)}`);

export function rules({ sets }) {
  const rows = new Map();
  const needed = new Set();
  for (const [name, list] of Object.entries(LISTS)) {
    for (const rule of list.rows) rows.set(rule, { list: name, rule: rule.reason, files: 0 });
    listen(list, (rule, isNeeded) => isNeeded && needed.add(rule));
  }
  for (const path of sets().flatMap(({ paths }) => paths)) {
    parse(readFileSync(path));
    for (const rule of needed) rows.get(rule).files++;
    needed.clear();
  }
  return [...rows.values()].sort((a, b) => a.files - b.files);
}
