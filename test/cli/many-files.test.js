import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { open } from "node:fs/promises";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { setTimeout } from "node:timers/promises";
import { expect, test } from "vitest";
import { ambic, folderWith, jsonLines, numberedFiles, startAmbic } from "../support/command.js";

const checked = (args, options) =>
  jsonLines(ambic(`check --format ndjson ${args}`, options).stdout).map(({ file }) => file);

test("folders, globs, --exclude and .gitignore", () => {
  const cwd = folderWith({ "a.c": "", "a.h": "", "out/o.c": "", "vendor/v.c": "", ".gitignore": "out\n" });
  expect(checked(". --exclude vendor", { cwd })).toEqual(["a.c", "a.h"]);
  expect(checked("**/*.c --no-ignore", { cwd })).toEqual(["a.c", "out/o.c", "vendor/v.c"]);
  expect(ambic("check **/o.c", { cwd })).toMatchObject({ status: 2, stderr: expect.stringContaining("--no-ignore") });
});

test.each([
  ["b c.c\r\n\r\n*.c\r\n", ["b c.c", "*.c"]],
  ["\ufeffa.c", ["a.c"]],
  ["x\ny.c\0a.c\0", ["x\ny.c", "a.c"]],
  ["", []],
])("--files-from reads %j", (input, files) => {
  expect(checked("--files-from -", { cwd: folderWith({ "a.c": "" }), input })).toEqual(files);
});

test.each(["check", "parse", "outline", "query Identifier"])(
  "%s: shards, joined, equal one run on workers",
  (command) => {
    const files = numberedFiles(240, (index) => (index % 7 === 0 ? `int v${index} = ;` : `int f${index}(T a);`));
    const cwd = folderWith(files);
    const names = Object.keys(files);
    const shard = (list) => ambic(`${command} --format ndjson --files-from -`, { cwd, input: list.join("\0") }).stdout;
    const whole = ambic(`${command} . --format ndjson`, { cwd });
    expect([whole.status, jsonLines(whole.stdout).length]).toEqual([1, 240]);
    expect(shard(names.slice(0, 100)) + shard(names.slice(100))).toBe(whole.stdout);
  },
);

test("--timeout gives up on one file", () => {
  const cwd = folderWith({ "a.c": "int f(void) { return 1 + 2; }\n".repeat(400_000) });
  const { status, stdout } = ambic("parse a.c --timeout 0.05 --format ndjson", { cwd });
  expect([status, JSON.parse(stdout).failure.code]).toEqual([2, "timeout"]);
});

const longLines = (count) => folderWith(numberedFiles(count, () => "int v = 1 + 2;\n".repeat(3000)));

test.each(["", " --jobs 2"])("a closed pipe ends the run quietly%s", async (flags) => {
  const { child, ended } = startAmbic(`parse .${flags}`, { cwd: longLines(20) });
  await once(child.stdout, "data");
  child.stdout.destroy();
  expect(await ended).toEqual({ status: 0, signal: null, stderr: "" });
});

test.each(["", " --jobs 2"])("Ctrl-C leaves only whole lines%s", async (flags) => {
  const { child, ended } = startAmbic(`parse . --format ndjson${flags}`, { cwd: longLines(40) });
  const chunks = [];
  child.stdout.on("data", (chunk) => chunks.push(chunk) === 1 && child.kill("SIGINT"));
  expect((await ended).signal).toBe("SIGINT");
  const text = Buffer.concat(chunks).toString();
  expect(text.endsWith("\n")).toBe(true);
  expect(jsonLines(text).length).toBeLessThan(40);
});

test("a job that outlasts its warm-up takes more workers, and loses no file", async () => {
  const files = numberedFiles(300, () => "int v;");
  const cwd = folderWith(files);
  execFileSync("mkfifo", ["slow.c"], { cwd });
  const { child, ended } = startAmbic("check slow.c . --format ndjson", { cwd });
  const output = text(child.stdout);
  const pipe = await open(join(cwd, "slow.c"), "w");
  await setTimeout(1100);
  await pipe.close();
  expect(jsonLines(await output).map(({ file }) => file)).toEqual(["slow.c", ...Object.keys(files)]);
  expect((await ended).status).toBe(0);
});
