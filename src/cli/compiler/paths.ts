// Paths as the system reads them, which `node:path` alone cannot tell.

import { resolve } from "node:path";
import { realPathOf } from "../../batch/file-names.ts";
import { tryStat } from "../../batch/read-source.ts";

/** As the system reads it: `..` from a folder that is a link leads to the parent of the link's target. */
export function physicalPath(directory: string, path: string): string {
  return resolve(path.startsWith("..") ? realPath(resolve(directory)) : directory, path);
}

export function realPath(path: string): string {
  return tryStat(path) ? realPathOf(path) : path;
}
