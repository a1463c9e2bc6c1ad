import { closeSync, fstatSync, openSync, readSync, type Stats, statSync } from "node:fs";

/** The parser's limit of 128 Mi characters, as UTF-16. Without a limit, a device could fill the memory. */
const MAX_BYTES = 256 * 1024 * 1024;
const MIN_BUFFER = 4096;

/** Reads a file or a pipe to its end. */
export function readSource(file: string): Uint8Array {
  const descriptor = openSync(file, "r");
  try {
    let bytes = new Uint8Array(0);
    let length = 0;
    // One byte more than a regular file has, so that its end shows without growing the buffer.
    for (let capacity = fstatSync(descriptor).size + 1; ; capacity = Math.min(2 * length, MAX_BYTES + 1)) {
      checkSize(Math.max(length, capacity - 1));
      const larger = Buffer.allocUnsafeSlow(Math.max(capacity, MIN_BUFFER));
      larger.set(bytes);
      bytes = larger;
      while (length < bytes.length) {
        const count = readSync(descriptor, bytes, length, bytes.length - length, null);
        if (count === 0) return bytes.subarray(0, length);
        length += count;
      }
    }
  } finally {
    closeSync(descriptor);
  }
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
    return statSync(path);
  } catch {
    return undefined;
  }
}
