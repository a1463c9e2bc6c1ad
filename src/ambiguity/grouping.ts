// An AmbiguousCast stands where the cast would. Where it is none, the run of prefix and binary operators around it is
// taken apart in source order and built again: `x * (a) + b` is `x * ((a)(+b))` or `(x * (a)) + b`.
import { binaryPrecedence, Precedence } from "../../assembly/shared/tokens.ts";
import type { BinaryExpression, Expression, Node, NodeOf, Span } from "../ast/nodes.ts";
import { punctuatorKind } from "../wasm/spelling.ts";
import { type Rewriter, withFields } from "./rewrite.ts";

type Prefix = NodeOf<
  "UnaryExpression" | "UpdateExpression" | "CastExpression" | "SizeofExpression" | "AlignofExpression"
>;

function isPrefix(node: Node): node is Prefix {
  switch (node.type) {
    case "UnaryExpression":
    case "CastExpression":
      return true;
    case "UpdateExpression":
      return node.prefix;
    case "SizeofExpression":
    case "AlignofExpression":
      return node.argument.type !== "TypeName" && node.argument.type !== "AmbiguousTypeOrExpression";
    default:
      return false;
  }
}

function precedenceOf(node: BinaryExpression): Precedence {
  return binaryPrecedence(punctuatorKind(node.operator));
}

function isOperator(node: Node | undefined): boolean {
  return node !== undefined && (node.type === "BinaryExpression" || isPrefix(node));
}

/** What regrouping needs of the pass that it is a part of. */
interface Pass {
  readonly depth: number;
  readonly rewriter: Rewriter;
  above(levels: number): Node | undefined;
  report(code: "not-assignable", node: Span): void;
}

/** The runs that wait for all their operands to be resolved. */
export class Regroupings {
  private readonly resolver: Pass;
  private readonly runs: { root: Expression; isAssigned: boolean; replace: (node: Node) => void }[] = [];
  /** The binary expressions that stand where a cast would. */
  private readonly misplaced = new Set<Node>();
  /** The operators that are known to be in one of the runs. */
  private readonly known = new Set<Node>();

  constructor(resolver: Pass) {
    this.resolver = resolver;
  }

  /** Takes the node being read, which has just replaced an AmbiguousCast. */
  add(node: BinaryExpression): void {
    const { resolver, known } = this;
    this.misplaced.add(node);
    let levels = 0;
    for (let parent = resolver.above(1); isOperator(parent); parent = resolver.above(++levels + 1)) {
      if (known.size === known.add(parent as Node).size) return;
    }
    if (levels === 0) return;
    const root = resolver.above(levels) as Expression;
    const holder = resolver.above(levels + 1);
    const isAssigned = holder?.type === "AssignmentExpression" && holder.left === root;
    this.runs.push({ root, isAssigned, replace: resolver.rewriter.placeOf(resolver.depth - levels) });
  }

  finish(): void {
    for (const { root, isAssigned, replace } of this.runs) {
      const grouped = this.regrouped(root);
      // `*(a) - b = c` assigns to a difference.
      const wasUnary = root.type !== "BinaryExpression" && root.type !== "CastExpression";
      if (isAssigned && wasUnary) this.resolver.report("not-assignable", grouped);
      replace(grouped);
    }
  }

  private regrouped(root: Expression): Expression {
    const grouping = new Grouping();
    /** The binary expressions whose left side is being read. */
    const waiting: BinaryExpression[] = [];
    // A tree that a program built may hold `a + b` under `*` with no parentheses. That operand must stay whole.
    let lowest = 0;
    for (let node = root; ; ) {
      if (node.type === "BinaryExpression" && (precedenceOf(node) >= lowest || this.misplaced.has(node))) {
        waiting.push(node);
        lowest = precedenceOf(node);
        node = node.left;
      } else if (isPrefix(node)) {
        grouping.prefix(node);
        lowest = Number.POSITIVE_INFINITY;
        node = node.argument as Expression;
      } else {
        grouping.operand(node);
        const binary = waiting.pop();
        if (binary === undefined) return grouping.finish();
        grouping.binary(binary);
        lowest = precedenceOf(binary) + 1;
        node = binary.right;
      }
    }
  }
}

/** An operator is given as its node, whose operands and span are replaced where they turn out different. */
class Grouping {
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
