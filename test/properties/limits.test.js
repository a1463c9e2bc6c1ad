// Length is not nesting, and nesting past the limit is one clear error.
import { describe, expect, test } from "vitest";
import { walk } from "../../src/ast/walk.ts";
import { parse } from "../../src/parser/index.ts";
import { keepAndResolve } from "../ambiguity/support.js";
import { firstDifference } from "./invariants.js";

const inFunction = (body) => `typedef int T; int a, x; void f(void) { ${body} }`;
const nested = (open, core, close) => (depth) => open.repeat(depth) + core + close.repeat(depth);

function count(ast, type) {
  let total = 0;
  walk(ast, { [type]: () => total++ });
  return total;
}

/** The strict tree, after checking that the default mode and `resolve` give it too. */
function agreedTree(source) {
  const results = [parse(source, { strict: true }), parse(source), keepAndResolve(source, { strict: true })];
  for (const { ast, errors } of results) {
    expect(errors).toEqual([]);
    expect(firstDifference(ast, results[0].ast)).toBeNull();
  }
  return results[0].ast;
}

test.each([
  ["terms", 100_000, "BinaryExpression", (n) => `x = a${" + a".repeat(n)};`],
  ["ambiguous differences", 20_000, "BinaryExpression", (n) => `x = ${"(a) - ".repeat(n)}a;`],
  ["ambiguous calls", 20_000, "CallExpression", (n) => `x = (a)${"(a)".repeat(n)};`],
  ["members", 20_000, "MemberExpression", (n) => `x = (a)(a)${"->a".repeat(n)};`],
  ["commas", 20_000, "CommaExpression", (n) => `x = 1${", a".repeat(n)};`],
  ["assignments", 20_000, "AssignmentExpression", (n) => `${"x = ".repeat(n)}1;`],
  ["conditionals", 20_000, "ConditionalExpression", (n) => `x = ${"a ? 1 : ".repeat(n)}0;`],
  ["else-if arms", 20_000, "IfStatement", (n) => `${"if (a) x++; else ".repeat(n)};`],
  ["case labels", 10_000, "CaseLabel", (n) => `switch (a) { ${"case 1: ".repeat(n)}; }`],
])("a run of %s, %i long, parses", (_, length, type, body) => {
  expect(count(agreedTree(inFunction(body(length))), type)).toBe(length);
});

test("an initializer with a million elements parses", () => {
  const { ast, errors } = keepAndResolve(`int v[] = { ${"1,".repeat(1_000_000)} };`);
  expect(errors).toEqual([]);
  expect(count(ast, "IntegerConstant")).toBe(1_000_000);
});

describe.each([
  ["parentheses", (n) => `x = ${nested("(", "a", ")")(n)};`],
  ["blocks", nested("{", "", "}")],
  ["loops", nested("while (a) ", ";", "")],
  ["initializer lists", (n) => `int v = ${nested("{", "1", "}")(n)};`],
  ["declarators", (n) => `int ${nested("(", "v", ")")(n)};`],
  ["ambiguous statements", (n) => `${nested("a(", "a", ")")(n)};`],
  ["ambiguous operands of sizeof", (n) => `x = ${nested("sizeof(a[", "1", "])")(n >> 1)};`],
  ["ambiguous type names", (n) => `x = sizeof(${nested("T(", "T", ")")(n)});`],
  ["ambiguous casts", (n) => `x = ${nested("(T)(", "a", ")")(n)};`],
  ["ambiguous parameters", (n) => `void g(${nested("int (a(", "int", "))")(n >> 1)});`],
])("nested %s", (_, body) => {
  test("parse 900 deep", () => {
    expect(agreedTree(inFunction(body(900))).body).toHaveLength(3);
  });

  test.each([{}, { strict: true }, { ambiguity: "keep" }])("are one error 20,000 deep, with %j", (options) => {
    const { errors } = parse(inFunction(body(20_000)), options);
    expect(errors.map(({ message }) => message)).toEqual([expect.stringMatching(/nest/)]);
  });
});

test("a source past 128 MiB is one error", () => {
  const { errors } = parse(" ".repeat(128 * 1024 * 1024 + 1));
  expect(errors.map(({ message }) => message)).toEqual([expect.stringContaining("128 MiB")]);
});

test("a tree of more than 20 million tokens is one error", () => {
  const { errors } = parse(";".repeat(20_000_100));
  expect(errors.map(({ message }) => message)).toEqual([expect.stringContaining("tokens")]);
});
