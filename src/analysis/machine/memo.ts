// Types, sizes and values are defined by each other, to any depth: a struct holds an array whose length is the size of
// a struct. They are written as plain recursion through memos, which keep it linear, off the stack, and out of cycles.

const MAX_DEPTH = 100;

type Question = [memo: Memo<unknown, unknown>, key: unknown];

/** Unwinds the stack, so that a question that lies too deep can be answered first. It is no Error, which costs a trace. */
class TooDeep {
  readonly question: Question;

  constructor(question: Question) {
    this.question = question;
  }
}

/** The questions that are being answered, outermost first. The memos that ask each other share one. */
export type OpenQuestions = Question[];

export class Memo<Key, Answer> {
  readonly #answers = new Map<Key, Answer>();
  readonly #open: OpenQuestions;
  readonly #circular: Answer;
  readonly #work: (key: Key) => Answer;

  /** `circular` is what a question gets that depends on itself. No answer may be undefined. */
  constructor(open: OpenQuestions, circular: Answer, work: (key: Key) => Answer) {
    this.#open = open;
    this.#circular = circular;
    this.#work = work;
  }

  get(key: Key): Answer {
    const known = this.#answers.get(key);
    if (known !== undefined) return known;
    if (this.#open.length === 0) return this.#outermost(key);
    if (this.#open.length >= MAX_DEPTH) throw new TooDeep([this as Memo<unknown, unknown>, key]);
    return this.#answer(key);
  }

  #answer(key: Key): Answer {
    this.#answers.set(key, this.#circular);
    this.#open.push([this as Memo<unknown, unknown>, key]);
    const answer = this.#work(key);
    this.#open.pop();
    this.#answers.set(key, answer);
    return answer;
  }

  #outermost(key: Key): Answer {
    const waiting: Question[] = [[this as Memo<unknown, unknown>, key]];
    for (;;) {
      const [memo, next] = waiting[waiting.length - 1];
      try {
        const answer = memo.#answer(next);
        if (waiting.length === 1) return answer as Answer;
        waiting.pop();
      } catch (thrown) {
        const interrupted = this.#open.splice(0);
        if (!(thrown instanceof TooDeep)) {
          for (const [other, its] of [...waiting, ...interrupted]) other.#answers.delete(its);
          throw thrown;
        }
        // They stay marked as open, and are taken up again from the innermost out.
        waiting.push(...interrupted.slice(1), thrown.question);
      }
    }
  }
}
