// The types are those of C 6.5, and where it leaves a choice, clang 19's.
import { describe, expect, test } from "vitest";
import { analyzeScopes, describeType, expressionType, query } from "../../src/analysis/index.ts";
import { parse } from "../../src/index.ts";

const HEAD = `typedef unsigned char byte; typedef unsigned long word; enum color { RED };
struct point { int x; unsigned bits : 3; union { char name[4]; }; };
#define ONE (1ul)
#define SUM 1 + 1.0
byte b; word w; unsigned u; long l; float f; enum color e; const struct point *p; int grid[2][3]; void *v;
word call(int);`;

function typeOfLast(text, options, parseOptions) {
  const { ast, errors } = parse(`${HEAD}\nvoid test(int row[3], mystery m) { ${text}; }`, parseOptions);
  expect(errors).toEqual([]);
  const { expression } = query(ast, "FunctionDefinition > * > ExpressionStatement").at(-1);
  const type = expressionType(expression, analyzeScopes(ast), options);
  return type && describeType(type);
}

describe.each(["resolve", "keep"])("with ambiguity: %s", (ambiguity) => {
  test.each([
    ["b + b", "int"],
    ["w + 1", "word"],
    ["u << l", "unsigned int"],
    ["f + l", "float"],
    ["-p->bits", "int"],
    ["b++", "byte"],
    ["p->name", "array of 4 const char"],
    ["grid[1] + 1", "pointer to int"],
    ["&grid[1]", "pointer to array of 3 int"],
    ["row + 0", "pointer to int"],
    ["p - p", "ptrdiff_t"],
    ["sizeof b", "size_t"],
    ["(*call)(1)", "word"],
    ["b ? p : 0", "pointer to const struct point"],
    ["b ? p : v", "pointer to const void"],
    ["0, grid", "pointer to array of 3 int"],
    ["(const long) b", "long"],
    ["_Generic(b + 1, int: f, default: l)", "float"],
    ["_Generic(const int, int: f, const int: l)", "long"],
    ["typeof(p->x + l) n; +n", "long"],
    ["auto n = grid[0]; n + 0", "pointer to int"],
    ["({ b; f + 1; })", "float"],
    ["(int[]){ 1, [4] = 2 }", "array of 5 int"],
    ["'a'", "int"],
    ['u"ab"', "array of 3 unsigned short"],
    ["0x80000000", "unsigned int"],
    ["1.5L", "long double"],
    ["ONE + 1", "unsigned long"],
    ["m == 1", "int"],
    ["m + 1", null],
    ["unknown(1)", null],
    ["SUM * 2", null],
    ["u + l", null],
    ["0, LITERAL(point){ 1 }", null],
  ])("%s is %s", (text, type) => expect(typeOfLast(text, {}, { ambiguity })).toBe(type));
});

test.each([
  ["u + l", "x86_64-linux-gnu", "long"],
  ["u + l", "x86_64-windows-msvc", "unsigned long"],
  ["+e", "x86_64-linux-gnu", "unsigned int"],
  ["+e", "x86_64-windows-msvc", "int"],
  ["sizeof b", "wasm32", "unsigned long"],
  ["2147483648", "i386-linux-gnu", "long long"],
  ["L'a'", "aarch64-linux-gnu", "unsigned int"],
])("%s on %s is %s", (text, target, type) => expect(typeOfLast(text, { target })).toBe(type));

test("typedefs are followed on request", () => {
  expect(typeOfLast("&w", { followTypedefs: true })).toBe("pointer to unsigned long");
});

test("a long chain takes no stack", () => {
  expect(typeOfLast(`b${" + b".repeat(50_000)} + f`)).toBe("float");
});
