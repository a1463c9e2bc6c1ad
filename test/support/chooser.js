/** The base of a generator that draws its choices from a list of numbers. A subclass sets `maxDepth`. */
export class Chooser {
  depth = 0;

  constructor(choices) {
    this.choices = choices.values();
  }

  pick(list) {
    return list[(this.choices.next().value ?? 0) % list.length];
  }

  /** Runs one of the productions; deep down, the first. */
  oneOf(...productions) {
    const text = (++this.depth > this.maxDepth ? productions[0] : this.pick(productions))();
    this.depth--;
    return text;
  }
}
