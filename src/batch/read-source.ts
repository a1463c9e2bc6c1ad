import { closeSync, fstatSync, openSync, readSync, type Stats, statSync } from "node:fs";
import { systemPath } from "./file-names.ts";

/** The parser's limit of 128 Mi characters, as UTF-16. Without a limit, a device could fill the memory. */
const MAX_BYTES = 256 * 1024 * 1024;
const MIN_BUFFER = 256 * 1024;
const MAX_KEPT_BUFFER = 32 * 1024 * 1024;

/** A new buffer for each file would cost a page fault for each 4 KiB of it. */
let kept: Uint8Array = new Uint8Array(0);

/** Reads a file or a pipe to its end. The bytes last until the next call. */
export function readBorrowed(file: string): Uint8Array {
  const descriptor = openSync(systemPath(file), "r");
  try {
    let bytes = kept;
    for (let length = 0; ; ) {
      if (length === bytes.length) {
        // One byte more than a regular file has, so that its end shows without growing the buffer again.
        const needed = Math.max(length, fstatSync(descriptor).size) + 1;
        checkSize(needed - 1);
        const larger = Buffer.allocUnsafeSlow(Math.min(Math.max(needed, 2 * length, MIN_BUFFER), MAX_BYTES + 1));
        larger.set(bytes);
        bytes = larger;
        if (bytes.length <= MAX_KEPT_BUFFER) kept = bytes;
      }
      const count = readSync(descriptor, bytes, length, bytes.length - length, null);
      if (count === 0) return bytes.subarray(0, length);
      length += count;
    }
  } finally {
    closeSync(descriptor);
  }
}

export function readSource(file: string): Buffer {
  return Buffer.from(readBorrowed(file));
}

/** Reads a stream to its end. Standard input may be non-blocking, which `readSource` could not wait for. */
export async function readStream(stream: AsyncIterable<Uint8Array>): Promise<Uint8Array> {
  const chunks: Uint8Array[] = [];
  let length = 0;
  for await (const chunk of stream) {
    length += chunk.length;
    checkSize(length);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

function checkSize(size: number): void {
  if (size > MAX_BYTES) throw new Error(`it is larger than ${MAX_BYTES / 1024 / 1024} MiB`);
}

/** "no such file or directory", out of Node's "ENOENT: no such file or directory, open 'a.c'". */
export function describeSystemError(error: unknown): string {
  const { message } = error as Error;
  return /^E[A-Z]+: (.+?), \w+( '|$)/.exec(message)?.[1] ?? message;
}

/** Undefined for whatever cannot be reached. Reading it will tell why. */
export function tryStat(path: string): Stats | undefined {
  try {
    return statSync(systemPath(path));
  } catch {
    return undefined;
  }
}
