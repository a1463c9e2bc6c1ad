import { execFileSync, spawnSync } from "node:child_process";
import * as fs from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { ambic, cli, folderWith, jsonLines, numberedFiles, startAmbic } from "../support/command.js";

const RULE = ["old($A, $B)", "new($B, $A)"];
const BEFORE = "int n = old(1, 2);\n";
const AFTER = "int n = new(2, 1);\n";
const read = (folder, name, encoding = "utf8") => fs.readFileSync(join(folder, name), encoding);

describe("search", () => {
  const files = {
    "a.c": "int f(void) {\n\treturn 1 + old(2,\n\t\t3); /* why */\n}\nint n = old(x, 4);\n",
    "b.c": "int m;\n",
    "c.h": "#define OPEN if (old(1, 2)) {\n",
  };
  const run = (...args) => ambic(["search", ...args], { cwd: folderWith(files) });

  test("gives a line for each match, and lists what it could not search", () => {
    expect(run("old($A, $B)", ".")).toEqual({
      status: 0,
      stdout: "a.c:2:13: return 1 + old(2, 3); /* why */\na.c:5:9: int n = old(x, 4);\n",
      stderr: "c.h:1:14: unsearched: the macro's body is no C on its own\n",
    });
  });

  test.each([
    [["--count"], "a.c:2\n"],
    [["-l"], "a.c\n"],
    [["--where", "A=Identifier", "--color=always"], "\x1b[35ma.c:5:9:\x1b[0m int n = \x1b[1;31mold(x, 4)\x1b[0m;\n"],
    [["--where", "A=Identifier", "--where", "$B=3"], ""],
    [["--where", "A:int", "--where", "A=2", "-c"], "a.c:1\n"],
    [["--inside", "return $_;", "-c"], "a.c:1\n"],
    [["--not-inside", "FunctionDefinition"], "a.c:5:9: int n = old(x, 4);\n"],
  ])("%j", (flags, stdout) => {
    expect(run("old($A, $B)", "a.c", "b.c", ...flags)).toEqual({ status: stdout ? 0 : 1, stdout, stderr: "" });
  });

  test("JSON has the captures and what was not searched", () => {
    const [a, b, c] = jsonLines(run("old($A, $B)", ".", "--format", "ndjson").stdout);
    expect(a.matches[1]).toMatchObject({ file: "a.c", line: 5, column: 9, text: "old(x, 4)" });
    expect(a.matches[1].captures).toMatchObject({ A: { text: "x", column: 13 }, B: { text: "4" } });
    expect(b).toEqual({ formatVersion: 1, file: "b.c", matches: [], unsearched: [], errors: [] });
    expect(c.unsearched).toMatchObject([{ line: 1, column: 14, reason: "the macro's body is no C on its own" }]);
  });

  test("with --preprocess it sees what macros expand to", () => {
    const input = "#define TWICE(x) old(x, x)\nint n = TWICE(7);\n";
    const { stdout } = ambic(["search", "old(7, 7)", "-", "--preprocess"], { input });
    expect(stdout).toMatch(/^<stdin>:2:\d+: int n = old\(7, 7\);\n$/);
  });

  test("with --preprocess a type may come from a header, and from the target", () => {
    const input = "#include <stddef.h>\nsize_t size;\nint n = old(size);\n";
    const args = ["search", "old($A)", "-", "--where", "A:unsigned long", "--preprocess", "--target"];
    expect(
      ["x86_64-linux-gnu", "x86_64-windows-msvc"].map((target) => ambic([...args, target], { input }).status),
    ).toEqual([0, 1]);
  });

  test("control characters stay text", () => {
    expect(ambic(["search", "f($X)", "-"], { input: 'int n = f("\x1b[2J");' }).stdout).toContain('f("<U+001B>[2J")');
  });

  test.each([
    [["old($A", "a.c"], /^ambic: bad pattern: .*\n {2}old\(\$A\n {8}\^\n$/],
    [[], /needs a pattern/],
    [["old($A)", "a.c", "--where", "A"], /--where takes/],
    [["old($A)", "a.c", "-c", "--format", "json"], /--count has only text/],
    [["old($A)", "a.c", "--where", "A:int *)"], /^ambic: bad type: .*\n {2}int \*\)\n {7}\^\n$/],
    [["-$X", "a.c"], /goes after '--'/],
    [["old($A, $B)", "a.c", "gone.c"], /gone.c: error: cannot read/],
  ])("%j is trouble", (args, message) => {
    expect(run(...args)).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
  });
});

