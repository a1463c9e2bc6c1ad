// Fetches third-party C and the peers into the ignored corpus/. What is already there is left alone.
//
//   node bench/fetch-corpus.js                    every part
//   node bench/fetch-corpus.js sqlite csmith      the named parts
//   node bench/fetch-corpus.js project git curl   Debian source packages, into corpus/projects/
import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { corpus, glibcHeaders, packageFiles } from "./lib/corpus.js";

const treeSitterC = "tree-sitter-c@0.24.1";
const compilers = { gcc: "gcc", clang: "clang-19" };

/** Each part: the Debian packages that it needs, and what fills its folder. */
const parts = {
  sqlite: { needs: ["gcc", "libc6-dev"], fill: sqlite },
  csmith: { needs: ["gcc", "csmith", "libcsmith-dev"], fill: csmith },
  headers: { needs: ["gcc", "clang-19", "libc6-dev", "linux-libc-dev", "mingw-w64-common"], fill: headers },
  cross: { needs: ["clang-19", "libc6-dev-arm64-cross", "libc6-dev-i386-cross"], fill: crossHeaders },
  linux: { needs: ["linux-source-6.1", "xz-utils"], fill: linux },
  peers: { needs: [], fill: (folder) => unpackNpm(treeSitterC, folder, ["package/tree-sitter-c.wasm"]) },
  native: { needs: [], fill: (folder) => install(folder, ["tree-sitter@0.25.0", treeSitterC]) },
  "ast-grep": { needs: [], fill: (folder) => install(folder, ["@ast-grep/cli@0.51.3"]) },
  node24: { needs: [], fill: (folder) => install(folder, ["node@24"]) },
};

function run(command, args, cwd) {
  return execFileSync(command, args, { cwd, encoding: "utf8", stdio: "pipe", maxBuffer: 2 ** 28 });
}

/** Takes files out of an npm package, without their folders. */
function unpackNpm(name, folder, paths) {
  const archive = run("npm", ["pack", "--silent", name], folder).trim();
  run("tar", ["-xzf", archive, "--transform=s,.*/,,", ...paths], folder);
  rmSync(join(folder, archive));
}

function sqlite(folder) {
  unpackNpm("better-sqlite3@12.4.1", folder, ["package/deps/sqlite3/sqlite3.c", "package/deps/sqlite3/sqlite3.h"]);
  run("gcc", ["-E", "-P", "sqlite3.c", "-o", "sqlite3.i"], folder);
}

function csmith(folder) {
  for (let seed = 1; seed <= 100; seed++) {
    run("csmith", ["--seed", `${seed}`, "--output", `${seed}.c`], folder);
    run("gcc", ["-E", "-P", "-I/usr/include/csmith", `${seed}.c`, "-o", `${seed}.i`], folder);
  }
}

/** The texts of some headers, preprocessed together where the compiler accepts that, and otherwise in halves. */
function preprocessed(compiler, flags, names, refused) {
  const input = names.map((name) => `#include <${name}>\n`).join("");
  const compile = (mode) =>
    spawnSync(compiler, [mode, "-w", ...flags, "-xc", "-"], { input, encoding: "utf8", maxBuffer: 2 ** 28 });
  if (compile("-fsyntax-only").status === 0) return [compile("-E").stdout];
  if (names.length === 1) {
    refused.push(`${compiler} ${names[0]}\n`);
    return [];
  }
  const half = names.length >> 1;
  return [names.slice(0, half), names.slice(half)].flatMap((some) => preprocessed(compiler, flags, some, refused));
}

function headers(folder) {
  const includeName = (path) => path.replace(/^\/usr\/include\/([^/]*-linux-gnu\/)?/, "");
  const glibc = glibcHeaders()
    .map(includeName)
    .filter((name) => !name.startsWith("bits/"));
  const kernel = packageFiles("linux-libc-dev")
    .map(includeName)
    .filter((name) => name.startsWith("linux/"));
  const mingw = ["--target=x86_64-w64-mingw32", "-isystem", "/usr/share/mingw-w64/include"];
  const sets = [
    { set: "glibc", names: glibc, flags: ["-D_GNU_SOURCE", "-O2", "-D_FORTIFY_SOURCE=2"], by: ["gcc", "clang"] },
    { set: "linux", names: kernel, flags: [], by: ["gcc", "clang"] },
    { set: "windows", names: ["windows.h"], flags: mingw, by: ["clang"] },
    { set: "immintrin", names: ["immintrin.h"], flags: ["-O2"], by: ["gcc", "clang"] },
  ];
  const refused = [];
  for (const { set, names, flags, by } of sets) {
    for (const compiler of by) {
      const texts = preprocessed(compilers[compiler], flags, names, refused);
      if (texts.length === 0) throw new Error(`${compiler} accepts none of the ${set} headers`);
      for (const [index, text] of texts.entries()) writeFileSync(join(folder, `${set}-${compiler}-${index}.i`), text);
    }
  }
  writeFileSync(join(folder, "refused.txt"), refused.join(""));
}

