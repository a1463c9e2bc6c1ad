// The Disk of Node.
import { type Dirent, readdirSync, statSync } from "node:fs";
import { resolve } from "node:path";
import { type GitFolder, isLeftOut, subfolder, withOwnGitFiles } from "../batch/git/folder.ts";
import type { Repository } from "../batch/git/repository.ts";
import { TrackedPaths } from "../batch/git/tracked.ts";
import { diskReader, readText } from "../preprocess/input/disk.ts";
import { join, normalize } from "../preprocess/input/paths.ts";
import type { Disk, Listing } from "./files/store.ts";

export function diskAt(folder: string): Disk {
  const realPath = (path: string): string | undefined => {
    try {
      const real = diskReader.realPath?.(path);
      return real && normalize(real);
    } catch {
      // A circle of links, or a folder that may not be entered.
      return undefined;
    }
  };
  const root = realPath(resolve(folder));
  if (root === undefined || !statSync(root).isDirectory()) throw new TypeError(`the root "${folder}" is no folder`);
  return { root, realPath, list: () => list(root), read: diskReader.read, readText };
}

/** Outside a work tree nothing is ignored: an archive's .gitignore may list all that it has. */
function list(root: string): Listing {
  const listing: Listing = { files: [], links: [], ignored: new Set() };
  const trackedIn = (repository: Repository) => new TrackedPaths(repository, () => {});
  /** `git` is null in a folder that is left out. */
  const folders: [string, GitFolder | null][] = [["", { ignores: [], tracked: undefined, isIgnored: false }]];
  for (const [folder, outer] of folders) {
    const entries = entriesOf(join(root, folder));
    const has = (wanted: string) => entries.some(({ name }) => name === wanted);
    const git =
      outer && (outer.tracked || has(".git")) ? withOwnGitFiles(outer, resolve(root, folder), has, trackedIn) : outer;
    const isKept = (name: string) =>
      git !== null && !(git.tracked && isLeftOut(git, name, resolve(root, folder, name)));
    for (const entry of entries) {
      const { name } = entry;
      if (name[0] === "." || name === "node_modules") continue;
      const path = folder + name;
      if (entry.isDirectory()) folders.push([`${path}/`, git && isKept(`${name}/`) ? subfolder(git, name) : null]);
      else if (entry.isSymbolicLink()) listing.links.push(path);
      else if (entry.isFile()) listing.files.push(path);
      if (entry.isFile() && !isKept(name)) listing.ignored.add(path);
    }
  }
  return listing;
}

function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch {
    return [];
  }
}
