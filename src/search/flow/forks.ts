// Where the flow parts inside an expression, and what of an expression is never run.
import { childrenOf } from "../../ast/fields.ts";
import { spanAround } from "../../ast/items.ts";
import type { Node, Span } from "../../ast/nodes.ts";
import { Highest, isShortCircuit, isUnevaluated, withoutParentheses } from "../nodes.ts";
import { bySpan, contains } from "../text.ts";

export function isBlock({ type }: Node): boolean {
  return type === "CompoundStatement" || type === "MacroBlockArgument";
}

function isFork(node: Node): boolean {
  return isShortCircuit(node) || node.type === "ConditionalExpression" || isBlock(node);
}

const isNotRun = (node: Node): boolean => isUnevaluated(node) || node.type === "BlockLiteral";

export class Forks {
  readonly #notRun: Span[] = [];
  #isSorted = true;
  readonly #highest = new Highest(
    (node) => {
      if (isNotRun(node)) this.#notRun.push(node);
      this.#isSorted = false;
      return Number(isFork(node));
    },
    // A group among initializers counts as one part, since a row of them would join its branches.
    (node) => (isNotRun(node) || isBlock(node) || node.type === "IfGroup" ? [] : childrenOf(node)),
  );

  /** Whether some part of the node may be run without another. */
  areIn(node: Node): boolean {
    return this.#highest.under(node) > 0;
  }

  /** The `*p` of `sizeof *p`. It knows of the nodes that `areIn` was asked about. */
  isNeverRun(span: Span): boolean {
    if (!this.#isSorted) this.#notRun.sort(bySpan);
    this.#isSorted = true;
    const around = spanAround(this.#notRun, span);
    return around !== undefined && !contains(span, around);
  }
}

/** Of a constant. Null for any other test. */
export function truthOf(written: Node): boolean | null {
  const test = withoutParentheses(written);
  const word = test.type === "PredefinedConstant" ? test.keyword : test.type === "Identifier" ? test.name : "";
  const text = (test.type === "IntegerConstant" && test.raw) || word;
  return /^(?:[1-9].*|true|TRUE)$/.test(text) ? true : /^(?:0[ulUL]*|false|FALSE)$/.test(text) ? false : null;
}
