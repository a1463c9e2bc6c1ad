import { describe, expect, test } from "vitest";
import { preprocess } from "../../src/preprocess/index.ts";
import { expectExpansion, tokens } from "./support.js";

const SHOW = "#define quote(...) #__VA_ARGS__\n#define show(...) quote(__VA_ARGS__)\n";

describe("as gcc -E -P", () => {
  test.each([
    ["#define f(a) a*g\n#define g(a) f(a)\nf(2)(9)", "2*9*g"],
    ["#define f(x) x\nf\n\n(1) f + f", "1 f + f"],
    ["#define f(x) [x]\nf\n#define A\n(1)", "f (1)"],
    ["#define f (x) x\nf(1)", "(x) x(1)"],
    ["#define f(x) x\n#define g f(g\ng)", "g"],
    ["#define int long\nint x;", "long x;"],
    ["#define f(x) x x\nf(__COUNTER__) __COUNTER__", "0 0 1"],
    ["#define f(x) #x\nf(__COUNTER__) __COUNTER__", '"__COUNTER__" 0'],
    ["#define f(x) x\nf(\n#undef f\n#define f 2\nf)", "2"],
    ["#define H # ## #\nx H", "x ##"],
    ["#define cat(a, b) a %:%: b\ncat(L, 'a') cat(1e, +) cat(., 5) cat(-, >)", "L'a' 1e+ .5 ->"],
    ["#define cat(a, b) a ## b\n[[gnu cat(:, :) pure]]", "[[gnu::pure]]"],
    ["#define f(...) g(0, ## __VA_ARGS__)\nf() f(1)", "g(0) g(0, 1)"],
    ["#define f(x, ...) __VA_OPT__(a x ## x) ## b\nf(, 1) f(c, 1) f(c)", "a b a ccb b"],
    ["#define f(x, ...) x ## __VA_OPT__() ## x\nf(a) f(a, 1)", "aa aa"],
    ["#define LO\\\nNG 1\\\n2\nLON\\\nG + ot\\\nher", "12 + other"],
    ["#define A 1\r\nA /* x\r\n */ b // y\r\nA\rc", "1 b 1 c"],
    ["#define caf\\u00e9 1\ncafé", "1"],
    ["#\n# /* nothing */\na", "a"],
    ["#define E\na/**/b +E+ 1 E.E 2 .E.E.", "a b + + 1 . 2 . . ."],
    [`${SHOW}#define id(x) x\nshow(-id( a)) show(a id()b) show(a\nb)`, '"-a" "a b" "a b"'],
    [`${SHOW}quote('\\\\' \\n "\\"")`, `"'\\\\\\\\' \\n \\"\\\\\\"\\""`],
    ["#define here __LINE__\n#define f(x) here x\nf(\nhere\n)", "3 4"],
    ["#define f(x) x\n#define g f\ng(\n__LINE__)", "3"],
    ['#define N 7\n#line N "a\\\\b.c"\n__LINE__ __FILE__\n__LINE__', '7 "a\\\\b.c" 8'],
    ['# 30 "b.h" 1 3\n__LINE__ __FILE__', '30 "b.h"'],
    ['#pragma push_macro("A")\n#define A 1\n#pragma pop_macro("A")\n#pragma pop_macro("A")\nA', "A"],
    ['#define A 1\n_Pragma("push_macro(\\"A\\")")\n#undef A\nA _Pragma("pop_macro(\\"A\\")") A', "A 1"],
    ['#define drop(x)\ndrop(_Pragma("a")) b', "b"],
  ])("%j gives %j", (source, expected) => expectExpansion(source, expected));
});

test("ISO C keeps the comma of a macro that has only variable arguments", () => {
  expectExpansion("#define f(...) g(0, ## __VA_ARGS__)\nf()", "g(0,)", { extensions: [] });
});

test("a pragma has a line of its own, with its operands unexpanded", () => {
  const source = `#define N 4\n#pragma pack(N)\n#define P(x) _Pragma(#x)\na P(say "b\\n") c\n#ident "v"`;
  const lines = preprocess(source).code.split("\n");
  expect(lines.map((line) => line.trim())).toEqual([
    "#pragma pack(N)",
    "a",
    '#pragma say "b\\n"',
    "c",
    '#ident "v"',
    "",
  ]);
});

test("the text keeps its lines and indentation, without comments and directives", () => {
  const source = "#define N 4\nint f(void) { // why\n  return N +\n\tN;\n}\n";
  expect(preprocess(source).code).toBe("int f(void) {\n  return 4 +\n\t4;\n}\n");
});

