// Builds an expression from its operators and operands in source order, by C's precedence.
import { binaryPrecedence, Precedence } from "../../assembly/shared/tokens.ts";
import type { BinaryExpression, Expression, NodeOf } from "../ast/nodes.ts";
import { punctuatorKind } from "../wasm/spelling.ts";
import { withFields } from "./rewrite.ts";

export type Prefix = NodeOf<
  "UnaryExpression" | "UpdateExpression" | "CastExpression" | "SizeofExpression" | "AlignofExpression"
>;

export function precedenceOf(node: BinaryExpression): Precedence {
  return binaryPrecedence(punctuatorKind(node.operator));
}

/** An operator is given as its node, whose operands and span are replaced where they turn out different. */
export class Grouping {
  private readonly pending: { node: Prefix | BinaryExpression; precedence: Precedence }[] = [];
  private readonly operands: Expression[] = [];

  operand(node: Expression): void {
    this.operands.push(node);
  }

  prefix(node: Prefix): void {
    this.pending.push({ node, precedence: Precedence.Unary });
  }

  binary(node: BinaryExpression): void {
    const precedence = precedenceOf(node);
    this.reduce(precedence);
    this.pending.push({ node, precedence });
  }

  finish(): Expression {
    this.reduce(Precedence.None);
    return this.operands[0];
  }

  private reduce(lowest: Precedence): void {
    const { pending, operands } = this;
    for (let top = pending.at(-1); top !== undefined && top.precedence >= lowest; top = pending.at(-1)) {
      pending.pop();
      const { node } = top;
      const right = operands.pop() as Expression;
      if (node.type === "BinaryExpression") {
        const left = operands.pop() as Expression;
        operands.push(withFields(node, { start: left.start, end: right.end, left, right }));
      } else operands.push(withFields(node, { end: right.end, argument: right }));
    }
  }
}
