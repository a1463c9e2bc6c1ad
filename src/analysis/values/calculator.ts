// Applies operators to operands that arrive in source order. Precedence is decided here and not by the tree, because a
// macro's body and a kept cast regroup what is around them: with `#define A 1 + 2`, `A * 3` is 7.
import { Precedence } from "../../../assembly/shared/tokens.ts";
import type { Operand } from "./arithmetic.ts";

export interface Operator {
  kind: "prefix" | "infix";
  precedence: Precedence;
  /** It takes as many operands as it has parameters. */
  apply(...operands: Operand[]): Operand | null;
}

export type Token = Operand | Operator | "(" | ")";

/** The value of some text, and how tightly its loosest operator outside parentheses binds. */
export interface Group {
  operand: Operand;
  precedence: Precedence;
}

/** That of text which no operator can break up. */
const WHOLE = Precedence.Postfix;

export class Calculator {
  readonly #operands: Operand[] = [];
  readonly #operators: (Operator | "(")[] = [];

  /** For each open parenthesis, how tightly the loosest operator directly inside it binds. */
  readonly #loosest: Precedence[] = [];

  /** Ends the innermost parentheses and takes away what they came to. Null where that is nothing. */
  close(): Group | null {
    const precedence = this.#loosest[this.#loosest.length - 1];
    return this.take(")") ? { operand: this.#operands.pop() as Operand, precedence } : null;
  }

  /** Takes a group's value in place of its text, unless the operator before it or `next` would break the text up. */
  takeWhole({ operand, precedence }: Group, next: Precedence): boolean {
    const before = this.#operators.at(-1);
    const left = before === undefined || before === "(" ? Precedence.None : before.precedence;
    const holds =
      precedence === Precedence.Conditional
        ? left <= precedence && next < precedence
        : left < precedence && next <= precedence;
    if (!holds && precedence !== WHOLE) return false;
    this.#note(precedence);
    this.#operands.push(operand);
    return true;
  }

  #note(precedence: Precedence): void {
    const last = this.#loosest.length - 1;
    this.#loosest[last] = Math.min(this.#loosest[last], precedence);
  }

  /** The latest operand, or what the latest parentheses came to. */
  get top(): Operand {
    return this.#operands[this.#operands.length - 1];
  }

  /** False once an operator has refused its operands. */
  take(token: Token): boolean {
    if (token === ")") {
      this.#loosest.pop();
      return this.#reduce(Precedence.None) && this.#operators.pop() === "(";
    }
    if (token === "(") this.#loosest.push(WHOLE);
    if (token === "(" || token.kind === "prefix") this.#operators.push(token);
    else if (token.kind === "infix") {
      const groupsRight = token.precedence === Precedence.Conditional;
      if (!this.#reduce(token.precedence + (groupsRight ? 1 : 0))) return false;
      this.#note(token.precedence);
      this.#operators.push(token);
    } else this.#operands.push(token as Operand);
    return true;
  }

  #reduce(lowest: Precedence): boolean {
    for (;;) {
      const operator = this.#operators.at(-1);
      if (!operator || operator === "(" || operator.precedence < lowest) return true;
      this.#operators.pop();
      const result = operator.apply(...this.#operands.splice(-operator.apply.length));
      if (!result) return false;
      this.#operands.push(result);
    }
  }
}
