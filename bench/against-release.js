// Lists each file whose tree, errors or guesses differ from a release's. Each must be a correction.
//   node bench/against-release.js [--commit COMMIT] [--only SET,…] [--files COUNT]
// `--files` is the most that is taken from one set, evenly spaced. The status is 1 if any file differs.
import { readFileSync } from "node:fs";
import { relative } from "node:path";
import { parseArgs } from "node:util";
import { parse } from "ambic";
import { sourceSets } from "./as-written/sets.js";
import { corpus, preprocessedSets, sample } from "./lib/corpus.js";
import { importRelease } from "./lib/release.js";

/** Every file is parsed in the first of these ways, and a sample of each set in all of them. */
const MODES = [{}, { ambiguity: "keep" }, { macroBodies: true, comments: true }, { bodies: "skip" }, { strict: true }];
const FILES_IN_EVERY_MODE = 20;

const { values } = parseArgs({
  options: { commit: { type: "string" }, only: { type: "string" }, files: { type: "string", default: "4000" } },
});
const release = await importRelease("index", values.commit);

const isObject = (value) => typeof value === "object" && value !== null;
const brief = (value) => (isObject(value) ? (value.type ?? value.message ?? value.name ?? "a list") : String(value));

/** The first place where two values differ, or null. A loop, because a tree may be deeper than the stack. */
function difference(released, current) {
  const pending = [[released, current, "", 0]];
  // The readings of an ambiguity share subtrees.
  const seen = new Set();
  while (pending.length > 0) {
    const [was, is, key, outerOffset] = pending.pop();
    const offset = was?.start ?? is?.start ?? outerOffset;
    if (!isObject(was) || !isObject(is) || was.type !== is.type) return { key, offset, was, is };
    if (was.type?.startsWith("Ambiguous") && seen.size === seen.add(was).size) continue;
    const isList = Array.isArray(was);
    const [fields, newFields] = [Object.keys(was), Object.keys(is)];
    for (const field of (fields.length < newFields.length ? newFields : fields).reverse())
      if (was[field] !== is[field]) pending.push([was[field], is[field], isList ? key : field, offset]);
  }
  return null;
}

function differs(path, modes) {
  const bytes = readFileSync(path);
  for (const options of modes) {
    const current = parse(bytes, options);
    const found = difference(release.parse(bytes, options), current);
    if (found === null) continue;
    const place = `${path.startsWith(corpus) ? relative(corpus, path) : path}:${lineAt(current.source, found.offset)}`;
    console.log(`${place} ${JSON.stringify(options)} ${found.key}: ${brief(found.was)} -> ${brief(found.is)}`);
    return true;
  }
  return false;
}

function lineAt(source, offset) {
  return source.slice(0, offset).split("\n").length;
}

const sets = values.only
  ? sourceSets(values.only.split(","))
  : [...preprocessedSets().map(([name, paths]) => ({ name, paths })), ...sourceSets(["all"])];
for (const { name, paths } of sets) {
  const files = sample(paths, Number(values.files));
  const inEveryMode = new Set(sample(files, FILES_IN_EVERY_MODE));
  const differing = files.filter((path) => differs(path, inEveryMode.has(path) ? MODES : MODES.slice(0, 1)));
  console.log(`${name}: ${differing.length} differ, of ${files.length} compared, of ${paths.length} files`);
  if (differing.length > 0) process.exitCode = 1;
}
