// Renames the variable that a name stands for on one line, and leaves every other byte alone:
// node examples/rename.js examples/list.c 5 count made
import { readFileSync } from "node:fs";
import { parse } from "ambic";
import { analyzeScopes, locate, query } from "ambic/analysis";
import MagicString from "magic-string";

const [file = "examples/list.c", line = "5", from = "count", to = "made"] = process.argv.slice(2);
// Bytes that are not UTF-8 are read as Latin-1, one character each, so that they go out as they came in.
const bytes = readFileSync(file);
const isUtf8 = Buffer.from(bytes.toString()).equals(bytes);
const encoding = isUtf8 ? "utf8" : "latin1";
const parsed = parse(bytes.toString(encoding));
const scopes = analyzeScopes(parsed.ast);
const { position } = locate(parsed);

const name = query(parsed.ast, `Identifier[name="${from}"]`).find(({ start }) => position(start).line === Number(line));
const binding = name && scopes.bindingOf(name);
if (binding?.kind !== "variable" && binding?.kind !== "parameter") fail(`line ${line} has no variable named ${from}`);

const places = [...binding.declarations.map(({ identifier }) => identifier), ...binding.references];
const within = binding.scope.node;
const taken = query(within, `[name="${to}"]`).some((node) => scopes.bindingOf(node)?.namespace === "ordinary");
if (taken || scopes.lookup(to, within.end - 1, "macro")) fail(`${to} is already in use where ${from} is in scope`);

// A macro's body is text, and has no scope until it is expanded.
for (const macro of query(parsed.ast, `DefineDirective[body.text=/\\b${from}\\b/]`)) {
  console.error(`${file}:${position(macro.start).line}: check ${macro.name}, whose body mentions ${from}`);
}

const text = new MagicString(parsed.source);
for (const { start } of places) text.update(start, start + from.length, to);
process.stdout.write(Buffer.from(text.toString(), encoding));

function fail(message) {
  console.error(`${file}: ${message}`);
  process.exit(1);
}
