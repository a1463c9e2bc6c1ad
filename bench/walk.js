// Walking preprocessed SQLite's tree takes less time than parsing it. Both are timed in turns in one process.
import { parse, print, walk } from "ambic";
import { corpusPath, readText } from "./lib/corpus.js";

const ROUNDS = 9;
const source = readText(corpusPath("sqlite", "sqlite3.i"));
const { ast } = parse(source, { strict: true });

let visits = 0;
const jobs = {
  parse: () => parse(source, { strict: true }),
  walk: () => walk(ast, { enter: () => visits++ }),
  print: () => print(ast),
};

const times = { parse: [], walk: [], print: [] };
for (let round = 0; round < ROUNDS; round++) {
  for (const [name, job] of Object.entries(jobs)) {
    const started = performance.now();
    job();
    times[name].push(performance.now() - started);
  }
}

const median = (name) => times[name].toSorted((a, b) => a - b)[ROUNDS >> 1];
console.log(`Preprocessed SQLite, ${visits / ROUNDS} nodes; the median of ${ROUNDS} rounds:`);
for (const name of Object.keys(jobs)) {
  console.log(`  ${name}: ${median(name).toFixed(0)} ms, ${(median(name) / median("parse")).toFixed(2)} of the parse`);
}
if (median("walk") >= median("parse")) process.exitCode = 1;
