import { describe, expect, test } from "vitest";
import { analyzeScopes, codeUnitsOf, evaluate, query } from "../../src/analysis/index.ts";
import { parse, parseExpression } from "../../src/index.ts";

/** The value of the last enumerator or macro named X. */
function valueOfX(source, options) {
  const { ast, errors } = parse(source, options);
  expect(errors).toEqual([]);
  return evaluate(query(ast, "Enumerator[name=X], DefineDirective[name=X]").at(-1), analyzeScopes(ast));
}

test.each([
  ["1 + 2 * 3 - -7 / 2 % 2", 8n],
  ["~0u", 4294967295n],
  ["-1 < 0u", 0n],
  ["-1 < 0ll", 1n],
  ["-0x80000000", 2147483648n],
  ["-2147483648", -2147483648n],
  ["1 << 31", -2147483648n],
  ["-8 >> 1", -4n],
  ["0xffffffffffffffff + 2", 1n],
  ["(unsigned __int128) 1 << 100", 2n ** 100n],
  ["18446744073709551616", 2n ** 64n],
  ["(unsigned char) 300 + (_Bool) 4 + (short) 65535", 44n],
  ["(uint8_t) -1", 255n],
  ["3uwb + 1uwb", 0n],
  ["1 ? -1 : 0u", 4294967295n],
  ["0 ? 1 : 0 ? 2 : 3 + 1", 4n],
  ["0 ?: 5", 5n],
  ["0 && 1 / 0", 0n],
  ["1 ? 2 : 1 / 0", 2n],
  ["'a' + true", 98n],
  ["(int) -2.9", -2n],
  ["1 / 4.0", 0.25],
  ["0.1f + 0.2f", Math.fround(Math.fround(0.1) + Math.fround(0.2))],
  ['"a\\t" "\\xc3\\xa9"', "a\té"],
  ['R"x(a\\n"\\\nb)x" "\\u{e9}\\x{41}"', 'a\\n"\\\nbéA'],
  ['sizeof uR"(a\r\nb)"', 8n],
  ["_Generic(1 + 1u, int: 1, unsigned: 2)", 2n],
  ['sizeof "abc" + sizeof(char[2][3])', 10n],
])("%s is %o", (source, value) => expect(evaluate(parseExpression(source).ast)).toBe(value));

test.each([
  "n + 1",
  "f(1)",
  "1 / 0",
  "2147483647 + 1",
  "1 << 32",
  "1 << -1",
  "(1, 2)",
  "(int) 1e10",
  "1.0L / 3",
  "1.5 % 2",
  '"\\xff"',
  "(void *) 0",
  "sizeof(struct s)",
  "(word) 300",
])("%s has no value", (source) => expect(evaluate(parseExpression(source).ast)).toBeNull());

test.each([
  ["~0ul", { dataModel: "ILP32" }, 2n ** 32n - 1n],
  ["1l << 40", { dataModel: "LP64" }, 2n ** 40n],
  ["-1l < 1u", { dataModel: "LLP64" }, 0n],
  ["sizeof(int) + sizeof(void *[2])", { dataModel: "LP64" }, 20n],
  ["'\\xff'", { signedChar: true }, -1n],
  ["sizeof(long double)", { target: "i386-linux-gnu" }, 12n],
  ["_Alignof(double) + __alignof__(double)", { target: "i386-linux-gnu" }, 12n],
  ["__builtin_offsetof(struct { char a; long b[3]; }, b[2])", { target: "x86_64-windows-msvc" }, 12n],
  ["(char) 200", { signedChar: false }, 200n],
])("%s has a value only for a target", (source, target, value) => {
  const { ast } = parseExpression(source);
  expect(evaluate(ast)).toBeNull();
  expect(evaluate(ast, undefined, target)).toBe(value);
});

describe.each(["resolve", "keep"])("with ambiguity: %s", (ambiguity) => {
  test.each([
    ["enum { A, B = 5, C, X };", 7n],
    ["enum { A = 2 }; void f(void) { enum { A = A + 1, X = 10 * (A) + 2 * 3 }; }", 36n],
    ["typedef unsigned char T; enum { X = 2 * (T) - 1 };", 510n],
    ["enum { A = 1u, X = A - 2 };", -1n],
    ["enum { A = 0x80000000 }; enum { X = -A };", null],
    ["enum { X = 0x90000001 };", null],
    ["enum : unsigned { A, X = A - 1 };", 4294967295n],
    ["constexpr unsigned char n = 3; enum { X = n * 2 };", 6n],
    ["const int n = 3; enum { X = n };", null],
    ["enum { A = unknown, X };", null],
    ["enum { A, ALL(ROW) X };", null],
    ["enum { A,\n#if C\nB,\n#endif\nX };", null],
    ["enum { A,\n#if C\nB,\n#else\nX,\n#endif\n};", 1n],
    ["enum { A,\n#define A A\nX = A + 1 };", 1n],
    ["enum { X = 1\n#if C\n+ 1\n#endif\n};", null],
    ["#define A 1 + 2\n#define X A * 3", 7n],
    ["#define A 1 + 2\nenum { X = -A };", 1n],
    ["#define X (A) - 1\n#define A 4", 3n],
    ["#define BIT(n) (1u << (n))\n#define X (BIT(BIT(1)) | BIT(31))", 2147483652n],
    ["#define TWICE(n) n * 2\nenum { X = TWICE(1 + 2) };", 5n],
    ['#define V "1.2"\n#define X "v" V', "v1.2"],
    ["#define X \\\n  (1 + /* one */ \\\n 1)", 2n],
    ["#define A 1\n#undef A\n#define A 2\nenum { X = A };", 2n],
    ["#define A 1\n#define X A\n#undef A\n#define A 2", null],
    ["#if C\n#define A 1\n#else\n#define A 2\n#endif\nenum { X = A };", null],
    ["#if C\n#define A 1\n#else\n#define A 2\n#define X A\n#endif", 2n],
    ["#if 0\n#define A 1\n#else\n#define A 2\n#endif\n#define X A", 2n],
    ["int n;\n#ifndef A\n#define A 1\n#endif\nenum { X = A };", null],
    ["#define A (X + 1)\n#define X A", null],
    ["#define PLUS +\n#define X (1 PLUS 2 * 3)", 7n],
    ["struct s { char a; int b; };\n#define X offsetof(struct s, b)", 4n],
    ["#define X X", null],
    ["#define X do { } while (0)", null],
    ["#define X", null],
  ])("in %j X is %o", (source, value) => expect(valueOfX(source, { ambiguity })).toBe(value));
});

