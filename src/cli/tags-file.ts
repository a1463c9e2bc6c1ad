// A tags file as vim and readtags take it: the lines of all files, sorted by their bytes.

const HEAD = [
  '!_TAG_FILE_FORMAT\t2\t/extended format; --format=1 will not append ;" to lines/\n',
  "!_TAG_FILE_SORTED\t1\t/0=unsorted, 1=sorted, 2=foldcase/\n",
  "!_TAG_PROGRAM_NAME\tAmbic\t//\n",
].join("");

const LINES_PER_PIECE = 1024;

/** Strings compare by UTF-16 units, where the surrogates stand before these. In UTF-8 they stand after. */
const OUT_OF_ORDER = /[\ue000-\uffff]/;

export class TagsFile {
  private readonly tags: string[] = [];
  private needsByteOrder = false;

  /** Each piece is whole lines. */
  add(pieces: Iterable<string>): void {
    for (const piece of pieces) {
      this.needsByteOrder ||= OUT_OF_ORDER.test(piece);
      for (const line of piece.split("\n")) if (line) this.tags.push(line);
    }
  }

  *lines(): Generator<string> {
    const tags = this.tags.sort(this.needsByteOrder ? compareCodePoints : undefined);
    yield HEAD;
    for (let index = 0; index < tags.length; index += LINES_PER_PIECE) {
      yield `${tags.slice(index, index + LINES_PER_PIECE).join("\n")}\n`;
    }
  }
}

function compareCodePoints(a: string, b: string): number {
  let at = 0;
  while (at < a.length && a.charCodeAt(at) === b.charCodeAt(at)) at++;
  return (a.codePointAt(at) ?? -1) - (b.codePointAt(at) ?? -1);
}
