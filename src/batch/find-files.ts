// From files, folders and globs to a list of files.

import { basename, dirname, join, relative, resolve, sep } from "node:path";
import { isAbsolute } from "../preprocess/input/paths.ts";
import { type FolderEntry, readFolder, realPathOf } from "./file-names.ts";
import { type GitFolder, isLeftOut, subfolder, withOwnGitFiles } from "./git/folder.ts";
import { inheritedRules } from "./git/ignore.ts";
import type { Repository } from "./git/repository.ts";
import { TrackedPaths } from "./git/tracked.ts";
import { nextTurn } from "./job.ts";
import { picomatch } from "./libraries.ts";
import { tryStat } from "./read-source.ts";

export interface FindOptions {
  /** Globs for files and folders to leave out. One without a `/` matches a name at any depth. `[!x]` is any character but x. */
  exclude?: readonly string[];
  /** Whether folders and globs leave out what git ignores. True by default. */
  gitignore?: boolean;
}

export interface Found {
  files: string[];
  /** Folders and globs that gave no file, and whether .gitignore left anything out of each. */
  fruitless: { input: string; ignored: boolean }[];
  /** Those of the files that a link leads to, and that lie outside all that was named. */
  outside: string[];
  /** Indexes of git that could not be read. Their files count as not tracked. */
  unreadable: string[];
}

const C_FILE = /\.[ch]$/;
const VERSION_CONTROL = new Set([".git", ".hg", ".svn"]);
const FOLDERS_PER_TURN = 64;
/** Under `posix`, `[!x]` is any character but x, as in a shell. */
const GLOB_OPTIONS = { dot: true, nonegate: true, posix: true };

interface Folder extends GitFolder {
  /** As it is shown: "" or a path that ends in "/". */
  path: string;
  realPath: string;
  depth: number;
  /** Whether all of its C files are wanted, rather than those that the glob matches. */
  whole: boolean;
}

/** The search for one input. Its paths are matched without their first `base` characters. */
interface Search {
  base: number;
  /** The real path of its folder. */
  root: string;
  glob?: { matches(path: string): boolean; depth: number; namesFiles: boolean };
  visited: Set<string>;
  /** Links wait until the rest is done, so that a file is listed under its own name where it has one. */
  links: (() => Promise<void> | void)[];
  hits: number;
  ignored: boolean;
}

/**
 * Lists each file once: in the order of the inputs, and by name within a folder. `listed` paths are never globs.
 * What cannot be reached is listed too, so that the attempt to read it reports the cause.
 */
export async function findFiles(
  inputs: readonly string[],
  options: FindOptions & { signal?: AbortSignal },
  listed: readonly string[] = [],
): Promise<Found> {
  const finder = new Finder(options);
  for (const input of inputs) await finder.add(input, true);
  for (const path of listed) await finder.add(path, false);
  return finder.finish();
}

class Finder {
  private readonly found: Found = { files: [], fruitless: [], outside: [], unreadable: [] };
  /** The files and the folders that were named, and the folders of globs. */
  private readonly named: string[] = [];
  private readonly indexes = new Map<string, TrackedPaths>();
  private readonly linked: { path: string; realPath: string }[] = [];
  private readonly realFolders = new Map<string, string>();
  private readonly seen = new Set<string>();
  private readonly gitignore: boolean;
  private readonly signal: AbortSignal | undefined;
  private readonly isExcluded: (path: string, base: number) => boolean;
  private folderCount = 0;

  constructor({ exclude = [], gitignore = true, signal }: FindOptions & { signal?: AbortSignal }) {
    this.gitignore = gitignore;
    this.signal = signal;
    this.isExcluded = compileExcludes(exclude);
  }

