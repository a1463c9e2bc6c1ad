// The manual's examples run from the root, against the built package: each ```js block as a module of its own, and
// each command of a ```console block by bash, which must print what the block shows.
import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { cli, root } from "./support/command.js";

const pages = ["README.md", ...readdirSync(join(root, "docs")).map((name) => `docs/${name}`)];

/** Each as its place and its text. */
function blocksOf(language) {
  const fenced = new RegExp(`^( *)\`\`\`${language}\\r?\\n(.*?)^\\1\`\`\``, "gms");
  return pages
    .filter((page) => page.endsWith(".md"))
    .flatMap((page) => {
      const text = readFileSync(join(root, page), "utf8");
      return [...text.matchAll(fenced)].map(({ index, 1: indent, 2: body }) => [
        `${page}:${text.slice(0, index).split("\n").length}`,
        body.replace(new RegExp(`^${indent}`, "gm"), ""),
      ]);
    });
}

const programs = blocksOf("js");
const commands = blocksOf("console").flatMap(([place, text]) =>
  text.split(/^(?=\$ )/m).map((step) => {
    const [first, ...shown] = step.split(/\r?\n/);
    return [place, first, shown.join("\n").trimEnd()];
  }),
);

test("the manual has examples of both kinds", () => {
  expect(programs.length).toBeGreaterThan(0);
  expect(commands.length).toBeGreaterThan(0);
});

test.each(commands)("%s: %s prints what the page shows", (_, line, shown) => {
  expect(line).toMatch(/^\$ /);
  const script = `exec 2>&1; ambic() { "${process.execPath}" "${cli}" "$@"; }; ${line.slice(2)}`;
  const { stdout } = spawnSync("bash", ["-c", script], { cwd: root, encoding: "utf8", timeout: 50_000 });
  expect(stdout.trimEnd()).toBe(shown);
});

test.each(programs)("the example at %s runs", (_, code) => {
  const options = { cwd: root, input: code, encoding: "utf8", timeout: 50_000 };
  const { status, stderr } = spawnSync(process.execPath, ["--input-type=module"], options);
  expect(status, stderr).toBe(0);
  // `console.assert` only prints.
  expect(stderr).not.toContain("Assertion failed");
});
