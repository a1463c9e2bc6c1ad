/** A line and a column, both from 1. Columns count UTF-16 code units. */
export interface Position {
  line: number;
  column: number;
}

/** Turns offsets into lines and columns. LF, CRLF and a lone CR each end a line. It reads only as far as it is asked. */
export class LineIndex {
  private readonly source: string;
  private readonly starts: number[] = [0];
  /** Null for a text without a CR, where `indexOf` is twice as fast. */
  private readonly lineEnd: RegExp | null;
  private isRead = false;

  constructor(source: string) {
    this.source = source;
    this.lineEnd = source.includes("\r") ? /\r\n?|\n/g : null;
  }

  /** Until it has so many lines, and one that starts after the offset. */
  private read(lines: number, offset: number): void {
    const { source, starts, lineEnd } = this;
    for (let start = starts[starts.length - 1]; !this.isRead && (start <= offset || starts.length < lines); ) {
      if (lineEnd === null) start = source.indexOf("\n", start) + 1;
      else start = lineEnd.test(source) ? lineEnd.lastIndex : 0;
      if (start === 0) this.isRead = true;
      else starts.push(start);
    }
  }

  position(offset: number): Position {
    const { starts } = this;
    this.read(0, offset);
    const line = countWhile(starts.length, (index) => starts[index] <= offset);
    return { line, column: offset - starts[line - 1] + 1 };
  }

  /** The offset at which a line starts; undefined past the last line. */
  start(line: number): number | undefined {
    this.read(line, -1);
    return this.starts[line - 1];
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
