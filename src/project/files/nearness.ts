// How near one file is to another, as a person who reads the tree would judge it.

export function baseName(path: string): string {
  return path.slice(path.lastIndexOf("/") + 1);
}

/** More than any path has folders. */
const LEVELS = 4096;

/** First by how far one must go up from `from`, and then by how far down. */
function distance(from: string, to: string): number {
  let shared = 0;
  for (let at = 0; at < from.length && from[at] === to[at]; at++) if (from[at] === "/") shared = at + 1;
  return slashesIn(from, shared) * LEVELS + slashesIn(to, shared);
}

function slashesIn(path: string, from: number): number {
  let count = 0;
  for (let at = path.indexOf("/", from); at >= 0; at = path.indexOf("/", at + 1)) count++;
  return count;
}

export function byNearness(from: string, paths: Iterable<string>): string[] {
  return Array.from(paths, (path) => ({ path, far: distance(from, path) }))
    .sort((a, b) => a.far - b.far || (a.path < b.path ? -1 : 1))
    .map(({ path }) => path);
}

/** Several where they are equally near. */
export function nearest(from: string, paths: readonly string[]): string[] {
  const distances = paths.map((path) => distance(from, path));
  const least = distances.reduce((a, b) => Math.min(a, b), Infinity);
  return paths.filter((_, index) => distances[index] === least).sort();
}
