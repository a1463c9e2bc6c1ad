// What each name means at the place that `resolve` has reached.
import type { Span } from "../ast/nodes.ts";
import type { Guess, Role } from "../ast/results.ts";
import { type Evidence, INFERENCES } from "../parser/lenient/inference.ts";
import { hasTypeSpelling } from "../parser/lenient/spelling.ts";
import { isStandardType } from "../parser/standard-names.ts";

export type Name = Span & { name: string };

export type { Evidence };

const RANKS = /* @__PURE__ */ Object.keys(INFERENCES);

/** The best evidence for each undeclared name, with the use that gave it. */
export type Findings = Map<string, { evidence: Evidence; use: Name }>;

export class Names {
  /** True for a typedef name. */
  private readonly declared = new Map<string, boolean>();
  /** Each declaration in an open scope, with the meaning that it hid. */
  private readonly log: [name: string, hidden: boolean | undefined][] = [];
  private readonly given: ReadonlyMap<string, Role>;
  /** Null in strict mode, where an undeclared name is no type. */
  private readonly findings: Findings | null;
  /** What each undeclared name was taken for when it was first asked about. */
  private readonly answers = new Map<string, boolean>();
  private readonly passedOver = new Set<string>();
  /** Where the name stands that chose the current reading: that use is no evidence for itself. */
  private deciding = -1;

  constructor(given: ReadonlyMap<string, Role>, findings: Findings | null) {
    this.given = given;
    this.findings = findings;
  }

  declare(name: string, isType: boolean): void {
    this.log.push([name, this.declared.get(name)]);
    this.declared.set(name, isType);
  }

  /** Returns what `closeScope` takes. */
  openScope(): number {
    return this.log.length;
  }

  /** Returns what the scope declared. */
  closeScope(scope: number): [name: string, isType: boolean][] {
    const closed: [string, boolean][] = [];
    for (const [name, hidden] of this.log.splice(scope).reverse()) {
      closed.push([name, this.declared.get(name) === true]);
      if (hidden === undefined) this.declared.delete(name);
      else this.declared.set(name, hidden);
    }
    return closed.reverse();
  }

  /** Whether a name is a type, where that needs no guess. */
  known(name: string): boolean | undefined {
    const declared = this.declared.get(name);
    if (declared !== undefined) return declared;
    const role = this.given.get(name);
    if (role !== undefined) return role === "type";
    return this.findings === null ? false : undefined;
  }

  /** Chooses between two readings. `likely` is what this use alone suggests. */
  isType(use: Name, likely: Evidence): boolean {
    const known = this.known(use.name);
    if (known !== undefined) return known;
    this.deciding = use.start;
    if (isStandardType(use.name)) this.note(use, "standard");
    if (hasTypeSpelling(use.name)) this.note(use, "suffix");
    const isType = INFERENCES[this.note(use, likely)].role === "type";
    if (!this.answers.has(use.name)) this.answers.set(use.name, isType);
    return isType;
  }

  /** Like `isType`, for the commonest case of all, a lone argument: it makes a guess only where there is a sign. */
  isTypeAlready(use: Name): boolean {
    const { name } = use;
    const hasSign = name.endsWith("_t") || isStandardType(name) || this.findings?.get(name)?.evidence === "type";
    if (hasSign) return this.isType(use, "nothing");
    const known = this.known(name);
    if (known === undefined) this.passedOver.add(name);
    return known === true;
  }

  /** Records a use that has one reading, and tells whether the name's meaning allows it. */
  allows(use: Name, role: "type" | "value"): boolean {
    const known = this.known(use.name);
    if (known !== undefined) return known === (role === "type");
    if (use.start !== this.deciding) this.note(use, role);
    if (role === "type" && !this.answers.has(use.name)) this.answers.set(use.name, true);
    return true;
  }

  private note(use: Name, evidence: Evidence): Evidence {
    const best = this.findings?.get(use.name)?.evidence;
    if (best !== undefined && RANKS.indexOf(best) <= RANKS.indexOf(evidence)) return best;
    this.findings?.set(use.name, { evidence, use });
    return evidence;
  }

  /** One for each undeclared name that is used as a type or that chose a reading. */
  guesses(): Guess[] {
    return [...(this.findings ?? [])]
      .filter(([name]) => this.answers.has(name))
      .map(([name, { evidence, use }]) => {
        const { role, reason } = INFERENCES[evidence];
        return { name, role, reason, start: use.start, end: use.end };
      })
      .sort((a, b) => a.start - b.start);
  }

  /** Whether later evidence overturned an answer. */
  changedItsMind(): boolean {
    return this.guesses().some(({ name, role }) =>
      role === "type" ? !this.answers.get(name) || this.passedOver.has(name) : this.answers.get(name),
    );
  }
}
