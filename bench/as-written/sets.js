import { readdirSync } from "node:fs";
import { cFiles, corpusPath, glibcHeaders, packageFiles, projectPath } from "../lib/corpus.js";

const LINUX = ["kernel", "mm", "fs", "net", "lib"];
const PROJECTS = ["git", "redis", "curl", "vim", "tmux", "ffmpeg"];

/** The named sets of files: a folder of Linux's, "glibc", "all", or else a fetched Debian source package. */
export function sourceSets(names = [...LINUX.map((folder) => `linux/${folder}`), "glibc", ...PROJECTS]) {
  return names.flatMap((name) => {
    if (name === "all") return everySet();
    if (name === "glibc") return { name, paths: glibcHeaders() };
    const folder = name.startsWith("linux/") ? corpusPath("linux", name.slice("linux/".length)) : projectPath(name);
    return { name, paths: cFiles(folder) };
  });
}

/** All the C as written that is at hand: every fetched project, the system's and mingw's headers, and Linux. */
function everySet() {
  const projects = readdirSync(corpusPath("projects")).filter((name) => !name.includes(".partial"));
  return [
    ...sourceSets(projects),
    { name: "system headers", paths: cFiles("/usr/include") },
    { name: "mingw", paths: packageFiles("mingw-w64-common").filter((path) => /\.[ch]$/.test(path)) },
    { name: "linux", paths: cFiles(corpusPath("linux")) },
  ];
}

export function percent(part, whole) {
  return Number(((100 * part) / whole).toFixed(2));
}

/** Asks a question of the peer's tree, which is freed afterwards. */
export function askPeer(peer, source, question) {
  const tree = peer.parse(source);
  const answer = question(tree);
  tree.delete();
  return answer;
}
