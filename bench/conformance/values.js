// Is each value that we give to a #define or an enumerator in an unexpanded system header the one that clang gives?
import { spawnSync } from "node:child_process";
import { parse } from "ambic";
import { analyzeScopes, evaluate, query } from "ambic/analysis";
import { glibcHeaders, packageFiles, readText, sample } from "../lib/corpus.js";

const HEADERS = 300;
const linuxHeaders = packageFiles("linux-libc-dev").filter((path) => /^\/usr\/include\/linux\/.*\.h$/.test(path));
const totals = { headers: 0, same: 0, wrong: 0, none: 0 };

for (const path of sample([...glibcHeaders(), ...linuxHeaders], HEADERS)) {
  const source = readText(path);
  const { ast } = parse(source);
  const scopes = analyzeScopes(ast);
  // Each check goes at the end, and is switched on by a macro planted beside the definition, so that it is skipped
  // with its branch. Names that mean something else by then are left out.
  const constants = query(ast, "DefineDirective[body]:not([parameters]), Enumerator").filter(keepsItsMeaning(ast));
  const values = constants.map((node) => evaluate(node, scopes));
  if (values.every((value) => value === null)) continue;
  const planted = constants.map(
    ({ end }, index) => `${source.slice(constants[index - 1]?.end ?? 0, end)}\n#define SEEN_${index}\n`,
  );
  const checks = constants.map(({ name }, index) => `#ifdef SEEN_${index}\n${check(name, values[index])}\n#endif\n`);
  const input = `${planted.join("")}${source.slice(constants.at(-1).end)}\n${checks.join("")}`;
  const flags = ["-fsyntax-only", "-ferror-limit=0", "-fno-caret-diagnostics", "-D_GNU_SOURCE", "-xc", "-"];
  const { stderr, error } = spawnSync("clang-19", flags, { input, encoding: "utf8", maxBuffer: 2 ** 28 });
  if (error) throw error;
  const wrong = stderr.match(/static assertion failed.*our value.*/g) ?? [];
  // A header that needs others to be included before it cannot be judged.
  if ((stderr.match(/error: /g)?.length ?? 0) > wrong.length) continue;
  for (const message of wrong) console.log(`${path}: ${message}`);
  totals.headers++;
  totals.wrong += wrong.length;
  totals.same += (stderr.match(/warning: has a value/g)?.length ?? 0) - wrong.length;
  totals.none += stderr.match(/warning: has no value/g)?.length ?? 0;
}
console.log(
  `${totals.headers} headers: ${totals.same} values are clang's, ${totals.wrong} are not, ${totals.none} names have none`,
);
process.exitCode = totals.wrong > 0 || totals.same === 0 ? 1 : 0;

function keepsItsMeaning(ast) {
  const undefinedAgain = new Set(query(ast, "UndefDirective").map(({ name }) => name));
  const replaced = new Set(
    query(ast, "DefineDirective").flatMap(({ name, body }) => (body?.text === name ? [] : name)),
  );
  return ({ type, name }) => !undefinedAgain.has(name) && !(type === "Enumerator" && replaced.has(name));
}

function check(name, value) {
  if (value === null) return "#warning has no value";
  return `#warning has a value\n_Static_assert(${comparison(name, value)}, "our value for ${name}");`;
}

function comparison(name, value) {
  if (typeof value === "number") return `(double) (${name}) == ${value.toExponential()}`;
  if (typeof value === "bigint")
    return `(__int128) (${name}) == ${value < 0n ? `-(__int128) ${-value}u` : `${value}u`}`;
  const escaped = [...Buffer.from(value)].map((byte) => `\\${byte.toString(8).padStart(3, "0")}`).join("");
  return `sizeof(${name}) == sizeof("${escaped}") && !__builtin_strcmp(${name}, "${escaped}")`;
}
