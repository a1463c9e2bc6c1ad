// Runs each case of test/cases/commands/ by bash, in a new git work tree.
import { execFileSync, spawnSync } from "node:child_process";
import { chmodSync, mkdirSync, readdirSync } from "node:fs";
import { delimiter, join } from "node:path";
import { describe, expect, test } from "vitest";
import { cli, folderWith, root } from "../support/command.js";
import { readFileCases } from "../support/file-cases.js";

const folder = join(root, "test/cases/commands");
const squeezed = (text) => text.replace(/\s+/g, " ");

const CLAIMS = {
  status: ({ status }, text, said) => expect(status, said).toBe(Number(text)),
  shows: ({ stdout, stderr }, text, said) => expect(squeezed(stdout + stderr), said).toContain(squeezed(text)),
  hides: ({ stdout, stderr }, text, said) => expect(squeezed(stdout + stderr), said).not.toContain(squeezed(text)),
  places({ stdout }, text, said) {
    const places = new Set(stdout.match(/^[^\s:]+:\d+(?=:)/gm));
    expect([...places].sort(), said).toEqual(text.split(" ").filter(Boolean).sort());
  },
};

function workTree(files) {
  const inside = Object.entries(files).map(([path, text]) => [join("tree", path), text]);
  const outer = folderWith({
    ...Object.fromEntries(inside),
    "bin/ambic": `#!/bin/sh\nexec "${process.execPath}" "${cli}" "$@"\n`,
  });
  chmodSync(join(outer, "bin/ambic"), 0o755);
  const cwd = join(outer, "tree");
  mkdirSync(cwd, { recursive: true });
  execFileSync("git", ["init", "--quiet"], { cwd, stdio: "pipe" });
  const env = {
    ...process.env,
    PATH: join(outer, "bin") + delimiter + process.env.PATH,
    AMBIC: join(root, "dist/index.js"),
    AMBIC_ANALYSIS: join(root, "dist/analysis.js"),
  };
  return { cwd, env, encoding: "utf8" };
}

describe.each(readdirSync(folder))("%s", (name) => {
  test.each(readFileCases(join(folder, name)).map((entry) => [entry.title, entry]))("%s", (_, { files, steps }) => {
    expect.hasAssertions();
    const options = workTree(files);
    for (const { command, claims } of steps) {
      const result = spawnSync("bash", ["-c", command], options);
      for (const claim of claims) {
        const [word, ...rest] = claim.split(" ");
        CLAIMS[word](result, rest.join(" "), `$ ${command}\n${result.stdout}${result.stderr}`);
      }
    }
  });
});
