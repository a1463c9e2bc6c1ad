import { expect, test } from "vitest";
import { analyzeScopes, describeType, explain, query, typeOf } from "../../src/analysis/index.ts";
import { parse, parseTypeName } from "../../src/index.ts";

/** The type of the last thing named x. */
function typeOfX(source, options, parseOptions) {
  const { ast } = parse(source, parseOptions);
  return typeOf(query(ast, "[name=x]").at(-1), analyzeScopes(ast), options);
}

test.each([
  ["int (*(*x)(int))[3];", "pointer to function (int) returning pointer to array of 3 int"],
  ["char const *__restrict volatile x[];", "array of volatile restrict pointer to const char"],
  ["long unsigned x;", "unsigned long"],
  ["int long signed long x;", "long long"],
  ["signed x;", "int"],
  ["char signed x;", "signed char"],
  ["_Complex long double x;", "long double _Complex"],
  ["unsigned __int64 x;", "unsigned long long"],
  ["unsigned _BitInt(7) x;", "unsigned _BitInt(7)"],
  ["_Atomic(int *) x;", "_Atomic pointer to int"],
  ["int x(void);", "function (void) returning int"],
  ["int x();", "function returning int"],
  ["int x(const char *s, ...);", "function (s: pointer to const char, ...) returning int"],
  ["x(a, b) char *b; {}", "function (a: int, b: pointer to char) returning int"],
  ["void (^x)(struct s);", "block pointer to function (struct s) returning void"],
  ["enum { N = 4 }; int x[2 * N][M + 1];", "array of 8 array of (M + 1) int"],
  ["typeof(y) *x;", "pointer to typeof(y)"],
  ["API LIST(job) *x;", "pointer to LIST(job)"],
  ["struct s { short x : 3; } v; int y = v.x;", "short"],
])("%s", (source, english) => expect(describeType(typeOfX(source))).toBe(english));

test.each([
  ["typedef char *S; typedef S A[2]; const A x;", "array of 2 const pointer to char"],
  ["typedef int T; T (*x)(T, size_t);", "pointer to function (int, size_t) returning int"],
  ["typedef int T; void f(void) { typedef T *T; T x; }", "pointer to int"],
  ["typedef struct s *P; struct s { P x; };", "pointer to struct s"],
  ["#if A\ntypedef int T;\n#else\ntypedef long T;\n#endif\nT x;", "T"],
  ["#if A\ntypedef int T;\n#else\ntypedef long T; T x;\n#endif", "long"],
  ["typedef int T __attribute__((mode(QI))); T x;", "int __attribute__((mode(QI)))"],
])("following typedefs in %j", (source, english) => {
  expect(describeType(typeOfX(source, { followTypedefs: true }))).toBe(english);
});

test("a kept declarator is read by what its name is", () => {
  const type = typeOfX("typedef int T; void x(int (T), int (a));", {}, { ambiguity: "keep" });
  expect(describeType(type)).toBe("function (function (T) returning int, a: int) returning void");
});

test("a type is plain data", () => {
  expect(typeOf(parseTypeName("const char *[2]").ast)).toStrictEqual({
    kind: "array",
    qualifiers: [],
    size: "2",
    length: 2,
    of: { kind: "pointer", qualifiers: [], to: { kind: "basic", qualifiers: ["const"], name: "char" } },
  });
});

test("20,000 typedefs, each of the one before", () => {
  const chain = Array.from({ length: 20_000 }, (_, index) => `typedef T${index} *T${index + 1};`).join("");
  const english = describeType(typeOfX(`typedef int T0; ${chain} T20000 x;`, { followTypedefs: true }));
  expect(english).toBe(`${"pointer to ".repeat(20_000)}int`);
});

test("a declarator alone does not know its specifiers", () => {
  expect(() => typeOf(parse("int x;").ast.body[0].declarators[0])).toThrow("needs the scopes");
});

test.each([
  ["char c", ["c: char"]],
  ["int *a, b[2]; // two", ["a: pointer to int", "b: array of 2 int"]],
  ["void (*)(int)", ["null: pointer to function (int) returning void"]],
  ["unsigned long", ["null: unsigned long"]],
  ["const word", ["null: const word"]],
  ["FILE *", ["null: pointer to FILE"]],
  ["struct s;", ["null: struct s"]],
])("explains %s", (text, lines) => {
  expect(explain(text).explanations.map(({ name, english }) => `${name}: ${english}`)).toEqual(lines);
});

test.each(["int (*f", "", "1 + 2"])("cannot explain %j", (text) => {
  const { explanations, errors } = explain(text);
  expect(explanations).toEqual([]);
  expect(errors[0].end).toBeLessThanOrEqual(text.length);
});
