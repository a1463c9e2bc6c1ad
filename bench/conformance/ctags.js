// `outline --format ctags` beside universal-ctags on the core of Linux: the same names, of the same kinds, in the same
// files. `--list` shows each difference.
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { corpusPath, readText, root } from "../lib/corpus.js";
import { isFull } from "../lib/full.js";

const FOLDERS = isFull ? ["fs", "net", "kernel", "mm"] : ["kernel", "mm"];
const FLOOR = 0.99;
/** The share of ctags' names that may be put down to its own faults. */
const MOST_EXCUSED = 0.05;

function tags(command, ...args) {
  const output = execFileSync(command, [...args, ...FOLDERS], {
    cwd: corpusPath("linux"),
    encoding: "utf8",
    maxBuffer: 2 ** 28,
  });
  const rows = output.split("\n").flatMap((line) => {
    const [, name, file, kind, fields] = /^([^!\t]+)\t([^\t]+\.[ch])\t.*;"\t(\w)\t(.*)$/.exec(line) ?? [];
    if (!name) return [];
    const scope = /(?:^|\t)((?:struct|union|enum|function):\S+)/.exec(fields)?.[1].replace(/__anon\w+/g, "?");
    return [{ name, file, kind, scope, line: Number(/line:(\d+)/.exec(fields)[1]) }];
  });
  return new Map(rows.map((row) => [`${row.name} ${row.file} ${row.kind}`, row]));
}

const ours = tags(process.execPath, join(root, "dist/cli/ambic.cjs"), "outline", "--format", "ctags", "--no-ignore");
const theirs = tags("ctags", "-R", "--fields=+n", "-f", "-");

const texts = new Map();
function lineOf({ file, line }) {
  if (!texts.has(file)) texts.set(file, readText(corpusPath("linux", file)).split("\n"));
  return texts.get(file)[line - 1];
}

/** Why a tag of ctags' is not ours. The first that holds counts; those marked true are its own faults, by the text. */
const CAUSES = [
  ["a name that ctags invents for an unnamed type", true, ({ name }) => name.startsWith("__anon")],
  [
    "an attribute macro after the name, as in `int n __read_mostly;`",
    true,
    (tag) =>
      /^__|^[A-Z_]+$/.test(tag.name) &&
      new RegExp(`(\\w|\\]|\\)|\\}|^)\\s+${tag.name}\\b`).test(lineOf(tag)) &&
      "vmft".includes(tag.kind) &&
      isNoDeclaredName(tag),
  ],
  [
    "inside a function, whose body is not read",
    false,
    ({ scope }) => scope?.startsWith("function:") || isInFunction(scope),
  ],
  ["other", false, () => true],
];

const functions = new Set([...theirs.values()].filter(({ kind }) => kind === "f").map(({ name }) => name));
function isInFunction(scope) {
  return scope?.includes("::") && functions.has(scope.split(":")[1]);
}

/** The word before it is no type, or it starts its line: `struct s { … } __packed;`, `int n __cold;`. */
function isNoDeclaredName(tag) {
  const before = lineOf(tag)
    .slice(0, lineOf(tag).lastIndexOf(tag.name))
    .replace(/\b(static|const|struct|union|enum|unsigned|extern|typedef|inline)\b/g, "");
  return /^\s*$|[\])}]\s*(__\w+\s*)*$|\w[\s*]+\w+\s+$/.test(before);
}

const counts = new Map(CAUSES.map(([cause]) => [cause, 0]));
let found = 0;
let sameScope = 0;
let missed = 0;
for (const [key, tag] of theirs) {
  if (ours.has(key)) {
    found++;
    sameScope += Number(ours.get(key).scope === tag.scope);
    continue;
  }
  const [cause, isTheirFault] = CAUSES.find(([, , holds]) => holds(tag));
  counts.set(cause, counts.get(cause) + 1);
  if (!isTheirFault) missed++;
  if (process.argv.includes("--list")) console.log(`only ctags, ${cause}: ${key}: ${lineOf(tag).trim()}`);
}
const extra = [...ours].filter(([key]) => !theirs.has(key));
if (process.argv.includes("--list"))
  for (const [key, tag] of extra) console.log(`only Ambic: ${key}: ${lineOf(tag).trim()}`);

const share = found / (found + missed);
console.log(
  `${found} of ${found + missed} of ctags' names (${(100 * share).toFixed(2)}%), ${sameScope} with its scope`,
);
for (const [cause, count] of counts) console.log(`  only ctags: ${count}, ${cause}`);
console.log(`  only Ambic: ${extra.length}`);
const excused = 1 - (found + missed) / theirs.size;
if (!(share >= FLOOR && excused <= MOST_EXCUSED)) process.exitCode = 1;
