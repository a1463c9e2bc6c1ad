// Finds headers on the search path, and loads them from the `files` map or the reader.
import type { decodeSource } from "../../parser/decode.ts";
import type { Machine } from "../../targets/machine.ts";
import { message } from "../output/messages.ts";
import { emulatedTarget, entriesOf, type PreprocessOptions, type Reader } from "../setup/options.ts";
import { BUILT_IN_FOLDER, builtInHeader } from "../target/headers.ts";
import { type Entry, HeaderCache, type Store, storeOf } from "./cache.ts";
import { isAbsolute, isInside, join, normalize } from "./paths.ts";
import { lexFile } from "./source-file.ts";

export interface Folder {
  path: string;
  system: boolean;
  /** Where `#include_next` goes on in a header that is found here. */
  next: number;
}

export type Search<Content> =
  | { status: "found"; path: string; folder: Folder; content: Content }
  | { status: "unreadable"; path: string; reason: string }
  | { status: "missing"; tried: string[]; confined: boolean };

const ROOT: Folder = { path: "", system: false, next: -1 };

/** Gives the absolute path of a header that the search path lacks. */
export type FindHeader = (
  wanted: { name: string; angled: boolean; isNext: boolean },
  includer: string,
) => string | null;

/** For a run that has no build to go by. */
export interface Guesswork {
  findHeader?: FindHeader;
  /** Whether each macro that an `#if` finds undefined is an assumption. */
  notesEveryAssumption?: boolean;
}

export class Files {
  readonly guesswork: Guesswork;
  /** The whole search path. `#include <…>` starts at `firstAngled`. */
  readonly folders: Folder[] = [];
  readonly firstAngled: number;
  private readonly directory: string;
  private readonly encoding: string | undefined;
  private readonly decode: typeof decodeSource;
  private readonly reader: Reader | null;
  private readonly given: Map<string, string | Uint8Array>;
  private readonly allowed: string[] | undefined;
  private readonly machine: Machine | undefined;
  private readonly store: Store;
  /** By the path as it was put together, for this run. */
  private readonly loaded = new Map<string, Entry>();
  private readonly realPaths = new Map<string, string>();

  constructor(options: PreprocessOptions, decode: typeof decodeSource, guesswork: Guesswork = {}) {
    this.guesswork = guesswork;
    this.decode = decode;
    this.directory = options.directory ?? "";
    this.encoding = options.encoding;
    this.reader = options.reader ?? null;
    this.given = new Map(entriesOf(options.files).map(([path, content]) => [this.normal(path), content]));
    this.store = storeOf(options.cache ?? new HeaderCache());
    // Also as written, for the files of the map, which have no links.
    this.allowed = options.confineTo?.flatMap((path) => [this.realPath(path), this.normal(path)]);

    const { systemIncludePaths = [], afterIncludePaths = [], compiler } = options;
    this.machine = emulatedTarget(options);
    const ofCompiler = this.machine ? [BUILT_IN_FOLDER] : (compiler?.includePaths ?? []);
    const system = [...systemIncludePaths, ...ofCompiler, ...afterIncludePaths];
    // As in GCC, `-I` does not move a system folder forward, which would upset `#include_next`.
    const isSystem = new Set(system.map((path) => this.normal(path)));
    this.addFolders(options.quoteIncludePaths ?? [], false, new Set(isSystem));
    this.firstAngled = this.folders.length;
    this.addFolders(options.includePaths ?? [], false, isSystem);
    this.addFolders(system, true, new Set());
  }

  /** The same for all the names that a file has. */
  realPath(path: string): string {
    let real = this.realPaths.get(path);
    if (real === undefined) {
      const full = join(this.directory, path);
      real = normalize(this.given.has(normalize(full)) ? full : (this.reader?.realPath?.(full) ?? full));
      this.realPaths.set(path, real);
    }
    return real;
  }

  findSource(name: string, folders: readonly Folder[]): Search<NonNullable<Entry>> {
    return this.find(name, folders, (path) => this.source(path));
  }

  /** Where a person would look, once the search path has failed. */
  guessSource(wanted: Parameters<FindHeader>[0], includer: string): Search<NonNullable<Entry>> | null {
    const path = this.guesswork.findHeader?.(wanted, join(this.directory, includer));
    if (!path) return null;
    const isBelow = this.directory !== "" && isInside(path, normalize(this.directory));
    return this.findSource(isBelow ? path.slice(normalize(this.directory).length).replace(/^\//, "") : path, [ROOT]);
  }

  findBytes(name: string, folders: readonly Folder[]): Search<Uint8Array> {
    return this.find(name, folders, (path) => {
      const content = this.given.get(this.normal(path)) ?? this.read(path);
      return typeof content === "string" ? new TextEncoder().encode(content) : content;
    });
  }

  private normal(path: string): string {
    return normalize(join(this.directory, path));
  }

  private addFolders(paths: readonly string[], system: boolean, seen: Set<string>): void {
    for (const path of paths) {
      if (!seen.has(this.normal(path))) this.folders.push({ path, system, next: this.folders.length + 1 });
      seen.add(this.normal(path));
    }
  }

  private find<Content>(
    name: string,
    folders: readonly Folder[],
    load: (path: string) => Content | null,
  ): Search<Content> {
    const tried = new Set<string>();
    let confined = false;
    for (const folder of isAbsolute(name) ? [ROOT] : folders) {
      const path = join(folder.path, name);
      try {
        const isAllowed =
          !this.allowed || this.isBuiltIn(path) || this.allowed.some((it) => isInside(this.realPath(path), it));
        const content = isAllowed ? load(path) : null;
        if (content !== null) return { status: "found", path, folder, content };
        confined ||= !isAllowed;
        tried.add((folder === ROOT ? name : folder.path || ".") + (isAllowed ? "" : " (not allowed)"));
      } catch (error) {
        return { status: "unreadable", path, reason: error instanceof Error ? error.message : String(error) };
      }
    }
    return { status: "missing", tried: [...tried], confined };
  }

  /** Such a path never reaches the reader. */
  private isBuiltIn(path: string): boolean {
    return this.machine !== undefined && path.startsWith(`${BUILT_IN_FOLDER}/`);
  }

  private read(path: string): string | Uint8Array | null {
    if (this.isBuiltIn(path))
      return builtInHeader(path.slice(BUILT_IN_FOLDER.length + 1), this.machine as Machine) ?? null;
    const content = this.reader?.read(join(this.directory, path)) ?? null;
    if (content === null || typeof content === "string" || ArrayBuffer.isView(content)) return content;
    throw new TypeError("the reader must return a string, a Uint8Array or undefined, and cannot be asynchronous");
  }

  private source(path: string): Entry {
    let entry = this.loaded.get(path);
    if (entry === undefined) {
      entry = this.cached(path);
      this.loaded.set(path, entry);
    }
    return entry;
  }

  private cached(path: string): Entry {
    const ofMap = this.given.size > 0 ? this.given.get(this.normal(path)) : undefined;
    const given = this.isBuiltIn(path) ? (this.read(path) ?? undefined) : ofMap;
    if (given === undefined && this.reader === null) return null;
    const text = given === undefined ? undefined : this.decode(given, this.encoding);
    const key = `${text === undefined ? `read ${this.encoding}` : "given"} ${join(this.directory, path)}`;
    const known = this.store.get(key);
    if (known !== undefined && (text === undefined || known?.text === text)) return known;
    const content = text ?? this.read(path);
    const entry = content === null ? null : lexFile(this.decode(content, this.encoding));
    if (typeof entry === "string") throw new Error(message(entry, []));
    this.store.set(key, entry);
    return entry;
  }
}
