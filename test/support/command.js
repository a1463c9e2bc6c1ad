// Runs the built command, in folders that are removed after each test. Workers cannot load TypeScript, hence dist/.
import { spawn, spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";

export const root = fileURLToPath(new URL("../..", import.meta.url));
export const cli = join(root, "dist/cli/ambic.cjs");

/** A new folder with the given files, by path. */
export function folderWith(files) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "ambic-")));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content);
  }
  return folder;
}

/** `count` files, 000.c and up, each with the text that `content` gives for its number. */
export function numberedFiles(count, content = (index) => `int v${index};\n`) {
  return Object.fromEntries(
    Array.from({ length: count }, (_, index) => [`${index}.c`.padStart(5, "0"), content(index)]),
  );
}

/** Runs the command to its end. `args` may be a string of words with single blanks between them. */
export function ambic(args, options = {}) {
  const words = typeof args === "string" ? args.split(" ") : args;
  const { status, stdout, stderr } = spawnSync(process.execPath, [cli, ...words], {
    encoding: "utf8",
    maxBuffer: 2 ** 29,
    ...options,
  });
  return { status, stdout, stderr };
}

/** Starts the command, and gives the child and a promise of how it ended. */
export function startAmbic(args, options) {
  const child = spawn(process.execPath, [cli, ...args.split(" ")], options);
  onTestFinished(() => child.kill("SIGKILL"));
  let stderr = "";
  child.stderr.on("data", (chunk) => {
    stderr += chunk;
  });
  const ended = new Promise((resolve) => child.on("close", (status, signal) => resolve({ status, signal, stderr })));
  return { child, ended };
}

export function jsonLines(text) {
  return text
    .split("\n")
    .slice(0, -1)
    .map((line) => JSON.parse(line));
}
