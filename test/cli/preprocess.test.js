import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ambic, folderWith } from "../support/command.js";

const tokens = (text) => text.trim().split(/\s+/).join(" ");

const PROJECT = {
  "src/a.c": "#include <api.h>\n#define OWN 1\n/** Mine. */\nint NAME = ONE;\n",
  "src/a.h": "int NAME;\n",
  "inc/api.h": "#define ONE 1\nint api(void);\n",
  "sys/api.h": "#define ONE sys\n",
  "first.h": "#define NAME forced\n",
};

test.each([
  ["-Iinc -DNAME=n", "int api(void); int n = 1;"],
  ["-isystem sys -I inc -D NAME=n -UNAME", "int api(void); int NAME = 1;"],
  ["-isystemsys -include first.h", "int forced = sys;"],
  ["--skip-missing -DNAME=v -DONE=__STDC_VERSION__ -std=c11", "int v = 201112L;"],
])("preprocess %s", (flags, expected) => {
  const { status, stdout } = ambic(`preprocess src/a.c ${flags}`, { cwd: folderWith(PROJECT) });
  expect([status, tokens(stdout)]).toEqual([0, expected]);
});

test("a missing or forbidden header is an error", () => {
  const cwd = folderWith(PROJECT);
  for (const flags of ["--preprocess --no-headers", "-Iinc --confine src"]) {
    const { status, stdout } = ambic(`check src/a.c ${flags}`, { cwd });
    expect([status, stdout]).toEqual([1, expect.stringMatching(/^src\/a\.c:1:\d+: error: .*api\.h/)]);
  }
});

test("errors and warnings show the line as it was written, and the macro", () => {
  const cwd = folderWith({ "a.c": '#warning hm\n#include "b.h"\n', "b.h": "#define BAD = ) \n\nint x   BAD;\n" });
  const { stdout } = ambic("check a.c --preprocess", { cwd });
  expect(stdout).toMatch(/^a\.c:1:\d+: warning: .*hm/);
  expect(stdout).toMatch(/b\.h:3:9: error: .*\n {4}3 \| int x {3}BAD;\n.*\nb\.h:1:9: note: in the expansion of 'BAD'/);
});

test("outline and query can be held to the main file, and outline keeps comments and macros", () => {
  const run = (args) => ambic(`${args} src/a.c -Iinc -DNAME=n`, { cwd: folderWith(PROJECT) }).stdout;
  expect(run("query InitDeclarator")).toBe("inc/api.h:2:5: api(void)\nsrc/a.c:4:5: n = 1\n");
  expect(run("query InitDeclarator --main-file")).toBe("src/a.c:4:5: n = 1\n");
  expect(run("outline --main-file")).toBe("src/a.c:2:1: macro OWN 1\nsrc/a.c:4:1: variable int n  // Mine.\n");
});

test.each([
  ["command", { command: `./cc.sh -I ../inc "-DNAME=a b" -c ../src/a.c` }],
  ["arguments", { arguments: ["./cc.sh", "-I../inc", "-DNAME=a b", "-c", "../src/a.c"] }],
])("-p takes flags from the %s form, and runs nothing", (_, form) => {
  const database = JSON.stringify([
    { directory: ".", file: "../src/a.c", ...form },
    { file: "x.cpp", command: "c++" },
  ]);
  const cwd = folderWith({ ...PROJECT, "build/compile_commands.json": database, "build/cc.sh": "touch ran" });
  const run = (args) => tokens(ambic(args, { cwd }).stdout);
  expect(run("preprocess -p build")).toBe('# 1 "src/a.c" int api(void); int a b = 1;');
  expect(run("preprocess -p build src/a.h")).toBe("int a b;");
  expect(run("query InitDeclarator -p build/compile_commands.json -DNAME=n -j2")).toBe(
    "inc/api.h:2:5: api(void) src/a.c:4:5: n = 1",
  );
  expect(existsSync(join(cwd, "build/ran"))).toBe(false);
});

test.each([
  ["{", "cannot read db.json"],
  ["{}", "must hold an array"],
  ['[{ "file": "a.c" }]', "entry 1 of db.json needs"],
])("the database %s is refused", (text, message) => {
  const run = ambic("check -p db.json", { cwd: folderWith({ "db.json": text }) });
  expect(run).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
});

test("--compiler is asked once, however many files and workers there are", () => {
  const compiler = `require("node:fs").appendFileSync("calls", process.argv.slice(2).join(" ") + "\\n");
    console.log("#define __STDC__ 1\\n#define NAME told");
    console.error("#include <...> search starts here:\\n inc\\nEnd of search list.");`;
  const cwd = folderWith({ ...PROJECT, "cc.cjs": compiler });
  const args = ["query", "InitDeclarator", "src", "-j2", "-std=gnu11", "--compiler", `'${process.execPath}' cc.cjs`];
  expect(ambic(args, { cwd }).stdout).toBe("inc/api.h:2:5: api(void)\nsrc/a.c:4:5: told = 1\nsrc/a.h:1:5: told\n");
  expect(readFileSync(join(cwd, "calls"), "utf8")).toMatch(/^-std=gnu11 [^\n]*\n$/);
});

test("a compiler that is not there is a wrong call", () => {
  const run = ambic("check - --compiler ./no-cc", { cwd: folderWith({}), input: "" });
  expect(run).toMatchObject({ status: 2, stderr: expect.stringContaining("there is no such program") });
});