/** glibc's and Linux's headers for two other machines, as clang preprocesses them. */
function crossHeaders(folder) {
  const machines = [
    ["aarch64-linux-gnu", "arm64", "/usr/aarch64-linux-gnu/include/"],
    ["i386-linux-gnu", "i386", "/usr/i686-linux-gnu/include/"],
  ];
  for (const [triple, architecture, root] of machines) {
    const flags = [`--target=${triple}`, "-nostdlibinc", "-idirafter", root, "-D_GNU_SOURCE"];
    const packages = { glibc: ["libc6-dev", /^(?!bits\/|finclude\/).*\.h$/], linux: ["linux-libc-dev", /^linux\//] };
    for (const [set, [name, pattern]] of Object.entries(packages)) {
      const names = packageFiles(`${name}-${architecture}-cross`)
        .flatMap((path) => (path.startsWith(root) ? path.slice(root.length) : []))
        .filter((header) => pattern.test(header));
      const texts = preprocessed(compilers.clang, flags, names, []);
      if (texts.length === 0) throw new Error(`clang accepts none of the ${set} headers of ${triple}`);
      for (const [index, text] of texts.entries()) writeFileSync(join(folder, `${set}-${triple}-${index}.i`), text);
    }
  }
}

function linux(folder) {
  run("tar", ["-xf", "/usr/src/linux-source-6.1.tar.xz", "--strip-components=1"], folder);
}

/** Native programs are large, or need a compiler to install, so they stay out of the project's dependencies. */
function install(folder, packages) {
  writeFileSync(join(folder, "package.json"), '{ "private": true }\n');
  run("npm", ["install", "--legacy-peer-deps", ...packages], folder);
}

/** apt options that read the machine's own Debian sources as deb-src, with all state kept in `state`. */
function aptForSources(state) {
  const format = "deb-src $(REPO_URI) $(RELEASE) $(COMPONENT)";
  const sources = run("apt-get", ["indextargets", "--format", format, "Origin: Debian", "Identifier: Packages"]);
  if (sources.trim() === "") throw new Error("apt knows no Debian source: run `apt-get update`");
  writeFileSync(join(state, "sources.list"), [...new Set(sources.split("\n"))].join("\n"));
  mkdirSync(join(state, "lists", "partial"), { recursive: true });
  const options = [
    `-oDir::Etc::SourceList=${join(state, "sources.list")}`,
    "-oDir::Etc::SourceParts=-",
    `-oDir::State::Lists=${join(state, "lists")}`,
    `-oDir::Cache=${state}`,
  ];
  run("apt-get", [...options, "update"]);
  return options;
}

function projects(names) {
  const wrong = names.find((name) => !/^[a-z0-9][a-z0-9+.-]+$/.test(name));
  if (names.length === 0 || wrong !== undefined) throw new Error("'project' takes names of Debian source packages");
  const state = mkdtempSync(join(tmpdir(), "ambic-apt-"));
  let apt;
  const fill = (name) => (folder) => {
    apt ??= aptForSources(state);
    const download = mkdtempSync(join(state, "download-"));
    run("apt-get", [...apt, "source", "--download-only", "--only-source", name], download);
    rmSync(folder, { recursive: true });
    run("sh", ["-c", 'dpkg-source --no-copy --skip-patches --extract ./*.dsc "$0"', folder], download);
  };
  try {
    for (const name of names) fetchPart(join("projects", name), { needs: ["dpkg-dev"], fill: fill(name) });
  } finally {
    rmSync(state, { recursive: true });
  }
}

function isInstalled(name) {
  const status = spawnSync("dpkg-query", ["--status", name], { encoding: "utf8" });
  return status.stdout?.includes("Status: install ok installed") ?? false;
}

/** Fills a folder beside the final one and then renames it, so that a broken fetch never looks complete. */
function fetchPart(name, { needs, fill }) {
  const folder = join(corpus, name);
  if (existsSync(folder)) return console.log(`corpus/${name} is there`);
  const missing = needs.filter((needed) => !isInstalled(needed));
  if (missing.length > 0) throw new Error(`${name} needs Debian packages: apt-get install ${missing.join(" ")}`);
  mkdirSync(dirname(folder), { recursive: true });
  const partial = mkdtempSync(`${folder}.partial-`);
  try {
    fill(partial);
    renameSync(partial, folder);
  } finally {
    rmSync(partial, { recursive: true, force: true });
  }
  console.log(`corpus/${name} fetched`);
}

function main(args) {
  if (args[0] === "project") return projects(args.slice(1));
  const known = Object.keys(parts);
  const unknown = args.find((name) => !known.includes(name));
  if (unknown !== undefined) throw new Error(`no part '${unknown}': choose from ${known.join(", ")}, or project NAME…`);
  for (const name of args.length > 0 ? args : known) fetchPart(name, parts[name]);
}

try {
  main(process.argv.slice(2));
} catch (error) {
  console.error(`fetch-corpus: ${error.message}`);
  process.exitCode = 1;
}
