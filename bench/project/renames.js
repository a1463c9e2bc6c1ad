// Renames 200 entities of every kind, all at once, and compares gcc's assembly under two configurations.
//
//   node bench/project/renames.js [--list]   --list shows each refusal
import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, relative } from "node:path";
import { openProject } from "ambic/project";
import { corpus } from "../lib/corpus.js";
import { dice } from "../lib/dice.js";
import { printTable } from "../speed/report.js";
import { built, flagsOf } from "./builds.js";

const COUNT = 200;
/** What each project's second configuration adds to the flags of its build. */
const SECOND = {
  "lua5.4": ["-DLUAI_ASSERT", "-DHARDSTACKTESTS", "-DLUA_COMPAT_5_3", "-DLUA_USE_JUMPTABLE=0"],
  libuv1: ["-DNDEBUG", "-DBUILDING_UV_SHARED", "-D_FORTIFY_SOURCE=2"],
};

/** An assertion's text has the names in it, so an <assert.h> that keeps only the test stands before the system's. */
const quiet = join(corpus, "built", "quiet-assert");
mkdirSync(quiet, { recursive: true });
writeFileSync(join(quiet, "assert.h"), "#undef assert\n#define assert(e) ((e) ? (void)0 : __builtin_trap())\n");

function assembly(commands, more) {
  return commands.map((command) =>
    execFileSync(
      "gcc",
      [...flagsOf(command), ...more, `-I${quiet}`, "-O1", "-g0", "-w", "-S", "-o", "-", command.file],
      {
        cwd: command.directory,
        encoding: "latin1",
        maxBuffer: 2 ** 28,
      },
    ),
  );
}

/** What the compiled files name and the project declares, with the kinds in turn. */
function choose(project, files) {
  const named = files.flatMap((file) =>
    project.names(file).flatMap(({ entities }) => entities.map((entity) => [entity.id, entity])),
  );
  const byKind = new Map();
  for (const entity of new Map(named).values()) byKind.set(entity.kind, [...(byKind.get(entity.kind) ?? []), entity]);
  const { below } = dice(1);
  const lists = [...byKind.values()];
  return function next(turn) {
    const list = lists[turn % lists.length];
    const [entity] = list.splice(below(list.length || 1), 1);
    return entity && project.declarations(entity).length > 0 ? entity : next(turn + (entity ? 0 : 1));
  };
}

function measure(name) {
  const { folder, commands } = built(name);
  const before = [[], SECOND[name]].map((more) => assembly(commands, more));
  const project = openProject({ root: folder, encoding: "latin1" });
  const files = commands.map(({ file }) => relative(folder, file));
  const next = choose(project, files);
  const oldNames = new Map();
  const edits = new Map();
  const refusals = [];
  for (let turn = 0; turn < COUNT; turn++) {
    const entity = next(turn);
    // Of the same length where that can be, since `__func__` puts names into data.
    const fresh = `Z${turn.toString(36).padStart(2, "0")}`.padEnd(entity.name.length, "q");
    const { edits: made, refused } = project.rename(entity, fresh);
    if (refused.length > 0) refusals.push({ entity, ...refused[0] });
    oldNames.set(fresh, entity.name);
    for (const edit of made) edits.set(edit.file, [...(edits.get(edit.file) ?? []), edit]);
  }
  const originals = new Map([...edits.keys()].map((file) => [file, readFileSync(join(folder, file), "latin1")]));
  let after;
  try {
    for (const [file, list] of edits) {
      const edited = (text, edit) => text.slice(0, edit.start) + edit.text + text.slice(edit.end);
      const text = list.sort((a, b) => b.start - a.start).reduce(edited, originals.get(file));
      writeFileSync(join(folder, file), text, "latin1");
    }
    after = [[], SECOND[name]].map((more) => assembly(commands, more));
  } finally {
    for (const [file, text] of originals) writeFileSync(join(folder, file), text, "latin1");
  }
  const restored = (text) => text.replace(/Z[0-9a-z]{2}q*\b/g, (word) => oldNames.get(word) ?? word);
  const differing = after.flat().filter((text, index) => restored(text) !== restored(before.flat()[index])).length;
  if (differing > 0) process.exitCode = 1;
  if (process.argv.includes("--list"))
    for (const { entity, file, reason } of refusals) console.log(`${entity.kind} ${entity.name}: ${file}: ${reason}`);
  const places = [...edits.values()].flat().length;
  return { Project: name, Refused: refusals.length, Edits: places, Objects: after.flat().length, Differ: differing };
}

printTable(`${COUNT} renames`, Object.keys(SECOND).map(measure));
