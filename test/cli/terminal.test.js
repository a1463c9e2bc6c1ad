// Node cannot open a terminal, so a preloaded script makes the command's pipes pass for one.
import { expect, test } from "vitest";
import { ambic, folderWith } from "../support/command.js";

const PRETEND = `require("node:fs").Stats.prototype.isCharacterDevice = () => true;
  process.stdout.isTTY = process.stderr.isTTY = true;`;

function onTerminal(args, files, env = {}) {
  const cwd = folderWith({ ...files, "pretend.cjs": PRETEND });
  return ambic(args, { cwd, env: { NODE_OPTIONS: "--require ./pretend.cjs", ...env } });
}

const FILES = { "a.c": "int a = ;\nint b = ;\n", "b.c": "" };

test("a terminal gets colour, unless NO_COLOR is set", () => {
  expect(onTerminal("check a.c", FILES).stdout).toContain("\x1b[1;31merror:");
  expect(onTerminal("check a.c", FILES, { NO_COLOR: "1" }).stdout).toContain("a.c:1:9: error:");
});

test("several files end with a summary, unless --quiet is given", () => {
  expect(onTerminal("check . gone.c", FILES).stderr).toMatch(
    /3 files, [\d.]+ MB in [\d.]+ s \([\d.]+ MB\/s\), 2 errors in 1 file, 1 file failed\n$/,
  );
  expect(onTerminal("check . --quiet", FILES)).toEqual({ status: 1, stdout: "", stderr: "" });
});

test("long work shows a bar, and clears it for the summary", () => {
  // The preload runs in each worker too, and holds it up there.
  const slow = `if (require("node:worker_threads").isMainThread) { ${PRETEND} }
    else Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1500);`;
  const { stderr } = onTerminal(
    "check . -j1",
    { ...FILES, "slow.cjs": slow },
    { NODE_OPTIONS: "--require ./slow.cjs" },
  );
  const frames = stderr.split("\r\x1b[K");
  expect(frames[1]).toMatch(/^░+ 0\/2 files/);
  expect(frames.at(-1)).toMatch(/^2 files, /);
});

test.each(["print", "preprocess"])("%s escapes control characters for a terminal", (command) => {
  expect(onTerminal(`${command} a.c`, { "a.c": 'char *s = "\x1b[2J";' }).stdout.trim()).toBe(
    'char *s = "<U+001B>[2J";',
  );
});
