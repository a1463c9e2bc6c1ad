// Asks a question on each machine that the user left open. Most answers turn on no fact of the machine, or on few, so
// a machine is passed over if one that has answered is like it in every fact that it ever asked for.
import type { Machine } from "../../targets/machine.ts";
import { findTriple } from "../../targets/targets.ts";
import type { ScopeTable } from "../scopes/table.ts";
import { Macros } from "../values/macros.ts";
import { keyOf, machinesFor, type Target } from "./machines.ts";
import { Semantics } from "./semantics.ts";

/** A machine that notes which of its facts have been asked for. */
class Run {
  readonly machine: Machine;
  readonly asked: (keyof Machine)[] = [];
  semantics: Semantics | undefined;
  readonly #varying: ReadonlySet<keyof Machine>;

  constructor(machine: Machine, varying: ReadonlySet<keyof Machine>) {
    this.machine = machine;
    this.#varying = varying;
  }

  /** The proxy's trap. */
  get(machine: Machine, fact: keyof Machine): unknown {
    if (this.#varying.has(fact) && !this.asked.includes(fact)) this.asked.push(fact);
    return machine[fact];
  }

  speaksFor({ machine }: Run): boolean {
    for (const fact of this.asked) if (this.machine[fact] !== machine[fact]) return false;
    return true;
  }
}

export class Consensus {
  readonly #table: ScopeTable;
  readonly #macros: Macros;
  readonly #runs: Run[];
  readonly #isOneTarget: boolean;

  constructor(table: ScopeTable, target: Target) {
    this.#table = table;
    this.#macros = table.keep("macros", () => new Macros(table));
    const { machines, varying } = machinesFor(target);
    this.#runs = machines.map((machine) => new Run(machine, varying));
    this.#isOneTarget = findTriple(target.target) !== undefined;
  }

  /** The answers of the machines that may differ. Null as soon as one has none. */
  answers<Subject, Answer>(
    ask: (semantics: Semantics, subject: Subject) => Answer | null,
    subject: Subject,
  ): Answer[] | null {
    const done: Run[] = [];
    const answers: Answer[] = [];
    for (const run of this.#runs) {
      if (done.some((earlier) => earlier.speaksFor(run))) continue;
      const answer = ask(this.#semanticsOf(run), subject);
      if (answer === null) return null;
      answers.push(answer);
      if (run.asked.length === 0) break;
      done.push(run);
    }
    return answers;
  }

  #semanticsOf(run: Run): Semantics {
    if (run.semantics) return run.semantics;
    const machine = this.#runs.length === 1 ? run.machine : new Proxy(run.machine, run);
    run.semantics = new Semantics(this.#table, this.#macros, machine, this.#isOneTarget);
    return run.semantics;
  }
}

export function consensusOf(table: ScopeTable, target: Target): Consensus {
  return table.keep(`consensus ${keyOf(target)}`, () => new Consensus(table, target));
}

/** The first answer, if all say the same. */
export function agreed<Answer>(answers: readonly Answer[] | null, say: (answer: Answer) => unknown): Answer | null {
  if (answers === null || answers.length === 1) return answers?.[0] ?? null;
  const first = say(answers[0]);
  return answers.every((answer, index) => index === 0 || Object.is(say(answer), first)) ? answers[0] : null;
}
