// Gives files new content: all of them, or none. All of it is synchronous, so that a signal's handler comes after.
//
// A file is written in place. A new file under its name would lose its hard links, ACLs and extended attributes, and
// Node can neither read nor copy the last two. Until the file is whole again, a copy of the new text lies beside it.
import { randomBytes } from "node:crypto";
import * as fs from "node:fs";
import { dirname, join } from "node:path";
import { realPathOf, systemPath } from "../../batch/file-names.ts";
import { describeSystemError } from "../../batch/read-source.ts";

export interface Change {
  /** A symbolic link is followed. */
  file: string;
  before: Uint8Array;
  after: Uint8Array;
}

export interface PreparedChange extends Change {
  /** Null where the folder takes no new file. */
  copy: string | null;
}

/** The message says why `file` could not be saved, and names any file that is not left as it was. */
export class SaveError extends Error {
  readonly file: string;

  constructor(file: string, cause: unknown, damaged: readonly PreparedChange[] = []) {
    const notes = damaged.map(
      ({ file, copy }) => `${file} could not be put back${copy ? `, and its new text is in ${copy}` : ""}`,
    );
    super(`${notes.join("; ") || "the file is left as it was"}: ${describeSystemError(cause)}`, { cause });
    this.file = file;
  }
}

/**
 * Finds what would keep any file from being saved, and changes none. The result must go to `commitFiles`.
 * The files in `outside`, as `findFiles` lists them, are refused.
 */
export function prepareFiles(changes: readonly Change[], outside: ReadonlySet<string>): PreparedChange[] {
  const prepared: PreparedChange[] = [];
  for (const change of changes) {
    try {
      if (outside.has(change.file))
        throw new Error("a link leads out of the folders named; name the file to change it");
      checkWritable(change);
      prepared.push({ ...change, copy: copyBeside(realPathOf(change.file), change.after) });
    } catch (error) {
      prepared.forEach(removeCopy);
      throw new SaveError(change.file, error);
    }
  }
  return prepared;
}

/** Writes the files. Where one fails, those before it get their old bytes back. */
export function commitFiles(prepared: readonly PreparedChange[]): void {
  const touched: Touched[] = [];
  for (const change of prepared) {
    try {
      checkUnchanged(change);
      overwrite(change, touched);
    } catch (error) {
      const damaged = touched.filter((entry) => !putBack(entry)).map((entry) => entry.change);
      prepared.filter((other) => !damaged.includes(other)).forEach(removeCopy);
      throw new SaveError(change.file, error, damaged);
    }
  }
  prepared.forEach(removeCopy);
}

function checkWritable(change: Change): void {
  const stats = fs.statSync(systemPath(change.file));
  if (!stats.isFile()) throw new Error("it is no regular file");
  if ((stats.mode & 0o222) === 0) throw new Error("it is read-only");
  withFile(change.file, "r+", () => checkUnchanged(change));
}

function checkUnchanged({ file, before }: Change): void {
  if (!fs.readFileSync(systemPath(file)).equals(before)) throw new Error("it has changed since it was read");
}

function copyBeside(path: string, bytes: Uint8Array): string | null {
  const copy = join(dirname(path), `.ambic-${randomBytes(6).toString("hex")}`);
  try {
    withFile(copy, "wx", (descriptor) => {
      writeFrom(0, descriptor, bytes);
      fs.fsyncSync(descriptor);
    });
    return copy;
  } catch (error) {
    if (/^(?:EACCES|EPERM|EROFS)$/.test((error as NodeJS.ErrnoException).code ?? "")) return null;
    fs.rmSync(systemPath(copy), { force: true });
    throw error;
  }
}

function removeCopy({ copy }: PreparedChange): void {
  if (copy) fs.rmSync(systemPath(copy), { force: true });
}

interface Touched {
  change: PreparedChange;
  hasOldBytes: boolean;
}

/** The file grows first, so that a full disk shows before any old byte is gone. */
function overwrite(change: PreparedChange, touched: Touched[]): void {
  const { file, before, after } = change;
  withFile(file, "r+", (descriptor) => {
    const state = { change, hasOldBytes: true };
    touched.push(state);
    writeFrom(before.length, descriptor, after);
    state.hasOldBytes = false;
    writeFrom(0, descriptor, after);
    fs.ftruncateSync(descriptor, after.length);
    fs.fsyncSync(descriptor);
  });
}

function putBack({ change: { file, before }, hasOldBytes }: Touched): boolean {
  try {
    withFile(file, "r+", (descriptor) => {
      fs.ftruncateSync(descriptor, before.length);
      if (!hasOldBytes) writeFrom(0, descriptor, before);
      fs.fsyncSync(descriptor);
    });
    return true;
  } catch {
    return false;
  }
}

function withFile(path: string, flags: "r+" | "wx", use: (descriptor: number) => void): void {
  const descriptor = fs.openSync(systemPath(path), flags, 0o600);
  try {
    use(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
}

function writeFrom(start: number, descriptor: number, bytes: Uint8Array): void {
  for (let at = start; at < bytes.length; ) at += fs.writeSync(descriptor, bytes, at, bytes.length - at, at);
}
