// The project's files by name: those in memory, and those that a Disk gives. Nothing outside the root is read,
// by `..` or by a link, unless an option names it.
import { decodeSource } from "../../parser/decode.ts";
import { isAbsolute, isInside, join, normalize } from "../../preprocess/input/paths.ts";
import { entriesOf, type Reader } from "../../preprocess/setup/options.ts";
import { PATH_OPTIONS, type ProjectOptions } from "../options.ts";

/** What is under the root, relative to it. */
export interface Listing {
  files: string[];
  links: string[];
  /** Those of the files that git ignores. They count only once they are included, as a build's `config.h` is. */
  ignored: Set<string>;
}

/** All that a project asks of the place where its files are kept. Paths are absolute. */
export interface Disk {
  /** With its links followed. */
  root: string;
  list(): Listing;
  /** Throws where a file cannot be read. */
  read(path: string): string | Uint8Array | undefined;
  readText(path: string, encoding?: string): string | undefined;
  /** With its links followed. Undefined where it is not there. */
  realPath(path: string): string | undefined;
}

/** In characters. A search for a name reads every file, and the next one should not have to. */
const MAX_KEPT_TEXT = 128_000_000;

type Listed = Omit<Listing, "files"> & { files: Set<string> };

export class FileStore {
  /** Why each file could not be read. */
  readonly failures = new Map<string, string>();
  readonly #disk: Disk | null;
  readonly #encoding: string | undefined;
  readonly #given: Map<string, string | Uint8Array>;
  readonly #updated = new Map<string, string>();
  /** What options name outside the root. */
  readonly #named: string[];
  readonly #texts = new Map<string, string>();
  #keptText = 0;
  #listing: Listed | undefined;

  constructor(options: ProjectOptions, disk: Disk | null) {
    this.#disk = disk;
    this.#encoding = options.encoding;
    this.#given = new Map(entriesOf(options.files).map(([path, content]) => [this.nameOf(path), content]));
    const { forcedIncludes = [], macroIncludes = [], compiler } = options;
    const named = [...PATH_OPTIONS.flatMap((name) => options[name] ?? []), ...forcedIncludes, ...macroIncludes];
    if (options.compileCommands) named.push(options.compileCommands);
    this.#named = [...named, ...(compiler?.includePaths ?? [])].flatMap(
      (path) => disk?.realPath(join(disk.root, path)) ?? [],
    );
  }

  /** Relative to the root where it lies inside, and otherwise absolute. */
  nameOf(path: string): string {
    const root = this.#disk?.root;
    if (root === undefined) return normalize(path);
    const full = normalize(join(root, path));
    return isInside(full, root) ? full.slice(root.length).replace(/^\//, "") : full;
  }

  /** The same, with the links followed where there is such a file. */
  realNameOf(path: string): string {
    return this.locate(path) ?? this.nameOf(path);
  }

  pathOf(file: string): string {
    return join(this.#disk?.root ?? "", file);
  }

  /** Whether a file is the project's own, and no header of the system. */
  isOwn(file: string): boolean {
    return this.#disk === null
      ? this.#given.has(file) || this.#updated.has(file)
      : !isAbsolute(file) && file[0] !== "<";
  }

  get files(): ReadonlySet<string> {
    return this.#listed.files;
  }

  /** Other names for files. */
  get links(): readonly string[] {
    return this.#listed.links;
  }

  get ignored(): ReadonlySet<string> {
    return this.#listed.ignored;
  }

  get #listed(): Listed {
    if (!this.#listing) {
      const { files = [], links = [], ignored = new Set<string>() } = this.#disk?.list() ?? {};
      this.#listing = { files: new Set([...files, ...this.#given.keys(), ...this.#updated.keys()]), links, ignored };
    }
    return this.#listing;
  }

  /** The one name of the file that a path leads to. Null where there is none that may be read. */
  locate(path: string): string | null {
    const name = this.nameOf(path);
    if (this.#given.has(name) || this.#updated.has(name) || this.#listing?.files.has(name)) return name;
    const disk = this.#disk;
    const mayRead = (full: string) => [disk?.root as string, ...this.#named].some((it) => isInside(full, it));
    const real = disk?.realPath(join(disk.root, name));
    const file = real !== undefined && mayRead(real) ? this.nameOf(real) : null;
    return file !== null && (this.#textIfAny(file) !== undefined || this.failures.has(file)) ? file : null;
  }

  /** `file` is what `locate` or `files` gave. Empty where it cannot be read. */
  text(file: string): string {
    return this.#textIfAny(file) ?? "";
  }

  #textIfAny(file: string): string | undefined {
    const known = this.#updated.get(file) ?? this.#texts.get(file);
    if (known !== undefined) return known;
    const text = this.#read(file);
    if (text !== undefined && this.#keptText + text.length <= MAX_KEPT_TEXT) {
      this.#texts.set(file, text);
      this.#keptText += text.length;
    }
    return text;
  }

  #read(file: string): string | undefined {
    try {
      const given = this.#given.get(file);
      if (given !== undefined) return decodeSource(given, this.#encoding);
      return this.#disk?.readText(this.pathOf(file), this.#encoding);
    } catch (error) {
      this.failures.set(file, (error as Error).message);
      return undefined;
    }
  }

  #content(file: string): string | Uint8Array | undefined {
    return this.#updated.get(file) ?? this.#given.get(file) ?? this.#disk?.read(this.pathOf(file));
  }

  /** For the preprocessor. It gives bytes where there are any, which `#embed` needs. */
  get reader(): Reader {
    return {
      read: (path) => {
        const file = this.locate(path);
        return file === null ? undefined : this.#content(file);
      },
      realPath: this.#disk?.realPath,
    };
  }

  /** The text that `update` has given it. */
  updated(file: string): string | null {
    return this.#updated.get(file) ?? null;
  }

  /** Returns whether the file has come or gone. */
  update(file: string, text: string | null): boolean {
    if (text === null) this.#updated.delete(file);
    else this.#updated.set(file, text);
    this.#keptText -= this.#texts.get(file)?.length ?? 0;
    this.#texts.delete(file);
    this.failures.delete(file);
    const files = this.#listing?.files;
    if (!files) return false;
    const wasThere = files.delete(file);
    const isThere = this.locate(file) === file && this.isOwn(file);
    if (isThere) files.add(file);
    return wasThere !== isThere;
  }
}
