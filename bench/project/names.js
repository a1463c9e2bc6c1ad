// Scores `names`, with no flags, against libclang with the build's. Usage: names.js [--show] [--unbuilt] [PROJECT...]
// A use is exact where it has one entity, and the word that clang takes for its declaration has that one too.
// Uses of what the system declares are not scored. The column "system" counts those that are bound to the project's own.
// With --unbuilt, Ambic reads the tree as it is shipped, without the headers that the build writes.
import { execFileSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join, relative } from "node:path";
import { parseArgs } from "node:util";
import { openProject } from "ambic/project";
import { corpus, projectPath } from "../lib/corpus.js";
import { BUILT, built, flagsOf } from "./builds.js";

const KINDS = ["function", "variable", "member", "typedef", "tag", "enumerator", "macro"];
const LLVM = "/usr/lib/llvm-19";

function clangUses(folder, commands) {
  const saved = `${folder}.uses`;
  if (!existsSync(saved)) {
    const tool = join(corpus, "built", "uses");
    execFileSync("gcc", [
      join(import.meta.dirname, "uses.c"),
      `-I${LLVM}/include`,
      `-L${LLVM}/lib`,
      "-lclang",
      "-o",
      tool,
    ]);
    const lines = new Set();
    for (const command of commands) {
      const options = { cwd: command.directory, encoding: "utf8", maxBuffer: 2 ** 30 };
      for (const line of execFileSync(tool, [command.file, ...flagsOf(command), "-w"], options).split("\n"))
        if (line && !lines.has(line)) lines.add(Buffer.from(line).toString());
    }
    writeFileSync(saved, [...lines].join("\n"));
  }
  return readFileSync(saved, "utf8")
    .split("\n")
    .map((line) => line.split("\t"));
}

/** By path and byte offset. Null for a file that is not the project's. */
function namesByPlace(folder, root) {
  const project = openProject({ root, encoding: "latin1" });
  const files = new Map();
  return (path) => {
    const file = relative(folder, path);
    if (!files.has(file)) {
      const isOwn = path.startsWith(`${folder}/`) && existsSync(join(root, file));
      files.set(file, isOwn ? new Map(project.names(file).map((name) => [name.start, name])) : null);
    }
    return files.get(file);
  };
}

function score(name, { show, unbuilt }) {
  const { folder, commands } = built(name);
  const namesIn = namesByPlace(folder, unbuilt ? projectPath(name) : folder);
  const words = new Map();
  for (const [kind, word, file, offset, declaredIn, declaredAt] of clangUses(folder, commands)) {
    const key = `${file}:${offset}`;
    if (!words.has(key)) words.set(key, { kind, word, file, offset: Number(offset), declarations: [] });
    words.get(key).declarations.push({ file: declaredIn, offset: Number(declaredAt) });
  }
  const counts = Object.fromEntries(
    [...KINDS, "all"].map((kind) => [kind, { uses: 0, exact: 0, wrong: 0, system: 0 }]),
  );
  const texts = new Map();
  for (const { kind, word, file, offset, declarations } of words.values()) {
    if (!namesIn(file)) continue;
    if (!texts.has(file)) texts.set(file, readFileSync(file, "latin1"));
    if (/^[\w$]*/.exec(texts.get(file).slice(offset, offset + word.length + 1))[0] !== word) continue;
    const ours =
      namesIn(file)
        .get(offset)
        ?.entities.map(({ id }) => id) ?? [];
    const isOutside = declarations.every((it) => !namesIn(it.file));
    const meant = declarations.map((it) => {
      const declared = namesIn(it.file)?.get(it.offset);
      // A pasted declaration has no word, but the macro's name.
      return declared && declared.name !== word ? ours : (declared?.entities.map(({ id }) => id) ?? []);
    });
    const agrees = (id) => meant.some((ids) => ids.includes(id));
    const isExact =
      ours.length > 0 &&
      ours.every(agrees) &&
      meant.every((ids) => ids.length === 0 || ids.some((id) => ours.includes(id)));
    const isWrong = isOutside
      ? ours.length > 0 && ours.every((id) => /@[^<]/.test(id))
      : ours.length > 0 && !ours.some(agrees);
    if (isOutside) counts.all.system += Number(isWrong);
    if (isOutside) continue;
    for (const count of [counts[kind], counts.all]) {
      count.uses++;
      count.exact += Number(isExact);
      count.wrong += Number(isWrong);
    }
    const line = () => texts.get(file).slice(0, offset).split("\n").length;
    if (show && !isExact)
      console.log(
        isWrong ? "wrong" : "inexact",
        kind,
        word,
        `[${ours}]`,
        isOutside ? "system" : `[${[...new Set(meant.flat())]}]`,
        `${relative(folder, file)}:${line()}`,
      );
  }
  return counts;
}

const flag = { type: "boolean" };
const { values, positionals } = parseArgs({ options: { show: flag, unbuilt: flag }, allowPositionals: true });
const percent = (part, whole, digits) => (whole === 0 ? "-" : `${((100 * part) / whole).toFixed(digits)}%`);
const rows = [["project", "uses", "exact", "wrong", "system", ...KINDS]];
const total = { uses: 0, exact: 0, wrong: 0, system: 0 };
for (const name of positionals.length > 0 ? positionals : BUILT) {
  const { all, ...kinds } = score(name, values);
  for (const key of Object.keys(total)) total[key] += all[key];
  const ofKinds = Object.values(kinds).map(({ exact, uses }) => percent(exact, uses, 1));
  rows.push([name, all.uses, percent(all.exact, all.uses, 2), percent(all.wrong, all.uses, 3), all.system, ...ofKinds]);
}
rows.push(["all", total.uses, percent(total.exact, total.uses, 2), percent(total.wrong, total.uses, 3), total.system]);
for (const row of rows) console.log(row.map((cell) => String(cell).padEnd(11)).join(""));
