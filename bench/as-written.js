// How well C parses as people write it, beside web-tree-sitter.
//   node bench/as-written.js [section…] [--only SET,…]
// The sections are `files`, `functions`, `alone`, `cuts`, `guesses` and `rules`; with none named, all run.
import { parseArgs } from "node:util";
import { alone } from "./as-written/alone.js";
import { cuts } from "./as-written/cuts.js";
import { files } from "./as-written/files.js";
import { functions } from "./as-written/functions.js";
import { guesses } from "./as-written/guesses.js";
import { rules } from "./as-written/rules.js";
import { sourceSets } from "./as-written/sets.js";
import { webTreeSitter } from "./lib/tree-sitter.js";

const SECTIONS = { files, functions, alone, cuts, guesses, rules };

const { values, positionals } = parseArgs({ allowPositionals: true, options: { only: { type: "string" } } });
const unknown = positionals.find((name) => !Object.hasOwn(SECTIONS, name));
if (unknown !== undefined)
  throw new Error(`unknown section "${unknown}"; the sections are ${Object.keys(SECTIONS).join(", ")}`);

const context = { peer: await webTreeSitter(), sets: () => sourceSets(values.only?.split(",")) };
for (const name of positionals.length > 0 ? positionals : Object.keys(SECTIONS)) {
  const rows = SECTIONS[name](context);
  console.log(`\n${name}`);
  console.table(rows);
  if (rows.some((row) => row.met === false)) process.exitCode = 1;
}
