// Reads headers from the disk. Only regular files: a device or a pipe could block, or never end.
import { isAscii } from "node:buffer";
import { closeSync, constants, fstatSync, openSync, readSync, realpathSync, type Stats, statSync } from "node:fs";
import { decodeSource } from "../../parser/decode.ts";
import { MAX_SOURCE_BYTES } from "../../wasm/tokens.ts";
import { message } from "../output/messages.ts";
import type { Reader } from "../setup/options.ts";

const NO_SUCH_FILE = ["ENOENT", "ENOTDIR", "ENAMETOOLONG", "ERR_INVALID_ARG_VALUE"];

/** A buffer for each file would cost page faults, and make V8 collect its whole heap again and again. */
let borrowed: Buffer | undefined;
const BORROWED_BYTES = 1024 * 1024;

export const diskReader: Reader = {
  read: (path) => readRegular(path, Buffer.allocUnsafe),
  realPath: (path) => ifPresent(() => realpathSync.native(path)),
};

export function readText(path: string, encoding?: string): string | undefined {
  const bytes = readRegular(path, borrow);
  return bytes && decodeQuickly(bytes, encoding);
}

function borrow(size: number): Buffer {
  borrowed ??= Buffer.allocUnsafeSlow(BORROWED_BYTES);
  return size <= BORROWED_BYTES ? borrowed : Buffer.allocUnsafe(size);
}

function readRegular(path: string, allocate: (size: number) => Buffer): Uint8Array | undefined {
  // Asked before opening, since opening a device can itself do something.
  const stats = ifPresent(() => statSync(path, { throwIfNoEntry: false }));
  if (stats === undefined || stats.isDirectory()) return undefined;
  checkRegular(stats);
  const descriptor = openSync(path, constants.O_RDONLY | (constants.O_NONBLOCK ?? 0));
  try {
    return readAll(descriptor, allocate);
  } finally {
    closeSync(descriptor);
  }
}

/** `decodeSource`, but large ASCII text stays off V8's heap, whose fresh pages are slow. UTF-16 without a mark starts with a zero. */
export function decodeQuickly(source: string | Uint8Array, encoding?: string): string {
  const isPlain = source instanceof Uint8Array && !encoding && source[0] !== 0 && source[1] !== 0 && isAscii(source);
  if (!isPlain) return decodeSource(source, encoding);
  return Buffer.from(source.buffer, source.byteOffset, source.length).toString("latin1");
}

function ifPresent<Result>(ask: () => Result): Result | undefined {
  try {
    return ask();
  } catch (error) {
    if (NO_SUCH_FILE.includes((error as NodeJS.ErrnoException).code ?? "")) return undefined;
    throw error;
  }
}

function checkRegular(stats: Stats): void {
  if (!stats.isFile()) throw new Error("it is a device, a pipe or a socket");
  if (stats.size > MAX_SOURCE_BYTES) throw new Error(message("source-too-large", []));
}

/** Reads no more than the file's size, which is 0 for the endless files of /proc. */
function readAll(descriptor: number, allocate: (size: number) => Buffer): Uint8Array {
  const stats = fstatSync(descriptor);
  checkRegular(stats);
  const bytes = allocate(stats.size);
  let length = 0;
  while (length < stats.size) {
    const count = readSync(descriptor, bytes, length, stats.size - length, null);
    if (count === 0) break;
    length += count;
  }
  return bytes.subarray(0, length);
}
