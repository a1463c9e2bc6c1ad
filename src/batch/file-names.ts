// Names of files that are not UTF-8. Each byte that is no part of a character is held as a lone surrogate from U+DC80
// up, as Python does, and given back as that byte wherever the system is asked.

import { isUtf8 } from "node:buffer";
import type { Dirent } from "node:fs";
import { readdirSync, realpathSync } from "node:fs";

const ESCAPED_BYTE = /([\udc80-\udcff])/u;

export function nameFromBytes(bytes: Buffer): string {
  if (isUtf8(bytes)) return bytes.toString();
  let name = "";
  for (let at = 0; at < bytes.length; ) {
    const length = [1, 2, 3, 4].find((count) => isUtf8(bytes.subarray(at, at + count)));
    name += length ? bytes.toString("utf8", at, at + length) : String.fromCharCode(0xdc00 + bytes[at]);
    at += length ?? 1;
  }
  return name;
}

/** A path as `node:fs` must get it. */
export function systemPath(path: string): string | Buffer {
  if (!ESCAPED_BYTE.test(path)) return path;
  const parts = path.split(ESCAPED_BYTE);
  return Buffer.concat(
    parts.map((part, index) => (index % 2 ? Buffer.of(part.charCodeAt(0) - 0xdc00) : Buffer.from(part))),
  );
}

export function realPathOf(path: string): string {
  return nameFromBytes(realpathSync.native(systemPath(path), "buffer"));
}

export type FolderEntry = Pick<Dirent, "name" | "isFile" | "isDirectory" | "isSymbolicLink">;

export function readFolder(path: string): FolderEntry[] {
  const entries = readdirSync(systemPath(path), { withFileTypes: true });
  if (!entries.some(({ name }) => name.includes("\ufffd"))) return entries;
  return readdirSync(systemPath(path), { withFileTypes: true, encoding: "buffer" }).map((entry) =>
    Object.assign(entry, { name: nameFromBytes(entry.name) }),
  );
}
