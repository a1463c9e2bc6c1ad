import { chmodSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { commitFiles, prepareFiles } from "../../src/cli/saving/save-files.ts";
import { folderWith } from "../support/command.js";

const OLD = { "a.c": "int a;\n", "b.c": "int long_name;\n", "c.c": "int c;\n" };
const NEW = { "a.c": "int longer;\n", "b.c": "int b;\n", "c.c": "int d;\n" };

function project() {
  const folder = folderWith(OLD);
  const changes = Object.keys(OLD).map((name) => ({
    file: join(folder, name),
    before: Buffer.from(OLD[name]),
    after: Buffer.from(NEW[name]),
  }));
  const contents = () =>
    Object.fromEntries(readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), "utf8")]));
  return { changes, last: changes.at(-1).file, contents };
}

test("preparing changes no file, and committing changes all", () => {
  const { changes, contents } = project();
  const prepared = prepareFiles(changes, new Set());
  expect(contents()).toMatchObject(OLD);
  expect(Object.values(contents())).toEqual(expect.arrayContaining(Object.values(NEW)));
  commitFiles(prepared);
  expect(contents()).toEqual(NEW);
});

test("one file that cannot be prepared leaves all as they were", () => {
  const { changes, last, contents } = project();
  chmodSync(last, 0o444);
  const error = { file: last, message: "the file is left as it was: it is read-only" };
  expect(() => prepareFiles(changes, new Set())).toThrow(expect.objectContaining(error));
  expect(contents()).toEqual(OLD);
});

test("a file that has changed since it was read is refused", () => {
  const { changes, last, contents } = project();
  writeFileSync(last, "int other;\n");
  expect(() => prepareFiles(changes, new Set())).toThrow("has changed");
  expect(contents()).toEqual({ ...OLD, "c.c": "int other;\n" });
});

test("where a commit fails, the files before it are put back", () => {
  const { changes, last, contents } = project();
  const prepared = prepareFiles(changes, new Set());
  writeFileSync(last, "int other;\n");
  expect(() => commitFiles(prepared)).toThrow("has changed");
  expect(contents()).toEqual({ ...OLD, "c.c": "int other;\n" });
});
