// What git leaves out of a folder, for whatever walks a tree.

import { descend, type IgnoreLayers, isIgnored, repositoryRules, withOwnRules } from "./ignore.ts";
import { type Repository, repositoryAt } from "./repository.ts";
import type { TrackedPaths } from "./tracked.ts";

export interface GitFolder {
  ignores: IgnoreLayers;
  tracked: TrackedPaths | undefined;
  /** Whether a rule lists the folder itself, which then counts only for what is tracked in it. */
  isIgnored: boolean;
}

/** With what its own .git and .gitignore change. `has` tells whether it has an entry of that name. */
export function withOwnGitFiles(
  folder: GitFolder,
  realPath: string,
  has: (name: string) => boolean,
  trackedIn: (repository: Repository) => TrackedPaths,
): GitFolder {
  const repository = has(".git") && repositoryAt(realPath);
  const own = repository
    ? { ignores: repositoryRules(repository), tracked: trackedIn(repository), isIgnored: false }
    : folder;
  return has(".gitignore") ? { ...own, ignores: withOwnRules(own.ignores, realPath) } : own;
}

/** A folder's name ends in "/". */
export function isLeftOut(folder: GitFolder, name: string, realPath: string): boolean {
  return (folder.isIgnored || isIgnored(folder.ignores, name)) && !folder.tracked?.has(realPath);
}

export function subfolder({ ignores, tracked, isIgnored: isAllIgnored }: GitFolder, name: string): GitFolder {
  return { ignores: descend(ignores, name), tracked, isIgnored: isAllIgnored || isIgnored(ignores, `${name}/`) };
}
