// What a user sees of the built package in a stack trace and in a profile.
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { cli, folderWith, root } from "../support/command.js";

const node = (...args) => spawnSync(process.execPath, args, { cwd: root, encoding: "utf8" });

/** Makes the first parse fail, deep in the parser. */
const FAULT = 'WebAssembly.Instance = function () { console.error(new Error("here").stack); process.exit(3); };';

test.each([
  ["the library", ["--eval", 'import("ambic").then(({ parse }) => parse("int a;"))']],
  ["the command", [cli, "check", "examples/list.c"]],
])("a stack trace of %s has the source's names, files and lines", (_, args) => {
  const fault = join(folderWith({ "fault.cjs": FAULT }), "fault.cjs");
  expect(node("--require", fault, ...args).stderr).toMatch(/at instantiate .*\n.*at borrowInstance /);
  const { stderr } = node("--enable-source-maps", "--require", fault, ...args);
  const line = /at borrowInstance \(.*src\/wasm\/instance\.ts:(\d+):/.exec(stderr)?.[1];
  expect(readFileSync(join(root, "src/wasm/instance.ts"), "utf8").split("\n")[line - 1], stderr).toContain(
    "instantiate()",
  );
});

test("a profile has the names of TypeScript's and AssemblyScript's functions", () => {
  const folder = folderWith({});
  // Enough work for hundreds of samples in each.
  const program = `import("ambic").then(({ parse }) => {
    const source = "int f(int a) { return a * (a + 1); }".repeat(2000);
    for (let round = 0; round < 50; round++) parse(source);
  })`;
  const profiling = ["--cpu-prof", "--cpu-prof-interval=100", `--cpu-prof-dir=${folder}`, "--cpu-prof-name=profile"];
  node(...profiling, "--eval", program);
  const names = JSON.parse(readFileSync(join(folder, "profile"))).nodes.map(({ callFrame }) => callFrame.functionName);
  expect(names).toContain("compoundStatement");
  expect(names.join()).toContain("assembly/");
});
