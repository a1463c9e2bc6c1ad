// Printing a tree and parsing the text gives the same tree, spans aside: on preprocessed text, and on the files as
// written that parse without an error. With the comments and the source too, since the layout decides about macros.
// Usage: node bench/conformance/round-trip.js [fetched project…]
import { relative } from "node:path";
import { parse, print, walk } from "ambic";
import { treeDifference } from "../../test/print/tree-difference.js";
import {
  cFiles,
  corpusPath,
  glibcHeaders,
  preprocessedSets,
  projectPath,
  readText,
  root,
  sample,
} from "../lib/corpus.js";

const FILES_PER_PROJECT = 1500;
const projects = process.argv.slice(2);

function fault(ast, text, options) {
  const again = parse(text, options);
  const [error] = again.errors;
  return error
    ? `${error.message}, in: ${text.split("\n")[error.line - 1].trim()}`
    : treeDifference(again.ast, ast, walk);
}

const table = {};

function measure(name, paths, options) {
  const row = { files: 0, same: 0 };
  for (const path of paths) {
    const { ast, errors, comments, source } = parse(readText(path), { ...options, comments: true });
    if (errors.length > 0 && !options.strict) continue;
    const found =
      fault(ast, print(ast), options) ??
      (options.strict ? null : fault(ast, print(ast, { comments, source }), options));
    row.files++;
    if (found === null) row.same++;
    else console.error(`${relative(root, path)}: ${found}`);
  }
  if (row.files === 0 || row.same < row.files) process.exitCode = 1;
  table[name] = row;
}

for (const [name, paths] of preprocessedSets()) measure(`${name}, strict`, paths, { strict: true });
measure("SQLite, strict, ambiguities kept", [corpusPath("sqlite", "sqlite3.i")], { strict: true, ambiguity: "keep" });

measure("SQLite, as written", cFiles(corpusPath("sqlite")), {});
measure("glibc headers, as written", glibcHeaders(), {});
measure("Linux, as written", sample(cFiles(corpusPath("linux")), FILES_PER_PROJECT), {});
for (const name of projects) measure(`${name}, as written`, sample(cFiles(projectPath(name)), FILES_PER_PROJECT), {});

console.log("Files that give the same tree when printed and parsed again:");
console.table(table);
