import { readFileSync } from "node:fs";
import esquery from "esquery";
import { expect, test } from "vitest";
import { query } from "../../src/analysis/index.ts";
import { parse, parseExpression, visitorKeys } from "../../src/index.ts";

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
  ["CallExpresion", "CallExpresion is no node type; did you mean CallExpression?"],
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
