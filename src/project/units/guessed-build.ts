// How the preprocessor is run on a project's file, for the numbers that only one configuration has.
import type { FindHeader } from "../../preprocess/input/files.ts";
import type { PreprocessOptions } from "../../preprocess/setup/options.ts";
import type { Library } from "./library.ts";

export interface GuessedBuild {
  options: Pick<PreprocessOptions, "reader" | "encoding" | "missingHeaders" | "defines" | "forcedIncludes">;
  /** Takes the header of this rank from each set of equally near ones. The includer's path must be absolute. */
  finderOf(rank: number): FindHeader;
  /** The sets that the finders have met. */
  ties: Set<readonly string[]>;
}

export function guessedBuild({ store, finder, builds, options }: Library, file: string): GuessedBuild {
  const { path, defines, forcedIncludes } = builds.flagsOf(file);
  const ties = new Set<readonly string[]>();
  return {
    options: {
      reader: store.reader,
      encoding: options.encoding,
      missingHeaders: "skip",
      defines,
      forcedIncludes: forcedIncludes.map((name) => store.pathOf(name)),
    },
    finderOf: (rank) => (wanted, includer) => {
      const found = finder.find(wanted, store.realNameOf(includer), path);
      if (found.length > 1) ties.add(found);
      return found.length > 0 ? store.pathOf(found[Math.min(rank, found.length - 1)]) : null;
    },
    ties,
  };
}
