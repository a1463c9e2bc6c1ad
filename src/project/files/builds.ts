// The flags of each file: those of the options, and those of a compile_commands.json where there is one.
import { BuildError, type CompileCommand } from "../../preprocess/builds/commands.ts";
import { CompileDatabase } from "../../preprocess/builds/database.ts";
import { join } from "../../preprocess/input/paths.ts";
import { entriesOf, type PreprocessOptions } from "../../preprocess/setup/options.ts";
import type { PATH_OPTIONS, ProjectOptions } from "../options.ts";
import type { SearchPath } from "./finder.ts";
import type { FileStore } from "./store.ts";

export interface BuildFlags {
  path: SearchPath;
  defines: PreprocessOptions["defines"];
  forcedIncludes: readonly string[];
}

const DATABASES = ["compile_commands.json", "build/compile_commands.json"];

const KCONFIG_HEADERS = ["include/linux/kconfig.h", "include/linux/compiler_types.h", "include/autoconf.h"];

export class Builds {
  readonly #options: ProjectOptions;
  readonly #store: FileStore;
  #database: CompileDatabase | null | undefined;
  /** The file that it was read from. */
  #file = "";
  readonly #ofEntry = new Map<CompileCommand | undefined, BuildFlags>();
  /** Files that have the same flags share what was found with them. */
  readonly #paths = new Map<string, SearchPath>();

  constructor(options: ProjectOptions, store: FileStore) {
    this.#options = options;
    this.#store = store;
  }

  flagsOf(file: string): BuildFlags {
    if (this.#database === undefined) this.#database = this.#readDatabase();
    const entry = this.#database?.lookUp(this.#store.pathOf(file)).entry;
    const flags = this.#ofEntry.get(entry) ?? this.#flags(entry);
    this.#ofEntry.set(entry, flags);
    return flags;
  }

  /** After a file has changed. Returns whether it is the database, or may now be. */
  forget(file: string): boolean {
    if (file !== this.#file && !this.#candidates.some((name) => this.#store.nameOf(name) === file)) return false;
    this.#database = undefined;
    this.#ofEntry.clear();
    return true;
  }

  get #candidates(): readonly string[] {
    return this.#options.compileCommands ? [this.#options.compileCommands] : DATABASES;
  }

  #readDatabase(): CompileDatabase | null {
    const store = this.#store;
    const [file = ""] = this.#candidates.flatMap((name) => store.locate(name) ?? []);
    this.#file = file;
    return file ? this.#orNull(() => new CompileDatabase(store.text(file), store.pathOf(file), store.reader)) : null;
  }

  /** A build that cannot be read is a failure of its file, and the headers are found without it. */
  #orNull<Value>(read: () => Value): Value | null {
    try {
      return read();
    } catch (error) {
      if (!(error instanceof BuildError)) throw error;
      this.#store.failures.set(this.#file, error.message);
      return null;
    }
  }

  /** A build by Kconfig puts a header of its settings before every file, and no file includes it. */
  #kconfig(): PreprocessOptions & { directory: string } {
    const forcedIncludes = KCONFIG_HEADERS.filter((name) => this.#store.locate(name) !== null);
    const isKernel = forcedIncludes.includes(KCONFIG_HEADERS[0]);
    return { directory: "", forcedIncludes, defines: isKernel ? { __KERNEL__: 1 } : {} };
  }

  #flags(entry: CompileCommand | undefined): BuildFlags {
    const own = this.#options;
    const built = (entry && this.#orNull(() => this.#database?.optionsOf(entry))) ?? this.#kconfig();
    const listed = (name: (typeof PATH_OPTIONS)[number] | "macroIncludes" | "forcedIncludes") => [
      ...(own[name] ?? []),
      ...(built[name] ?? []).map((path) => join(built.directory, path)),
    ];
    const system = [
      ...listed("systemIncludePaths"),
      ...(own.compiler?.includePaths ?? []),
      ...listed("afterIncludePaths"),
    ];
    const path = { quoted: listed("quoteIncludePaths"), angled: [...listed("includePaths"), ...system] };
    const key = JSON.stringify(path);
    if (!this.#paths.has(key)) this.#paths.set(key, path);
    return {
      path: this.#paths.get(key) as SearchPath,
      defines: new Map([...entriesOf(built.defines), ...entriesOf(own.defines)]),
      forcedIncludes: [...listed("macroIncludes"), ...listed("forcedIncludes")],
    };
  }
}
