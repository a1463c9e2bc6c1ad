// What each rule of src/parser/lenient/ earns: the files and the cases in which the rules below it would have
// answered otherwise. Its own example does not count.
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";
import { readCases } from "../../test/parser/read-cases.js";

// The package does not export its rules, so they are built from the source.
const entryPoints = [fileURLToPath(new URL("../../test/parser/rule-lists.js", import.meta.url))];
const [{ text }] = buildSync({ entryPoints, bundle: true, format: "esm", write: false }).outputFiles;
const { LISTS, listen, parse } = await import(`data:text/javascript,${encodeURIComponent(text)}`);

const CASE_FILES = ["syntax.txt", "as-written.txt", "in-the-wild.txt", "macros.txt"];

export function rules({ sets }) {
  const rows = new Map();
  const needed = new Set();
  for (const [name, list] of Object.entries(LISTS)) {
    for (const rule of list.rows) rows.set(rule, { list: name, rule: rule.reason, files: 0, cases: 0 });
    listen(list, (rule, isNeeded) => isNeeded && needed.add(rule));
  }
  const count = (column, source, options) => {
    parse(source, options);
    for (const rule of needed) rows.get(rule)[column]++;
    needed.clear();
  };
  for (const path of sets().flatMap(({ paths }) => paths)) count("files", readFileSync(path));
  for (const { source, options } of CASE_FILES.flatMap(readCases)) count("cases", source, options);
  return [...rows.values()].sort((a, b) => a.files - b.files || a.cases - b.cases);
}
