import { expect, test } from "vitest";
import { parse, parseStatement } from "../../src/index.ts";

const texts = (source) => {
  const { ast, errors } = parse(source, { bodies: "skip" });
  expect(errors).toEqual([]);
  return ast.body.map(({ start, end }) => source.slice(start, end));
};

test.each([
  ["braces in a string", 'puts("}\\"}");'],
  ["braces in a character constant", "c = '}'; c = '\\''; c = L'{';"],
  ["braces in comments", "/* {\n} */ // }"],
  ["a digit separator", "n = 1'000; { n = 2'000; }"],
  ["digraphs", "if (a) <% b(); }"],
  ["a block at the margin", "if (a) {\n}"],
  ["a directive", "#if A\n{\n#else\n{\n#endif\n  }"],
  ["a splice and wide characters", 'puts("é😀\\\n}");'],
])("a skipped body may hold %s", (_, code) => {
  const definition = `int f(void) {\n${code}\n}`;
  expect(texts(`${definition}\nint after;`)).toEqual([definition, "int after;"]);
});

test.each([
  "struct __attribute__((packed)) {\n  int a;\n}\nname;",
  "struct ALIGNED(8) {\n  int a;\n} name;",
  "struct s *p = &(struct s){\n  1\n};",
  "static BOARD(demo) {\n  .id = 1,\n}\n;",
  "int BOARD(demo) = {\n  1,\n};",
])("what is no function's body is not skipped: %j", (source) => {
  expect(parse(source, { bodies: "skip" }).ast).toEqual(parse(source).ast);
});

test("a body that lacks its '}' does not swallow the next function", () => {
  const { ast, errors } = parse("int f(void) {\n  if (a) {\n    g();\n}\nint h(void) {\n}\n", { bodies: "skip" });
  expect(ast.body.map(({ name }) => name)).toEqual(["f", "h"]);
  expect(errors).toHaveLength(1);
});

test("the comments in a skipped body are returned", () => {
  const { comments } = parse("int f(void) {\n  // inside\n}\n", { bodies: "skip", comments: true });
  expect(comments.map(({ text }) => text)).toEqual(["// inside"]);
});

test("a statement's block is no body", () => {
  const { ast } = parseStatement("FOREVER each(p) {\n  use(p);\n}", { bodies: "skip" });
  expect(ast).toEqual(parseStatement("FOREVER each(p) {\n  use(p);\n}").ast);
});
