// A pattern's tries on one tree, and what they make of a question that the file does not answer.
import type { Tree } from "./tree.ts";
import { type Answer, Types } from "./types.ts";

export class Trial {
  readonly tree: Tree;
  /** Whether an open question is answered in favour of the match, to learn whether the answer matters. */
  isLenient = false;
  /** Why the last try may have failed wrongly. */
  doubt: string | null = null;
  private isRough = false;
  private hasPutOff = false;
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

  /** A try in which costly questions are first answered in favour of the match, and asked only if that matters. */
  roughlyFirst<Result>(attempt: () => Result | null, again: () => void): Result | null {
    this.doubt = null;
    this.isRough = true;
    this.hasPutOff = false;
    const rough = attempt();
    this.isRough = false;
    if (!this.hasPutOff || (rough === null && this.doubt === null)) return rough;
    this.doubt = null;
    again();
    return attempt();
  }

  /** For a question about types that comes before the rest of the pattern has matched. */
  costly(question: () => boolean): boolean {
    this.hasPutOff ||= this.isRough;
    return this.isRough ? !this.isLenient : question();
  }

  /** For what must not hold, where an open question favours the match by failing. */
  fails(holds: () => boolean): boolean {
    this.isLenient = !this.isLenient;
    const answer = holds();
    this.isLenient = !this.isLenient;
    return !answer;
  }
}
