// The .gitignore files that are in force in a folder.
import { existsSync, readFileSync } from "node:fs";
import { dirname, join, sep } from "node:path";
import ignore, { type Ignore } from "ignore";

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
  let text: string;
  try {
    text = readFileSync(join(folder, ".gitignore"), "utf8");
  } catch {
    return layers;
  }
  return [{ rules: newRules().add(text), prefix: "" }, ...layers];
}

/** What the folders above a real path contribute: up to the repository's root, or else to the working folder. */
export function inheritedRules(folder: string): IgnoreLayers {
  const chain = [folder];
  while (dirname(chain[0]) !== chain[0]) chain.unshift(dirname(chain[0]));
  const repository = chain.findLastIndex((path) => existsSync(join(path, ".git")));
  const top = repository >= 0 ? repository : chain.indexOf(process.cwd());
  let layers: IgnoreLayers = [];
  for (let index = top; index >= 0 && index < chain.length - 1; index++) {
    layers = descend(withOwnRules(layers, chain[index]), chain[index + 1].split(sep).pop() as string);
  }
  return layers;
}

function newRules(): Ignore {
  // Without `allowRelativePaths` it throws on a name such as "...".
  return ignore({ ignorecase: false, allowRelativePaths: true });
}
