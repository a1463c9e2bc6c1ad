// The build rewrites the parser, for speed and for size. See scripts/.
import { readdirSync } from "node:fs";
import * as built from "ambic";
import ts from "typescript";
import { expect, test } from "vitest";
import { internalMembers, membersOf } from "../../scripts/shrink.js";
import * as source from "../../src/index.ts";
import { INFERENCES } from "../../src/parser/lenient/inference.ts";
import { IN_FUNCTION, LISTS } from "./rule-lists.js";
import { readCases } from "./support.js";

const examples = Object.entries(LISTS).flatMap(([name, { rows }]) =>
  rows.map(({ example, roles }) => ({
    source: name in IN_FUNCTION ? `void f(void) {\n${example}\n}` : example,
    options: { roles },
  })),
);
const inferences = Object.values(INFERENCES).map(({ example }) => ({ source: `void f(void) { ${example} }` }));
const cases = ["syntax.txt", "as-written.txt", "in-the-wild.txt", "macros.txt"].flatMap(readCases);

test.each([{}, { ambiguity: "keep" }, { macroBodies: true, comments: true }, { bodies: "skip" }, { extensions: [] }])(
  "the built parser gives what its source gives, with %j",
  (mode) => {
    for (const { source: text, options } of [...examples, ...inferences, ...cases])
      expect(built.parse(text, { ...options, ...mode })).toEqual(source.parse(text, { ...options, ...mode }));
  },
);

test("no member of a public type is shortened", () => {
  const declarations = readdirSync("dist").filter((name) => name.endsWith(".d.ts"));
  const published = new Set(declarations.flatMap((name) => membersOf(`dist/${name}`, ts.isTypeElement)));
  expect(published).toContain("guesses");
  expect(internalMembers().filter((name) => published.has(name))).toEqual([]);
});
