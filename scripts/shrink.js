// Steps of the build that keep the parser's bundle small. test/parser/built.test.js checks that they change no result.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { transformSync } from "esbuild";
import ts from "typescript";

const TEXT = String.raw`"(?:[^"\\]|\\.)*"`;
const NO_GUESS = String.raw`false|NameStarts\.(?:Declaration|Expression|Label|Asm)|Holds\.\w+|DefinedAs\.(?:Unknown|Nothing|TagKeyword|Items)|TagWord\.Tag`;
/** The lists whose reasons no guess has. */
const SILENT_LISTS = /export const (?:AS_NAME|OPENS_DECLARATOR|MAY_BE_RAW):[\s\S]*?\n\]\);/g;

/** Drops what only readers and tests need of a file of rules: the examples, and the reasons that no guess can have. */
export function withoutRuleNotes(code) {
  return code
    .replace(new RegExp(` example: ${TEXT},?(?: roles: \\{.*\\},| mistake: true,)?`, "g"), "")
    .replace(new RegExp(`reason: ${TEXT},(?=\\n.* answer: (?:${NO_GUESS}) \\})`, "g"), "")
    .replace(SILENT_LISTS, (list) => list.replace(new RegExp(`reason: ${TEXT},`, "g"), ""));
}

const INTERNAL = /^src\/(?:parser\/(?!(?:index|options|errors|tokenize)\.ts)|wasm\/(?!instance\.ts))/;

function filesIn(folder, pattern) {
  const paths = readdirSync(folder, { recursive: true }).map((path) => `${folder}/${path.replaceAll("\\", "/")}`);
  return paths.filter((path) => pattern.test(path)).sort();
}

export function membersOf(path, isMember) {
  const names = [];
  const visit = (node) => {
    if (isMember(node) && node.name && ts.isIdentifier(node.name)) names.push(node.name.text);
    ts.forEachChild(node, visit);
  };
  visit(ts.createSourceFile(path, readFileSync(path, "utf8"), ts.ScriptTarget.Latest));
  return names;
}

/** The members of JavaScript's own library, and of all that the source imports. */
function foreignMembers() {
  const { dependencies } = JSON.parse(readFileSync("package.json", "utf8"));
  const packages = ["node", ...Object.keys(dependencies)].flatMap((name) => [name, `@types/${name}`]);
  const folders = ["typescript/lib", ...packages].map((name) => `node_modules/${name}`).filter(existsSync);
  return folders
    .flatMap((folder) => filesIn(folder, /(?<!typescript)\.d\.ts$/))
    .flatMap(
      (path) => readFileSync(path, "utf8").match(/(?<=^[ \t]+(?:readonly |static |get )*)\w+(?=\??[:(<])/gm) ?? [],
    );
}

/** Types outside the parser have members of these names too, but no public one does. */
const SHARED_IN_PRIVATE = `applies answer isType place atFileScope meanings isOpen problems definitions isPlain sites
  closing owner scopes`.split(/\s+/);

/** Members of the parser's insides. No class is public, so only a type that is declared elsewhere can expose the same name. */
export function internalMembers() {
  const files = filesIn("src", /\.ts$/);
  const others = files.filter((path) => !INTERNAL.test(path)).flatMap((path) => membersOf(path, ts.isTypeElement));
  // A table may be looked up by a string.
  const quoted = files.flatMap((path) => readFileSync(path, "utf8").match(/(?<=")\w+(?=")/g) ?? []);
  const taken = new Set([
    ...others.filter((name) => !SHARED_IN_PRIVATE.includes(name)),
    ...quoted,
    ...foreignMembers(),
  ]);
  const isMember = (node) => ts.isClassElement(node) || ts.isTypeElement(node);
  const inside = files.filter((path) => INTERNAL.test(path)).flatMap((path) => membersOf(path, isMember));
  return [...new Set(inside)].filter((name) => name.length > 3 && !taken.has(name));
}

const LETTERS = "abcdefghijklmnopqrstuvwxyz";

let shortNames;

/** A user's minifier cannot shorten properties, as it does not know which are private. */
export function withShortMembers(code) {
  shortNames ??= Object.fromEntries(
    internalMembers().map((name, index) => [name, "TNEISORLCUADFHPM"[Math.floor(index / 26)] + LETTERS[index % 26]]),
  );
  const mangleProps = new RegExp(`^(?:${Object.keys(shortNames).join("|")})$`);
  return transformSync(code, { mangleProps, mangleCache: shortNames, charset: "utf8" }).code;
}

const NEIGHBOURS = 12;

/** Puts next the text that has the largest share of its runs of three tokens in the last few. */
function bySimilarity(texts) {
  const runsOf = (text) => {
    const tokens = text.replace(/\/\*[\s\S]*?\*\//g, "").match(/\w+|[^\w\s]+/g);
    return new Set(tokens.slice(2).map((token, index) => tokens[index] + tokens[index + 1] + token));
  };
  const left = texts.map((text) => ({ text, runs: [...runsOf(text)] }));
  const placed = [];
  while (left.length > 0) {
    const recent = new Set(placed.slice(-NEIGHBOURS).flatMap(({ runs }) => runs));
    const shares = left.map(({ runs }) => runs.filter((run) => recent.has(run)).length / runs.length);
    placed.push(...left.splice(shares.indexOf(Math.max(...shares)), 1));
  }
  return placed.map(({ text }) => text);
}

/** gzip looks back only 32 KB, so functions compress better beside their like. Being hoisted, they may move. */
export function withFunctionsGrouped(code) {
  const { statements } = ts.createSourceFile("chunk.js", code, ts.ScriptTarget.Latest);
  const textOf = ({ pos, end }) => code.slice(pos, end);
  const others = statements.filter((statement) => !ts.isFunctionDeclaration(statement));
  return [...others.map(textOf), ...bySimilarity(statements.filter(ts.isFunctionDeclaration).map(textOf))].join("");
}
