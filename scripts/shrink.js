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

function membersOf(path, isMember) {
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

/** Members of the parser's insides. No class is public, so only a type that is declared elsewhere can expose the same name. */
function internalMembers() {
  const files = filesIn("src", /\.ts$/);
  const others = files.filter((path) => !INTERNAL.test(path)).flatMap((path) => membersOf(path, ts.isTypeElement));
  // A table may be looked up by a string.
  const quoted = files.flatMap((path) => readFileSync(path, "utf8").match(/(?<=")\w+(?=")/g) ?? []);
  const taken = new Set([...others, ...quoted, ...foreignMembers()]);
  const isMember = (node) => ts.isClassElement(node) || ts.isTypeElement(node);
  const inside = files.filter((path) => INTERNAL.test(path)).flatMap((path) => membersOf(path, isMember));
  return [...new Set(inside)].filter((name) => name.length > 3 && !taken.has(name));
}

const LETTERS = "ABCDEFGHIJKLMNOPQRSTUVWXYZ";

let shortNames;

/** A user's minifier cannot shorten properties, as it does not know which are private. */
export function withShortMembers(code) {
  shortNames ??= Object.fromEntries(
    internalMembers().map((name, index) => [name, "tneisorlcuadfhpm"[Math.floor(index / 26)] + LETTERS[index % 26]]),
  );
  const mangleProps = new RegExp(`^(?:${Object.keys(shortNames).join("|")})$`);
  return transformSync(code, { mangleProps, mangleCache: shortNames, charset: "utf8" }).code;
}

/** gzip looks back only 32 KB, so functions compress better side by side than among tables. Being hoisted, they may move. */
export function withFunctionsLast(code) {
  const { statements } = ts.createSourceFile("chunk.js", code, ts.ScriptTarget.Latest);
  const others = statements.filter((statement) => !ts.isFunctionDeclaration(statement));
  return [...others, ...statements.filter(ts.isFunctionDeclaration)]
    .map(({ pos, end }) => code.slice(pos, end))
    .join("");
}
