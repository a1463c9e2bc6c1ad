// What each step of the build that is there for speed gains, and what the command's V8 flags do. The package is built
// again in a scratch folder with one of them turned off.
import { execFileSync } from "node:child_process";
import { cpSync, mkdtempSync, readdirSync, rmSync, statSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { corpusPath, root } from "../lib/corpus.js";
import { inTurns, timed } from "./measure.js";
import { milliseconds, printTable } from "./report.js";

const BUILD_INPUTS = "src assembly scripts examples test/cases package.json tsconfig.json tsdown.config.ts".split(" ");

const FIELDS_BY_KEY = `import { visitorKeys } from "./visitor-keys.ts";
const readerOf = (keys) => (node, sink) => { for (let at = 0; at < keys.length; at++) sink.field(node[keys[at]], keys[at]); };
export const FIELD_READERS = Object.fromEntries(
  Object.entries(visitorKeys).map(([type, keys]) => [type, keys.length === 0 ? null : readerOf(keys)]),
);`;

function node(cwd, ...args) {
  return execFileSync(process.execPath, args, { cwd, encoding: "utf8", stdio: "pipe", maxBuffer: 2 ** 28 });
}

/** A whole process of the command. */
function command(...args) {
  return (folder) => timed(() => node(folder, "dist/cli/ambic.cjs", ...args));
}

/** A new process runs `setUp`, and then `work` is timed. */
function library(setUp, work) {
  const program = `import { parse, walk } from "./dist/index.js";
    import { ordinaryTexts, sqliteText } from ${JSON.stringify(new URL("./inputs.js", import.meta.url))};
    ${setUp}; const start = performance.now(); ${work}; console.log(performance.now() - start);`;
  return (folder) => Number(node(folder, "--input-type=module", "--eval", program));
}

/** Each step has the files that stand in for it, or what to undo after the build, and the jobs that it is there for. */
function listSteps() {
  const sqlite = corpusPath("sqlite", "sqlite3.i");
  const linux = (...folders) => [...folders.map((name) => corpusPath("linux", name)), "--no-ignore"];
  return [
    {
      step: "Plain constructors",
      standIns: { "scripts/plain-constructors.js": "export const withPlainConstructors = () => null;" },
      jobs: {
        "`parse`, 500 files of Linux": library("const texts = ordinaryTexts(500)", "for (const t of texts) parse(t)"),
        "the same after SQLite": library(
          "const texts = ordinaryTexts(500); for (let n = 0; n < 3; n++) parse(sqliteText())",
          "for (const t of texts) parse(t)",
        ),
      },
    },
    {
      step: "Field readers",
      standIns: { "src/ast/fields.generated.ts": FIELDS_BY_KEY },
      jobs: {
        "`walk`, SQLite 10 times": library(
          "const { ast } = parse(sqliteText())",
          "for (let n = 0; n < 10; n++) walk(ast, { Identifier() {} })",
        ),
      },
    },
    {
      step: "Saved bytecode",
      undo: removeBytecode,
      timesMoreRounds: 5,
      jobs: { "`ambic check`, one small file": command("check", "examples/list.c") },
    },
    {
      step: "V8 flags",
      standIns: { "src/cli/run/engine.ts": "export function tuneEngine() {}\nexport function keepHeapSmall() {}" },
      jobs: {
        "`ambic check`, SQLite": command("check", sqlite),
        "`ambic check`, the core of Linux": command("check", ...linux("fs", "net", "kernel", "mm")),
        "`ambic search`, Linux's `fs/`": command("search", "$A->$B = $A->$C;", ...linux("fs")),
      },
    },
  ];
}

function removeBytecode(folder) {
  const caches = readdirSync(join(folder, "dist/cli")).filter((name) => name.endsWith(".cache"));
  if (caches.length === 0) throw new Error("the build saved no bytecode");
  for (const name of caches) rmSync(join(folder, "dist/cli", name));
}

function build(scratch, { standIns = {}, undo } = {}) {
  const folder = mkdtempSync(join(scratch, "build-"));
  for (const path of BUILD_INPUTS) cpSync(join(root, path), join(folder, path), { recursive: true });
  symlinkSync(join(root, "node_modules"), join(folder, "node_modules"));
  for (const [path, text] of Object.entries(standIns)) {
    // A stand-in for a file that has moved would turn nothing off.
    statSync(join(folder, path));
    writeFileSync(join(folder, path), text);
  }
  node(folder, "scripts/bundle.js", "library", "command");
  undo?.(folder);
  return folder;
}

export async function steps({ rounds }) {
  const scratch = mkdtempSync(join(tmpdir(), "ambic-steps-"));
  try {
    const whole = build(scratch);
    const rows = [];
    for (const { step, jobs, timesMoreRounds = 1, ...change } of listSteps()) {
      const lacking = build(scratch, change);
      for (const [job, run] of Object.entries(jobs)) {
        const contenders = { on: () => run(whole), off: () => run(lacking) };
        const { on, off } = await inTurns(contenders, rounds * timesMoreRounds, 0);
        const gain = `${(off.median / on.median).toFixed(2)}×`;
        rows.push({ step, job, "ms with": milliseconds(on), "ms without": milliseconds(off), gain });
      }
    }
    printTable("Steps that are there for speed", rows);
  } finally {
    rmSync(scratch, { recursive: true });
  }
}
