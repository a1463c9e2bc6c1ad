// What a look at the text of every file tells: where a name is spelled, which files include which, and where a tag may
// be defined. It errs towards too many, and nothing is lexed.
import { copied } from "../../ast/strings.ts";
import type { Builds } from "./builds.ts";
import type { HeaderFinder, HeaderRequest } from "./finder.ts";
import { baseName } from "./nearness.ts";
import type { FileStore } from "./store.ts";
import { hashOf, WordFilter } from "./word-filter.ts";

const C_FILE = /\.[ch]$/i;

/** Languages that use C's names. */
const NEIGHBOUR_FILE = /\.(?:cc|cpp|cxx|c\+\+|hh|hpp|hxx|cu|ino|mm?|s|asm|y|l)$/i;

const INCLUDE = /#[ \t]*(?:include(_next)?|import)[ \t]*(?:([<"])([^>"\r\n]+)|[A-Za-z_])/g;

/** From `struct` to its `{`, with attributes and comments. */
const TAG_HEAD = /\b(?:struct|union|enum)\s((?:[^;{}=*#/]|\/\*(?:[^*]|\*(?!\/)){0,200}\*\/|\/\/.*\n){1,160})\{/g;

const OPERANDS = /(?<=(\w*)[\s\\]*)##[\s\\]*(\w*)/y;

type FilesByWord = Map<string, Set<string>>;

/** A filter costs as much as this many searches of its file. */
const SEARCHES_BEFORE_FILTERS = 12;

/** One spelling of an `#include`, which all the files that have it share. */
interface Include extends HeaderRequest {
  /** Some may have lost it since. */
  includers: string[];
  /** It names a table such as `codes.def`, or a header that git ignores. Neither is among the files by itself. */
  bringsFile: boolean;
}

interface Includes {
  /** Those of each file. */
  requests: Map<string, Include[]>;
  bySpelling: Map<string, Include>;
  /** By the header's base name in lower case. */
  byBaseName: Map<string, Include[]>;
  /** The files where a macro names a header. */
  computing: Set<string>;
  /** The C files, and the others that they include. */
  files: Set<string>;
}

export class Catalog {
  readonly #store: FileStore;
  readonly #finder: HeaderFinder;
  readonly #builds: Builds;
  #ignoredNames: Set<string> | undefined;
  #includes: Includes | undefined;
  #tags: FilesByWord | undefined;
  readonly #includers = new Map<string, string[]>();
  readonly #filters = new Map<string, WordFilter>();
  #searched = 0;
  #tagSearches = 0;
  #operands: FilesByWord | undefined;

  constructor(store: FileStore, finder: HeaderFinder, builds: Builds) {
    this.#store = store;
    this.#finder = finder;
    this.#builds = builds;
  }

  /**
   * Takes in a file's new text. What it no longer has stays listed, which does no harm.
   * Returns whether it may define a tag, now or before.
   */
  update(file: string): boolean {
    const includes = this.#includes;
    this.#filters.delete(file);
    if (!includes || !(C_FILE.test(file) || includes.files.has(file))) return false;
    const before = includes.requests.get(file) ?? [];
    this.#readIncludes(includes, [file]);
    const now = includes.requests.get(file) ?? [];
    if (now.length !== before.length || now.some((it, index) => it !== before[index])) this.#includers.clear();
    if (this.#operands) this.#readOperands(this.#operands, file);
    if (!this.#tags) return this.#tagSearches > 0;
    this.#readTags(this.#tags, file);
    return [...this.#tags.values()].some((files) => files.has(file));
  }

  /** After an `#include` may have come to mean another file. */
  forgetIncluders(): void {
    this.#includers.clear();
  }

  /** Sources, headers, and whatever else they include. */
  get files(): ReadonlySet<string> {
    return this.#allIncludes.files;
  }

  /** Those of `files` that have one of the names as a word. */
  filesWith(names: readonly string[], files: Iterable<string> = this.files): string[] {
    const word = wordPattern(names);
    const hashes = names.map(hashOf);
    const usesFilters = this.#searched > SEARCHES_BEFORE_FILTERS * this.#store.files.size;
    const found: string[] = [];
    for (const file of files) {
      this.#searched++;
      if (usesFilters && !this.#filterOf(file).mayHaveAny(hashes)) continue;
      const text = this.#store.text(file);
      if ((names.length > 1 || text.includes(names[0])) && word.test(text)) found.push(file);
    }
    return [...new Set(found)].sort();
  }

  #filterOf(file: string): WordFilter {
    let filter = this.#filters.get(file);
    if (!filter) {
      filter = new WordFilter(this.#store.text(file));
      this.#filters.set(file, filter);
    }
    return filter;
  }

  /** The same among C++, assembly and the like. */
  neighboursWith(name: string): string[] {
    const { files } = this;
    const neighbours = this.#filesLike(NEIGHBOUR_FILE).filter((file) => !files.has(file));
    return this.filesWith([name], neighbours);
  }

  includersOf(file: string): string[] {
    let includers = this.#includers.get(file);
    if (!includers) {
      const requests = this.#allIncludes.byBaseName.get(baseName(file).toLowerCase()) ?? [];
      const leadsHere = (it: Include) => (includer: string) =>
        includer !== file && this.#find(it, includer).includes(file);
      includers = [...new Set(requests.flatMap((it) => it.includers.filter(leadsHere(it))))];
      this.#includers.set(file, includers);
    }
    return includers;
  }

  /** The files, and all that may include one of them, directly or not. */
  seeing(files: Iterable<string>): Set<string> {
    const found = new Set(files);
    if ([...found].some((file) => !/\.c$/i.test(file))) for (const file of this.#allIncludes.computing) found.add(file);
    for (const file of found) for (const includer of this.includersOf(file)) found.add(includer);
    return found;
  }

  /** A file, and all that it includes, directly or not. */
  *includedBy(file: string): Generator<string> {
    const found = new Set([file]);
    for (const includer of found) {
      yield includer;
      for (const request of this.#allIncludes.requests.get(includer) ?? [])
        for (const included of this.#find(request, includer)) found.add(included);
    }
  }

  reaches(file: string, others: ReadonlySet<string>): boolean {
    for (const included of this.includedBy(file)) if (others.has(included)) return true;
    return false;
  }

  /** The words that stand beside a `##`, and their files. */
  get pasteOperands(): ReadonlyMap<string, ReadonlySet<string>> {
    if (!this.#operands) {
      this.#operands = new Map();
      for (const file of this.files) this.#readOperands(this.#operands, file);
    }
    return this.#operands;
  }

  #readOperands(operands: FilesByWord, file: string): void {
    const text = this.#store.text(file);
    for (let at = text.indexOf("##"); at >= 0; at = text.indexOf("##", at + 2)) {
      OPERANDS.lastIndex = at;
      const [, left, right] = OPERANDS.exec(text) as RegExpExecArray;
      list(operands, [left, right], file);
    }
  }

  mayDefineTag(name: string): string[] {
    if (!this.#tags && this.#tagSearches++ < SEARCHES_BEFORE_FILTERS) {
      const head = new RegExp(String.raw`${wordPattern([name]).source}\s*(?:\w+\s*)?[{/#]`);
      return this.filesWith([name]).filter((file) => {
        const text = this.#store.text(file);
        return head.test(text) && tagWordsIn(text).includes(name);
      });
    }
    if (!this.#tags) {
      this.#tags = new Map();
      for (const file of this.files) this.#readTags(this.#tags, file);
    }
    return [...(this.#tags.get(name) ?? [])];
  }

  #find(request: HeaderRequest, includer: string): readonly string[] {
    return this.#finder.find(request, includer, this.#builds.flagsOf(includer).path);
  }

  get #allIncludes(): Includes {
    if (!this.#includes) {
      this.#includes = {
        requests: new Map(),
        bySpelling: new Map(),
        byBaseName: new Map(),
        computing: new Set(),
        files: new Set(),
      };
      this.#readIncludes(this.#includes, this.#filesLike(C_FILE));
    }
    return this.#includes;
  }

  #filesLike(name: RegExp): string[] {
    const { files, ignored } = this.#store;
    return [...files].filter((file) => name.test(file) && !ignored.has(file));
  }

  #readIncludes(includes: Includes, pending: string[]): void {
    const { requests, computing, files } = includes;
    for (const file of pending) files.add(file);
    for (const file of pending) {
      const own = new Set<Include>();
      for (const [, next = "", delimiter, name] of this.#store.text(file).matchAll(INCLUDE)) {
        if (name === undefined) computing.add(file);
        else
          own.add(
            includes.bySpelling.get(next + delimiter + name) ?? this.#add(includes, next, delimiter, copied(name)),
          );
      }
      const before = new Set(requests.get(file));
      requests.set(file, [...own]);
      for (const include of own) {
        if (!before.has(include)) include.includers.push(file);
        for (const table of include.bringsFile ? this.#find(include, file) : [])
          if (this.#store.isOwn(table) && files.size < files.add(table).size) pending.push(table);
      }
    }
  }

  #add({ bySpelling, byBaseName }: Includes, next: string, delimiter: string, name: string): Include {
    const key = baseName(name.replaceAll("\\", "/")).toLowerCase();
    this.#ignoredNames ??= new Set(Array.from(this.#store.ignored, (path) => baseName(path).toLowerCase()));
    const bringsFile = C_FILE.test(name) ? this.#ignoredNames.has(key) : !NEIGHBOUR_FILE.test(name);
    const include = { name, angled: delimiter === "<", isNext: next !== "", includers: [], bringsFile };
    bySpelling.set(next + delimiter + name, include);
    if (!byBaseName.get(key)?.push(include)) byBaseName.set(key, [include]);
    return include;
  }

  #readTags(tags: FilesByWord, file: string): void {
    list(tags, tagWordsIn(this.#store.text(file)), file);
  }
}

function list(lists: FilesByWord, words: readonly string[], file: string): void {
  for (const word of words) if (!lists.get(word)?.add(file)) lists.set(copied(word), new Set([file]));
}

function tagWordsIn(text: string): string[] {
  return [...text.matchAll(TAG_HEAD)].flatMap(([, head]) => head.match(/[\w$\x80-\uffff]+/g) ?? []);
}

export function wordPattern(names: readonly string[]): RegExp {
  return new RegExp(`(?<![\\w$])(?:${names.join("|").replaceAll("$", "\\$")})(?![\\w$])`);
}
