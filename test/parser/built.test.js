// The build rewrites the parser, for speed. See scripts/plain-constructors.js.
import assert from "node:assert";
import * as built from "ambic";
import { test } from "vitest";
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
  "the built parser gives the plain objects that its source gives, with %j",
  (mode) => {
    for (const { source: text, options } of [...examples, ...inferences, ...cases])
      assert.deepStrictEqual(built.parse(text, { ...options, ...mode }), source.parse(text, { ...options, ...mode }));
  },
);
