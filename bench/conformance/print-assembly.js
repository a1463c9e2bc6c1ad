// With every operator bracketed as the tree groups it, a program compiles to the assembly of the original.
import { execFileSync } from "node:child_process";
import { relative } from "node:path";
import { parse, print } from "ambic";
import { corpusPath, filesIn, readText, root } from "../lib/corpus.js";
import { isFull } from "../lib/full.js";

const CSMITH_PROGRAMS = isFull ? 50 : 10;

function assembly(input) {
  const flags = ["-O0", "-S", "-w", "-x", "cpp-output", "-", "-o", "-"];
  const text = execFileSync("gcc", flags, { input, encoding: "utf8", maxBuffer: 2 ** 28 });
  // Around inline assembly gcc notes the source line, which printing moves.
  return text.replace(/^# \d+ ".*\n/gm, "");
}

function compare(name, paths, required) {
  let same = 0;
  for (const path of paths) {
    const source = readText(path);
    const printed = print(parse(source, { strict: true }).ast, { parenthesize: true });
    if (assembly(printed) === assembly(source)) same++;
    else console.error(`${relative(root, path)}: the assembly differs`);
  }
  console.log(`${name}: ${same} of ${paths.length} printed programs compile to the original's assembly`);
  if (same < required) process.exitCode = 1;
}

compare("SQLite", [corpusPath("sqlite", "sqlite3.i")], 1);
compare("csmith", filesIn(corpusPath("csmith"), /\.i$/).slice(0, CSMITH_PROGRAMS), CSMITH_PROGRAMS);
