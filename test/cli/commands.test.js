import { expect, test } from "vitest";
import { parse } from "../../src/index.ts";
import { ambic, folderWith, jsonLines } from "../support/command.js";

test("parse shows a tree, and the guesses", () => {
  expect(ambic("parse -", { input: "size n = -1;" }).stdout.split("\n")).toEqual([
    "TranslationUnit 1:1",
    "└─ body: Declaration 1:1",
    "   ├─ specifiers: TypedefName size 1:1",
    "   └─ declarators: InitDeclarator n 1:6",
    "      ├─ declarator: Identifier n 1:6",
    "      └─ initializer: UnaryExpression - 1:10",
    "         └─ argument: IntegerConstant 1 1:11",
    expect.stringMatching(/^guess: size=type \(.+\) 1:1$/),
    "",
  ]);
});

test("parse's JSON holds what the library returns", () => {
  const input = `// é\n${"int f(void) { return (size) * p + g(1, 2); }\n".repeat(30)}int x = ;`;
  const { status, stdout } = ambic("parse - --format json --comments --roles size=type", { input });
  const { ast, errors, guesses, comments } = parse(input, { comments: true, roles: { size: "type" } });
  expect(JSON.parse(stdout)).toEqual({ formatVersion: 1, file: "<stdin>", ast, errors, guesses, comments });
  expect(status).toBe(1);
});

test("JSON is an array unless the call names one file", () => {
  const cwd = folderWith({ "a/a.c": "", "b.c": "" });
  const files = (paths) => JSON.parse(ambic(`parse --format json ${paths}`, { cwd }).stdout).map(({ file }) => file);
  expect([files("a"), files("b.c a/a.c"), files("--files-from -")]).toEqual([["a/a.c"], ["b.c", "a/a.c"], []]);
});

const CHAIN = `int x = ${Array(100_000).fill("a").join(" + ")};`;

test.each([
  ["100,000 terms", CHAIN, "BinaryExpression", 99_999],
  ["20,000 else-if arms", `void f(void) { ${"if (a) b; else ".repeat(20_000)}; }`, "IfStatement", 20_000],
])("%s reach JSON and the tree, in linear space", (_, input, type, count) => {
  for (const flags of ["--format json", "--format ndjson --jobs 1", "--format text"]) {
    const { status, stdout } = ambic(`parse - ${flags}`, { input });
    expect([status, stdout.split(type).length - 1]).toEqual([0, count]);
    expect(stdout.length).toBeLessThan(count * 1200);
    if (flags !== "--format text") expect(JSON.parse(stdout).ast.end).toBe(input.length);
  }
});

test.each(["text", "json"])("shared subtrees that would blow up are refused as %s", (format) => {
  const nested = (depth) => `int x = ${"sizeof(a[".repeat(depth)}1${"])".repeat(depth)};`;
  const run = (depth) => ambic(`parse - --ambiguity keep --format ${format}`, { input: nested(depth) });
  expect(run(3)).toMatchObject({ status: 0, stdout: expect.stringContaining("AmbiguousTypeOrExpression") });
  expect(run(60)).toMatchObject({ status: 2, stderr: expect.stringContaining("share their subtrees") });
});

test("query gives grep-like lines, or JSON", () => {
  const cwd = folderWith({ "a.c": "void f(void) {\n  p = malloc(1 +\n    2);\n  free(p);\n}" });
  const run = (format) => ambic(`query CallExpression[callee.name="malloc"] . --format ${format}`, { cwd }).stdout;
  expect(run("text")).toBe("a.c:2:7: malloc(1 + 2)\n");
  expect(jsonLines(run("ndjson"))[0].matches).toMatchObject([
    { file: "a.c", line: 2, column: 7, text: "malloc(1 +\n    2)", node: { type: "CallExpression" } },
  ]);
});

test("query refuses JSON for matches that hold one another 100,000 deep", () => {
  const { status, stderr } = ambic("query BinaryExpression - --format json", { input: CHAIN });
  expect([status, stderr]).toEqual([2, expect.stringContaining("narrow the selector")]);
});

test("--main-file follows line markers", () => {
  const input = '# 1 "m.c"\n# 1 "h.h" 1\nint h;\n# 2 "m.c" 2\nint m;\n';
  expect(ambic("query InitDeclarator -", { input }).stdout).toBe("h.h:1:5: h\nm.c:2:5: m\n");
  expect(ambic("query InitDeclarator - --main-file", { input }).stdout).toBe("m.c:2:5: m\n");
});

test("print keeps comments unless told not to, and brackets on request", () => {
  const input = "/* c */\nint x=1+2*3;";
  expect(ambic("print -", { input }).stdout).toBe("/* c */\nint x = 1 + 2 * 3;\n");
  expect(ambic("print - --parenthesize --no-comments", { input }).stdout).toBe("int x = (1 + (2 * 3));\n");
});

test("outline lists signatures, places and doc comments", () => {
  const cwd = folderWith({ "a.h": "#define N 2\n/** Adds. */\nint add(int a, int b);\nenum e { A };\n" });
  expect(ambic("outline a.h", { cwd }).stdout.split("\n")).toEqual([
    "a.h:1:1: macro N 2",
    "a.h:3:1: function int add(int a, int b)  // Adds.",
    "a.h:4:1: enum e",
    "a.h:4:10:   enumerator A",
    "",
  ]);
  const { entries } = JSON.parse(ambic("outline a.h --format json", { cwd }).stdout);
  expect(entries[1]).toMatchObject({ kind: "function", name: "add", doc: "Adds.", file: "a.h", line: 3 });
});

test("explain says a declaration in English, or what is wrong with it", () => {
  expect(ambic(["explain", "int (*(*f)(int))[3]"]).stdout).toBe(
    "f: pointer to function (int) returning pointer to array of 3 int\n",
  );
  expect(ambic(["explain", "int (*f"])).toMatchObject({ status: 1, stderr: expect.stringContaining("expected ')'") });
});

test("outline reads the bodies of functions only on request", () => {
  const input = "int f(void) { return 1 +; }\n";
  expect(ambic("outline -", { input })).toMatchObject({ status: 0, stdout: "<stdin>:1:1: function int f(void)\n" });
  expect(ambic("outline - --bodies parse", { input }).status).toBe(1);
});
