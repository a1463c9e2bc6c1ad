// Runs the GNU parallel recipe as docs/batch.md gives it, and compares its merged output with one run's.
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { cFiles, corpusPath, readText, root, sample } from "../lib/corpus.js";

const recipe = /```sh\n(parallel [^`]*)```/.exec(readText(join(root, "docs/batch.md")))?.[1];
if (!recipe) throw new Error("docs/batch.md has no recipe that starts with `parallel`");

const cwd = mkdtempSync(join(tmpdir(), "ambic-parallel-"));
const env = { ...process.env, PATH: cwd + delimiter + process.env.PATH, PARALLEL_HOME: cwd };

function shell(script) {
  const { stderr } = spawnSync("bash", ["-c", script], { cwd, env, encoding: "utf8" });
  process.stderr.write(stderr);
}

try {
  symlinkSync(join(root, "dist/cli/ambic.cjs"), join(cwd, "ambic"));
  const awkward = "a name with blanks,\na newline and a *.c";
  writeFileSync(join(cwd, awkward), "int broken = ;\n");
  // Enough for three shards.
  const files = [...sample(cFiles(corpusPath("linux", "include")), 2500), awkward];
  writeFileSync(join(cwd, "files.list"), files.map((file) => `${file}\0`).join(""));

  shell(recipe);
  shell("ambic check --format ndjson --files-from files.list > one.ndjson");
  const [merged, one] = ["all.ndjson", "one.ndjson"].map((name) => readText(join(cwd, name)));
  const lines = merged.split("\n").length - 1;
  console.log(
    `GNU parallel: ${lines} lines for ${files.length} files, ${merged === one ? "equal to" : "NOT"} one run's`,
  );
  if (merged !== one || lines !== files.length) process.exitCode = 1;
} finally {
  rmSync(cwd, { recursive: true });
}
