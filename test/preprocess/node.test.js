import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, afterEach, describe, expect, test, vi } from "vitest";
import * as portable from "../../src/preprocess/index.ts";
import * as node from "../../src/preprocess/node.ts";
import { tokens } from "./support.js";

const directory = mkdtempSync(join(tmpdir(), "ambic-preprocess-"));
mkdirSync(join(directory, "project/folder.h"), { recursive: true });
writeFileSync(join(directory, "project/once.h"), "#pragma once\nonce");
writeFileSync(join(directory, "project/wide.h"), Buffer.from("wide", "utf16le"));
writeFileSync(join(directory, "project/latin.h"), Buffer.from('"é"', "latin1"));
writeFileSync(join(directory, "folder.h"), "outer");
symlinkSync("once.h", join(directory, "project/alias.h"));
symlinkSync("../folder.h", join(directory, "project/escape.h"));

afterAll(() => rmSync(directory, { recursive: true }));
afterEach(() => vi.unstubAllEnvs());

function outcome(source, options) {
  const { code, errors } = node.preprocess(source, { directory, filename: "project/m.c", ...options });
  return [tokens(code), ...errors.map((error) => error.code)];
}

test("both entries export the same names", () => {
  expect(Object.keys(node).sort()).toEqual(Object.keys(portable).sort());
});

test.each([
  ["a link does not defeat #pragma once", '#include "once.h"\n#include "alias.h"', {}, ["once"]],
  ["a folder of the header's name is passed over", '#include "folder.h"', { includePaths: ["."] }, ["outer"]],
  ["encodings are detected", '#include "wide.h"\n#include "latin.h"', {}, ['wide "é"']],
  ["the map hides the disk", '#include "once.h"', { files: { "project/once.h": "given" } }, ["given"]],
  ["without a reader there is no disk", '#include "once.h"', { reader: null }, ["", "missing-header"]],
  ["a link inside confineTo may be followed", '#include "alias.h"', { confineTo: ["project"] }, ["once"]],
  ["a link cannot lead out of it", '#include "escape.h"', { confineTo: ["project"] }, ["", "header-not-allowed"]],
])("%s", (_title, source, options, expected) => expect(outcome(source, options)).toEqual(expected));

test("only regular files are read", async () => {
  const server = createServer();
  await new Promise((resolve) => server.listen(join(directory, "project/socket.h"), resolve));
  const result = outcome('#include "socket.h"\n#embed "socket.h"\nrest');
  server.close();
  expect(result).toEqual(["rest", "unreadable-file", "unreadable-file"]);
});

test("the date follows SOURCE_DATE_EPOCH, and a bad one matters only to a file that asks", () => {
  vi.stubEnv("SOURCE_DATE_EPOCH", "86461");
  expect(outcome("__DATE__ __TIME__")).toEqual(['"Jan  2 1970" "00:01:01"']);
  vi.stubEnv("SOURCE_DATE_EPOCH", "soon");
  expect(outcome("a")).toEqual(["a"]);
  expect(outcome("__DATE__")).toContain("invalid-source-date");
});

describe("askCompiler", () => {
  test("collects macros, folders and answers from one run", () => {
    const stderr =
      '#include "..." search starts here:\n#include <...> search starts here:\n /cc/include\n /usr/include\nEnd\n';
    const features = { __has_attribute: { packed: 1 }, __has_builtin: { __builtin_trap: 1 } };
    const mock = { macros: "", includePaths: [], features };
    const run = vi.fn((_args, input) => ({
      stdout: `#define CC 1\n${node.preprocess(input, { compiler: mock }).code}`,
      stderr,
    }));
    expect(node.askCompiler(run)).toEqual({
      macros: "#define CC 1\n",
      includePaths: ["/cc/include", "/usr/include"],
      features,
    });
    expect(run).toHaveBeenCalledOnce();
  });

  test.each([
    [{ error: new Error("spawn cc ENOENT") }, /did not run: spawn cc ENOENT/],
    [{ status: 1, stdout: "", stderr: "Target: x\ncc: error: bad flag\n" }, /failed: cc: error: bad flag/],
    [{ status: 0, stdout: "hello", stderr: "" }, /did not print its macros/],
  ])("says why it has no answer", (result, message) => expect(() => node.askCompiler(() => result)).toThrow(message));
});
