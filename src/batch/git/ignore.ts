// The .gitignore files that are in force in a folder.

import { existsSync } from "node:fs";
import { dirname, join, sep } from "node:path";
import type { Ignore } from "ignore";
import { systemPath } from "../file-names.ts";
import { ignore } from "../libraries.ts";
import { excludesFile, type Repository, readText, repositoryAt } from "./repository.ts";

/** One file's rules, and the way from its folder down to the current one: "" or "src/lib/". */
interface Layer {
  rules: Ignore;
  prefix: string;
}

/** Innermost first, since the nearest file that has a say decides. */
export type IgnoreLayers = readonly Layer[];

/** A folder's name ends in "/". */
export function isIgnored(layers: IgnoreLayers, name: string): boolean {
  for (const { rules, prefix } of layers) {
    const { ignored, unignored } = rules.test(prefix + name);
    if (ignored || unignored) return ignored;
  }
  return false;
}

/** The layers as seen from inside the subfolder `name`. */
export function descend(layers: IgnoreLayers, name: string): IgnoreLayers {
  return layers.map(({ rules, prefix }) => {
    const inner = `${prefix}${name}/`;
    if (!rules.ignores(inner)) return { rules, prefix: inner };
    // The user named this folder, or a nearer file let it in again; its content must not count as ignored with it.
    const exception = `!/${inner.replace(/[\\*?[\]]/g, "\\$&")}`;
    return { rules: newRules().add(rules).add(exception), prefix: inner };
  });
}

/** Adds the folder's own .gitignore, if it has one. */
export function withOwnRules(layers: IgnoreLayers, folder: string): IgnoreLayers {
  return withRules(layers, join(folder, ".gitignore"));
}

/** What is in force at a repository's root, before its .gitignore. As in git, no rule from outside is. */
export function repositoryRules(repository: Repository): IgnoreLayers {
  return withRules(withRules([], excludesFile(repository)), join(repository.common, "info", "exclude"));
}

function withRules(layers: IgnoreLayers, file: string): IgnoreLayers {
  const text = readText(file);
  // A new repository's info/exclude is all comments, and not worth loading the matcher.
  return /^[^#\r\n]/m.test(text) ? [{ rules: newRules().add(text), prefix: "" }, ...layers] : layers;
}

/** What the folders above a real path contribute: up to the repository's root, or else to the working folder. */
export function inheritedRules(folder: string): { layers: IgnoreLayers; repository?: Repository } {
  const chain = [folder];
  while (dirname(chain[0]) !== chain[0]) chain.unshift(dirname(chain[0]));
  const root = chain.findLastIndex((path) => existsSync(systemPath(join(path, ".git"))));
  // A root has nothing from above, and is seen to be one when it is read.
  if (root === chain.length - 1) return { layers: [] };
  const repository = root >= 0 ? repositoryAt(chain[root]) : undefined;
  const top = repository ? root : chain.indexOf(process.cwd());
  let layers = repository ? repositoryRules(repository) : [];
  for (let index = top; index >= 0 && index < chain.length - 1; index++) {
    layers = descend(withOwnRules(layers, chain[index]), chain[index + 1].split(sep).pop() as string);
  }
  return { layers, repository };
}

function newRules(): Ignore {
  // Without `allowRelativePaths` it throws on a name such as "...".
  return ignore()({ ignorecase: false, allowRelativePaths: true });
}
