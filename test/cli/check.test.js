import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ambic, folderWith, jsonLines, root } from "../support/command.js";

const BAD = "int f(void) {\n  n = count(head, 1;\n}\n";
const check = (input, flags = "") => ambic(`check - ${flags}`.trim(), { input });

test("a clean file gives no output and status 0", () => {
  expect(check("int x;")).toEqual({ status: 0, stdout: "", stderr: "" });
});

test("an error has its place, its line and a caret, and gives status 1", () => {
  const { status, stdout } = ambic("check bad.c", { cwd: folderWith({ "bad.c": BAD }) });
  expect(status).toBe(1);
  expect(stdout.split("\n")).toEqual([
    expect.stringMatching(/^bad\.c:2:20: error: expected '\)'/),
    "    2 |   n = count(head, 1;",
    "      |                    ^",
    "",
  ]);
});

test.each([
  ["漢😀e\u0301", 5],
  ["👨\u200d👩\u200d👧", 2],
  ["ｶﾞ", 2],
])("the caret allows for %s, which fills %i cells", (text, cells) => {
  for (const flags of ["", "--jobs 1"])
    expect(check(`/*${text}*/@`, flags).stdout.split("\n")[2]).toBe(`      | ${" ".repeat(cells + 4)}^`);
});

test.each(["int x; /* open", "#if A\nint x;\n", "void f(void) {", "\0\x01\x02\x03\0\0\x7f"])(
  "%j is an error",
  (source) => {
    expect(check(source).status).toBe(1);
  },
);

test("line markers give the place", () => {
  expect(check('# 40 "deep.h"\nint x = ;\n', "--strict").stdout).toMatch(
    /^deep\.h:40:\d+: error: .*\n {3}40 \| int x = ;/,
  );
});

test("an unreadable file gives status 2, and the others are still checked", () => {
  const { status, stdout, stderr } = ambic("check gone.c bad.c", { cwd: folderWith({ "bad.c": BAD }) });
  expect([status, stderr]).toEqual([2, "gone.c: error: cannot read the file: no such file or directory\n"]);
  expect(stdout).toMatch(/^bad\.c:2:20/);
});

test.each(["check", "parse", "outline", "query *", "parse --format json"])(
  "%s lets no control character out",
  (command) => {
    const source = '/** \x1b]0;x\x07 */\nint ok;\nchar *s = "\x1b[2J\u009b\u202e" \x1b;\n';
    const { stdout, stderr } = ambic(`${command} . gone\x1b.c`, { cwd: folderWith({ "a\x1b[31m\n.c": source }) });
    expect(stdout).toMatch(/a(<U\+001B>|\\u001b)\[31m/);
    for (const character of "\x1b\x07\u009b\u202e") expect(stdout + stderr).not.toContain(character);
  },
);

test("colour needs a terminal, or the flag", () => {
  expect(check(BAD).stdout).not.toContain("\x1b");
  expect(check(BAD, "--color always").stdout).toContain("\x1b[1;31merror:");
});

test("NDJSON has a line for each file, with the format's version", () => {
  const cwd = folderWith({ "bad.c": BAD, "good.c": "" });
  expect(jsonLines(ambic("check . gone.c --format ndjson", { cwd }).stdout)).toMatchObject([
    { formatVersion: 1, file: "bad.c", errors: [{ line: 2, column: 20 }] },
    { formatVersion: 1, file: "good.c", errors: [] },
    { formatVersion: 1, file: "gone.c", failure: { code: "unreadable" } },
  ]);
});

test.each([
  ["API int f(void);", "", "--strict"],
  ["int restrict = 1;", "--standard c89", "--standard c99"],
  ["int restrict = 1;", "-std=gnu89", "-std=iso9899:1999"],
  ["int f(int a) { return a ?: 1; }", "--extensions gnu", "--extensions none"],
  ["A a; B b;", "--strict --typedefs A,B", "--strict --typedefs A"],
  ["void f(void) { 1 +; }", "--bodies skip", "--bodies parse"],
  ["int x = (1\n#ifdef A\n+\n#else\n+ 2\n#endif\n);", "-UA", "-DA"],
  [Buffer.from('char *s = "\x83\x5c";', "latin1"), "--encoding shift_jis", "--encoding latin1"],
])("%s passes with %j and fails with %j", (source, passing, failing) => {
  expect([check(source, passing).status, check(source, failing).status]).toEqual([0, 1]);
});

test.each([
  ["chekc a.c", "did you mean 'check'?"],
  ["check a.c --typedef T", "did you mean '--typedefs'?"],
  ["check a.c --strict=yes", "--strict takes no value"],
  ["check a.c --jobs", "--jobs needs a value"],
  ["check a.c --exclude --strict", "--exclude needs a value"],
  ["check a.c -j0", "--jobs takes a number"],
  ["check a.c --timeout soon", "--timeout takes a number"],
  ["check a.c --format xml", "--format takes text, json or ndjson, not 'xml'"],
  ["check a.c -std=c++17", "'c++17' is no C standard"],
  ["check a.c --roles A", "--roles takes NAME=ROLE"],
  ["check a.c --roles A=noun", "not 'noun'"],
  ["check a.c --encoding ebcdic", "not 'ebcdic'"],
  ["check a.c -D1", "-D takes NAME or NAME=VALUE"],
  ["check a.c --parenthesize", "'ambic check' takes no --parenthesize"],
  ["check - --files-from -", "standard input cannot be both"],
  ["check --files-from gone", "cannot read gone: no such file"],
  ["check *.c", "found no C file for '*.c'"],
  ["query", "needs a selector"],
  ["query CallExpresion a.c", "CallExpresion"],
  ["explain", "needs a declaration"],
])("ambic %s is a wrong call: %s", (args, message) => {
  const { status, stdout, stderr } = ambic(args, { cwd: folderWith({}) });
  expect([status, stdout]).toEqual([2, ""]);
  expect(stderr).toMatch(/^ambic: [^\n]*\n$/);
  expect(stderr).toContain(message);
});

test("help and the version", () => {
  const { version } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
  expect(ambic("--version")).toEqual({ status: 0, stdout: `${version}\n`, stderr: "" });
  expect(ambic("--help")).toMatchObject({ status: 0, stdout: expect.stringContaining("query SELECTOR PATH...") });
  expect(ambic("help print")).toEqual(ambic("print -h"));
  expect(ambic("print -h").stdout).toContain("--parenthesize");
  expect(ambic([])).toMatchObject({ status: 2, stdout: "", stderr: expect.stringContaining("Usage:") });
});
