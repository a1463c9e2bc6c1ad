// Finds a header as a person would: beside the file, along the search path, and then by the nearest path in the
// project that ends with its name.
import { folderOf, isAbsolute, join } from "../../preprocess/input/paths.ts";
import { baseName, nearest } from "./nearness.ts";
import type { FileStore } from "./store.ts";
import { isSystemHeader } from "./system-headers.ts";

export interface HeaderRequest {
  name: string;
  /** `<name>` rather than `"name"`. */
  angled: boolean;
  /** `#include_next` */
  isNext: boolean;
}

export interface SearchPath {
  /** Searched for `"name"` alone, and first. */
  quoted: readonly string[];
  angled: readonly string[];
}

const MAX_COMPARED = 32;
const NONE: readonly string[] = [];

export class HeaderFinder {
  /** A new object after each `forget`. */
  listing = {};
  readonly #store: FileStore;
  /** By the name in lower case, as projects from Windows do not keep to the case. */
  #byBaseName: Map<string, string[]> | undefined;
  readonly #found = new Map<SearchPath, Map<string, readonly string[]>>();

  constructor(store: FileStore) {
    this.#store = store;
  }

  /** After a file has come or gone, or the build has changed. */
  forget(): void {
    this.listing = {};
    this.#byBaseName = undefined;
    this.#found.clear();
  }

  /** None where the header is missing, and several where they are equally near. */
  find(request: HeaderRequest, includer: string, path: SearchPath): readonly string[] {
    const known = this.#found.get(path) ?? new Map<string, readonly string[]>();
    this.#found.set(path, known);
    // A header that includes its own name means another one.
    const isOwnName = request.isNext || baseName(request.name) === baseName(includer);
    const key = `${isOwnName ? includer : folderOf(includer)}${request.angled ? "<" : '"'}${request.name}`;
    const found = known.get(key) ?? this.#search(request, includer, path);
    known.set(key, found);
    return found;
  }

  #search({ name: written, angled, isNext }: HeaderRequest, includer: string, path: SearchPath): readonly string[] {
    const store = this.#store;
    const name = written.replaceAll("\\", "/");
    const isBeside = !angled && !isNext;
    const folders = isBeside ? [folderOf(includer), ...path.quoted, ...path.angled] : path.angled;
    const files = folders.map((folder) => () => store.locate(join(folder, name)));
    const after = isNext ? files.findIndex((locate) => locate() === includer) : -1;
    for (const locate of files.slice(after + 1)) {
      const file = locate();
      if (file !== null && (file !== includer || isBeside)) return [file];
    }
    if (isAbsolute(name)) return NONE;
    const suffix = name.replace(/^(?:.*\/)?\.\.?\//, "");
    const others = this.#endingWith(suffix).filter((file) => file !== includer);
    const meant = isSystemHeader(name) ? others.filter((file) => this.#replacesSystem(file, name, includer)) : others;
    const located = nearest(includer, meant).flatMap((file) => store.locate(file) ?? []);
    if (located.length < 2 || located.length > MAX_COMPARED) return located;
    // Copies agree.
    const texts = located.map((file) => store.text(file));
    return located.filter((_, index) => texts.indexOf(texts[index]) === index);
  }

  #endingWith(suffix: string): string[] {
    this.#byBaseName ??= byBaseName([...this.#store.files, ...this.#store.links]);
    const named = this.#byBaseName.get(baseName(suffix).toLowerCase()) ?? [];
    const exact = named.filter((file) => `/${file}`.endsWith(`/${suffix}`));
    return exact.length > 0
      ? exact
      : named.filter((file) => `/${file}`.toLowerCase().endsWith(`/${suffix}`.toLowerCase()));
  }

  /**
   * `compat/win32/unistd.h` is not what `<unistd.h>` means. A project's own is meant where it stands in an `include`
   * folder on the way to the root, or among the other headers of a C library.
   */
  #replacesSystem(file: string, name: string, includer: string): boolean {
    const folder = file.slice(0, -name.length);
    const isOnTheWay = /(?:^|\/)include\/$/.test(folder) && includer.startsWith(folder.slice(0, -"include/".length));
    return isOnTheWay || ["stdio.h", "stdlib.h", "string.h"].every((it) => this.#store.files.has(folder + it));
  }
}

function byBaseName(files: readonly string[]): Map<string, string[]> {
  const lists = new Map<string, string[]>();
  for (const file of files) {
    const key = baseName(file).toLowerCase();
    if (!lists.get(key)?.push(file)) lists.set(key, [file]);
  }
  return lists;
}
