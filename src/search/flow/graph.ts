// The flow of control in one function: the parts that are run as a whole, and what may follow each.

import { childrenOf } from "../../ast/fields.ts";
import type { BlockItem, GotoStatement, IfGroup, Node, Span } from "../../ast/nodes.ts";
import { conditionKey, isAlwaysFalse } from "../../parser/directives/conditions.ts";
import { cached } from "../cached.ts";
import { isShortCircuit } from "../nodes.ts";
import { spanKey } from "../text.ts";
import { Forks, isBlock, truthOf } from "./forks.ts";

/** What the `#if`s around a step say, from the innermost out. */
export interface Condition {
  key: string;
  holds: boolean;
  outer: Condition | null;
}

export interface Step {
  /** Null where ways only join or part. */
  span: Span | null;
  next: Step[];
  condition: Condition | null;
}

/** The key of `#if 0`, which holds only for what stands in it. */
export const NEVER = "0";

/** Stands for a label whose name a macro makes. */
export const ANY_LABEL = "";

/** Where the flow may go from a piece of code. */
export interface Exit {
  goesOn: boolean;
  returns: boolean;
  labels: readonly string[];
}

/** Where the jumps of a statement go. */
interface Context {
  break: Step;
  continue: Step;
  switch: { head: Step; hasDefault: boolean } | null;
  condition: Condition | null;
}

export class FlowGraph {
  /** Those that have a span, in source order. */
  readonly steps: Step[] = [];
  /** What follows each statement that ends normally. */
  readonly after = new Map<Node, Step>();
  readonly forks = new Forks();
  /** By span, where each node that has a fork in it is complete. A test is so in two places. */
  readonly #ends = new Map<string, Step[]>();
  readonly #source: string;
  readonly #exits: { of(node: Node): Exit };
  readonly #entry = this.#join(null);
  readonly #end = this.#join(null);
  readonly #return = this.#join(null);
  readonly #labels = new Map<string, Step[]>();
  readonly #anyLabel = this.#join(null);
  readonly #jumps: [from: Step, label: string][] = [];
  /** Parts wait here, so that a long chain takes no stack. */
  readonly #pending: (() => void)[] = [];
  readonly #switches: [NonNullable<Context["switch"]>, Step][] = [];

