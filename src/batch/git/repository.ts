// Where a work tree keeps git's own files, and what its configuration says of ignoring.
import { readFileSync } from "node:fs";
import { homedir } from "node:os";
import { join, resolve } from "node:path";
import { nameFromBytes, systemPath } from "../file-names.ts";
import { childProcess } from "../libraries.ts";

export interface Repository {
  root: string;
  /** Holds the index. */
  own: string;
  /** Holds what the work trees of one repository share. */
  common: string;
}

export function repositoryAt(root: string): Repository {
  // In a submodule or a work tree, .git is a file that names the folder.
  const link = /^gitdir: (.*)/.exec(readText(join(root, ".git")))?.[1];
  const own = resolve(root, link ?? ".git");
  return { root, own, common: resolve(own, readText(join(own, "commondir")).trim()) };
}

/** Empty where there is no such file. */
export function readText(file: string): string {
  try {
    return nameFromBytes(readFileSync(systemPath(file)));
  } catch {
    return "";
  }
}

const MAY_SET_EXCLUDES = /excludesfile|\binclude/i;

/** `core.excludesFile`. Starting git takes milliseconds, so it is asked only where some setting may name one. */
export function excludesFile({ root, own, common }: Repository): string {
  const { env } = process;
  const userFolder = join(env.XDG_CONFIG_HOME || join(homedir(), ".config"), "git");
  const byDefault = join(userFolder, "ignore");
  const files = [
    env.GIT_CONFIG_SYSTEM ?? "/etc/gitconfig",
    join(userFolder, "config"),
    env.GIT_CONFIG_GLOBAL ?? join(homedir(), ".gitconfig"),
    join(common, "config"),
    join(own, "config.worktree"),
  ];
  const keys = Object.keys(env).filter((name) => /^GIT_CONFIG_(?:KEY_|PARAMETERS)/.test(name));
  const settings = [...files.map(readText), ...keys.map((name) => env[name])];
  if (!MAY_SET_EXCLUDES.test(settings.join("\n"))) return byDefault;
  const question = ["-C", root, "config", "--null", "--path", "--get", "core.excludesFile"];
  const { status, stdout } = childProcess().spawnSync("git", question);
  return status === 0 ? resolve(root, nameFromBytes(stdout.subarray(0, -1))) : byDefault;
}
