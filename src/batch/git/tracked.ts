// The paths that git tracks, from its index (gitformat-index(5)). `git ls-files` would cost every run a process, and
// it answers nothing where git is missing or another user owns the folder, as in many containers.
import { existsSync, readFileSync } from "node:fs";
import { join, relative, sep } from "node:path";
import { countWhile } from "../../ast/lines.ts";
import { systemPath } from "../file-names.ts";
import { type Repository, readText } from "./repository.ts";

export class TrackedPaths {
  private readonly repository: Repository;
  private readonly onUnreadable: (index: string) => void;
  /** Sorted, with a character for each byte. Read on first need: most runs ignore nothing that they would take. */
  private paths: string[] | undefined;

  constructor(repository: Repository, onUnreadable: (index: string) => void) {
    this.repository = repository;
    this.onUnreadable = onUnreadable;
  }

  /** Whether the file at this real path is tracked, or anything in the folder. */
  has(realPath: string): boolean {
    this.paths ??= this.read();
    const { paths } = this;
    const firstFrom = (text: string) => paths[countWhile(paths.length, (index) => paths[index] < text)] ?? "";
    const inRepository = relative(this.repository.root, realPath).replaceAll(sep, "/");
    const path = Buffer.from(systemPath(inRepository)).toString("latin1");
    return firstFrom(path) === path || firstFrom(`${path}/`).startsWith(`${path}/`);
  }

  private read(): string[] {
    const { own, common } = this.repository;
    const index = join(own, "index");
    if (!existsSync(systemPath(index))) return [];
    const hashSize = /objectformat\s*=\s*sha256/i.test(readText(join(common, "config"))) ? 32 : 20;
    try {
      return readIndex(own, "index", hashSize);
    } catch {
      this.onUnreadable(index);
      return [];
    }
  }
}

const HEADER_SIZE = 12;
const STAT_SIZE = 40;
const HAS_MORE_FLAGS = 0x4000;

function readIndex(folder: string, name: string, hashSize: number): string[] {
  const bytes = readFileSync(systemPath(join(folder, name)));
  const { paths, end } = readEntries(bytes, hashSize);
  // A split index holds only the changes to a shared one. Its first extension says so.
  if (bytes.toString("latin1", end, end + 4) !== "link") return paths;
  const link = bytes.subarray(end + 8, end + 8 + bytes.readUInt32BE(end + 4));
  const hash = link.toString("hex", 0, hashSize);
  if (/^0+$/.test(hash)) return paths;
  const deleted = setBits(link.subarray(hashSize));
  const shared = readIndex(folder, `sharedindex.${hash}`, hashSize).filter((_, index) => !deleted.has(index));
  return [...shared, ...paths].sort();
}

function readEntries(bytes: Buffer, hashSize: number): { paths: string[]; end: number } {
  const text = bytes.toString("latin1");
  const version = bytes.readUInt32BE(4);
  if (!text.startsWith("DIRC") || version < 2 || version > 4) throw new Error("unknown format");
  const paths: string[] = [];
  let start = HEADER_SIZE;
  for (let left = bytes.readUInt32BE(8); left > 0; left--) {
    let at = start + STAT_SIZE + hashSize;
    at += bytes.readUInt16BE(at) & HAS_MORE_FLAGS ? 4 : 2;
    let kept = "";
    if (version === 4) {
      // How much of the path before it to drop, seven bits to a byte.
      let dropped = bytes[at] & 0x7f;
      while (bytes[at++] & 0x80) dropped = ((dropped + 1) << 7) | (bytes[at] & 0x7f);
      const previous = paths.at(-1) ?? "";
      kept = previous.slice(0, previous.length - dropped);
    }
    const end = text.indexOf("\0", at);
    if (end < 0) throw new Error("cut short");
    paths.push(kept + text.slice(at, end));
    start = version === 4 ? end + 1 : start + ((end - start + 8) & ~7);
  }
  return { paths, end: start };
}

/** An EWAH bitmap: each marker word gives a run of words that are all 0 or all 1, and a count of plain words after it. */
function setBits(bitmap: Buffer): Set<number> {
  const bits = new Set<number>();
  let position = 0;
  const add = (word: bigint) => {
    for (let bit = 0; bit < 64; bit++) if ((word >> BigInt(bit)) & 1n) bits.add(position + bit);
    position += 64;
  };
  const end = bitmap.length > 0 ? 8 + 8 * bitmap.readUInt32BE(4) : 0;
  const size = end > 0 ? bitmap.readUInt32BE(0) : 0;
  for (let at = 8; at < end; at += 8) {
    const marker = bitmap.readBigUInt64BE(at);
    for (let run = Number((marker >> 1n) & 0xffffffffn); run > 0 && position < size; run--) add(-(marker & 1n));
    for (let plain = Number(marker >> 33n); plain > 0; plain--) {
      at += 8;
      add(bitmap.readBigUInt64BE(at));
    }
  }
  return bits;
}