  constructor(body: Node, source: string, exits: { of(node: Node): Exit }) {
    this.#source = source;
    this.#exits = exits;
    const end = this.#end;
    this.#row([body], this.#entry, end, { break: end, continue: end, switch: null, condition: null });
    for (const task of this.#pending) task();
    for (const [{ head, hasDefault }, to] of this.#switches) if (!hasDefault) head.next.push(to);
    for (const [from, label] of this.#jumps) {
      const targets = label === ANY_LABEL ? [this.#anyLabel] : (this.#labels.get(label) ?? []);
      for (const target of targets) if (agree(from.condition, target.condition)) from.next.push(target);
    }
    this.steps.sort((a, b) => (a.span as Span).start - (b.span as Span).start);
  }

  endsOf(span: Span): Step[] | undefined {
    return this.#ends.get(spanKey(span));
  }

  /** For the body of a macro or of a function that is called. */
  exit(): Exit {
    const reached = new Set([this.#entry]);
    for (const step of reached) for (const next of step.next) reached.add(next);
    const labels = this.#jumps.flatMap(([from, label]) => (reached.has(from) && !this.#labels.has(label) ? label : []));
    return { goesOn: reached.has(this.#end), returns: reached.has(this.#return), labels };
  }

  #join(condition: Condition | null, from?: Step): Step {
    const step: Step = { span: null, next: [], condition };
    from?.next.push(step);
    return step;
  }

  #step(span: Span, from: Step, { condition }: Context): Step {
    const step = this.#join(condition, from);
    step.span = span;
    this.steps.push(step);
    return step;
  }

  /** A step before `to`, in which the node is complete. */
  #endOf(node: Node, to: Step | null, { condition }: Context): Step {
    const step = this.#join(condition);
    cached(this.#ends, spanKey(node), (): Step[] => []).push(step);
    if (to) step.next.push(to);
    return step;
  }

  #row(items: readonly Node[], from: Step, to: Step, context: Context): void {
    let last = from;
    for (const item of items) {
      const next = this.#join(context.condition);
      const before = last;
      this.#pending.push(() => this.#statement(item, before, next, context));
      last = next;
    }
    last.next.push(to);
  }

  /** For an expression or a simple statement. Returns the step after it. */
  #run(node: Node | null, from: Step, context: Context): Step {
    if (node === null) return from;
    const to = this.#join(context.condition);
    this.#pending.push(() => this.#parts(node, from, to, context));
    return to;
  }

  #parts(node: Node, from: Step, to: Step, context: Context): void {
    if (isBlock(node)) {
      // A macro need not run its argument.
      if (node.type === "MacroBlockArgument") from.next.push(to);
      this.#statement(node, from, to, context);
      return;
    }
    if (this.#fork(node, from, to, to, context)) return;
    const isSplit = this.forks.areIn(node);
    const last = isSplit ? this.#endOf(node, null, context) : this.#step(node, from, context);
    if (isSplit)
      childrenOf(node)
        .reduce((before, part) => this.#run(part, before, context), from)
        .next.push(last);
    const { goesOn, returns, labels } = this.#exits.of(node);
    if (goesOn) last.next.push(to);
    if (returns) last.next.push(this.#return);
    for (const label of labels) this.#jumps.push([last, label]);
  }

  /** The ways on from a test: where it holds, and where it does not. */
  #test(test: Node | null, from: Step, context: Context): [Step, Step] {
    const [yes, no] = [this.#join(context.condition), this.#join(context.condition)];
    this.#pending.push(() => {
      if (test !== null && this.#fork(test, from, yes, no, context)) return;
      const value = test === null ? true : truthOf(test);
      this.#run(test, from, context).next.push(...(value === null ? [yes, no] : [value ? yes : no]));
    });
    return [yes, no];
  }

  /** For `&&`, `||` and `?:`, and the `!` and parentheses around them. False for any other node. */
  #fork(node: Node, from: Step, yes: Step, no: Step, context: Context): boolean {
    const test = (part: Node, before: Step) => this.#test(part, before, context);
    let outcomes: [holds: Step[], fails: Step[]];
    if (!this.forks.areIn(node)) return false;
    if (node.type === "ParenthesizedExpression") {
      const [holds, fails] = test(node.expression, from);
      outcomes = [[holds], [fails]];
    } else if (node.type === "UnaryExpression" && node.operator === "!") {
      const [holds, fails] = test(node.argument, from);
      outcomes = [[fails], [holds]];
    } else if (isShortCircuit(node)) {
      const [holds, fails] = test(node.left, from);
      const right = test(node.right, node.operator === "&&" ? holds : fails);
      outcomes = node.operator === "&&" ? [[right[0]], [fails, right[1]]] : [[holds, right[0]], [right[1]]];
    } else if (node.type === "ConditionalExpression") {
      const [holds, fails] = test(node.test, from);
      const [first, second] = [node.consequent ? test(node.consequent, holds) : [holds], test(node.alternate, fails)];
      outcomes = [
        [first[0], second[0]],
        [...first.slice(1), second[1]],
      ];
    } else {
      return false;
    }
    for (const [index, to] of [yes, no].entries()) {
      const end = this.#endOf(node, to, context);
      for (const step of outcomes[index]) step.next.push(end);
    }
    return true;
  }

  #loop(body: Node, from: Step, again: Step, to: Step, context: Context): void {
    this.#row([body], from, again, { ...context, break: to, continue: again });
  }

  #statement(node: Node, from: Step, to: Step, context: Context): void {
    const join = (before?: Step) => this.#join(context.condition, before);
    const run = (part: Node | null, before = from) => this.#run(part, before, context);
    this.after.set(node, to);
    switch (node.type) {
      case "CompoundStatement":
      case "MacroBlockArgument":
        this.#row(node.body, from, to, context);
        break;
      case "LabeledStatement":
        this.#row([...node.labels, node.body], from, to, context);
        break;
      case "AttributedStatement":
        this.#row([node.body], from, to, context);
        break;
      case "TryStatement":
        this.#row([node.body, node.handler], from, to, context);
        break;
      case "NamedLabel":
      case "CaseLabel":
      case "DefaultLabel":
      case "MacroLabel": {
        const entry = join(from);
        entry.next.push(to);
        (node.type === "NamedLabel" ? this.#anyLabel : context.switch?.head)?.next.push(entry);
        if (node.type === "NamedLabel") cached(this.#labels, node.name, (): Step[] => []).push(entry);
        if (context.switch && node.type === "DefaultLabel") context.switch.hasDefault = true;
        break;
      }
      case "IfStatement": {
        const [yes, no] = this.#test(node.test, from, context);
        this.#row([node.consequent], yes, to, context);
        this.#row(node.alternate ? [node.alternate] : [], no, to, context);
        break;
      }
      case "SwitchStatement": {
        const own = { head: run(node.discriminant), hasDefault: false };
        this.#switches.push([own, to]);
        this.#row([node.body], join(), to, { ...context, break: to, switch: own });
        break;
      }
      case "WhileStatement":
      case "ForStatement": {
        const isFor = node.type === "ForStatement";
        const top = join(run(isFor ? node.init : null));
        const [yes, no] = this.#test(node.test, top, context);
        const again = join();
        run(isFor ? node.update : null, again).next.push(top);
        no.next.push(to);
        this.#loop(node.body, yes, again, to, context);
        break;
      }
      case "DoWhileStatement":
      case "MacroDoStatement": {
        const [top, again] = [join(from), join()];
        const [yes, no = yes] =
          node.type === "DoWhileStatement"
            ? this.#test(node.test, again, context)
            : [this.#step({ start: node.body.end, end: node.end }, again, context)];
        yes.next.push(top);
        no.next.push(to);
        this.#loop(node.body, top, again, to, context);
        break;
      }
      case "MacroControlStatement": {
        const top = join(from);
        const head = this.#step({ start: node.start, end: node.body.start }, top, context);
        // With an `else` it is no loop.
        if (node.alternate) this.#row([node.body], join(head), to, context);
        else this.#loop(node.body, join(head), top, to, context);
        this.#row(node.alternate ? [node.alternate] : [], join(head), to, context);
        break;
      }
      case "IfGroup":
        this.#group(node as IfGroup<BlockItem>, from, to, context);
        break;
      case "GotoStatement":
        this.#jumps.push([run(node), labelOf(node)]);
        break;
      case "ComputedGotoStatement":
        this.#jumps.push([run(node), ANY_LABEL]);
        break;
      case "BreakStatement":
        run(node).next.push(context.break);
        break;
      case "ContinueStatement":
        run(node).next.push(context.continue);
        break;
      case "ReturnStatement":
        run(node).next.push(this.#return);
        break;
      case "DefineDirective":
      case "FunctionDefinition":
        from.next.push(to);
        break;
      default:
        run(node).next.push(to);
    }
  }

  #group({ branches }: IfGroup<BlockItem>, from: Step, to: Step, context: Context): void {
    let { condition } = context;
    for (const branch of branches) {
      const { key, negated } = conditionKey(branch, this.#source);
      const own = isAlwaysFalse(branch.condition)
        ? { key: NEVER, holds: true, outer: condition }
        : key === ""
          ? condition
          : { key, holds: !negated, outer: condition };
      this.#row(branch.body, this.#join(own, from), to, { ...context, condition: own });
      if (key !== "" && own?.key !== NEVER) condition = { key, holds: negated, outer: condition };
    }
    if (branches.at(-1)?.keyword !== "else") this.#join(condition, from).next.push(to);
  }
}

/** `goto LABEL(n)` and a macro's `goto on_##n` may go anywhere. */
function labelOf({ label }: GotoStatement): string {
  return label.type === "Identifier" && !label.name.includes("##") ? label.name : ANY_LABEL;
}

/** Whether some configuration compiles both places. */
function agree(one: Condition | null, other: Condition | null): boolean {
  for (let a = one; a; a = a.outer)
    for (let b = other; b; b = b.outer) if (a.key === b.key && a.holds !== b.holds) return false;
  return true;
}
