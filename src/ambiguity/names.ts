// What each name means at the place that `resolve` has reached.
import type { Span } from "../ast/nodes.ts";
import type { Guess, Role } from "../ast/results.ts";
import { type Evidence, INFERENCES } from "../parser/lenient/inference.ts";
import { hasTypeSpelling } from "../parser/lenient/spelling.ts";
import { isStandardType } from "../parser/standard-names.ts";

export type Name = Span & { name: string };

export type { Evidence };

/** Strongest first. */
const RANKED = /* @__PURE__ */ Object.keys(INFERENCES) as Evidence[];
const TYPE = /* @__PURE__ */ RANKED.indexOf("type");
const VALUE = /* @__PURE__ */ RANKED.indexOf("value");

/** All that is known of a name, so that a use needs one look-up. */
interface Entry {
  /** Whether the declaration in view, or else the caller, makes it a type. */
  isType: boolean | undefined;
  /** Of an undeclared name: the rank of its best evidence, and the use that gave it. */
  rank: number;
  use: Name | null;
  /** What it was taken for when it was first asked about. */
  answer: boolean | undefined;
  /** Whether it was left as a value where it was a lone argument. */
  isPassedOver: boolean;
  /** Whether its spelling alone is a sign of a type; undefined until that is asked. */
  isSpelledAsType: boolean | undefined;
}

export class Names {
  private readonly entries = new Map<string, Entry>();
  /** Each declaration in an open scope, and the meaning that it hid. */
  private readonly declared: Entry[] = [];
  private readonly hidden: (boolean | undefined)[] = [];
  /** Where each open scope starts among those. */
  private readonly scopes: number[] = [];
  /** The undeclared names that are used as types or that chose a reading. */
  private answered: Entry[] = [];
  /** In strict mode an undeclared name is no type. */
  private readonly strict: boolean;
  /** Where the name stands that chose the current reading: that use is no evidence for itself. */
  private deciding = -1;

  constructor(given: Iterable<readonly [string, Role]>, strict: boolean) {
    this.strict = strict;
    for (const [name, role] of given) this.entryOf(name).isType = role === "type";
  }

  private entryOf(name: string): Entry {
    let entry = this.entries.get(name);
    if (entry === undefined) {
      const isType = this.strict ? false : undefined;
      entry = {
        isType,
        rank: RANKED.length,
        use: null,
        answer: undefined,
        isPassedOver: false,
        isSpelledAsType: undefined,
      };
      this.entries.set(name, entry);
    }
    return entry;
  }

  declare(name: string, isType: boolean): void {
    this.bringIntoView(this.entryOf(name), isType);
  }

  private bringIntoView(entry: Entry, isType: boolean | undefined): void {
    this.declared.push(entry);
    this.hidden.push(entry.isType);
    entry.isType = isType;
  }

  /** Declares a function in the scope around that of its parameters. */
  declareOutside(name: string): void {
    const parameters = this.declared.slice(this.scopes.at(-1)).map((entry) => [entry, entry.isType] as const);
    this.closeScope();
    this.declare(name, false);
    this.openScope();
    for (const [entry, isType] of parameters) this.bringIntoView(entry, isType);
  }

  openScope(): void {
    this.scopes.push(this.declared.length);
  }

  /** With none open, forgets the file's own declarations. */
  closeScope(): void {
    const { declared, hidden } = this;
    const start = this.scopes.pop() ?? 0;
    while (declared.length > start) (declared.pop() as Entry).isType = hidden.pop();
  }

  /** Whether a name is a type, where that needs no guess. */
  known(name: string): boolean | undefined {
    return this.entryOf(name).isType;
  }

  /** Chooses between two readings. `likely` is what this use alone suggests. */
  isType(use: Name, likely: Evidence): boolean {
    const entry = this.entryOf(use.name);
    if (entry.isType !== undefined) return entry.isType;
    this.deciding = use.start;
    if (entry.rank > VALUE) {
      if (isStandardType(use.name)) note(entry, use, RANKED.indexOf("standard"));
      if (hasTypeSpelling(use.name)) note(entry, use, RANKED.indexOf("suffix"));
      note(entry, use, RANKED.indexOf(likely));
    }
    const isType = isInferredAsType(entry);
    this.answer(entry, isType);
    return isType;
  }

  /** Like `isType`, for the commonest case of all, a lone argument: it makes a guess only where there is a sign. */
  isTypeAlready(use: Name): boolean {
    const entry = this.entryOf(use.name);
    if (entry.isType !== undefined) return entry.isType;
    entry.isSpelledAsType ??= use.name.endsWith("_t") || isStandardType(use.name);
    if (entry.isSpelledAsType || entry.rank === TYPE) return this.isType(use, "nothing");
    entry.isPassedOver = true;
    return false;
  }

  /** Records a use that has one reading, and tells whether the name's meaning allows it. */
  allows(use: Name, asType: boolean): boolean {
    const entry = this.entryOf(use.name);
    if (entry.isType !== undefined) return entry.isType === asType;
    if (use.start !== this.deciding) note(entry, use, asType ? TYPE : VALUE);
    if (asType) this.answer(entry, true);
    return true;
  }

  private answer(entry: Entry, isType: boolean): void {
    if (entry.answer !== undefined) return;
    entry.answer = isType;
    this.answered.push(entry);
  }

  guesses(): Guess[] {
    const guesses: Guess[] = [];
    for (const { use, rank } of this.answered) {
      if (use === null) continue;
      const { role, reason } = INFERENCES[RANKED[rank]];
      guesses.push({ name: use.name, role, reason, start: use.start, end: use.end });
    }
    return guesses.sort((a, b) => a.start - b.start);
  }

  /** Whether later evidence overturned an answer. */
  changedItsMind(): boolean {
    return this.answered.some(
      (entry) => entry.use !== null && (isInferredAsType(entry) ? !entry.answer || entry.isPassedOver : entry.answer),
    );
  }

  /** Keeps only the evidence. */
  startAgain(): void {
    this.closeScope();
    for (const entry of this.answered) entry.answer = undefined;
    this.answered = [];
    this.deciding = -1;
  }
}

function note(entry: Entry, use: Name, rank: number): void {
  if (rank >= entry.rank) return;
  entry.rank = rank;
  entry.use = use;
}

function isInferredAsType({ rank }: Entry): boolean {
  return INFERENCES[RANKED[rank]].role === "type";
}
