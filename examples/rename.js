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
const parsed = parse(bytes.toString(encoding), { macroBodies: true });
const scopes = analyzeScopes(parsed.ast);
const { position } = locate(parsed);

const name = query(parsed.ast, `Identifier[name="${from}"]`).find(({ start }) => position(start).line === Number(line));
const binding = name && scopes.bindingOf(name);
if (binding?.kind !== "variable" && binding?.kind !== "parameter") fail(`line ${line} has no variable named ${from}`);
if (binding.scope.kind === "macro") fail(`${from} belongs to the macro ${binding.scope.node.name}, and to its uses`);

const places = new Set([...binding.declarations.map(({ identifier }) => identifier), ...binding.references]);
const within = binding.scope.node;
const taken = query(within, `[name="${to}"]`).some((node) => isOrdinary(scopes.bindingOf(node)));
if (taken || scopes.lookup(to, within.end - 1, "macro")) fail(`${to} is already in use where ${from} is in scope`);

// A name that a macro leaves free means whatever is in view where the macro is used.
for (const macro of query(parsed.ast, `DefineDirective[body.text=/\\b${from}\\b/]`)) {
  const free = query(macro, `Identifier[name="${from}"]`).filter((node) => isFree(scopes.bindingOf(node), macro));
  const meanings = new Set(usesOf(macro).map(({ start }) => scopes.lookup(from, start)));
  const isCaptured = free.length > 0 && meanings.has(binding);
  if (isCaptured && meanings.size === 1) for (const node of free) places.add(node);
  if (!isCaptured && meanings.size > 0) for (const node of free) places.delete(node);
  const clashes = query(macro, `[name="${to}"]`).length > 0 || macro.parameters?.includes(to);
  if (clashes && free.some((node) => places.has(node))) fail(`${to} is already in use in ${macro.name}`);
  // A body that is no C has no tree, and one that serves two variables has no right name.
  if (macro.body.content === null || (isCaptured && meanings.size > 1)) {
    console.error(`${file}:${position(macro.start).line}: check ${macro.name}, whose body mentions ${from}`);
  }
}

const text = new MagicString(parsed.source);
for (const { start } of places) text.update(start, start + from.length, to);
process.stdout.write(Buffer.from(text.toString(), encoding));

function isOrdinary(other) {
  return other?.namespace === "ordinary" && other.scope.kind !== "macro";
}

function isFree(other, macro) {
  return isOrdinary(other) && !(other.scope.node.start >= macro.start && other.scope.node.end <= macro.end);
}

/** The places in code where a macro is used, directly or through other macros. */
function usesOf(macro) {
  const defines = query(parsed.ast, "DefineDirective");
  const tests = new Set(
    query(parsed.ast, "UndefDirective, IfBranch > .condition, IfBranch > .condition *, ConditionalDirective *"),
  );
  const uses = [];
  const macros = new Set([scopes.bindingOf(macro)]);
  for (const { references } of macros) {
    for (const use of references) {
      const outer = defines.find(({ start, end }) => start <= use.start && use.end <= end);
      if (outer) macros.add(scopes.bindingOf(outer));
      else if (!tests.has(use)) uses.push(use);
    }
  }
  return uses;
}

function fail(message) {
  console.error(`${file}: ${message}`);
  process.exit(1);
}
