// Trees that release 0.1.0 wrote still open. The files in version-1/ are its output, and are never written again:
//   ambic parse queue.c --comments --format json > queue.json
//   ambic parse queue.c old.c --ambiguity keep --format ndjson > kept.ndjson
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { analyzeScopes, outline, query } from "../../src/analysis/index.ts";
import { print, resolve, tokenize, walk } from "../../src/index.ts";
import { jsonLines } from "../support/command.js";

const read = (name) => readFileSync(new URL(`version-1/${name}`, import.meta.url), "utf8");
const source = read("queue.c");
const stored = JSON.parse(read("queue.json"));
const [kept, keptOld] = jsonLines(read("kept.ndjson"));
const resolved = resolve(kept.ast);
const TREES = Object.entries({ JSON: stored.ast, "NDJSON with both readings": kept.ast, resolved: resolved.ast });

const texts = (nodes) => nodes.map(({ start, end }) => source.slice(start, end));
const tokens = (text) => tokenize(text).map((token) => token.text);

test("the records are of format version 1", () => {
  expect([stored, kept, keptOld].map(({ formatVersion }) => formatVersion)).toEqual([1, 1, 1]);
});

test("walk visits every node that the JSON holds", () => {
  let count = 0;
  walk(stored.ast, { enter: () => count++ });
  expect(count).toBe(JSON.stringify(stored.ast).match(/"type":/g).length);
});

test.each(TREES)("print gives the source's tokens: %s", (_, ast) => {
  expect(tokens(print(ast))).toEqual(tokens(source));
});

test.each(TREES)("query and the scopes find a member's uses: %s", (_, ast) => {
  expect(texts(query(ast, 'MemberExpression[property.name="head"]'))).toEqual(["q->head"]);
  const [declarator] = query(ast, "MemberDeclarator[name=head]");
  const { references } = analyzeScopes(ast).bindingOf(declarator);
  expect(references.map(({ start }) => start)).toEqual([source.indexOf("head = 1"), source.indexOf("head++")]);
});

test.each(TREES)("outline has the names, comments and values: %s", (_, ast) => {
  const entries = outline({ ast, source, comments: stored.comments });
  expect(entries.map(({ name }) => name).join(" ")).toBe("LIMIT TWICE byte state queue spare trace push");
  expect(entries[3].members.map(({ value }) => value)).toEqual([0, 8]);
  expect(entries[4].doc).toBe("A ring of bytes.");
  expect(entries[6].conditions).toEqual(["defined(TRACE)"]);
});

test("resolve settles the kept trees", () => {
  expect(texts(query(kept.ast, "AmbiguousCast"))).toEqual(["(byte) - value", "(value) - 1"]);
  expect(resolved.errors).toEqual([]);
  expect(texts(query(resolved.ast, "CastExpression"))).toEqual(["(byte) - value"]);
  expect(query(resolved.ast, "[type=/^Ambiguous/]")).toEqual([]);
  expect(tokens(print(resolve(keptOld.ast).ast))).toEqual(tokens(read("old.c")));
});
