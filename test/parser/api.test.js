import { describe, expect, test } from "vitest";
import {
  parse,
  parseDeclaration,
  parseEach,
  parseExpression,
  parseStatement,
  parseTypeName,
} from "../../src/parser/index.ts";
import { tokenize } from "../../src/parser/tokenize.ts";

describe("fragments", () => {
  test.each([
    [parseExpression, "a, b", "CommaExpression"],
    [parseTypeName, "int (*)[3]", "TypeName"],
    [parseTypeName, "handle", "TypeName"],
    [parseDeclaration, "static int a = 1;", "Declaration"],
    [parseDeclaration, "int f(void) { return 0; }", "FunctionDefinition"],
    [parseStatement, "if (a) b();", "IfStatement"],
    [parseStatement, "done: return;", "LabeledStatement"],
    [parseStatement, "int n = 0;", "Declaration"],
  ])("%#: a whole fragment", (parser, source, type) => {
    expect(parser(source)).toMatchObject({ ast: { type, start: 0, end: source.length }, errors: [], source });
  });

  test.each([
    [parseExpression, "a b"],
    [parseExpression, ""],
    [parseTypeName, "int a"],
    [parseStatement, "a; b;"],
  ])("%#: one error for what is not one fragment", (parser, source) => expect(parser(source).errors).toHaveLength(1));
});

describe("arguments", () => {
  test.each([
    [42, undefined, /source/],
    ["", null, /options/],
    ["", { strcit: true }, /"strcit"/],
    ["", { standard: "c2y" }, /"standard"/],
    ["", { typedefs: "T" }, /"typedefs"/],
    ["", { roles: { T: "class" } }, /"roles"/],
    ["", { extensions: ["sun"] }, /"extensions"/],
  ])("%j with %j throws a TypeError", (source, options, message) => {
    for (const call of [parse, parseEach, tokenize]) {
      expect(() => call(source, options)).toThrow(TypeError);
      expect(() => call(source, options)).toThrow(message);
    }
  });
});

test("a standard says which words are keywords", () => {
  const specifier = (standard) => parse("bool a;", { standard }).ast.body[0].specifiers[0].type;
  expect([specifier("c17"), specifier("c23")]).toEqual(["TypedefName", "BasicTypeSpecifier"]);
  expect(parse("int true;", { standard: "c23" }).errors).toHaveLength(1);
});

test("each inferred name has one guess, with the span that decided it", () => {
  const { guesses, source } = parse(
    "API int f(int *p) { return (handle) * p + (handle) * p + (scale) * 2; }\nhandle h;",
  );
  expect(guesses.map(({ name, role, start }) => [name, role, start])).toEqual([
    ["API", "attribute", 0],
    ["handle", "type", source.indexOf("handle h")],
    ["scale", "value", source.indexOf("scale")],
  ]);
  expect(parse("typedef int T; int f(T *p) { return (T) * p; }").guesses).toEqual([]);
});

test("a skipped body is only its span", () => {
  const { ast } = parse("int f(void) { not C at all } int g;", { bodies: "skip" });
  expect(ast.body[0].body).toEqual({ type: "SkippedBody", start: 12, end: 28 });
  expect(ast.body).toHaveLength(2);
});

test("comments come on request", () => {
  expect(parse("/* a */ int a; // b").comments).toBeUndefined();
  expect(parse("/* a */ int a; // b", { comments: true }).comments).toEqual([
    { type: "BlockComment", start: 0, end: 7, text: "/* a */", trailing: false },
    { type: "LineComment", start: 15, end: 19, text: "// b", trailing: true },
  ]);
});

test("parseEach gives each item its own errors, and other parses may run between", () => {
  const seen = [];
  for (const { ast, errors } of parseEach("typedef int T;\nint a = ;\nT *b;\n/* open")) {
    expect(parse("int T; int c = (T) * 2;").ast.body[1].declarators[0].initializer.type).toBe("BinaryExpression");
    seen.push([ast.declarators[0].name, errors.map(({ line }) => line)]);
  }
  expect(seen).toEqual([
    ["T", []],
    ["a", [2]],
    ["b", [4]],
  ]);
});

test("tokenize gives the tokens of directives too, and comments on request", () => {
  const tokens = tokenize('#include <a.h>\nint a = 1.5 + L"s"; /* c */ @', { comments: true });
  expect(tokens.map(({ type, text }) => `${type} ${text}`)).toEqual([
    "Directive #",
    "Directive include",
    "HeaderName <a.h>",
    "Keyword int",
    "Identifier a",
    "Punctuator =",
    "FloatingConstant 1.5",
    "Punctuator +",
    'StringLiteral L"s"',
    "Punctuator ;",
    "Comment /* c */",
    "Invalid @",
  ]);
});
