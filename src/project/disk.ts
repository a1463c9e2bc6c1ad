// The Disk of Node.
import { readdirSync, statSync } from "node:fs";
import { resolve } from "node:path";
import { decodeQuickly, diskReader } from "../preprocess/input/disk.ts";
import { join, normalize } from "../preprocess/input/paths.ts";
import type { Disk } from "./files/store.ts";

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
  return {
    root,
    realPath,
    list: () => list(root),
    readText(path, encoding) {
      const content = diskReader.read(path);
      return content === undefined ? undefined : decodeQuickly(content, encoding);
    },
  };
}

/** What git ignores is listed too, as a build's `config.h` is a header like any other. */
function list(root: string): ReturnType<Disk["list"]> {
  const files: string[] = [];
  const links: string[] = [];
  const folders = [""];
  for (const folder of folders) {
    for (const entry of entriesOf(join(root, folder))) {
      if (entry.name[0] === "." || entry.name === "node_modules") continue;
      const path = folder + entry.name;
      if (entry.isFile()) files.push(path);
      else if (entry.isDirectory()) folders.push(`${path}/`);
      else if (entry.isSymbolicLink()) links.push(path);
    }
  }
  return { files, links };
}

function entriesOf(folder: string): import("node:fs").Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch {
    return [];
  }
}
