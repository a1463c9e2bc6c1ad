// Printing a tree and parsing the text gives the same tree, spans aside: on preprocessed text, and on the files as
// written that parse without an error. With the comments and the source too, since the layout decides about macros.
// Usage: node bench/conformance/round-trip.js [--full] [fetched project…]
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
import { fullOrSample, isFull } from "../lib/full.js";

const FILES_PER_PROJECT = isFull ? 1500 : 400;
/** The share of files as written that may be passed over for their errors, whose text a tree does not hold as C. */
const MOST_PASSED_OVER = 0.02;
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
  const row = { files: paths.length, same: 0, "passed over": 0 };
  for (const path of paths) {
    const { ast, errors, comments, source } = parse(readText(path), { ...options, comments: true });
    if (errors.length > 0 && !options.strict) {
      row["passed over"]++;
      console.log(`${relative(root, path)}:${errors[0].line}: passed over: ${errors[0].message}`);
      continue;
    }
    const found =
      fault(ast, print(ast), options) ??
      (options.strict ? null : fault(ast, print(ast, { comments, source }), options));
    if (found === null) row.same++;
    else console.error(`${relative(root, path)}: ${found}`);
  }
  const tried = row.files - row["passed over"];
  if (tried === 0 || row.same < tried || row["passed over"] > MOST_PASSED_OVER * row.files) process.exitCode = 1;
  table[name] = row;
}

for (const [name, paths] of preprocessedSets()) measure(`${name}, strict`, fullOrSample(paths, 25), { strict: true });
measure("SQLite, strict, ambiguities kept", [corpusPath("sqlite", "sqlite3.i")], { strict: true, ambiguity: "keep" });

measure("SQLite, as written", cFiles(corpusPath("sqlite")), {});
measure("glibc headers, as written", glibcHeaders(), {});
measure("Linux, as written", sample(cFiles(corpusPath("linux")), FILES_PER_PROJECT), {});
for (const name of projects) measure(`${name}, as written`, sample(cFiles(projectPath(name)), FILES_PER_PROJECT), {});

console.log("Files that give the same tree when printed and parsed again:");
console.table(table);
