// Every ```js block of the manual runs as a module of its own, from the root, against the built package.
import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { root } from "./support/command.js";

const pages = ["README.md", ...readdirSync(join(root, "docs")).map((name) => `docs/${name}`)];

const blocks = pages
  .filter((page) => page.endsWith(".md"))
  .flatMap((page) => {
    const text = readFileSync(join(root, page), "utf8");
    return [...text.matchAll(/^( *)```js\r?\n(.*?)^\1```/gms)].map((match) => [
      `${page}:${text.slice(0, match.index).split("\n").length}`,
      match[2],
    ]);
  });

test("the manual has examples", () => expect(blocks.length).toBeGreaterThan(0));

test.each(blocks)("the example at %s runs", (_, code) => {
  const options = { cwd: root, input: code, encoding: "utf8", timeout: 50_000 };
  const { status, stderr } = spawnSync(process.execPath, ["--input-type=module"], options);
  expect(status, stderr).toBe(0);
  // `console.assert` only prints.
  expect(stderr).not.toContain("Assertion failed");
});
