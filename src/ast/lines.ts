/** A line and a column, both from 1. Columns count UTF-16 code units. */
export interface Position {
  line: number;
  column: number;
}

/** Turns offsets into lines and columns. LF, CRLF and a lone CR each end a line. */
export class LineIndex {
  private starts = new Int32Array(16);
  private count = 1;

  constructor(source: string) {
    if (source.includes("\r")) {
      const lineEnd = /\r\n?|\n/g;
      while (lineEnd.test(source)) this.add(lineEnd.lastIndex);
    } else {
      // Twice as fast as the pattern.
      for (let at = source.indexOf("\n"); at >= 0; at = source.indexOf("\n", at + 1)) this.add(at + 1);
    }
  }

  private add(start: number): void {
    if (this.count === this.starts.length) {
      const larger = new Int32Array(4 * this.count);
      larger.set(this.starts);
      this.starts = larger;
    }
    this.starts[this.count++] = start;
  }

  position(offset: number): Position {
    const line = countWhile(this.count, (index) => this.starts[index] <= offset);
    return { line, column: offset - this.starts[line - 1] + 1 };
  }

  /** The offset at which a line starts; undefined past the last line. */
  start(line: number): number | undefined {
    return line <= this.count ? this.starts[line - 1] : undefined;
  }
}

/** Binary search: how many indices below `length` pass a test that holds for a prefix of them. */
export function countWhile(length: number, test: (index: number) => boolean): number {
  let low = 0;
  let high = length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (test(middle)) low = middle + 1;
    else high = middle;
  }
  return low;
}
