// What a maker of bindings asks of one header, beside the dump of clang's tree that they would read instead.
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { analyzeScopes, layoutOf, outline, query } from "ambic/analysis";
import { preprocessAndParse } from "ambic/preprocess";
import { CLANG, TRIPLES } from "../lib/clang.js";
import { corpusPath, root } from "../lib/corpus.js";
import { inTurns, timed } from "./measure.js";
import { milliseconds, printTable, verdict } from "./report.js";

const PEER = "clang's JSON dump";
const [target] = TRIPLES;

function output(command, args) {
  const { status, stdout, stderr } = spawnSync(command, args, { encoding: "utf8", maxBuffer: 2 ** 28 });
  if (status !== 0) throw new Error(`${command} ${args.join(" ")} failed:\n${stderr}`);
  return stdout;
}

/** The layouts and the declarations. Like the dump, it leaves out the macros and the comments. */
function inProcess(file) {
  const unit = preprocessAndParse(readFileSync(file), { target });
  const scopes = analyzeScopes(unit.ast);
  const layouts = query(unit.ast, "StructOrUnionSpecifier[members]").map((node) => layoutOf(node, scopes, { target }));
  if (layouts.length === 0 || layouts.some(({ reason }) => reason)) throw new Error(`${file} lacks a layout`);
  return [layouts, outline(unit, { target })];
}

export async function header({ rounds }) {
  const file = corpusPath("sqlite", "sqlite3.h");
  const dump = () => output(CLANG, ["-fsyntax-only", "-Xclang", "-ast-dump=json", file]);
  const ambic = (...args) =>
    output(process.execPath, [join(root, "dist/cli/ambic.cjs"), ...args, file, "--preprocess", "--target", target]);
  const jobs = {
    [PEER]: dump,
    "ambic layout": () => ambic("layout"),
    "ambic outline": () => ambic("outline"),
    "ambic outline --format json": () => ambic("outline", "--format", "json"),
    "both, in a running process": () => inProcess(file),
    "starting Node": () => output(process.execPath, ["-e", ""]),
  };
  const contenders = Object.entries(jobs).map(([name, job]) => [name, () => timed(job)]);
  const times = await inTurns(Object.fromEntries(contenders), rounds);
  const rows = Object.entries(times).map(([name, time]) => {
    const ratio = times[PEER].median / time.median;
    const floor = /^(ambic|both)/.test(name) ? `1: ${verdict(ratio >= 1)}` : "";
    return { "": name, ms: milliseconds(time), "× peer": ratio.toFixed(2), floor };
  });
  printTable("sqlite3.h, with the headers that it includes", rows);
}
