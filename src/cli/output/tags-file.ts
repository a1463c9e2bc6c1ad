// A tags file as vim and readtags take it: the lines of all files, sorted by their bytes.

import { endianness } from "node:os";

const HEAD = [
  '!_TAG_FILE_FORMAT\t2\t/extended format; --format=1 will not append ;" to lines/\n',
  "!_TAG_FILE_SORTED\t1\t/0=unsorted, 1=sorted, 2=foldcase/\n",
  "!_TAG_PROGRAM_NAME\tAmbic\t//\n",
].join("");

const NEWLINE = 10;
const PIECE_BYTES = 120 * 1024;
const KEY_BYTES = 4;

/** The lines are kept as bytes: strings would take several times the memory, and sort five times as slowly. */
export class TagsFile {
  private bytes = Buffer.allocUnsafeSlow(32 * 1024 * 1024);
  private length = 0;

  /** Each piece is whole lines. */
  add(pieces: Iterable<string>): void {
    for (const piece of pieces) {
      const needed = this.length + 3 * piece.length + PIECE_BYTES;
      if (needed > this.bytes.length) {
        const larger = Buffer.allocUnsafeSlow(Math.max(needed, 2 * this.bytes.length));
        this.bytes.copy(larger, 0, 0, this.length);
        this.bytes = larger;
      }
      this.length += this.bytes.write(piece, this.length);
    }
  }

  *lines(): Generator<string> {
    const { bytes, length } = this;
    const starts = [0];
    for (let at = 0; at < length; starts.push(at)) at = bytes.indexOf(NEWLINE, at) + 1;
    yield HEAD;
    // Each piece is put together in the room after the last line.
    let end = length;
    for (const line of sortedLines(new DataView(bytes.buffer), starts)) {
      const size = starts[line + 1] - starts[line];
      if (end + size > length + PIECE_BYTES) {
        yield bytes.toString("utf8", length, end);
        end = length;
      }
      if (size > PIECE_BYTES) yield bytes.toString("utf8", starts[line], starts[line + 1]);
      else {
        bytes.copyWithin(end, starts[line], starts[line + 1]);
        end += size;
      }
    }
    yield bytes.toString("utf8", length, end);
  }
}

/** The numbers of the lines, in order. Each round sorts a run of lines that agree so far by their next four bytes. */
function sortedLines(bytes: DataView, starts: readonly number[]): Uint32Array {
  const count = starts.length - 1;
  // Each entry has a key above a line's number, so that the engine's own sort of numbers does the work.
  const entries = new BigUint64Array(count);
  const halves = new Uint32Array(entries.buffer);
  const [LINE, KEY] = endianness() === "LE" ? [0, 1] : [1, 0];
  for (let line = 0; line < count; line++) halves[2 * line + LINE] = line;
  const runs = [0, count, 0];
  while (runs.length > 0) {
    const depth = runs.pop() as number;
    const end = runs.pop() as number;
    const start = runs.pop() as number;
    let isSorted = true;
    for (let at = start; at < end; at++) {
      const line = halves[2 * at + LINE];
      halves[2 * at + KEY] = starts[line] + depth < starts[line + 1] ? bytes.getUint32(starts[line] + depth) : 0;
      isSorted &&= at === start || halves[2 * at + KEY] >= halves[2 * at - 2 + KEY];
    }
    if (!isSorted) entries.subarray(start, end).sort();
    for (let first = start, at = start + 1; at <= end; at++) {
      if (at < end && halves[2 * at + KEY] === halves[2 * first + KEY]) continue;
      if (at > first + 1 && halves[2 * first + KEY] !== 0) runs.push(first, at, depth + KEY_BYTES);
      first = at;
    }
  }
  return Uint32Array.from({ length: count }, (_, at) => halves[2 * at + LINE]);
}
