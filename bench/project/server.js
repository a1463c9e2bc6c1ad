// The language server on Linux: how long a keystroke and a definition take when it is warm, and its memory.
import { readFileSync } from "node:fs";
import { join, relative } from "node:path";
import { startServer } from "../../test/support/lsp-client.js";
import { cFiles, corpusPath, sample } from "../lib/corpus.js";
import { dice } from "../lib/dice.js";
import { figure, printTable, verdict } from "../speed/report.js";

const FILE = "fs/namei.c";
const folder = corpusPath("linux");
const text = readFileSync(join(folder, FILE), "utf8");
const server = await startServer(folder);
const { pick } = dice(1);
const offsetsOf = (source, pattern) => [...source.matchAll(pattern)].map(({ index }) => index);
const [lineEnds, members] = [offsetsOf(text, /(?<=^\t.*;)$/gm), offsetsOf(text, /(?<=->)\w/g)];

async function percentile95(action) {
  const times = [];
  for (let turn = 0; turn < 220; turn++) {
    const start = performance.now();
    await action();
    if (turn >= 20) times.push(performance.now() - start);
  }
  return times.sort((a, b) => a - b)[189];
}

const typedAt = (offset) => server.write(FILE, `${text.slice(0, offset)} n${text.slice(offset)}`);
const keystroke = await percentile95(() => typedAt(pick(lineEnds)));
await server.write(FILE, text);
const definition = await percentile95(() => server.ask("definition", server.at(FILE, pick(members))));

for (const path of sample(cFiles(join(folder, "fs")), 500)) {
  const [offset = 0] = offsetsOf(readFileSync(path, "utf8"), /(?<=->)\w/g);
  await server.ask("definition", server.at(relative(folder, path), offset));
}
const peak = /VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${server.child.pid}/status`, "utf8"))[1] / 1000;
await server.stop();

const row = (what, value, limit) => ({
  "": what,
  measured: figure(value),
  limit: `${limit}: ${verdict(value < limit)}`,
});
printTable(`${FILE}, ${text.split("\n").length} lines`, [
  row("errors after a keystroke, ms at the 95th percentile", keystroke, 50),
  row("a member's definition, the same", definition, 50),
  row("peak MB after a definition in each of 500 files", peak, 1000),
]);
