import { expect, test } from "vitest";
import { locate, nodeAt, pathAt } from "../../src/analysis/index.ts";
import { parse, parseExpression } from "../../src/index.ts";

test("offsets become lines and columns, and back", () => {
  const { position, offset } = locate(parse("int a;\r\nint b;\rint c;\n"));
  expect([0, 12, 15].map(position)).toEqual([
    { line: 1, column: 1 },
    { line: 2, column: 5 },
    { line: 3, column: 1 },
  ]);
  expect([offset(2, 5), offset(4, 1), offset(2, 40), offset(5, 1), offset(0, 1)]).toEqual([12, 22, null, null, null]);
});

test("line markers give the original place, also from inside a construct", () => {
  const source = 'int a;\n# 40 "x.h" 1\n\nint b =\n#line 7\n  c;';
  const { origin } = locate(JSON.parse(JSON.stringify(parse(source))));
  expect(origin(source.indexOf("a"))).toBeNull();
  expect(origin(source.indexOf("b"))).toEqual({ file: "x.h", line: 41, column: 5 });
  expect(origin(source.indexOf("c"))).toEqual({ file: "x.h", line: 7, column: 3 });
});

test("the nodes at an offset", () => {
  const source = "int a = b +\n#define X 1\n c;";
  const { ast } = parse(source);
  const types = pathAt(ast, source.indexOf("c;")).map(({ type }) => type);
  expect(types).toEqual(["TranslationUnit", "Declaration", "InitDeclarator", "BinaryExpression", "Identifier"]);
  expect(nodeAt(ast, source.indexOf("+")).type).toBe("BinaryExpression");
  expect(nodeAt(ast, source.indexOf("X")).type).toBe("DefineDirective");
  expect(nodeAt(ast, 1000)).toBeNull();
});

test("the far end of a long chain", () => {
  expect(nodeAt(parseExpression(`first${" + a".repeat(100_000)}`).ast, 0).name).toBe("first");
});

test("wrong arguments are named", () => {
  const parsed = parse("int a;");
  expect(() => locate(parsed.ast)).toThrow("the whole result of parse");
  expect(() => nodeAt(parsed, 0)).toThrow("pass the result's ast");
  expect(() => nodeAt(parsed.ast, "1")).toThrow("offset must be an integer");
});
