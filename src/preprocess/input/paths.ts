// Paths as text. `node:path` is not there in a browser, and would fold the `..` that `__FILE__` must keep.

/** A backslash parts folders only where a drive or a share shows that the path is Windows'. */
export const WINDOWS_ROOT = /^(?:[a-z]:[\\/]|\\\\)/i;

export function isAbsolute(path: string): boolean {
  return path.startsWith("/") || WINDOWS_ROOT.test(path);
}

export function join(folder: string, path: string): string {
  if (folder === "" || isAbsolute(path)) return path;
  return /[\\/]$/.test(folder) ? folder + path : `${folder}/${path}`;
}

/** With its final slash; "" for a bare name. */
export function folderOf(path: string): string {
  return path.slice(0, Math.max(path.lastIndexOf("/"), path.lastIndexOf("\\")) + 1);
}

/** Without `.`, doubled slashes, a final slash, and any `..` that can be folded. */
export function normalize(path: string): string {
  const isRooted = path.startsWith("/");
  const names: string[] = [];
  for (const name of path.split(WINDOWS_ROOT.test(path) ? /[\\/]/ : "/")) {
    if (name === "" || name === ".") continue;
    if (name === ".." && (names.length > 0 ? names.at(-1) !== ".." : isRooted)) names.pop();
    else names.push(name);
  }
  return (isRooted ? "/" : "") + names.join("/");
}

/** Both must be normalized. */
export function isInside(path: string, folder: string): boolean {
  if (folder !== "" && !`${path}/`.startsWith(folder === "/" ? folder : `${folder}/`)) return false;
  const rest = path.slice(folder.length);
  return !`/${rest}/`.includes("/../") && (folder !== "" || !isAbsolute(path));
}
