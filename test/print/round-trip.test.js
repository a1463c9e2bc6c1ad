// Printing and parsing again gives the same tree.
import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { walk } from "../../src/ast/walk.ts";
import { parse, parseExpression, parseStatement } from "../../src/parser/index.ts";
import { print } from "../../src/print/index.ts";
import { runs } from "../properties/runs.js";
import { trees } from "./generated-trees.js";
import { treeDifference } from "./tree-difference.js";

function expectRoundTrip(source, options, printOptions) {
  const { ast } = parse(source, options);
  const text = print(ast, printOptions);
  const again = parse(text, options);
  expect(again.errors).toEqual([]);
  expect(print(again.ast, printOptions)).toBe(text);
  expect(treeDifference(again.ast, ast, walk)).toBeNull();
}

/** The title, source and options of each case that has no error. */
function validCases(file) {
  const cases = readFileSync(new URL(`../cases/${file}`, import.meta.url), "utf8")
    .split(/^=== /m)
    .slice(1);
  return cases.flatMap((text) => {
    const [, title, options = "{}", source, facts = ""] =
      /^(.*?)(?: (\{".*\}))?\n([\s\S]*?)(?:^---\n([\s\S]*))?$(?![\s\S])/m.exec(text);
    return /^error:/m.test(facts) ? [] : [[title, source, JSON.parse(options)]];
  });
}

describe.each([
  ["syntax.txt", { strict: true }],
  ["syntax.txt", { strict: true, ambiguity: "keep" }],
  ["as-written.txt", {}],
])("%s with %j", (file, mode) => {
  test.each(validCases(file))("%s", (_, source, options) => expectRoundTrip(source, { ...mode, ...options }));
});

test.each([
  ["100,000 terms", `int x = a${" + a".repeat(100_000)};`],
  ["100,000 assignments", `int x = ${"a = ".repeat(100_000)}1;`],
  ["100,000 members", `int x = a${"->a".repeat(100_000)};`],
  ["20,000 else-if arms", `void f(void) { ${"if (a) b++; else ".repeat(20_000)}; }`],
  ["10,000 case labels", `void f(void) { switch (a) { ${"case 1: ".repeat(10_000)}; } }`],
  ["a million initializers", `int v[] = { ${"1,".repeat(1_000_000)} };`],
  ["20,000 directives in one chain", `int x = a${"\n#pragma p\n + a".repeat(20_000)};`],
])("%s print as the same tokens", (_, source) => {
  const withoutBlanks = (text) => text.replace(/\s/g, "");
  expect(withoutBlanks(print(parse(source).ast)) === withoutBlanks(source)).toBe(true);
});

test("200 nested ambiguities, whose readings share their subtrees", () => {
  const source = `${"sizeof(a[".repeat(200)}1${"])".repeat(200)}`;
  expect(print(parseExpression(source, { ambiguity: "keep" }).ast)).toBe(source);
});

/** A tree without its spans, and without what `print` may add: parentheses, and braces around one statement. */
function bare(ast) {
  const unwrap = (node) => {
    if (node?.type === "ParenthesizedExpression") return unwrap(node.expression);
    if (node?.type === "ParenthesizedDeclarator") return unwrap(node.declarator);
    if (node?.type !== "CompoundStatement") return node;
    // In a block a label stands beside its statement.
    const [first, second] = node.body;
    if (first.type === "CaseLabel") return { type: "LabeledStatement", labels: [first], body: second };
    return second ? node : unwrap(first);
  };
  return JSON.parse(
    JSON.stringify(ast, (key, value) => (key === "start" || key === "end" ? undefined : unwrap(value))),
  );
}

describe.each([
  ["expression", parseExpression],
  ["statement", parseStatement],
])("a generated %s", (kind, parseFragment) => {
  test.each([{}, { parenthesize: true }])("keeps its meaning with %j", (options) => {
    const property = fc.property(trees[kind], (tree) => {
      const { ast, errors } = parseFragment(print(tree, options), { strict: true, typedefs: ["T"] });
      expect(errors).toEqual([]);
      expect(bare(ast)).toEqual(tree);
    });
    fc.assert(property, runs(500));
  });
});
