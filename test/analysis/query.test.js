import { readFileSync } from "node:fs";
import esquery from "esquery";
import fc from "fast-check";
import { expect, test } from "vitest";
import { query } from "../../src/analysis/index.ts";
import { OnePass, suitsOnePass } from "../../src/analysis/query/one-pass.ts";
import { parseSelector } from "../../src/analysis/query/selector.ts";
import { matchSets } from "../../src/analysis/query/sets.ts";
import { parse, parseExpression, visitorKeys } from "../../src/index.ts";
import { programs } from "../properties/programs.js";
import { runs } from "../properties/runs.js";

const { ast, source } = parse(readFileSync("examples/list.c"));
const texts = (nodes, text = source) => nodes.map(({ start, end }) => text.slice(start, end));

test("finds calls by name", () => {
  expect(texts(query(ast, 'CallExpression[callee.name="malloc"]'))).toEqual(["malloc(sizeof(*node))"]);
});

test.each([
  "*",
  "identifier",
  "[name=/^list_/]",
  "[arguments.length>=2]",
  "[name=type(string)][name!=count]",
  "WhileStatement CallExpression",
  "FunctionDefinition > CompoundStatement > Declaration",
  "Declaration ~ ReturnStatement",
  "Declaration + *",
  "MemberExpression > .property",
  ".body.body",
  "ParameterDeclaration:first-child",
  "CompoundStatement > :last-child",
  ":nth-child(2)",
  ":nth-last-child(3)",
  ":not(Identifier, FunctionDefinition *)",
  ":matches(IfStatement, WhileStatement) Identifier",
  "FunctionDefinition:has(WhileStatement)",
  ":has(CallExpression)",
  ":has(> ReturnStatement)",
  ":has(WhileStatement MemberExpression)",
  ":has(Declaration + IfStatement)",
  ":has(.callee)",
  ":has(:has(> IfStatement))",
  "!FunctionDefinition UpdateExpression",
])("%s matches what esquery's own matcher does", (selector) => {
  const theirs = new Set(esquery(ast, selector, { visitorKeys }));
  const ours = query(ast, selector);
  expect(theirs.size).toBeGreaterThan(0);
  expect(ours.length).toBe(theirs.size);
  expect(ours.every((node) => theirs.has(node))).toBe(true);
});

test.each([
  ["FunctionDefinition:has(> CompoundStatement > ReturnStatement)", ["int f(void) { a; return 1; }"]],
  ["ExpressionStatement:has(+ ReturnStatement)", ["a;"]],
  ["!ExpressionStatement + *", ["a;"]],
])("%s matches as in CSS, which is more than esquery finds", (selector, expected) => {
  const text = "int f(void) { a; return 1; } int g(void) { b; }";
  expect(texts(query(parse(text).ast, selector), text)).toEqual(expected);
});

test("the one-pass engine finds what the engine of sets does", () => {
  const simple = fc.constantFrom(
    ..."* Identifier CallExpression CompoundStatement Declaration TypedefName :expression :statement".split(" "),
    ..."[name=a] [name!=T] [operator] .left .body .arguments :first-child :last-child :nth-child(2)".split(" "),
  );
  const { selectors } = fc.letrec((tie) => ({
    selectors: fc.oneof(
      { maxDepth: 3 },
      simple,
      fc.tuple(tie("selectors"), fc.constantFrom(" ", " > ", " + ", " ~ "), tie("selectors")).map((it) => it.join("")),
      fc
        .tuple(simple, fc.constantFrom(":not(", ":has(", ":has(> ", ":matches(Identifier, "), tie("selectors"))
        .map((it) => `${it.join("")})`),
    ),
  }));
  let compared = 0;
  const agree = (program, ambiguity, text) => {
    const { ast } = parse(program, { ambiguity });
    const selector = parseSelector(text);
    const found = suitsOnePass(selector) ? new OnePass(selector).run(ast) : null;
    fc.pre(found !== null);
    const expected = new Set(matchSets(ast, selector));
    expect([found.length, found.every((node) => expected.has(node))]).toEqual([expected.size, true]);
    if (found.length > 0) compared++;
  };
  fc.assert(fc.property(programs, fc.constantFrom("resolve", "keep"), selectors, agree), runs(1500));
  expect(compared).toBeGreaterThan(300);
});

test.each([
  [":function", ["int f(int n) { return n + 1; }"]],
  [":statement :statement", ["return n + 1;"]],
  ["ReturnStatement :expression", ["n + 1", "n", "1"]],
  [":function :declaration", ["int n"]],
])("the class in %s means C's nodes", (selector, expected) => {
  const text = "int f(int n) { return n + 1; }";
  expect(texts(query(parse(text).ast, selector), text)).toEqual(expected);
});

test.each([
  ["", "it is empty"],
  ["CallExpression[", "it ends too soon"],
  ["Identifier ) x", "unexpected ')' at column 12"],
  ["CallExpresion", "CallExpresion is no node type; did you mean 'CallExpression'?"],
  [":has(:pattern)", ":pattern is no class"],
  ["[name=/(/]", "Invalid regular expression"],
])("the selector %j is refused", (selector, message) => {
  expect(() => query(ast, selector)).toThrow(SyntaxError);
  expect(() => query(ast, selector)).toThrow(message);
});

test("directives inside a construct come in source order", () => {
  const { ast } = parse("int a = 1 +\n#define X\n2;\n#define Y\n");
  expect(query(ast, "DefineDirective").map(({ name }) => name)).toEqual(["X", "Y"]);
});

test("a chain of 100,000 terms", () => {
  const { ast } = parseExpression(`first${" + a".repeat(100_000)}`);
  expect(query(ast, "BinaryExpression BinaryExpression Identifier").length).toBe(100_000);
  expect(query(ast, "BinaryExpression:has([name=first])").length).toBe(100_000);
});

test("nested readings do not multiply the matches", () => {
  const { ast } = parseExpression(`${"sizeof(a[".repeat(100)}x${"])".repeat(100)}`, { ambiguity: "keep" });
  expect(query(ast, "AmbiguousTypeOrExpression").length).toBeLessThanOrEqual(200);
  const starts = (selector) => new Set(query(ast, selector).map(({ start }) => start));
  expect(starts("ArrayDeclarator > SizeofExpression:has([name=x])").size).toBe(99);
  expect(starts("SubscriptExpression > SizeofExpression:has([name=x])").size).toBe(99);
});
