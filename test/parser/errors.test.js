import { expect, test } from "vitest";
import { parse } from "../../src/parser/index.ts";

function messages(source, options) {
  return parse(source, options).errors.map(({ line, column, message }) => `${line}:${column}: ${message}`);
}

test.each([
  ["int a\nint b;", "1:6: expected ';' after the declaration, found 'int'"],
  ["void f(void) {\n  n = count(head, 1;\n}", "2:20: expected ')' to close the call, found ';'"],
  ["int v[2] = { 1, 2 }, w = v[1;", "1:29: expected ']' to close the subscript, found ';'"],
  ["int a = 1 ? 2;", "1:14: expected ':' in the conditional expression, found ';'"],
  ["int a = ;", "1:9: expected an expression, found ';'"],
  ["typedef int T; int a = T + 1;", "1:24: expected an expression, found the type name 'T'"],
  ["int a = 09;", "1:9: '09' is not a valid constant"],
  ["int a = '';", "1:9: '''' is not a valid constant"],
  ["int a = 1 @ 2;", "1:11: stray '@' in the program"],
  ["int a = 1;\n}\nint b;", "2:1: this '}' closes nothing: a '{' is missing before it"],
  ["void f(void) { else; }", "1:16: expected a statement, found 'else'"],
  ["void f(void) { if (1)", "1:22: expected a statement, found the end of the input"],
  ["#ifdef A\nint a;", "1:1: this '#ifdef' has no '#endif'"],
  ["int a;\n#endif", "2:1: '#endif' has no '#if' to belong to"],
  ["#inclde <a.h>\nint a;", "1:1: unknown or malformed directive '#inclde'"],
  ["#if A &&\nint a;\n#endif", "1:1: unknown or malformed directive '#if'"],
  ["/* open", "1:1: this comment is never closed: '*/' is missing"],
])("%j", (source, message) => expect(messages(source)).toEqual([message]));

test.each([
  ["foo x;", "1:1: unknown type name 'foo'"],
  ["void f(foo *p);", "1:8: unknown type name 'foo'"],
  ["int a = (foo) 1;", "1:10: unknown type name 'foo'"],
  ["void f(void) { foo *p = 0; }", "1:16: unknown type name 'foo'"],
  ["#include <a.h>\n#define B\nint a;", "1:1: '#include' in strict mode, which takes preprocessed text"],
])("strict: %j", (source, message) => expect(messages(source, { strict: true })).toEqual([message]));

test.each([
  ["int a __attribute__((weak));", "'__attribute__' is a GNU extension"],
  ["__int64 a;", "'__int64' is an MSVC extension"],
  ["long a = 1i64;", "'1i64' is an MSVC extension"],
  ["int a = 1 ?: 2;", "'?:' with no middle operand is a GNU extension"],
  ["int v[4] = { [0 ... 3] = 1 };", "a range of indices is a GNU extension"],
  ["void f(int k) { switch (k) case 1 ... 2: ; }", "a range of cases is a GNU extension"],
  ["void f(void) { int g(void) { return 0; } }", "a nested function is a GNU extension"],
  ["struct s {};", "an empty struct is a GNU extension"],
])("ISO C refuses %j", (source, message) => {
  expect(parse(source, { extensions: [] }).errors.map((error) => error.message)).toEqual([message]);
  expect(parse(source).errors).toEqual([]);
});

test("a syntax error says what was expected and found, and where", () => {
  expect(parse("int a\nint b;").errors).toEqual([
    {
      code: "unexpected-token",
      message: expect.any(String),
      start: 5,
      end: 5,
      line: 1,
      column: 6,
      expected: "';'",
      found: "'int'",
    },
  ]);
});

test("line markers give an error its origin", () => {
  const [error] = parse('# 1 "a.c"\nint a;\n# 40 "b.h" 1\n\nint b = ;', { strict: true }).errors;
  expect(error).toMatchObject({ line: 5, origin: { file: "b.h", line: 41, column: 9 } });
});

test("a message holds no control character of the source", () => {
  expect(messages("int a = \u001b[2J;")[0]).toBe("1:9: stray '<U+001B>' in the program");
});

test.each(["A(b)\nint c\nE(f)\n", "A(b)\nC(*d)\nE(f)\n"])(
  "old-style parameters that lack their ';' end: %j",
  (source) => {
    const { ast, errors } = parse(`${source};\nint after;`, { strict: true });
    expect(errors).not.toEqual([]);
    expect(ast.body.at(-1).declarators[0].name).toBe("after");
  },
);
