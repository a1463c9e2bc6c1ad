import { execFileSync } from "node:child_process";
import { rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { parse, walk } from "../../src/index.ts";
import { openProject } from "../../src/project/node.ts";
import { folderWith } from "../support/command.js";

const lineOf = (files, { file, start }) => `${file}:${files[file].slice(0, start).split("\n").length}`;

function types(ast) {
  const found = [];
  walk(ast, { enter: (node) => void found.push(node.type) });
  return found;
}

describe("parse", () => {
  test("has the spans of the file, and says what each include meant", () => {
    const source = '#include "a.h"\n#include <none.h>\nAPI int f(void) { return (count) - 1; }\n';
    const project = openProject({ files: { "inc/a.h": "#define API extern\ntypedef int count;", "src/a.c": source } });
    const { ast, includes, errors } = project.parse("src/a.c");
    expect(ast).toEqual(parse(source, { typedefs: ["count"] }).ast);
    expect([errors, types(ast).includes("CastExpression")]).toEqual([[], true]);
    expect(includes.map(({ name, file }) => [name, file])).toEqual([
      ["a.h", "inc/a.h"],
      ["none.h", null],
    ]);
  });

  test("expands only the macro that no tree can hold, and says so", () => {
    const source = '#include "a.h"\nint f(int a) { return a IS MAX(a, 1); }\nint g(void) { TABLE(t) { ROW(1), }; }\n';
    const header = "#define IS ==\n#define MAX(a, b) a\n#define TABLE(n) int n[][1] =\n#define ROW(n) { n }\n";
    const { errors, notes, ast } = openProject({ files: { "a.h": header, "a.c": source } }).parse("a.c");
    expect(errors).toEqual([]);
    expect(notes.map(({ start, end }) => source.slice(start, end))).toContain("TABLE(t)");
    expect(JSON.stringify(ast)).toMatch(/"MAX".*"ROW"/);
    expect(ast.body.map(({ start, end }) => source.slice(start, end))).toEqual(source.trim().split("\n"));
  });

  test("takes a file's search path and macros from compile_commands.json", () => {
    const folder = folderWith({ "a.c": '#include "p.h"\n', "x/p.h": "int x;", "y/p.h": "int y;" });
    expect(openProject({ root: folder }).parse("a.c").includes).toMatchObject([
      { file: "x/p.h", alternatives: ["y/p.h"] },
    ]);
    const project = openProject({ root: folder });
    project.update(
      "compile_commands.json",
      JSON.stringify([{ directory: folder, file: "a.c", command: "cc -Iy -c a.c" }]),
    );
    expect(project.parse("a.c").includes).toMatchObject([{ file: "y/p.h", alternatives: [] }]);
  });
});

describe("limits", () => {
  test("nothing outside the root is read, by .. or by a link, unless an option names it", () => {
    const folder = folderWith({ "in/a.c": '#include "../out/s.h"\n#include "link/s.h"\n', "out/s.h": "int secret;" });
    symlinkSync("../out", join(folder, "in/link"));
    const filesOf = (options) =>
      openProject({ root: join(folder, "in"), ...options })
        .parse("a.c")
        .includes.map(({ file }) => file);
    expect(filesOf({})).toEqual([null, null]);
    expect(filesOf({ includePaths: ["../out"] })).toEqual([
      expect.stringMatching(/out\/s\.h$/),
      expect.stringMatching(/out\/s\.h$/),
    ]);
    expect(() => openProject({ root: join(folder, "in") }).names("../out/s.h")).toThrow(/has no file/);
  });

  test("a macro that doubles forty times ends with a note", () => {
    const doubling = Array.from({ length: 40 }, (_, n) => `#define M${n + 1} M${n} M${n}\n`).join("");
    const project = openProject({
      files: {
        "a.h": `#define M0 + 1\n${doubling}`,
        "a.c": '#include "a.h"\nint n, m = 0 M40;\nint f() { return n; }',
      },
    });
    expect(project.names("a.c").at(-1).entities).toMatchObject([{ id: "n" }]);
    expect(project.parse("a.c").notes).toMatchObject([{ reason: expect.stringContaining("M40 grows too large") }]);
  });

  test("ten thousand headers of one name end with a note", () => {
    const files = Object.fromEntries(Array.from({ length: 10_000 }, (_, n) => [`p${n}/port.h`, `typedef int t${n};`]));
    const { notes } = openProject({ files: { ...files, "a.c": '#include "port.h"\n' } }).parse("a.c");
    expect(notes).toMatchObject([{ reason: expect.stringContaining("10000 headers are equally near") }]);
  });

  test("a chain of a thousand switches, and files that include themselves, end", () => {
    const chain = Array.from({ length: 1000 }, (_, n) => `#ifdef S${n}\n#define S${n + 1}\n#endif\n`).join("");
    const files = {
      "a.h": `#include "a.h"\n#include "t.def"\n${chain}int n;`,
      "t.def": '#include "t.def"\n',
      "a.c": '#include "a.h"\nS1000 int f() { return n; }',
    };
    expect(openProject({ files }).names("a.c").at(-1).entities).toMatchObject([{ id: "n" }]);
  });

  test("a wrong argument is a TypeError that names it", () => {
    const project = openProject({ files: { "a.c": "int n;" } });
    expect(() => openProject({ roots: "." })).toThrow(/unknown option "roots"/);
    expect(() => project.references("n")).toThrow(/entity must be/);
    expect(() => project.find("a b")).toThrow(/is no name/);
    expect(() => project.rename(project.find("n")[0], "int")).toThrow(/keyword/);
  });
});

test("update changes what other files mean, and null takes it back", () => {
  const project = openProject({ files: { "a.h": "extern int n;", "a.c": '#include "a.h"\nint f() { return n; }' } });
  const kind = () => project.names("a.c").at(-1).entities[0].kind;
  expect(kind()).toBe("variable");
  project.update("a.h", "enum { n };");
  expect(kind()).toBe("enumerator");
  project.update("a.h", null);
  expect(kind()).toBe("variable");
});

test("find takes a typedef's members, and members of members", () => {
  const project = openProject({
    files: { "a.h": "typedef struct job { union { int id; } u; struct job *next; } job_t;" },
  });
  expect(project.find("job_t.next")).toEqual(project.find("struct job.next"));
  expect(project.find("job.next.u.id")).toMatchObject([{ name: "id", kind: "member" }]);
  expect([project.find("job.none"), project.find("union job")]).toEqual([[], []]);
});

test.each([
  ["a member of that name", "struct s { int old;\nint fresh; };", "s.old", 2],
  ["a macro of that name", "int old;\n#define fresh 1\nint f() { return old; }", "old", 3],
  ["a macro that would reach it", "int fresh;\n#define GET() fresh\nint f(int |old) { return old + GET(); }", null, 2],
  ["a name pasted from it", "#define BOTH(n) int n, n##_len\nBOTH(old);", "old", 2],
  [
    "a paste through a joining macro",
    "#define JOIN(a, b) a##b\n#define MINE(n) JOIN(my_, n)\nint my_old;\nint f() { return MINE(old); }",
    "my_old",
    4,
  ],
  ...["A", "!A"].map((test) => [
    `a word that one definition pastes and another uses, under ${test}`,
    `enum { old };\n#if ${test}\n#define AT(n) L_##n:\n#else\n#define AT(n) case n:\n#endif\nvoid f(int i) { switch (i) { AT(old); } }`,
    "old",
    7,
  ]),
  ["a string made of it", "#define ROW(n) { #n, &n }\nint old;\nvoid *t[][2] = { ROW(old) };", "old", 3],
  ["a definition outside the project", "int old(void);\nint f() { return old(); }", "old", 1],
  ["a macro of the standard's", "#include <limits.h>\nint n = |INT_MAX;", null, 2],
  ["a pragma", "int old;\n#pragma weak old\n", "old", 2],
])("a rename is refused for %s", (_, marked, name, line) => {
  const files = { "a.c": marked.replace("|", "") };
  const project = openProject({ files });
  const [entity] = name ? project.find(name) : project.entitiesAt("a.c", marked.indexOf("|"));
  const { edits, refused } = project.rename(entity, "fresh");
  expect(edits).toEqual([]);
  expect(refused.map((it) => lineOf(files, it))).toContain(`a.c:${line}`);
  expect(project.references(entity).references).not.toEqual([]);
});

test("a rename is refused where assembly has the name, or another file pastes it, and unsafe goes on", () => {
  const files = {
    "a.c": "void do_open(void) {}",
    "call.h": "#define CALL(n) do_##n()\n",
    "b.c": '#include "call.h"\nvoid f(void) { CALL(open); }',
    "start.S": "\n\ncall do_open",
  };
  const project = openProject({ files });
  const [entity] = project.find("do_open");
  expect(project.references(entity).unsure.map((it) => lineOf(files, it))).toEqual(["b.c:2"]);
  const { edits, refused } = project.rename(entity, "start", { unsafe: true });
  expect([edits, refused].map((list) => list.map((it) => lineOf(files, it)))).toEqual([
    ["a.c:1"],
    ["b.c:2", "start.S:3"],
  ]);
});

test("what git ignores is part of the project only where it is included", () => {
  const root = folderWith({
    ".gitignore": "build/\nsdk/\n",
    "a.c": '#include "config.h"\nint n = SIZE;',
    "build/config.h": "#define SIZE 4\nint m = SIZE;",
    "sdk/b.c": '#include "config.h"\nint k = SIZE;',
  });
  const filesWithSize = () => {
    const project = openProject({ root });
    return [...new Set(project.references(project.find("SIZE")[0]).references.map(({ file }) => file))].sort();
  };
  expect(filesWithSize()).toEqual(["a.c", "build/config.h", "sdk/b.c"]);
  execFileSync("git", ["init", "-q"], { cwd: root });
  expect(filesWithSize()).toEqual(["a.c", "build/config.h"]);
});

test("a call has its function, also as the last word of it, and a macro that writes functions has none", () => {
  const source = "#define ONE 1\n#define PAIR int n; int get() { return n; }\nPAIR\nint f() { return ONE; }";
  const project = openProject({ files: { "a.c": source } });
  const callers = (name) => project.callers(project.find(name)[0]).calls.map(({ caller }) => caller?.name ?? null);
  expect([callers("ONE"), callers("PAIR")]).toEqual([["f"], [null]]);
});

test.each(["r$d", "$r", "é"])("%s is a name like any other", (name) => {
  const files = {
    "a.h": `struct ${name} { int (*${name})(void); };`,
    "a.c": `#include "a.h"\nint g(void);\nvoid f(struct ${name} *s) { s->${name} = g; }`,
  };
  const project = openProject({ files });
  const [member] = project.find(`${name}.${name}`);
  expect(project.implementations(member).implementations).toMatchObject([{ entity: { name: "g" } }]);
});

test("what the compiler or a flag defines is declared in no file", () => {
  const source = "#include <stddef.h>\nvoid *p = NULL; int n = DEPTH + __STDC_VERSION__;";
  const project = openProject({ files: { "a.c": source }, defines: { DEPTH: 2 } });
  const macros = ["NULL", "DEPTH", "__STDC"].flatMap((name) => project.entitiesAt("a.c", source.indexOf(name)));
  expect(macros.map((it) => project.declarations(it))).toEqual([[], [], []]);
});

test("a header that takes the place of another is read where it is now included", () => {
  const root = folderWith({ "a.c": 'typedef int T;\n#include "p.h"\n', "p.h": "", "x/p.h": "T n;" });
  const project = openProject({ root });
  const kinds = () => project.names("x/p.h")[0].entities.map(({ kind }) => kind);
  expect(kinds()).toEqual([]);
  rmSync(join(root, "p.h"));
  project.update("p.h", null);
  expect(kinds()).toEqual(["typedef"]);
});

describe("compile_commands.json", () => {
  const files = { "a.c": '#include "p.h"\n', "b.c": "", "x/p.h": "int x;", "y/p.h": "int y;" };
  const entry = (directory, file, folder) => ({ directory, file, command: `cc -I${folder} -c ${file}` });
  const meant = (project) => project.parse("a.c").includes[0].file;

  test("is read again when it changes", () => {
    const root = folderWith(files);
    const project = openProject({ root });
    for (const folder of ["y", "x", "y"]) {
      meant(project);
      project.update("build/compile_commands.json", JSON.stringify([entry(root, "a.c", folder)]));
      expect(meant(project)).toBe(`${folder}/p.h`);
    }
  });

  test("may reach the root through a link", () => {
    const root = folderWith(files);
    const link = join(folderWith({}), "link");
    symlinkSync(root, link);
    const project = openProject({ root });
    project.update("compile_commands.json", JSON.stringify([entry(root, "b.c", "x"), entry(link, "a.c", "y")]));
    expect(meant(project)).toBe("y/p.h");
  });
});

test("a table is read in each of many files that include it", () => {
  const host = 'static int hits;\nvoid run(void) {\n#include "step.def"\n}\n';
  const hosts = Object.fromEntries(Array.from({ length: 20 }, (_, n) => [`${n + 10}.c`, host]));
  const project = openProject({ files: { ...hosts, "step.def": "hits++;" } });
  const [last] = project.entitiesAt("29.c", host.indexOf("hits"));
  project.names("step.def");
  expect(project.references(last).references.map(({ file }) => file)).toEqual(["29.c", "step.def"]);
  expect(project.rename(last, "count")).toMatchObject({ edits: [], refused: [{ file: "step.def" }] });
});
