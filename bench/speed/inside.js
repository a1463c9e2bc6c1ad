// Parts that the package does not export, measured on a bundle of the source.
import { mkdirSync, writeFileSync } from "node:fs";
import { Session } from "node:inspector/promises";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { buildSync } from "esbuild";
import { withPlainConstructors } from "../../scripts/plain-constructors.js";
import { root } from "../lib/corpus.js";
import { ordinaryTexts, sqliteText } from "./inputs.js";
import { inTurns, timeParsing } from "./measure.js";
import { figure, printSpeeds, printTable } from "./report.js";
import { mainPeer } from "./throughput.js";

const ENTRY = `export { parse } from "./src/parser/index.ts";
export { readOptions } from "./src/parser/options.ts";
export { lex } from "./src/wasm/tokens.ts";`;

/** The bundle's exports, and the source file that each of its lines came from. */
async function bundle() {
  const stdin = { contents: ENTRY, resolveDir: root };
  const [built] = buildSync({ stdin, absWorkingDir: root, bundle: true, format: "esm", write: false }).outputFiles;
  const text = withPlainConstructors(built.text).code;
  const path = join(root, "build", "bench-bundle.js");
  mkdirSync(join(root, "build"), { recursive: true });
  writeFileSync(path, text);
  let file = "";
  const fileOfLine = text.split("\n").map((line) => {
    file = /^\/\/ (\S+\.[jt]s)$/.exec(line)?.[1] ?? file;
    return file;
  });
  const url = pathToFileURL(path).href;
  return { ...(await import(url)), fileOf: (frame) => (frame.url === url ? fileOfLine[frame.lineNumber] : "") };
}

export async function lexer({ rounds, fileCount }) {
  const { lex, readOptions } = await bundle();
  const options = { dialect: readOptions().dialect, maxTokens: 20e6, comments: false };
  const note = "The lexer's time includes copying the text into WASM memory and interning every name.";
  for (const [name, texts] of inputs(fileCount)) {
    const contenders = {
      "Ambic's lexer": () => timeParsing(texts, (text) => lex(text, options).release()),
      ...(await mainPeer(texts)),
    };
    printSpeeds(`The lexer alone, on ${name}`, texts, await inTurns(contenders, rounds), { note });
  }
}

function inputs(fileCount) {
  return [
    ["preprocessed SQLite", [sqliteText()]],
    ["files as written", ordinaryTexts(Math.ceil(fileCount / 4))],
  ];
}

/** A profiled function belongs to the first phase that it matches, or else to its caller's. */
const PHASES = [
  ["garbage collection", ({ name }) => name === "(garbage collector)"],
  ["lexer", ({ name, file }) => file === "src/wasm/tokens.ts" && /^(lex|pairBrackets)$/.test(name)],
  ["precedence loop", ({ isWasm, caller }) => isWasm && !/lexer|names/.test(caller)],
  ["building expression nodes", ({ file }) => file === "src/parser/grammar/expression-nodes.ts"],
  ["directives", ({ file }) => file.startsWith("src/parser/directives/")],
  ["undeclared names and macros", ({ file }) => file.startsWith("src/parser/lenient/")],
  ["declarations and statements, with their nodes", ({ file }) => /^src\/parser\/(grammar|index|reader)/.test(file)],
];

/** How many samples fell in each phase. */
function samplesByPhase({ nodes }, fileOf) {
  const byId = new Map(nodes.map((node) => [node.id, node]));
  const samples = new Map(PHASES.map(([phase]) => [phase, 0]));
  const pending = [[nodes[0], ""]];
  for (const [{ callFrame, hitCount = 0, children = [] }, caller] of pending) {
    const isWasm = callFrame.url.startsWith("wasm:");
    const frame = { name: callFrame.functionName, file: fileOf(callFrame), isWasm, caller };
    const phase = PHASES.find(([, matches]) => matches(frame))?.[0] ?? caller;
    if (phase !== "") samples.set(phase, samples.get(phase) + hitCount);
    for (const id of children) pending.push([byId.get(id), phase]);
  }
  return samples;
}

export async function phases({ rounds, fileCount }) {
  const { parse, fileOf } = await bundle();
  const session = new Session();
  session.connect();
  await session.post("Profiler.enable");
  await session.post("Profiler.setSamplingInterval", { interval: 200 });
  const rows = PHASES.map(([phase]) => ({ "": phase }));
  for (const [name, texts] of inputs(fileCount)) {
    const work = { parse: () => timeParsing(texts, parse) };
    const { median } = (await inTurns(work, rounds)).parse;
    await session.post("Profiler.start");
    await inTurns(work, rounds, 0);
    const samples = samplesByPhase((await session.post("Profiler.stop")).profile, fileOf);
    const total = [...samples.values()].reduce((sum, count) => sum + count);
    for (const row of rows) {
      const share = samples.get(row[""]) / total;
      row[name] = `${figure(share * median)} ms, ${Math.round(share * 100)}%`;
    }
  }
  session.disconnect();
  printTable("Where the time goes", rows, "Shares are from V8's sampling profiler; times, from runs without it.");
}
