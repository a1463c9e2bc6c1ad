// Which files the command takes, beside git and the shell.
import { execFileSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ambic, folderWith, jsonLines } from "../support/command.js";

const empty = (paths) => Object.fromEntries(paths.split(" ").map((path) => [path, ""]));
const lines = (text) => text.split("\n").filter(Boolean).sort();

function taken(args, options) {
  const { stdout } = ambic(["check", "--format", "ndjson", ...args], options);
  return jsonLines(stdout)
    .map(({ file }) => file)
    .sort();
}

function git(cwd, command) {
  const env = { PATH: process.env.PATH, GIT_CONFIG_NOSYSTEM: "1" };
  const identity = ["-c", "user.name=Test", "-c", "user.email=test@example.com"];
  return execFileSync("git", [...identity, ...command.split(" ")], { cwd, env, encoding: "utf8" });
}

const takenByGit = (cwd) => lines(git(cwd, "ls-files --others --exclude-standard *.c"));

test.each([
  ["an absolute file", (project) => [join(project, "src/a.c"), join(project, "src/app/b.c")]],
  ["an absolute folder", (project) => [join(project, "src")]],
  ["an absolute glob", (project) => [join(project, "src/**/*.c")]],
])("--exclude does not match the folders above the project in %s", (_, inputs) => {
  const cwd = join(folderWith(empty("app/src/a.c app/src/app/b.c")), "app");
  expect(taken([...inputs(cwd), "--exclude", "app"], { cwd })).toEqual([join(cwd, "src/a.c")]);
});

test("nor in a file that lies outside the working folder, or comes from a list", () => {
  const top = folderWith(empty("app/src/a.c app/build/x"));
  const [file, cwd] = [join(top, "app/src/a.c"), join(top, "app/build")];
  expect(taken([file, "--exclude", "app"], { cwd })).toEqual([file]);
  expect(taken(["../src/a.c", "--exclude", "app"], { cwd })).toEqual(["../src/a.c"]);
  expect(taken(["--files-from", "-", "--exclude", "app"], { cwd, input: file })).toEqual([file]);
});

test.each(["[!x].c", "[^x].c", "[!a-x].c", "[x!].c", "*/[!x]*.c", "[!s]*/*.c", "[[:upper:]].c", "[!]x].c"])(
  "the glob %s takes what bash takes, and as an exclusion leaves the rest",
  (glob) => {
    const paths = "x.c y.c Z.c !.c ].c src/x1.c src/y1.c lib/x2.c";
    const cwd = folderWith(empty(paths));
    const matched = lines(execFileSync("bash", ["-c", `LC_ALL=C; printf '%s\\n' ${glob}`], { cwd, encoding: "utf8" }));
    expect(taken([glob], { cwd })).toEqual(matched);
    expect(taken([".", "--exclude", glob], { cwd })).toEqual(
      paths
        .split(" ")
        .filter((path) => !matched.includes(path))
        .sort(),
    );
  },
);

test("a nested repository has its own rules, and none from outside", () => {
  const cwd = folderWith({
    ...empty("a.c a.gen.c own.c inner/b.c inner/b.gen.c inner/own.c inner/deep/c.gen.c"),
    ".gitignore": "*.gen.c\n",
    "inner/.gitignore": "own.c\n",
  });
  const inner = join(cwd, "inner");
  for (const repository of [cwd, inner]) git(repository, "init -q");
  const inside = takenByGit(inner).map((path) => `inner/${path}`);
  expect(inside).toContain("inner/b.gen.c");
  expect(taken(["."], { cwd })).toEqual([...takenByGit(cwd), ...inside].sort());
  expect(taken(["inner"], { cwd })).toEqual(inside);
  expect(taken(["inner/deep"], { cwd })).toEqual(["inner/deep/c.gen.c"]);
});

test(".git/info/exclude counts, below .gitignore, in subfolders and in a linked work tree", () => {
  const files = { ...empty("a.c top.c x.tmp.c keep.tmp.c src/top.c src/y.tmp.c"), ".gitignore": "!keep.tmp.c\n" };
  const cwd = folderWith(files);
  git(cwd, "init -q");
  writeFileSync(join(cwd, ".git/info/exclude"), "*.tmp.c\n/top.c\n");
  git(cwd, "commit -q --allow-empty -m first");
  const linked = join(folderWith({}), "tree");
  git(cwd, `worktree add -q ${linked}`);
  for (const name of ["b.c", "b.tmp.c"]) writeFileSync(join(linked, name), "");

  expect(takenByGit(cwd)).toEqual(["a.c", "keep.tmp.c", "src/top.c"]);
  for (const folder of [cwd, join(cwd, "src"), linked])
    expect(taken(["."], { cwd: folder })).toEqual(takenByGit(folder));
});

/** A folder and two files whose names are Latin-1, beside one whose name is UTF-8. */
function oddlyNamed() {
  const cwd = folderWith({ "größe.c": "int utf8;" });
  const path = (name) => Buffer.concat([Buffer.from(`${cwd}/`), Buffer.from(name, "latin1")]);
  mkdirSync(path("d\xe9j\xe0"));
  writeFileSync(path("caf\xe9.c"), "int first;");
  writeFileSync(path("caf\xe8.c"), "int second;");
  writeFileSync(path("d\xe9j\xe0/vu.c"), "int inner;");
  return cwd;
}

test.each([
  ["a folder", ["."]],
  ["a folder, on workers", [".", "-j2"]],
  ["a glob", ["**/*.c"]],
  ["a list of lines", ["--files-from", "-"], "-print"],
  ["a list with NULs", ["--files-from", "-"], "-print0"],
])("names that are not UTF-8 are read from %s", (_, args, action) => {
  const cwd = oddlyNamed();
  const input = action && execFileSync("find", [".", "-type", "f", action], { cwd });
  const { status, stdout } = ambic(["outline", "--format", "ndjson", ...args], { cwd, input });
  const records = jsonLines(stdout);
  expect(status).toBe(0);
  expect(records.map(({ entries }) => entries[0].name).sort()).toEqual(["first", "inner", "second", "utf8"]);
  expect(records.filter(({ file }) => file.endsWith("größe.c"))).toHaveLength(1);
});
