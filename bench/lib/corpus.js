// Where bench/fetch-corpus.js puts third-party C, and how the benchmarks list and read it.
import { execFileSync } from "node:child_process";
import { existsSync, lstatSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("../..", import.meta.url));
export const corpus = join(root, "corpus");

/** The folder of a fetched part, or a path inside it. A missing part is an error that says how to fetch it. */
export function corpusPath(part, ...inside) {
  return fetched(join(corpus, part), part, inside);
}

/** The folder of a Debian source package, or a path inside it. */
export function projectPath(name, ...inside) {
  return fetched(join(corpus, "projects", name), `project ${name}`, inside);
}

function fetched(folder, request, inside) {
  if (!existsSync(folder)) throw new Error(`${folder} is missing: run \`node bench/fetch-corpus.js ${request}\``);
  return join(folder, ...inside);
}

export function readText(path) {
  return readFileSync(path, "utf8");
}

/** The files under a folder whose names match, sorted. Symbolic links are left out, so that none counts twice. */
export function filesIn(folder, pattern) {
  return readdirSync(folder, { withFileTypes: true })
    .flatMap((entry) => {
      const path = join(folder, entry.name);
      if (entry.isDirectory()) return filesIn(path, pattern);
      return entry.isFile() && pattern.test(entry.name) ? [path] : [];
    })
    .sort();
}

/** The .c and .h files under a folder. */
export function cFiles(folder) {
  return filesIn(folder, /\.[ch]$/);
}

/** The files that an installed Debian package owns. */
export function packageFiles(name) {
  try {
    return execFileSync("dpkg", ["-L", name], { encoding: "utf8", stdio: "pipe", maxBuffer: 2 ** 26 })
      .split("\n")
      .filter((path) => existsSync(path) && lstatSync(path).isFile())
      .sort();
  } catch {
    throw new Error(`the Debian package ${name} is missing: run \`apt-get install ${name}\``);
  }
}

/** glibc's installed C headers. The ones in finclude/ are Fortran. */
export function glibcHeaders() {
  return packageFiles("libc6-dev").filter((path) => path.endsWith(".h") && !path.includes("/finclude/"));
}

/** Every preprocessed file of the corpus, as `[name of a set, paths]`. */
export function preprocessedSets() {
  const headers = (pattern) => filesIn(corpusPath("headers"), pattern);
  return [
    ["SQLite", [corpusPath("sqlite", "sqlite3.i")]],
    ["glibc headers", headers(/^glibc.*\.i$/)],
    ["linux/ headers", headers(/^linux.*\.i$/)],
    ["windows.h", headers(/^windows.*\.i$/)],
    ["immintrin.h", headers(/^immintrin.*\.i$/)],
    ["csmith", filesIn(corpusPath("csmith"), /\.i$/)],
  ];
}

/** At most `count` items, evenly spaced, so that a sample is the same in every run. */
export function sample(items, count) {
  if (items.length <= count) return items;
  return Array.from({ length: count }, (_, index) => items[Math.floor((index * items.length) / count)]);
}
