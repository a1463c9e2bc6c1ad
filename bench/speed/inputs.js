// The real C that is measured.
import { cFiles, corpusPath, readText, sample } from "../lib/corpus.js";

export function sqliteText() {
  return readText(corpusPath("sqlite", "sqlite3.i"));
}

/** Source files as written, spread evenly over the core of Linux. */
export function ordinaryTexts(count) {
  const paths = ["kernel", "mm", "fs", "net", "lib"].flatMap((folder) => cFiles(corpusPath("linux", folder)));
  return sample(paths, count).map(readText);
}
