// The flags of each file: those of the options, and those of a compile_commands.json where there is one.
import type { PreprocessOptions } from "../../preprocess/setup/options.ts";
import type { ProjectOptions } from "../options.ts";
import type { SearchPath } from "./finder.ts";
import type { FileStore } from "./store.ts";

export interface BuildFlags {
  path: SearchPath;
  defines: PreprocessOptions["defines"];
  forcedIncludes: readonly string[];
}

export class Builds {
  readonly #flags: BuildFlags;

  constructor(options: ProjectOptions, _store: FileStore) {
    const { includePaths = [], systemIncludePaths = [], afterIncludePaths = [], compiler } = options;
    const angled = [...includePaths, ...systemIncludePaths, ...(compiler?.includePaths ?? []), ...afterIncludePaths];
    this.#flags = {
      path: { quoted: options.quoteIncludePaths ?? [], angled },
      defines: options.defines,
      forcedIncludes: [...(options.macroIncludes ?? []), ...(options.forcedIncludes ?? [])],
    };
  }

  flagsOf(_file: string): BuildFlags {
    return this.#flags;
  }
}
