// What the commands gain from a project's headers, with no flags: the files that parse, and the records laid out.
//
//   node bench/project/headers.js [--list] [PROJECT...]   --list shows each file's first error, and each wrong size
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { projectPath, root, sample } from "../lib/corpus.js";
import { printTable } from "../speed/report.js";
import { BUILT, built, flagsOf } from "./builds.js";

const UNBUILT = ["git", "curl", "memcached", "tmux", "mruby", "lwip"];
const { values, positionals } = parseArgs({ options: { list: { type: "boolean" } }, allowPositionals: true });
const percent = (part, whole) => `${((100 * part) / whole).toFixed(1)}%`;

function ambic(cwd, ...args) {
  const words = [join(root, "dist/cli/ambic.cjs"), ...args, "--root", ".", "--no-ignore", "--format", "ndjson"];
  const { stdout } = spawnSync("node", words, { cwd, encoding: "utf8", maxBuffer: 2 ** 30 });
  return stdout.split("\n").flatMap((line) => (line ? JSON.parse(line) : []));
}

const failing = (files) => files.filter(({ errors }) => errors?.length > 0);
const recordsOf = ({ layouts = [] }) => layouts.filter(({ kind }) => kind !== "enum");
const isSized = ({ size }) => typeof size === "number";

function laidOut(files) {
  const records = files.flatMap(recordsOf);
  return percent(records.filter(isSized).length, records.length);
}

/** Asks gcc, with the build's include paths and no -D, about the records of each file that it takes alone. */
function againstGcc(files, folder, commands) {
  const paths = new Set(commands.flatMap((command) => includePaths(command)));
  const tally = { checked: 0, wrong: 0 };
  for (const entry of files) {
    const isNamed = ({ name, hasTag, typedefs }) => hasTag || typedefs.includes(name);
    const records = recordsOf(entry).filter((record) => isSized(record) && isNamed(record));
    if (records.length === 0) continue;
    const asserts = records.map(({ kind, name, hasTag, size }) => {
      return `_Static_assert(sizeof(${hasTag ? `${kind} ` : ""}${name}) == ${size}, "${name} is not ${size}");`;
    });
    const input = `#include "${entry.file}"\n#line 1 "asserts"\n${asserts.join("\n")}\n`;
    const flags = ["-fsyntax-only", "-w", "-xc", "-", ...paths];
    const errors =
      spawnSync("gcc", flags, { cwd: folder, input, encoding: "utf8" }).stderr.match(/^.*error: .*/gm) ?? [];
    if (errors.some((line) => !line.startsWith("asserts:"))) continue;
    // A record of a function's, or of a branch that gcc leaves out, is incomplete there.
    const wrong = errors.filter((line) => line.includes("static assertion failed"));
    tally.checked += records.length - (errors.length - wrong.length);
    tally.wrong += wrong.length;
    if (values.list) for (const line of wrong) console.log(`${entry.file}: ${line.split("failed: ")[1]}`);
  }
  return tally;
}

function includePaths(command) {
  const paths = flagsOf(command).filter((flag) => /^-I./.test(flag));
  return paths.map((flag) => `-I${flag[2] === "/" ? flag.slice(2) : join(command.directory, flag.slice(2))}`);
}

function measure(name) {
  const build = BUILT.includes(name) ? built(name) : null;
  const folder = build?.folder ?? projectPath(name);
  const checked = ambic(folder, "check");
  if (values.list)
    for (const { file, errors } of failing(checked))
      console.log(`${name}/${file}:${errors[0].line}: ${errors[0].message} (${errors.length})`);
  const layouts = ambic(folder, "layout");
  // A compiler's headers make each file slow, so a sample stands for them.
  const some = sample(
    layouts.filter((entry) => recordsOf(entry).length > 0),
    40,
  ).map(({ file }) => file);
  const gcc = build && againstGcc(layouts, folder, build.commands);
  return {
    Project: name,
    Files: checked.length,
    "Fail alone": failing(ambic(folder, "check", "--no-headers")).length,
    "With headers": failing(checked).length,
    Records: layouts.flatMap(recordsOf).length,
    "Laid out": laidOut(layouts),
    "With --compiler": laidOut(ambic(folder, "layout", "--compiler", "gcc", "--main-file", ...some)),
    "Asked gcc": gcc?.checked,
    Differ: gcc?.wrong,
  };
}

printTable("With no flags", (positionals.length > 0 ? positionals : [...UNBUILT, ...BUILT]).map(measure));