  async add(input: string, mayBeGlob: boolean): Promise<void> {
    const stats = input === "-" ? undefined : tryStat(input);
    const pattern = mayBeGlob && !stats ? picomatch().scan(input, { unescape: true, nonegate: true }) : undefined;
    if (!stats?.isDirectory() && !pattern?.isGlob) {
      if (stats) this.named.push(input);
      if (!this.isExcluded(input, 0)) this.addFile(input, this.identityOf(input));
      return;
    }
    const root = pattern ? pattern.base : input;
    const path = root === "" || root === "." ? "" : root.replace(/\/*$/, "/");
    const search: Search = { base: path.length, root: "", visited: new Set(), links: [], hits: 0, ignored: false };
    if (pattern) search.glob = compileGlob(pattern.glob);
    if (tryStat(path || ".")?.isDirectory()) {
      const realPath = realPathOf(path || ".");
      this.named.push(realPath);
      search.root = realPath;
      const { layers, repository } = this.gitignore ? inheritedRules(realPath) : { layers: [] };
      const git = { ignores: layers, tracked: repository && this.trackedIn(repository), isIgnored: false };
      await this.visit({ path, realPath, depth: 0, whole: !pattern, ...git }, search);
      for (const follow of search.links) await follow();
    }
    if (search.hits === 0) this.found.fruitless.push({ input, ignored: search.ignored });
  }

  finish(): Found {
    const named = this.linked.length > 0 ? this.named.map(realPathIfAny) : [];
    const outside = this.linked.filter(({ realPath }) => !named.some((root) => isWithin(root, realPath)));
    return { ...this.found, outside: outside.map(({ path }) => path) };
  }

  /** Of a file that is named. Its folder may be a link, after which `..` leads elsewhere than the text says. */
  private identityOf(file: string): string {
    if (file === "-") return file;
    const folder = dirname(file);
    const real = this.realFolders.get(folder) ?? realPathIfAny(folder);
    this.realFolders.set(folder, real);
    return join(real, basename(file));
  }

  private trackedIn(repository: Repository): TrackedPaths {
    const tracked =
      this.indexes.get(repository.root) ?? new TrackedPaths(repository, (index) => this.found.unreadable.push(index));
    this.indexes.set(repository.root, tracked);
    return tracked;
  }

  private async visit(folder: Folder, search: Search): Promise<void> {
    // This is what ends a loop of links.
    if (search.visited.has(folder.realPath)) return;
    search.visited.add(folder.realPath);
    if (++this.folderCount % FOLDERS_PER_TURN === 0) await nextTurn();
    this.signal?.throwIfAborted();

    let entries: FolderEntry[];
    try {
      entries = readFolder(folder.realPath);
    } catch {
      search.hits++;
      return this.addFile(folder.path || ".", folder.realPath);
    }
    const has = (wanted: string) => this.gitignore && entries.some(({ name }) => name === wanted);
    const git = withOwnGitFiles(folder, folder.realPath, has, (repository) => this.trackedIn(repository));

    for (const entry of entries.sort((a, b) => (a.name < b.name ? -1 : 1))) {
      const { name } = entry;
      const path = folder.path + name;
      const ownPath = folder.realPath + sep + name;
      const target = entry.isSymbolicLink() ? tryStat(ownPath) : entry;
      const isFolder = target?.isDirectory() ?? false;
      // A broken link is reported. Devices and pipes are passed over, since reading one may never end.
      if (target && !isFolder && !target.isFile()) continue;
      const matches = search.glob?.matches(path.slice(search.base)) ?? false;
      const wanted = isFolder
        ? !VERSION_CONTROL.has(name) && (folder.whole || matches || folder.depth < (search.glob?.depth ?? 0))
        : (matches && search.glob?.namesFiles) || ((folder.whole || matches) && C_FILE.test(name));
      if (!wanted || this.isExcluded(path, search.base)) continue;
      if (isLeftOut(git, isFolder ? `${name}/` : name, ownPath)) {
        search.ignored = true;
        continue;
      }
      const take = (realPath: string) => {
        if (!isFolder) {
          search.hits++;
          if (!isWithin(search.root, realPath)) this.linked.push({ path, realPath });
          return this.addFile(path, realPath);
        }
        const inner = { path: `${path}/`, realPath, depth: folder.depth + 1, whole: folder.whole || matches };
        return this.visit({ ...inner, ...subfolder(git, name) }, search);
      };
      if (target && target !== entry) search.links.push(() => take(realPathOf(ownPath)));
      else if (isFolder) await take(ownPath);
      else take(ownPath);
    }
  }

  private addFile(path: string, identity: string): void {
    if (this.seen.has(identity)) return;
    this.seen.add(identity);
    this.found.files.push(path);
  }
}

/** What is missing has none, and nor has a pipe such as /dev/fd/63. */
function realPathIfAny(path: string): string {
  try {
    return realPathOf(path);
  } catch {
    return resolve(path);
  }
}

function isWithin(root: string, realPath: string): boolean {
  return realPath === root || realPath.startsWith(root.endsWith(sep) ? root : root + sep);
}

function compileExcludes(patterns: readonly string[]): (path: string, base: number) => boolean {
  if (patterns.length === 0) return () => false;
  const globs = patterns
    .map((pattern) => pattern.replace(/\/+$/, ""))
    .map((glob) => (glob.includes("/") ? glob : `**/${glob}`))
    .flatMap((glob) => [glob, `${glob}/**`]);
  const matchesAny = picomatch()(globs, GLOB_OPTIONS);
  const matchesAnchored = picomatch()(
    globs.filter((glob) => !glob.startsWith("**/")),
    GLOB_OPTIONS,
  );
  // `test` must not match the folders above the one that was named. `src/gen` may be meant from that folder,
  // from the working folder, or as the path is written.
  return (path, base) => {
    const fromHere = relative(".", path).replaceAll(sep, "/");
    return (
      matchesAny(base === 0 ? ownPart(path, fromHere) : path.slice(base)) ||
      matchesAnchored(path) ||
      matchesAnchored(fromHere)
    );
  };
}

/** What counts of a file that is named: its path from the working folder. Of an absolute one elsewhere, only its name. */
function ownPart(path: string, fromHere: string): string {
  if (!fromHere.startsWith("../") && !isAbsolute(fromHere)) return fromHere;
  return isAbsolute(path) ? basename(path) : fromHere.replace(/^(\.\.\/)+/, "");
}

function compileGlob(glob: string): Search["glob"] {
  const trimmed = glob.replace(/\/+$/, "");
  return {
    matches: picomatch()(trimmed, GLOB_OPTIONS),
    depth: trimmed.includes("**") ? Infinity : trimmed.split("/").length - 1,
    // `src/**` says nothing about names, and so means the C files, as a folder does.
    namesFiles: !/(^|\/)\*+$/.test(trimmed),
  };
}
