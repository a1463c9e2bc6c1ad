// Joins pieces of C, with the blanks, line ends and indentation that their place needs.
import { wouldFuse } from "../../print/writer.ts";
import { blanksBefore, indentationAt, isLineEnd } from "../text.ts";

/** How new lines look at one place of a file. */
export interface Layout {
  /** In a macro's body, with the backslash before it. */
  lineEnd: string;
  indentation: string;
  inMacro: boolean;
}

const LONGEST_WORD = 64;

/** Whether the two texts would make one token where they meet. */
export function needsBlank(left: string, right: string): boolean {
  if (left === "" || right === "") return false;
  const tail = left.slice(-LONGEST_WORD);
  return wouldFuse(/(?:\.?\d[\w.]*|[\w$]+)$/.exec(tail)?.[0] ?? tail.slice(-1), right);
}

/** Moves the lines after the first from one indentation to another. A spliced line may be inside a string. */
export function reindented(text: string, from: string, to: string): string {
  if (from === to) return text;
  return text.replace(/(?<=(?<!\\)\r?\n)(?<!\\\r\n)[ \t]*(?=[^\s#])/g, (blanks) =>
    blanks.startsWith(from) ? to + blanks.slice(from.length) : blanks,
  );
}

export class Writer {
  text = "";
  private readonly layout: Layout;

  constructor(layout: Layout) {
    this.layout = layout;
  }

  add(piece: string): void {
    this.text += needsBlank(this.text, piece) ? ` ${piece}` : piece;
  }

  /** Text of a template, whose lines go where the match's first line is. */
  addTemplate(piece: string): void {
    const { lineEnd, indentation } = this.layout;
    const lines = (this.isAtLineStart() ? piece.replace(/^[ \t]+/, "") : piece).split(/(?:[ \t]*\\)?(?:\r\n?|\n)/);
    this.add(lines[0]);
    for (const [index, line] of lines.entries()) {
      const isBare = line.startsWith("#") || (line === "" && index < lines.length - 1);
      if (index > 0) this.text += lineEnd + (isBare ? "" : indentation) + line;
    }
  }

  /** Goes on at the start of a line, unless it is at one. */
  startLine(indentation: string): void {
    const isFresh = this.isAtLineStart();
    this.trimEnd();
    this.text += (isFresh ? "" : this.layout.lineEnd) + indentation;
  }

  trimEnd(): void {
    this.text = this.text.slice(0, blanksBefore(this.text, this.text.length));
  }

  isAtLineStart(): boolean {
    return isLineEnd(this.text[blanksBefore(this.text, this.text.length) - 1]);
  }

  indentation(): string {
    return /[\r\n]/.test(this.text) ? indentationAt(this.text, this.text.length) : this.layout.indentation;
  }
}
