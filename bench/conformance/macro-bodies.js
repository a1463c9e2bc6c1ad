// How many of the non-empty macro bodies in Linux's include/linux get a tree. `--list` shows the others.
import { parse, walk } from "ambic";
import { cFiles, corpusPath, readText } from "../lib/corpus.js";

const FLOOR = 0.995;
let bodies = 0;
let parsed = 0;
for (const path of cFiles(corpusPath("linux", "include/linux"))) {
  walk(parse(readText(path), { macroBodies: true }).ast, {
    ReplacementList({ content, text }) {
      bodies++;
      if (content) parsed++;
      else if (process.argv.includes("--list")) console.log(text.replace(/[\s\\]+/g, " ").slice(0, 200));
    },
  });
}
console.log(`${parsed} of ${bodies} bodies have content: ${((100 * parsed) / bodies).toFixed(2)}%`);
if (!(parsed / bodies >= FLOOR)) process.exitCode = 1;
