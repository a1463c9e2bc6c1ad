// How leniency decides. Each place where a macro may stand has one list of rules, and the first that applies wins.
// A list goes by evidence: what the caller says, the file's declarations and definitions, position, layout, spelling.
// test/parser/rules.test.js runs every example, and `node bench/as-written.js rules` counts what each rule earns.

import { Token } from "../../../assembly/shared/tokens.ts";
import type { Role } from "../../ast/results.ts";

export interface Rule<Answer, Subject> {
  /** Why it answers so. A guess that follows from it has this `reason`. */
  reason: string;
  /** C that it is for. That of a statement or an operand stands in a function. */
  example: string;
  /** The option that the example needs. */
  roles?: Record<string, Role>;
  /** The example is a mistake, which the rule keeps from being read as a macro. */
  mistake?: true;
  /** The kinds of token that may follow the name or its arguments. It is not asked before any other. */
  before?: (next: Token) => boolean;
  applies: (subject: Subject) => boolean;
  answer: Answer;
}

export class Rules<Answer, Subject extends { next: Token }> {
  /** The last applies to everything. */
  readonly rows: readonly Rule<Answer, Subject>[];
  private readonly byNext: (readonly Rule<Answer, Subject>[] | null)[] = new Array(Token.Finally + 1).fill(null);

  constructor(rows: readonly Rule<Answer, Subject>[]) {
    this.rows = rows;
  }

  decide(subject: Subject): Rule<Answer, Subject> {
    const rows = this.byNext[subject.next] ?? this.rowsBefore(subject.next);
    let index = 0;
    while (index < rows.length - 1 && !rows[index].applies(subject)) index++;
    return rows[index];
  }

  /** For a list that answers yes or no: the reason for a yes, or null. */
  why(subject: Subject): string | null {
    const rule = this.decide(subject);
    return rule.answer ? rule.reason : null;
  }

  private rowsBefore(next: Token): readonly Rule<Answer, Subject>[] {
    const rows = this.rows.filter(({ before }) => before?.(next) ?? true);
    this.byNext[next] = rows;
    return rows;
  }
}

export function always(): boolean {
  return true;
}

export function oneOf(...kinds: Token[]): (kind: Token) => boolean {
  return (kind) => kinds.includes(kind);
}

export function isIdentifier(kind: Token): boolean {
  return kind === Token.Identifier;
}
