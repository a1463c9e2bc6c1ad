// The time to preprocess sqlite3.c with its system headers, beside `gcc -E -P` and `tcc -E`. Usage: [runs]
// Everything is read from the disk in every run; the compilers' output is thrown away.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { preprocess } from "ambic/preprocess";
import { corpusPath } from "./lib/corpus.js";
import { compilerWith } from "./lib/gcc-tokens.js";

const runs = Number(process.argv[2] ?? 21);
const filename = corpusPath("sqlite", "sqlite3.c");
const compiler = compilerWith("gcc");

function ours() {
  const { errors } = preprocess(readFileSync(filename), { filename, compiler });
  if (errors.length > 0) throw new Error(errors[0].message);
}

// A shell starts the compilers. A fork of this process would cost it a fault for each page that it next writes to.
const shell = spawn("sh", { stdio: ["pipe", "pipe", "inherit"], env: { ...process.env, FILE: filename } });

function command(words) {
  return async () => {
    shell.stdin.write(`${words} "$FILE" > /dev/null; echo $?\n`);
    const [status] = await once(shell.stdout, "data");
    if (Number(`${status}`) !== 0) throw new Error(`${words} failed`);
  };
}

const contenders = { ambic: ours, "gcc -E -P": command("gcc -E -P"), "tcc -E": command("tcc -E") };
const times = Object.fromEntries(Object.keys(contenders).map((name) => [name, []]));

// In turns, so that a busy moment costs all alike.
for (let run = 0; run < runs; run++) {
  for (const [name, work] of Object.entries(contenders)) {
    const start = performance.now();
    await work();
    times[name].push(performance.now() - start);
  }
}

shell.stdin.end();

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
const gcc = median(times["gcc -E -P"]);
const rows = Object.entries(times).map(([name, values]) => [`${name}, median of ${runs}`, median(values)]);
rows.push(["ambic, first call in the process", times.ambic[0]]);
for (const [name, time] of rows) {
  console.log(`${name.padEnd(34)} ${time.toFixed(0).padStart(5)} ms  ${(time / gcc).toFixed(2)} of gcc's time`);
}
if (median(times.ambic) > gcc) process.exitCode = 1;