describe("conditions", () => {
  test.each([
    ["-1 < 0u", false],
    ["0xffffffffffffffff == -1 && 18446744073709551615u + 1 == 0", true],
    ["0x8000000000000000 > 0 && (1 << 63) < 0", true],
    ["1 << 64 || 1u >> 64", false],
    ["-1 >> 64 == -1 && (4 >> -1) == 8", true],
    ["-7 % 2 == -1 && 1 + 2 * 3 == 7 && 1 - 1 - 1 == -1", true],
    ["(0 ? 1u : 0 ? 2 : -1) > 0", true],
    ["1 ? 1 : 1 / 0", true],
    ["1 || 1 % 0", true],
    ["'\\377' < 0 && 'ab' == 0x6162 && u'a' - 98 > 0", true],
    ["0b11 == 3 && 010 == 8 && 1'000 == 1000", true],
    ["true && !false", true],
    ["defined __LINE__ && defined(__has_include) && !defined sizeof", true],
    ["HAS && !HAS_NOT", true],
    ["__has_c_attribute(nodiscard) == 202311L && __has_c_attribute(__gnu__::__packed__)", true],
    ["__has_attribute(__packed__) && __has_builtin(__builtin_expect)", true],
    ["__has_attribute(constructor_) || __has_builtin(toString) || __has_feature(modules)", false],
  ])("%s is %s", (condition, holds) => {
    const source = `#define HAS defined(HAS_NOT)\n#define HAS_NOT defined X\n#if ${condition}\nyes\n#else\nno\n#endif`;
    expectExpansion(source, holds ? "yes" : "no");
  });

  test("before C23, true is a name like any other", () => {
    expectExpansion("#if true\nyes\n#endif\n__STDC_VERSION__", "201710L", { standard: "c17" });
  });

  test("the signedness of char follows the predefined macros", () => {
    expectExpansion("#if '\\377' == 255\nyes\n#endif", "yes", { defines: { __CHAR_UNSIGNED__: true } });
  });

  test("a condition after the branch that was taken is not read", () => {
    expectExpansion("#ifdef __STDC__\na\n#elif (\nb\n#elifdef\n#else\nc\n#endif", "a");
  });
});

describe("options", () => {
  test("defines apply in order, and each stands alone", () => {
    const defines = new Map([
      ["ON", true],
      ["EMPTY", ""],
      ["N", 0],
      ["TWICE(x)", "x * 2"],
      ["GONE(x)", "x"],
      ["GONE", false],
      ["__STDC__", false],
      ["LINES", "a\n#error"],
    ]);
    expectExpansion("ON EMPTY N TWICE(3) GONE(1) __STDC__ LINES", "1 0 3 * 2 GONE(1) __STDC__ a", { defines });
  });

  test("the date is the epoch's, in UTC", () => {
    const expected = '"Feb  3 2001" "04:05:06" "Sat Feb  3 04:05:06 2001"';
    expectExpansion("__DATE__ __TIME__ __TIMESTAMP__", expected, { sourceDateEpoch: 981173106 });
  });

  test("a compiler's macros and tests replace the built-in ones", () => {
    const features = { __has_attribute: { hot: 7 }, __is_identifier: { "*": 1, typeof: 0 } };
    const compiler = { macros: "#define __GNUC__ 12\n", includePaths: [], features };
    const source =
      "__GNUC__ __STDC__ __has_attribute(__hot__) __has_attribute(cold) __is_identifier(a) __is_identifier(typeof) __has_feature";
    expectExpansion(source, "12 __STDC__ 7 0 1 0 __has_feature", { compiler });
  });

  test("an answer that the compiler never gave is a warning", () => {
    const compiler = { macros: "", includePaths: [], features: { __has_builtin: { __builtin_new: 0 } } };
    const source = "__has_builtin(__builtin_trap) __has_builtin(__builtin_new) __has_builtin(__builtin_newer)";
    const { code, warnings } = preprocess(source, { compiler });
    expect(tokens(code)).toBe("0 0 0");
    expect(warnings).toMatchObject([{ code: "unasked-feature", message: expect.stringContaining("__builtin_newer") }]);
  });

  test("bytes are decoded", () => {
    expect(tokens(preprocess(Buffer.from("\ufeff#define A 1\nA", "utf16le")).code)).toBe("1");
  });

  test.each([
    [{ includePath: [] }, /unknown option "includePath"/],
    [{ includePaths: "a" }, /"includePaths" must be an array/],
    [{ files: { "a.h": 1 } }, /"files" must be/],
    [{ reader: () => "" }, /"reader" must be/],
    [{ cache: new Map() }, /"cache" must be/],
    [{ compiler: "gcc" }, /"compiler" must be/],
    [{ sourceDateEpoch: -1 }, /"sourceDateEpoch" must be/],
    [null, /options must be an object/],
  ])("%j is refused", (options, message) => {
    expect(() => preprocess("", options)).toThrow(TypeError);
    expect(() => preprocess("", options)).toThrow(message);
  });
});
