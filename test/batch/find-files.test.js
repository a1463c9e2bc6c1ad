import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { findFiles } from "../../src/batch/find-files.ts";
import { folderWith } from "../support/command.js";

const tree = (paths, others = {}) =>
  folderWith({ ...Object.fromEntries(paths.split(" ").map((path) => [path, ""])), ...others });

async function found(folder, inputs, options = {}) {
  const { files } = await findFiles(
    inputs.split(" ").map((input) => join(folder, input)),
    options,
  );
  return files.map((file) => file.slice(folder.length + 1)).join(" ");
}

const PROJECT = "b.c a.h notes.txt src/x.c src/x.inc src/gen/y.c test/t.c .git/hooks/h.c [1].c";

test.each([
  [".", "[1].c a.h b.c src/gen/y.c src/x.c test/t.c"],
  ["test src/", "test/t.c src/gen/y.c src/x.c"],
  ["notes.txt gone.c", "notes.txt gone.c"],
  ["src/x.c src", "src/x.c src/gen/y.c"],
  ["[1].c", "[1].c"],
  ["*.h", "a.h"],
  ["**/*.inc", "src/x.inc"],
  ["*/*.c", "src/x.c test/t.c"],
  ["src/**", "src/gen/y.c src/x.c"],
  ["{src,test}/*.c", "src/x.c test/t.c"],
  ["*/gen", "src/gen/y.c"],
  ["gone/*.c", ""],
])("%s gives %s", async (inputs, expected) => expect(await found(tree(PROJECT), inputs)).toBe(expected));

test.each([
  [".", ["gen", "*.h", "?1*"], "b.c src/x.c test/t.c"],
  [".", ["src/gen/", "**/test/**", "/b.c"], "[1].c a.h b.c src/x.c"],
  ["src", ["src"], "src/gen/y.c src/x.c"],
  ["src/x.c b.c", ["x.*"], "b.c"],
])("%s less %j gives %s", async (inputs, exclude, expected) => {
  expect(await found(tree(PROJECT), inputs, { exclude })).toBe(expected);
});

const IGNORES = {
  ".git/HEAD": "",
  ".gitignore": "build/\r\n*.gen.c\r\n/top.c\r\n",
  "src/.gitignore": "!keep.gen.c\n!build/\nlocal.c\n",
};
const IGNORED =
  "top.c local.c A.GEN.c build/o.c build/o.gen.c src/top.c src/local.c src/a.gen.c src/keep.gen.c src/build/b.c";

// As `git ls-files --others --exclude-standard` lists them, but for what is named outright.
test.each([
  [".", "A.GEN.c local.c src/build/b.c src/keep.gen.c src/top.c"],
  ["src", "src/build/b.c src/keep.gen.c src/top.c"],
  ["**/*.gen.c", "src/keep.gen.c"],
  ["build", "build/o.c"],
  ["top.c", "top.c"],
])("under .gitignore, %s gives %s", async (inputs, expected) => {
  expect(await found(tree(IGNORED, IGNORES), inputs)).toBe(expected);
});

test(".gitignore can be turned off", async () => {
  expect(await found(tree(IGNORED, IGNORES), "build", { gitignore: false })).toBe("build/o.c build/o.gen.c");
});

test("links are followed, loops end, and a file keeps its own name", async () => {
  const folder = tree("in/z/a.c out/b.c");
  symlinkSync("..", join(folder, "in/z/up"));
  symlinkSync("z", join(folder, "in/alias"));
  symlinkSync("z/a.c", join(folder, "in/alias.c"));
  symlinkSync("../out", join(folder, "in/out"));
  symlinkSync("self.c", join(folder, "in/self.c"));
  expect(await found(folder, "in")).toBe("in/self.c in/z/a.c in/out/b.c");
});

test("a named file is told from others by where its folder really is", async () => {
  const folder = tree("a.c real/a.c real/sub/b.c");
  symlinkSync("real", join(folder, "link"));
  symlinkSync("real/sub", join(folder, "deep"));
  expect(await found(folder, "link link/a.c")).toBe("link/a.c link/sub/b.c");
  const twoFiles = [`${folder}/deep/../a.c`, `${folder}/a.c`];
  expect((await findFiles(twoFiles, {})).files).toEqual(twoFiles);
});
