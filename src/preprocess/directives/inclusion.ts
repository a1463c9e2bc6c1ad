// One reading of a file, and the way from a position back to a file, a line and a column.
import { countWhile } from "../../ast/lines.ts";
import type { Origin } from "../../ast/results.ts";
import type { SourceFile } from "../input/source-file.ts";
import type { Word } from "../input/token.ts";

/** An open `#if` group. */
export interface Group {
  /** The index of the `#` that opened it. */
  opener: number;
  taken: boolean;
  hasElse: boolean;
}

/** From `offset` on, `#line` has given the file this name and moved its line numbers by `shift`. */
interface Renumbering {
  offset: number;
  shift: number;
  name: string;
}

export class Inclusion {
  readonly file: SourceFile;
  readonly path: string;
  /** The position of its first character. Each inclusion has a range of its own, so a number says where a token is. */
  readonly base: number;
  /** By symbol, filled as they are met. */
  readonly words: (Word | undefined)[];
  readonly parent: Inclusion | null;
  readonly depth: number;
  readonly groups: Group[] = [];
  /** The next token to read. */
  index = 0;
  /** Where in the search path `#include_next` starts, or -1 to search as `#include` does. */
  nextFolder = -1;
  system = false;
  private readonly renumberings: Renumbering[] = [];

  constructor(file: SourceFile, path: string, base: number, words: (Word | undefined)[], parent: Inclusion | null) {
    this.file = file;
    this.path = path;
    this.base = base;
    this.words = words;
    this.parent = parent;
    this.depth = parent ? parent.depth + 1 : 0;
  }

  /** What `#line` has last called it. */
  get name(): string {
    return this.renumberings.at(-1)?.name ?? this.path;
  }

  position(index: number): number {
    return this.base + this.file.starts[index];
  }

  /** Numbers the line after the directive that ends at `offset`. */
  renumber(offset: number, line: number, name = this.name): void {
    this.renumberings.push({ offset, shift: line - this.file.lines.position(offset).line - 1, name });
  }

  origin(offset: number): Origin {
    const { renumberings } = this;
    const { line, column } = this.file.lines.position(offset);
    const count = countWhile(renumberings.length, (index) => renumberings[index].offset < offset);
    if (count === 0) return { file: this.path, line, column };
    const { name, shift } = renumberings[count - 1];
    return { file: name, line: line + shift, column };
  }
}

export function inclusionAt(inclusions: readonly Inclusion[], position: number): Inclusion {
  return inclusions[countWhile(inclusions.length, (index) => inclusions[index].base <= position) - 1];
}
