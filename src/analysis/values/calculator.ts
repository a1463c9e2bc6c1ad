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

export class Calculator {
  readonly #operands: Operand[] = [];
  readonly #operators: (Operator | "(")[] = [];

  /** The latest operand, or what the latest parentheses came to. */
  get top(): Operand {
    return this.#operands[this.#operands.length - 1];
  }

  /** False once an operator has refused its operands. */
  take(token: Token): boolean {
    if (token === ")") return this.#reduce(Precedence.None) && this.#operators.pop() === "(";
    if (token === "(" || token.kind === "prefix") this.#operators.push(token);
    else if (token.kind === "infix") {
      const groupsRight = token.precedence === Precedence.Conditional;
      if (!this.#reduce(token.precedence + (groupsRight ? 1 : 0))) return false;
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
