import { expect, test } from "vitest";
import { parse } from "../../src/parser/index.ts";
import { preprocess } from "../../src/preprocess/index.ts";

const types = (items) => items.map(({ type }) => type);

test.each([
  ["#include <sys/a.h>", { type: "IncludeDirective", keyword: "include", path: "sys/a.h", system: true }],
  ['# include_next "a.h" // why', { keyword: "include_next", path: "a.h", system: false, text: "" }],
  ["#include HEADER(a)", { path: null, text: "HEADER(a)" }],
  ['#embed "a.bin" limit(4)', { keyword: "embed", path: "a.bin", text: "limit(4)" }],
  ["#define A", { type: "DefineDirective", name: "A", parameters: null, body: null }],
  ["#define A (x)", { parameters: null, body: { text: "(x)" } }],
  ["#define A() 1", { parameters: [], body: { text: "1" } }],
  ["#define A(x, ...) x", { parameters: ["x", "..."] }],
  ["#define A(rest...) rest", { parameters: ["rest..."] }],
  ["#undef A", { type: "UndefDirective", name: "A" }],
  ['#line 7 "a\\\\b.c"', { type: "LineDirective", marker: false, line: 7, file: "a\\b.c" }],
  ['# 7 "a.c" 1 3', { marker: true, flags: [1, 3] }],
  ["#pragma pack(push, 1)", { type: "PragmaDirective", text: "pack(push, 1)" }],
  ["#error can't", { type: "OtherDirective", keyword: "error", text: "can't" }],
  ["%:define A 1", { type: "DefineDirective", name: "A" }],
])("%s", (source, parts) => {
  const { ast, errors } = parse(source);
  expect(errors).toEqual([]);
  expect(ast.body).toMatchObject([parts]);
});

test("a group of whole items is one node, with its conditions parsed", () => {
  const [group] = parse("#if defined(A) && __has_include(<a.h>)\nint a;\n#elifdef B\nint b;\n#else\n#endif").ast.body;
  expect(group.branches).toMatchObject([
    {
      keyword: "if",
      condition: { operator: "&&", left: { type: "DefinedExpression", name: "A" } },
      body: [{ type: "Declaration" }],
    },
    { keyword: "elifdef", condition: { name: "B" }, body: [{ type: "Declaration" }] },
    { keyword: "else", condition: null, body: [] },
  ]);
});

test("an include guard does not nest, but a default for a macro does", () => {
  const { ast } = parse("#ifndef A_H\n#define A_H\n#ifndef N\n#define N 1\n#endif\nint a;\n#endif\n");
  expect(types(ast.body)).toEqual([
    "ConditionalDirective",
    "DefineDirective",
    "IfGroup",
    "Declaration",
    "ConditionalDirective",
  ]);
});

test("directives inside a construct are kept beside the tree, with the branch that was not read", () => {
  const { ast, source } = parse("int a = f(\n#ifdef A\n1\n#else\n#define B\n2\n#endif\n);");
  expect(ast.directives.map(({ type, start, end, precedes }) => [type, source.slice(start, end), precedes])).toEqual([
    ["ConditionalDirective", "#ifdef A", "1"],
    ["ConditionalDirective", "#else", ")"],
    ["DefineDirective", "#define B", ")"],
    ["RawTokens", "2", ")"],
    ["ConditionalDirective", "#endif", ")"],
  ]);
});

test("directives in what an error skips, and in a skipped body, are kept", () => {
  expect(types(parse("int @ {\n#define A\n};").ast.directives)).toEqual(["DefineDirective"]);
  expect(types(parse("void f(void) {\n#define A\n}", { bodies: "skip" }).ast.directives)).toEqual(["DefineDirective"]);
});

test("what a dead branch declares does not count", () => {
  const { ast } = parse("#if 0\ntypedef int T;\n#endif\nint a = (T) + 1, b = T / 2;");
  expect(ast.body[1].declarators[0].initializer.type).toBe("BinaryExpression");
});

test.each([
  ["V >= 3 && !defined(OLD)", { V: 3, OLD: false }, "first"],
  ["V >= 3", { V: "2" }, "second"],
  ["(V << 8) + 1 == 0x101", { V: 1 }, "first"],
  ["UNKNOWN && 0", {}, "second"],
  ["UNKNOWN", {}, "first"],
  ["V < 0", { V: "-1" }, "first"],
  ["V < 0", { V: "-1u" }, "second"],
  ["V + 1 > 0", { V: "0xffffffffffffffff" }, "second"],
  ["1 / 0 == 5", {}, "first"],
  ["'A' == 0xc1", {}, "first"],
  ["1 ? 0 : UNKNOWN", {}, "second"],
  ["(1 ? -1 : UNKNOWN) > 0", {}, "first"],
])("#if %s with %j reads the %s branch", (condition, defines, name) => {
  const { ast } = parse(`#if ${condition}\nint first(void) {\n#else\nint second(void) {\n#endif\n}`, { defines });
  expect(ast.body[0].name).toBe(name);
});

test("a long condition is not a deep one", () => {
  expect(parse(`#if ${"0 || ".repeat(5000)}0\nint = ;\n#endif\n`).errors).toEqual([]);
});

// The truths are gcc's.
test.each([
  ["~0UL > 0xffffffffUL", true],
  ["-1 < 0u", false],
  ["-1 > 0xffffffff", false],
  ["0xffffffffffffffff + 1", false],
  ["18446744073709551615 == -1", true],
  ["(1 << 63) < 0", true],
  ["(-1u >> 63) == 1", true],
  ["(-1 >> 63u) == -1", true],
  ["-7 / 2 == -3 && -7 % 2 == -1", true],
  ["-1 / 2u == 0", false],
  ["(1 ? -1 : 0u) > 0", true],
  ["(0 ? 1u : 0 ? 2 : -1) > 0", true],
  ["9007199254740993 == 9007199254740992", false],
  ["0 && 1 / 0", false],
  ["(1, 0)", false],
])("the parser and the preprocessor both find #if %s to be %s", (condition, holds) => {
  const source = `#if ${condition}\nint yes = ;\n#else\nint no = ;\n#endif\n`;
  expect(parse(source).errors.map(({ line }) => line)).toEqual([holds ? 2 : 4]);
  expect(preprocess(source).code).toContain(holds ? "yes" : "no");
});

test("each mistake in nested #else branches is reported once", () => {
  const depth = 100;
  const { errors } = parse(`${"#if A\nint a;\n#else\nint = ;\n".repeat(depth)}${"#endif\n".repeat(depth)}`);
  expect(errors.map(({ line }) => line)).toEqual(Array.from({ length: depth }, (_, level) => 4 * level + 4));
});
