// The .gitignore files that are in force in a folder.

import { existsSync, readFileSync } from "node:fs";
import { dirname, join, resolve, sep } from "node:path";
import type { Ignore } from "ignore";
import { nameFromBytes, systemPath } from "./file-names.ts";
import { ignore } from "./libraries.ts";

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
export function repositoryRules(root: string): IgnoreLayers {
  // In a submodule or a work tree, .git is a file that names the folder.
  const link = /^gitdir: (.*)/.exec(readText(join(root, ".git")) ?? "")?.[1];
  const own = resolve(root, link ?? ".git");
  const common = resolve(own, readText(join(own, "commondir"))?.trim() ?? ".");
  return withRules([], join(common, "info", "exclude"));
}

function withRules(layers: IgnoreLayers, file: string): IgnoreLayers {
  const text = readText(file);
  return text === null ? layers : [{ rules: newRules().add(text), prefix: "" }, ...layers];
}

function readText(file: string): string | null {
  try {
    return nameFromBytes(readFileSync(systemPath(file)));
  } catch {
    return null;
  }
}

/** What the folders above a real path contribute: up to the repository's root, or else to the working folder. */
export function inheritedRules(folder: string): IgnoreLayers {
  const chain = [folder];
  while (dirname(chain[0]) !== chain[0]) chain.unshift(dirname(chain[0]));
  const repository = chain.findLastIndex((path) => existsSync(systemPath(join(path, ".git"))));
  const top = repository >= 0 ? repository : chain.indexOf(process.cwd());
  let layers = repository >= 0 ? repositoryRules(chain[repository]) : [];
  for (let index = top; index >= 0 && index < chain.length - 1; index++) {
    layers = descend(withOwnRules(layers, chain[index]), chain[index + 1].split(sep).pop() as string);
  }
  return layers;
}

function newRules(): Ignore {
  // Without `allowRelativePaths` it throws on a name such as "...".
  return ignore()({ ignorecase: false, allowRelativePaths: true });
}
