// Whole processes, from their start.
import { spawnSync } from "node:child_process";
import { corpusPath, root } from "../lib/corpus.js";
import { sqliteText } from "./inputs.js";
import { inTurns, timed } from "./measure.js";
import { milliseconds, PEER, printSpeeds, printTable } from "./report.js";

function run(command, args) {
  const { status, error, stdout, stderr } = spawnSync(command, args, { cwd: root, encoding: "utf8" });
  if (error) throw new Error(`cannot run ${command}: is it installed?`);
  if (status !== 0) throw new Error(`${command} ${args.join(" ")} failed:\n${stderr.slice(0, 1000)}`);
  return stdout;
}

export async function processes({ rounds }) {
  const file = corpusPath("sqlite", "sqlite3.i");
  const wall = (command, ...args) => {
    return () => timed(() => run(command, args));
  };
  // glibc chose these words for gcc when the file was preprocessed.
  const plainFloats = ["32", "64", "32x", "64x", "128"].map((width) => `-D_Float${width}=double`);
  const portable = ["-w", ...plainFloats, "-D__malloc__(...)=", "-xc", file];
  const contenders = {
    "ambic check": wall(process.execPath, "dist/cli/ambic.cjs", "check", file),
    "gcc -fsyntax-only": wall("gcc", "-fsyntax-only", "-w", file),
    "clang -fsyntax-only": wall("clang-19", "-fsyntax-only", ...portable),
    "tcc -c": wall("tcc", "-c", "-o", "/dev/null", ...portable),
  };
  const times = await inTurns({ ...contenders, node: wall(process.execPath, "-e", "") }, rounds, 0);
  const { node, ...compared } = times;
  const note = `The compilers do more: all check types, and tcc writes machine code, though it builds no tree.
Starting Node takes ${milliseconds(node)} ms of Ambic's time.`;
  printSpeeds("Whole processes on preprocessed SQLite", [sqliteText()], compared, { base: "gcc -fsyntax-only", note });
}

export async function startup({ rounds }) {
  const source = JSON.stringify("int main(void) { return 0; }");
  const fresh = (code) => {
    const script = `const start = performance.now(); ${code}; console.log(performance.now() - start);`;
    return () => Number(run(process.execPath, ["--input-type=module", "-e", script]));
  };
  const grammar = JSON.stringify(corpusPath("peers", "tree-sitter-c.wasm"));
  const contenders = {
    Ambic: fresh(`(await import("ambic")).parse(${source})`),
    [PEER]: fresh(`const { Language, Parser } = await import("web-tree-sitter");
      await Parser.init();
      new Parser().setLanguage(await Language.load(${grammar})).parse(${source})`),
    "@lezer/cpp": fresh(`(await import("@lezer/cpp")).parser.parse(${source})`),
  };
  const times = Object.entries(await inTurns(contenders, rounds, 0));
  const rows = times.map(([name, time]) => ({ "": name, ms: milliseconds(time) }));
  printTable("Import and first parse, in a new process", rows);
}
