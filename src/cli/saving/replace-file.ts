// Gives a file new content, or leaves it as it was. All of it is synchronous, so that a signal's handler comes after.
import { randomBytes } from "node:crypto";
import * as fs from "node:fs";
import { dirname, join } from "node:path";
import { realPathOf, systemPath } from "../../batch/file-names.ts";

function writeAt(descriptor: number, bytes: Uint8Array, from: number): void {
  for (let at = from; at < bytes.length; ) at += fs.writeSync(descriptor, bytes, at, bytes.length - at, at);
}

function checkUnchanged(path: string, before: Uint8Array): void {
  if (!fs.readFileSync(systemPath(path)).equals(before)) throw new Error("it has changed since it was read");
}

/** A new file takes the old one's name. False where the folder or the owner does not allow one. */
function replaceWhole(path: string, { mode, uid, gid }: fs.Stats, before: Uint8Array, after: Uint8Array): boolean {
  const temporary = systemPath(join(dirname(path), `.ambic-${randomBytes(6).toString("hex")}`));
  try {
    const descriptor = fs.openSync(temporary, "wx", 0o600);
    try {
      writeAt(descriptor, after, 0);
      // The owner first: changing it clears the set-ID bits.
      fs.fchownSync(descriptor, uid, gid);
      fs.fchmodSync(descriptor, mode);
      fs.fsyncSync(descriptor);
    } finally {
      fs.closeSync(descriptor);
    }
    checkUnchanged(path, before);
    fs.renameSync(temporary, systemPath(path));
    return true;
  } catch (error) {
    fs.rmSync(temporary, { force: true });
    if (/^(?:EACCES|EPERM|EBUSY)$/.test((error as NodeJS.ErrnoException).code ?? "")) return false;
    throw error;
  }
}

/** The file grows first, so that a full disk shows before any old byte is gone. */
function overwrite(path: string, before: Uint8Array, after: Uint8Array): void {
  checkUnchanged(path, before);
  const descriptor = fs.openSync(systemPath(path), "r+");
  let isTouched = false;
  try {
    writeAt(descriptor, after, before.length);
    isTouched = true;
    writeAt(descriptor, after, 0);
    fs.fsyncSync(descriptor);
    fs.ftruncateSync(descriptor, after.length);
  } catch (error) {
    fs.ftruncateSync(descriptor, before.length);
    if (isTouched) writeAt(descriptor, before, 0);
    throw error;
  } finally {
    fs.closeSync(descriptor);
  }
}

/** Throws where the file is not replaced. A symbolic link is followed, and all hard links get the new content. */
export function replaceFile(file: string, before: Uint8Array, after: Uint8Array): void {
  const path = realPathOf(file);
  const stats = fs.statSync(systemPath(path));
  if (!stats.isFile()) throw new Error("it is no regular file");
  if ((stats.mode & 0o222) === 0) throw new Error("it is read-only");
  fs.accessSync(systemPath(path), fs.constants.W_OK);
  if (stats.nlink > 1 || !replaceWhole(path, stats, before, after)) overwrite(path, before, after);
}