const utf16 = (text) => Buffer.from(`\ufeff${text}`, "utf16le");
const utf32 = (text) =>
  Buffer.from(Uint32Array.from([...`\ufeff${text}`], (character) => character.codePointAt(0)).buffer);
const latin1 = (text) => Buffer.from(text, "latin1");
const spaced = (line) =>
  Array.from({ length: 40 }, (_, index) => (index % 7 && index % 8 ? `int v${index};\n` : line)).join("");

/** Each makes a file around a call, which is given with its two arguments. */
const SAVED_FILES = {
  "no last line end": (call) => `int n = ${call(1, 2)};`,
  "CRLF and a mark": (call) => `\ufeffint n = ${call('"é"', 2)};\r\nint m;\r\n`,
  "lone CRs": (call) => `int m;\rint n = ${call(1, 2)};\r`,
  "many hunks": (call) => spaced(`int n = ${call(1, 2)}, m = ${call(3, 4)};\n`),
  "Latin-1": (call) => latin1(`/* caf\xe9 cr\xe8me */\nint n = ${call('"d\xe9j\xe0"', 2)};\n`),
  "UTF-8 with a stray byte": (call) =>
    latin1(`/* \xc3\xa9\xc3\xa9\xc3\xa9 */\nint n = ${call('"a\xff"', '"\xc3\xa9"')};\n`),
  "Shift-JIS": (call) =>
    latin1(
      `/* \x93\xfa\x96\x7b\x8c\xea\x82\xcc\x83\x65\x83\x58\x83\x67 */\nint n = ${call('"\x95\x5c\x8e\xa6"', 2)};\n`,
    ),
  "UTF-16": (call) => utf16(`/* 😀 */\r\nint n = ${call('"é"', 2)};\r\n`),
  "UTF-16, big-endian": (call) => utf16(`int n = ${call('"é"', 2)};\n`).swap16(),
  "UTF-32": (call) => utf32(`/* 😀 */\nint n = ${call('"é"', 2)};\n`),
};

describe.each(Object.entries(SAVED_FILES))("rewriting a file with %s", (_, make) => {
  const before = Buffer.from(make((a, b) => `old(${a}, ${b})`));
  const after = Buffer.from(make((a, b) => `new(${b}, ${a})`));

  test("gives a diff that git applies", () => {
    const cwd = folderWith({ "src/a b.c": before });
    const { stdout, status } = ambic(["rewrite", ...RULE, join(cwd, "src")], { cwd, encoding: "buffer" });
    expect([status, read(cwd, "src/a b.c", null)]).toEqual([0, before]);
    execFileSync("git", ["apply", "--whitespace=nowarn"], { cwd, input: stdout });
    expect(read(cwd, "src/a b.c", null)).toEqual(after);
  });

  test("keeps every other byte under --write", () => {
    const cwd = folderWith({ "a.c": before });
    expect(ambic(["rewrite", ...RULE, "a.c", "--write"], { cwd })).toMatchObject({ status: 0, stdout: "" });
    expect(read(cwd, "a.c", null)).toEqual(after);
  });
});