test.each([
  ["x86_64-linux-gnu", 0x90000001n],
  ["x86_64-windows-msvc", -0x6fffffffn],
])("on %s an enumerator of 0x90000001 is %o", (target, value) => {
  const { ast } = parse("enum { X = 0x90000001 };");
  expect(evaluate(query(ast, "Enumerator")[0], analyzeScopes(ast), { target })).toBe(value);
});

const numbered = (count, line) => Array.from({ length: count }, (_, index) => line(index, index + 1)).join("\n");

test.each([
  ["terms", `enum { X = 0${" + 1".repeat(100_000)} };`, 100_000n],
  [
    "enumerators",
    `enum { A0 }; ${numbered(20_000, (a, b) => `enum { A${b} = A${a} + 1 };`)} enum { X = A20000 };`,
    20_000n,
  ],
  ["macros", `#define A0 0\n${numbered(5000, (a, b) => `#define A${b} (A${a} + 1)`)}\n#define X A5000`, 5000n],
  [
    "doubling macros",
    `#define A0 1ll\n${numbered(60, (a, b) => `#define A${b} (A${a} + A${a})`)}\n#define X A60`,
    2n ** 60n,
  ],
  [
    "bare doubling macros",
    `#define A0 1\n${numbered(60, (a, b) => `#define A${b} A${a} + A${a}`)}\n#define X A60`,
    null,
  ],
])("a long chain of %s", (_, source, value) => expect(valueOfX(source)).toBe(value));

test("a tree built without parentheses keeps its grouping", () => {
  const { ast } = parseExpression("(1 + 2) * 3");
  expect(evaluate({ ...ast, left: ast.left.expression })).toBe(9n);
});

test("a string that is no text still has code units", () => {
  expect(codeUnitsOf(parseExpression('"\\xff" "a"').ast)).toEqual([255, 97]);
  expect(codeUnitsOf(parseExpression('"%" PRId64').ast)).toBeNull();
});

test("wrong arguments are named", () => {
  const { ast } = parseExpression("1");
  expect(() => evaluate(ast, { dataModel: "LP64" })).toThrow("scopes must be");
  expect(() => evaluate(ast, undefined, { dataModel: "x86" })).toThrow('option "dataModel"');
});

/** On the target of the gcc that gave the expected values. */
function valueAfter(head, expression) {
  const { ast, errors } = parse(`${head}\nenum { X = ${expression} };`);
  expect(errors).toEqual([]);
  return evaluate(query(ast, "Enumerator[name=X]")[0], analyzeScopes(ast), { target: "x86_64-linux-gnu" });
}

test.each([
  ["sizeof(o.c)", "v", 16n],
  ["sizeof(((struct s *) 0)->c)", "v", 16n],
  ["(long) &((struct s *) 0)->c", "v", 4n],
  ["offsetof(struct s, c)", "v", 4n],
  ["__builtin_offsetof(struct s, c)", "v", 4n],
  ["sizeof(char[1 + offsetof(struct s, c)])", "v", 5n],
  ["sizeof((struct s[]) { [0].c = 1, 2 })", "last", 48n],
  ["offsetof(struct s, v[c])", "2", 12n],
  ["sizeof c", "1 + 1", 5n],
])("a macro's parameter in %s is not taken for anything but its argument", (body, argument, value) => {
  const head = `struct s { char c; int v[4]; int last; } o; enum { c };\n#define M(c) ${body}`;
  expect([value, null]).toContain(valueAfter(head, `M(${argument})`));
});

test.each([
  ["sizeof(c)", "1 + 1", 4n],
  ["sizeof c", "o.v", 16n],
  ["offsetof(struct s, v) + c", "1", 5n],
])("a macro's parameter in %s is put in", (body, argument, value) => {
  expect(valueAfter(`struct s { char c; int v[4]; } o;\n#define M(c) ${body}`, `M(${argument})`)).toBe(value);
});

test.each([
  ['#define S "ab"\nstruct { char name[4]; int n; } v[] = { S, 1, S, 2 };', 16n],
  ['#define S "ab"\nchar v[][3] = { S, S };', 6n],
  ['#define S "ab"\nchar v[] = { S "c" };', 4n],
  ["int other[5]; _Bool v[] = { other };", 1n],
  ['unsigned char v[] = { "v" VERSION };', null],
  ["char v[] = { VERSION };", null],
  ["int v[] = { LIMIT };", 4n],
])("after %j the size of v is %o", (head, size) => expect(valueAfter(head, "sizeof v")).toBe(size));
