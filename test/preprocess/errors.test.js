import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { preprocess } from "../../src/preprocess/index.ts";
import { places, tokens } from "./support.js";

test.each([
  ["#error don't do it", "error-directive", 1, 2],
  ['#pragma GCC error "no"', "error-directive", 1, 1],
  ["#inclde <a.h>", "unknown-directive", 1, 2],
  ["#define", "expected-token", 1, 8],
  ["#define defined 1", "reserved-macro-name", 1, 9],
  ["#define f(a, a) a", "duplicate-parameter", 1, 14],
  ["#define f(a,) a", "expected-token", 1, 13],
  ["#define f(..., a) a", "expected-token", 1, 14],
  ["#define f(a) #b", "expected-token", 1, 15],
  ["#define A a ##", "paste-at-edge", 1, 13],
  ["#define f(...) __VA_OPT__(a", "expected-token", 1, 28],
  ["#define f(...) __VA_OPT__(__VA_OPT__())", "nested-va-opt", 1, 27],
  ["#define f(a, b) a\n f(1)", "argument-count", 2, 2],
  ["#define f() a\nf(1)", "argument-count", 2, 1],
  ["#define f(a, b) a ## b\nf(/, /)", "invalid-paste", 2, 1],
  ["#pragma GCC poison gets\nx = gets();", "poisoned-name", 2, 5],
  ["#pragma GCC poison p\n#define p 1", "poisoned-name", 2, 9],
  ["#pragma GCC poison p\n#define Q p", "poisoned-name", 2, 11],
  ["#pragma GCC poison p\n#pragma GCC poison p\n#ifndef p\n#elif p\n#endif", "poisoned-name", 3, 9],
  ["#undef defined", "reserved-macro-name", 1, 8],
  ["_Pragma(1)", "malformed-operand", 1, 1],
  ["#if\n#endif", "expected-token", 1, 4],
  ["#if 1 2\n#endif", "expected-token", 1, 7],
  ["#if (1\n#endif", "expected-token", 1, 7],
  ["#if 1.5\n#endif", "invalid-constant", 1, 5],
  ["#if 1 / 0\n#endif", "division-by-zero", 1, 7],
  ["#if defined(\n#endif", "expected-token", 1, 13],
  ["#ifndef 1\n#endif", "expected-token", 1, 9],
  ["#if 1", "unterminated-conditional", 1, 2],
  ["#endif", "unmatched-conditional", 1, 2],
  ["#if 0\n#else\n#elif 1\n#endif", "branch-after-else", 3, 2],
  ["#include a.h", "expected-token", 1, 10],
  ["#include <a.h", "expected-token", 1, 10],
  ["#line x", "expected-token", 1, 7],
  ["a /* b", "unterminated-comment", 1, 3],
])("%j is the error %s, and what follows is kept", (source, code, line, column) => {
  const result = preprocess(`${source}\nrest`, { filename: "a.c" });
  expect(places(result.errors)).toEqual([`${code}@a.c:${line}:${column}`]);
  expect(result.code).toMatch(/rest\n$/);
});

test("a call that is never closed is reported at its name", () => {
  expect(places(preprocess("#define f(a) a\nx f(1,\n2").errors)).toEqual(["unterminated-call@<source>:2:3"]);
});

test.each([
  ["#warning  old  header", ["#warning old header"]],
  ["#define A 1\n#define A 2", ["'A' is redefined; it was defined at <source>:1"]],
  ["#define A (1 + 2)\n#define A (1+2)", ["'A' is redefined; it was defined at <source>:1"]],
  ["#define f(a) a + 1\n#define f( a ) a /* same */ +  1", []],
  ["#if 1\n#endif A", ["extra tokens at the end of #endif"]],
])("%j warns %j", (source, messages) => {
  const { errors, warnings } = preprocess(source);
  expect(errors).toEqual([]);
  expect(warnings.map(({ message }) => message)).toEqual(messages);
});

