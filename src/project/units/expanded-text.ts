// A file's text with its macros expanded in every branch, and where each of its words was written.
import { countWhile } from "../../ast/lines.ts";
import type { MacroChoice, Point, Reached } from "./visits.ts";

export const enum Made {
  /** It stands in the file as it is. */
  Plainly,
  ByCall,
  /** In a macro's body or a dropped argument, which is read on its own. */
  Apart,
}

/** Positions are those of the Library. */
export interface WordAt {
  readonly name: string;
  /** In the expanded text. */
  readonly offset: number;
  /** The position of its own text, or PASTED. */
  readonly spelled: number;
  /** That of the outermost call that made it, or else its own. */
  readonly site: number;
  readonly point: Point;
  readonly made: Made;
}

/** A name that was replaced. */
export interface Replaced extends WordAt {
  readonly choice: MacroChoice;
  readonly by: Reached;
}

export class ExpandedText {
  text = "";
  readonly words: WordAt[] = [];
  readonly replaced: Replaced[] = [];
  /** The positions of the arguments that `##` has joined to something. */
  readonly pieces = new Set<number>();
  /** Those of the words that `#` has made a string of. For one that is a whole argument, the call's outermost macro. */
  readonly quoted = new Map<number, string | null>();
  /** The directives that were passed. */
  readonly directives: Reached[] = [];
  /** The offsets of the lines that start or end a branch. */
  readonly branchLines: number[] = [];

  /** The index of the last word that starts at or before an offset, or -1. */
  indexAt(offset: number): number {
    const { words } = this;
    return countWhile(words.length, (index) => words[index].offset <= offset) - 1;
  }

  wordAt(offset: number): WordAt | undefined {
    return this.words[Math.max(0, this.indexAt(offset))];
  }
}
