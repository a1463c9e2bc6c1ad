// `outline --format ctags` beside universal-ctags, and as vim and readtags read it.
import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ambic, folderWith, numberedFiles } from "../support/command.js";

const PROJECT = {
  "shapes.h": `#define SIDES 4
#define AREA(w, h) ((w) * (h))
struct shape {
  int width, height;
  union extra { char tag; } more;
  void (*draw)(struct shape *);
};
enum colour { RED, Green = 2, _blue };
typedef struct shape shape_t;
extern int declared_only;
int prototype_only(void);
`,
  "src/shapes.c": `#include "shapes.h"
static int count;
const char *slashes = "a/b\\\\c"; // costs 5$
int *starred[2] = { 0 }; /* ~ & [a-z]* */
int größe, after_umlaut;
\tint  tabbed;
#ifdef WIDE
long twice(long n) { return 2 * n; }
#else
int twice(int n) { int local = n; return 2 * local; }
#endif
static void
split(void)
{
}
int ${"long_".repeat(30)}name, beyond_the_pattern;
int last_line;`,
  "dos file.c": "int dos_first;\r\nint dos_second;\r\n",
};

function tagged(files, flags = "") {
  const cwd = folderWith(files);
  const { status, stdout } = ambic(`outline . --format ctags${flags}`, { cwd });
  expect(status).toBe(0);
  writeFileSync(join(cwd, "tags"), stdout);
  const run = (program, ...args) => execFileSync(program, args, { cwd, encoding: "utf8", maxBuffer: 2 ** 26 });
  return { cwd, run, text: stdout };
}

/** What readtags makes of each tag, but for its pattern and its type. */
function listed(run, file) {
  const lines = run("readtags", "-t", file, "-e", "-n", "-l").trim().split("\n");
  return lines.map((line) => line.replace(/\t\/\^.*\/;"|\ttyperef:[^\t]*/g, "")).sort();
}

test("the names, lines, kinds and scopes are those of universal-ctags", () => {
  const { run } = tagged(PROJECT);
  run("ctags", "--quiet", "--options=NONE", "--fields=+n", "--langmap=c:.c.h", "-f", "theirs", ...Object.keys(PROJECT));
  const theirs = listed(run, "theirs");
  expect(theirs.length).toBeGreaterThan(25);
  // ctags loses a declaration at its first letter outside ASCII.
  const missed = ["after_umlaut", "größe"].map((name) => `${name}\tsrc/shapes.c\tkind:v\tline:5`);
  expect(listed(run, "tags")).toEqual([...theirs, ...missed].sort());
});

test("vim jumps to the line of every tag", () => {
  const { cwd, run } = tagged(PROJECT);
  const tags = listed(run, "tags").map((tag) => tag.replace(/\tkind:.*\tline(:\d+).*/, "$1"));
  const names = tags.map((tag) => tag.split("\t")[0]);
  const jumps = names.map((name, index) => {
    const rank = index - names.indexOf(name) + 1;
    return `${rank}tag ${name}\ncall writefile(["${name}\\t" . expand("%") . ":" . line(".")], "visited", "a")`;
  });
  writeFileSync(join(cwd, "jumps.vim"), `set encoding=utf-8 tags=tags\n${jumps.join("\n")}\nqall!\n`);
  run("vim", "-u", "NONE", "-i", "NONE", "-N", "-n", "-es", "-S", "jumps.vim");
  expect(readFileSync(join(cwd, "visited"), "utf8").trim().split("\n").sort()).toEqual(tags.sort());
});

test("vim tells apart two lines that read the same", () => {
  const { cwd, run } = tagged({ "a.c": "struct a {\n  int size;\n};\nstruct b {\n  int size;\n};\n" });
  const visit = (rank) => ["-c", `${rank}tag size`, "-c", 'call writefile([line(".")], "visited", "a")'];
  run("vim", "-u", "NONE", "-i", "NONE", "-N", "-n", "-es", ...visit(1), ...visit(2), "-c", "qall!");
  expect(readFileSync(join(cwd, "visited"), "utf8")).toBe("2\n5\n");
});

test("the lines of many files are in the order of their bytes, which readtags' binary search needs", () => {
  const names = (index) => ["v", "V", "_v", "v_", "é"].map((start) => `${start}${(index * 7919) % 1000}`);
  const { run, text } = tagged(
    numberedFiles(300, (index) => `int ${names(index).join(", ")}, same;\n`),
    " -j2",
  );
  expect(execFileSync("sort", { input: text, encoding: "utf8", env: { ...process.env, LC_ALL: "C" } })).toBe(text);
  const wanted = [0, 1, 150, 299].flatMap(names);
  expect(run("readtags", "-", ...wanted).match(/^[^\t\n]+/gm)).toEqual(wanted);
  expect(run("readtags", "same").trim().split("\n")).toHaveLength(300);
});

test.each(["text", "ctags"])("as %s, a branch that is set aside may declare more than fits on the stack", (format) => {
  const variables = Array.from({ length: 150_000 }, (_, index) => `int v${index};\n`).join("");
  const input = `#if A\nint f(int a,\n#else\n${variables}int f(\n#endif\nint b);\n`;
  const { status, stdout } = ambic(`outline - --format ${format}`, { input });
  expect([status, stdout.includes("v149999")]).toEqual([0, true]);
});
