// A released version, built from its commit into the ignored corpus/, to compare the current build with.
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { corpus, root } from "./corpus.js";

const LAST_RELEASE = "315e253";

function run(command, args, cwd) {
  return execFileSync(command, args, { cwd, encoding: "utf8", stdio: ["ignore", "pipe", "inherit"] });
}

/** The folder of the package at a commit, with its dist/. It is built on first use. */
export function releasePath(commit = LAST_RELEASE) {
  const hash = run("git", ["rev-parse", "--verify", `${commit}^{commit}`], root).trim();
  const releases = join(corpus, "releases");
  const folder = join(releases, hash.slice(0, 7));
  if (existsSync(folder)) return folder;
  mkdirSync(releases, { recursive: true });
  // Built aside, so that a build which fails is not taken for a release.
  const partial = mkdtempSync(`${folder}.partial-`);
  try {
    run("git", ["archive", `--output=${join(partial, "source.tar")}`, hash], root);
    run("tar", ["-xf", "source.tar"], partial);
    // Its `prepare` script builds it.
    run("npm", ["ci", "--no-audit", "--no-fund"], partial);
    renameSync(partial, folder);
  } finally {
    rmSync(partial, { recursive: true, force: true });
  }
  return folder;
}

/** One of a release's entries: "index", "analysis", "search", … */
export function importRelease(entry = "index", commit = LAST_RELEASE) {
  return import(pathToFileURL(join(releasePath(commit), "dist", `${entry}.js`)).href);
}