describe("rewrite", () => {
  test("the diff of deleted and added lines is git's own", () => {
    const name = 'q"\x1b.c';
    const cwd = folderWith({ [name]: `void f(void) {\n${spaced("\tdrop(p);\n")}}\n` });
    for (const replacement of ["", "free($P);\n$P = 0;"]) {
      const { stdout } = ambic(["rewrite", "drop($P);", replacement, name], { cwd });
      fs.writeFileSync(
        join(cwd, "new"),
        ambic(["rewrite", "drop($P);", replacement, "-", "--write"], { input: read(cwd, name) }).stdout,
      );
      const theirs = spawnSync("git", ["diff", "--no-index", name, "new"], { cwd, encoding: "utf8" }).stdout;
      const hunks = (diff) => diff.slice(diff.indexOf("\n@@")).replace(/(?<= @@) .*/g, "");
      expect(hunks(stdout)).toBe(hunks(theirs));
      execFileSync("git", ["apply", "--check"], { cwd, input: stdout });
    }
  });

  test("the mode and the links stay, and a file with several names is rewritten once", () => {
    const cwd = folderWith({ "real/a.c": BEFORE, "b.c": BEFORE });
    fs.chmodSync(join(cwd, "real/a.c"), 0o751);
    fs.symlinkSync("real/a.c", join(cwd, "soft.c"));
    fs.linkSync(join(cwd, "b.c"), join(cwd, "hard.c"));
    const args = ["rewrite", "old($A, $B)", "old($B + 1, $A)", "soft.c", "real/a.c", "b.c", "hard.c", "--write"];
    expect(ambic(args, { cwd })).toEqual({ status: 0, stdout: "", stderr: "2 changes in 2 files\n" });
    for (const name of ["real/a.c", "b.c", "hard.c"]) expect(read(cwd, name)).toBe("int n = old(2 + 1, 1);\n");
    expect(fs.statSync(join(cwd, "real/a.c")).mode & 0o777).toBe(0o751);
    expect(fs.readlinkSync(join(cwd, "soft.c"))).toBe("real/a.c");
    expect(fs.statSync(join(cwd, "b.c")).nlink).toBe(2);
  });

  test("a match that would be no C is left, and the others are done", () => {
    const cwd = folderWith({ "a.c": "int n = get(p, 1 + 2);\n", "b.c": "int n = get(p, x);\n" });
    const { status, stderr } = ambic(["rewrite", "get($S, $M)", "$S->$M", ".", "--write"], { cwd });
    expect(status).toBe(1);
    expect(stderr).toMatch(/^a.c:1:9: skipped: \$M is no name/);
    expect([read(cwd, "a.c"), read(cwd, "b.c")]).toEqual(["int n = get(p, 1 + 2);\n", "int n = p->x;\n"]);
  });

  test("a new character gets the file's encoding, or the file is left", () => {
    const cwd = folderWith({ "a.c": latin1("/* caf\xe9 */ int n = old(1, 2);\n") });
    const write = (text) => ambic(["rewrite", RULE[0], `new("${text}")`, "a.c", "--write"], { cwd });
    expect(write("日")).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("windows-1252, which has no '日'"),
    });
    expect(write("è").status).toBe(0);
    expect(read(cwd, "a.c", "latin1")).toBe('/* caf\xe9 */ int n = new("\xe8");\n');
  });

  test("a read-only file is left", () => {
    const cwd = folderWith({ "a.c": BEFORE });
    fs.chmodSync(join(cwd, "a.c"), 0o444);
    const { status, stdout } = ambic(["rewrite", ...RULE, "a.c", "--write", "--format", "json"], { cwd });
    expect([status, JSON.parse(stdout).failure.code, read(cwd, "a.c")]).toEqual([2, "unwritten", BEFORE]);
  });

  test.each([0, 1])("where the new text does not fit, a file with %i more links is wholly old", (links) => {
    const before = BEFORE.repeat(25);
    const cwd = folderWith({ "a.c": before });
    if (links) fs.linkSync(join(cwd, "a.c"), join(cwd, "link"));
    // A limit on the size of files fails a write halfway, as a full disk does.
    const args = [process.execPath, cli, "rewrite", RULE[0], `${"long_".repeat(20)}name($A)`, "a.c", "--write"];
    const { status, stderr } = spawnSync("sh", ["-c", 'ulimit -f 1; exec "$@"', "sh", ...args], {
      cwd,
      encoding: "utf8",
    });
    expect([status, stderr]).toEqual([2, expect.stringContaining("the file is left as it was: file too large")]);
    expect([fs.readdirSync(cwd).length, read(cwd, "a.c")]).toEqual([1 + links, before]);
  });

  test("after Ctrl-C each file is wholly old or wholly new", async () => {
    const [before, after] = [BEFORE, AFTER].map((line) => line.repeat(200));
    const cwd = folderWith(numberedFiles(900, () => before));
    const { child, ended } = startAmbic("rewrite old($A,$B) new($B,\t$A) . --write --format ndjson", { cwd });
    child.stdout.once("data", () => child.kill("SIGINT")).resume();
    expect((await ended).signal).toBe("SIGINT");
    const names = fs.readdirSync(cwd);
    expect(names).toHaveLength(900);
    expect(new Set(names.map((name) => read(cwd, name).replaceAll("\t", " ")))).toEqual(new Set([before, after]));
  });
});
