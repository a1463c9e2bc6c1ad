// The share of real files that parse with no error and no header must not fall. Every .c and .h file counts, those in
// another language too. `--list` shows the others. Usage: [--full] [--list]
import { readFileSync } from "node:fs";
import { parse } from "ambic";
import { cFiles, corpusPath, glibcHeaders, packageFiles } from "../lib/corpus.js";
import { fullOrSample } from "../lib/full.js";
import { printTable, verdict } from "../speed/report.js";

const FILES_PER_SET = 1000;

const linux = (...folders) => folders.flatMap((folder) => cFiles(corpusPath("linux", folder)));
const headersOf = (name) => packageFiles(name).filter((path) => path.endsWith(".h"));

/** Each set with its floor in percent, which is just under what it reaches. */
const SETS = [
  ["Linux's core", linux("kernel", "mm", "fs", "net", "lib"), 99.9],
  ["Linux's drivers", linux("drivers", "sound"), 99.7],
  ["Linux's arch/", linux("arch"), 96.3],
  ["Linux's tools", linux("tools", "scripts"), 99.2],
  ["glibc's headers", glibcHeaders(), 99.7],
  ["newlib's headers", headersOf("libnewlib-dev"), 99],
  ["mingw-w64's headers", headersOf("mingw-w64-common"), 96.4],
];

const rows = SETS.map(([set, all, floor]) => {
  const paths = fullOrSample(all, FILES_PER_SET);
  const failed = paths.filter((path) => parse(readFileSync(path)).errors.length > 0);
  if (process.argv.includes("--list")) for (const path of failed) console.log(path);
  const share = 100 * (1 - failed.length / paths.length);
  return { set, files: paths.length, "error-free %": share.toFixed(2), floor: `${floor}: ${verdict(share >= floor)}` };
});
printTable("Files as written", rows);
