// A pattern's tries on one tree, and what they make of a question that the file does not answer.
import type { Tree } from "./tree.ts";
import { type Answer, Types } from "./types.ts";

export class Trial {
  readonly tree: Tree;
  /** Whether an open question is answered in favour of the match, to learn whether the answer matters. */
  isLenient = false;
  /** Why the last try may have failed wrongly. */
  doubt: string | null = null;
  private readonly target: string | undefined;

  constructor(tree: Tree, target: string | undefined) {
    this.tree = tree;
    this.target = target;
  }

  get types(): Types {
    return this.tree.once(Types, () => new Types(this.tree, this.target));
  }

  assume(answer: Answer, subject: string): boolean {
    if (answer === null) this.doubt ??= `the type of ${subject} is not known`;
    return answer ?? this.isLenient;
  }

  /** For what must not hold, where an open question favours the match by failing. */
  fails(holds: () => boolean): boolean {
    this.isLenient = !this.isLenient;
    const answer = holds();
    this.isLenient = !this.isLenient;
    return !answer;
  }
}