describe("limits", () => {
  const repeat = (count, line) => Array.from({ length: count }, (_, index) => line(index)).join("\n");
  const nested = (name, depth) => `${`${name}(`.repeat(depth)}a${")".repeat(depth)}`;
  const doubling = (first) => `#define A0 ${first}\n${repeat(40, (n) => `#define A${n + 1} A${n} A${n}`)}\n`;

  test.each([
    ["names that double", `${doubling("a")}A40`],
    ["names that double into nothing", `${doubling("")}A40`],
    ["names that double in a condition", `${doubling("+1")}#if A40\n#endif`],
    ["arguments that double", `#define D(x) x x\n${nested("D", 40)}`],
    ["a name that doubles its length", `#define P(x) x ## x\n#define D(x) P(x)\n${nested("D", 40)}`],
    ["a string that doubles its escapes", `#define Q(x) #x\n#define D(x) Q(x)\n${nested("D", 40)}`],
  ])("%s cost one error, and only that call", (_title, source) => {
    const { code, errors } = preprocess(`before\n${source}\nafter`);
    expect(errors.map((error) => error.code)).toEqual(["expansion-too-large"]);
    expect(tokens(code)).toBe("before after");
  });

  test("many large calls end the run", () => {
    const { errors } = preprocess(`${doubling("a")}${"A7 ".repeat(1000)}`, { expansionLimit: 1000 });
    expect(errors.map((error) => error.code)).toEqual(["too-much-expansion"]);
  });

  test("a long string cannot be repeated without end", () => {
    const { errors } = preprocess(`${doubling(`"${"a".repeat(1_000_000)}"`)}A40`);
    expect(errors.map((error) => error.code)).toEqual(["code-too-large"]);
  });

  test.each([
    ["calls", `#define f(x) x\n${nested("f", 1100)}`],
    ["parentheses", `#if ${nested("", 100_000)}\n#endif`],
    ["operators", `#if ${"!".repeat(100_000)}1\n#endif`],
  ])("%s that nest too deeply are one error", (_title, source) => {
    expect(preprocess(source).errors.map((error) => error.code)).toEqual(["too-deep"]);
  });

  test.each([
    ["900 nested calls", `#define f(x) x\n${nested("f", 900)}`],
    ["100,000 terms", `#if ${"1 + ".repeat(100_000)}1\na\n#endif`],
    ["20,000 arms of ?:", `#if ${"0 ? 0 : ".repeat(20_000)}1\na\n#endif`],
    ["20,000 #elif", `#if 0\n${"#elif 0\n".repeat(20_000)}#else\na\n#endif`],
    ["20,000 nested groups", `${"#if 1\n".repeat(20_000)}a\n${"#endif\n".repeat(20_000)}`],
    ["a chain of 50,000 macros", `#define A0 a\n${repeat(50_000, (n) => `#define A${n + 1} A${n}`)}\nA50000`],
  ])("%s are within them", (_title, source) => {
    const { code, errors } = preprocess(source);
    expect(errors).toEqual([]);
    expect(tokens(code)).toBe("a");
  });

  test("a header that includes itself twice is one error", () => {
    const files = { "a.h": '#include "a.h"\n#include "a.h"' };
    expect(places(preprocess('#include "a.h"', { files }).errors)).toEqual(["include-too-deep@a.h:1:10"]);
  });

  test("headers that double forty times are one error", () => {
    const files = { h0: "" };
    for (let level = 0; level < 40; level++) files[`h${level + 1}`] = `#include "h${level}"\n`.repeat(2);
    expect(preprocess('#include "h40"', { files }).errors.map((error) => error.code)).toEqual(["too-many-includes"]);
  });
});

test("any mixture of directives and tokens gives a result, in which every offset has a place", () => {
  const pieces =
    `#define #undef #if #ifdef #elif #else #endif #include #embed #line #pragma # ## ( ( ) ) , ... A f f( f(x) x "h" <h>
    < > 1 ' " / * \\ : ? defined __VA_ARGS__ __VA_OPT__ _Pragma __has_include __has_embed __has_attribute __LINE__ limit
    prefix once push_macro GCC poison é <<<<<<<`.split(/\s+/);
  const line = fc.array(fc.constantFrom(...pieces), { maxLength: 6 }).map((words) => words.join(" "));
  const start = fc.constantFrom("", "", "#define A ", "#define f(x, ...) ", "#if ", "#embed <h> ", "#pragma ");
  const text = fc
    .array(fc.tuple(start, line), { maxLength: 8 })
    .map((lines) => lines.map((two) => two.join("")).join("\n"));
  const hasPlaces = fc.property(text, (source) => {
    const result = preprocess(source, { files: { h: "A f" }, includePaths: ["."] });
    for (let at = 0; at <= result.code.length; at++) {
      const { path, offset } = result.locate(at);
      expect(offset).toBeLessThanOrEqual(result.sources.get(path).length);
    }
    for (const { start, end, line } of result.errors) expect(start <= end && line >= 1).toBe(true);
    expect(result.macros.has("__STDC__")).toBe(true);
  });
  fc.assert(hasPlaces, { seed: 6, numRuns: 2000 });
});
