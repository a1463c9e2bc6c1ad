// The flow of control in one function: its full expressions and simple statements, and what may follow each.

import type { BlockItem, IfGroup, Node, Span } from "../../ast/nodes.ts";
import { conditionKey, isAlwaysFalse } from "../../parser/directives/conditions.ts";
import { cached } from "../cached.ts";
import { withoutParentheses } from "../nodes.ts";
import type { Exits } from "./exits.ts";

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

/** Where the jumps of a statement go. */
interface Context {
  break: Step | null;
  continue: Step | null;
  switch: { head: Step; hasDefault: boolean } | null;
  condition: Condition | null;
}

export class FlowGraph {
  /** Those that have a span, in source order. */
  readonly steps: Step[] = [];
  /** What follows each statement that ends normally. */
  readonly after = new Map<Node, Step>();
  readonly #source: string;
  readonly #exits: Exits;
  readonly #labels = new Map<string, Step>();
  readonly #anyLabel = this.#join(null);
  /** Statements wait here with their ways in and out, so that a long chain takes no stack. */
  readonly #pending: [node: Node, from: Step, to: Step, context: Context][] = [];
  readonly #switches: [NonNullable<Context["switch"]>, Step][] = [];

  constructor(body: Node, source: string, exits: Exits) {
    this.#source = source;
    this.#exits = exits;
    this.#pending.push([
      body,
      this.#join(null),
      this.#join(null),
      { break: null, continue: null, switch: null, condition: null },
    ]);
    for (const task of this.#pending) this.#statement(...task);
    for (const [{ head, hasDefault }, to] of this.#switches) if (!hasDefault) head.next.push(to);
    this.steps.sort((a, b) => (a.span as Span).start - (b.span as Span).start);
  }

  #join(condition: Condition | null, from?: Step): Step {
    const step: Step = { span: null, next: [], condition };
    from?.next.push(step);
    return step;
  }

  #step(span: Span | null, from: Step, { condition }: Context): Step {
    const step = this.#join(condition, from);
    step.span = span;
    if (span) this.steps.push(step);
    return step;
  }

  #label(name: string): Step {
    return cached(this.#labels, name, () => this.#join(null, this.#anyLabel));
  }

  #row(items: readonly Node[], from: Step, to: Step, context: Context): void {
    let last = from;
    for (const item of items) {
      const next = this.#join(context.condition);
      this.#pending.push([item, last, next, context]);
      last = next;
    }
    last.next.push(to);
  }

  /** The ways on from a test: where it holds, and where it does not. */
  #test(test: Node | null, from: Step, context: Context): [Step, Step] {
    const step = this.#step(test, from, context);
    const value = test === null ? true : truthOf(test);
    const way = (isTaken: boolean) => this.#join(context.condition, isTaken ? step : undefined);
    return [way(value !== false), way(value !== true)];
  }

  #loop(body: Node, from: Step, again: Step, to: Step, context: Context): void {
    this.#row([body], from, again, { ...context, break: to, continue: again });
  }

  #statement(node: Node, from: Step, to: Step, context: Context): void {
    const join = (before?: Step) => this.#join(context.condition, before);
    const jump = (target: Step | null) => void this.#step(node, from, context).next.push(...(target ? [target] : []));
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
        (node.type === "NamedLabel" ? this.#label(node.name) : context.switch?.head)?.next.push(entry);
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
        const own = { head: this.#step(node.discriminant, from, context), hasDefault: false };
        this.#switches.push([own, to]);
        this.#row([node.body], join(), to, { ...context, break: to, switch: own });
        break;
      }
      case "WhileStatement":
      case "ForStatement": {
        const isFor = node.type === "ForStatement";
        const top = join(this.#step(isFor ? node.init : null, from, context));
        const [yes, no] = this.#test(node.test, top, context);
        const again = join();
        this.#step(isFor ? node.update : null, again, context).next.push(top);
        no.next.push(to);
        this.#loop(node.body, yes, again, to, context);
        break;
      }
      case "DoWhileStatement":
      case "MacroDoStatement": {
        const [top, again] = [join(from), join()];
        const test = node.type === "DoWhileStatement" ? node.test : { ...node, start: node.body.end };
        const [yes, no] = this.#test(test, again, context);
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
        jump(node.label.type === "Identifier" ? this.#label(node.label.name) : this.#anyLabel);
        break;
      case "ComputedGotoStatement":
        jump(this.#anyLabel);
        break;
      case "BreakStatement":
        jump(context.break);
        break;
      case "ContinueStatement":
        jump(context.continue);
        break;
      case "ReturnStatement":
        jump(null);
        break;
      case "DefineDirective":
      case "FunctionDefinition":
        from.next.push(to);
        break;
      default:
        this.#step(node, from, context).next.push(...(this.#exits.of(node)?.map((name) => this.#label(name)) ?? [to]));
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

function truthOf(written: Node): boolean | null {
  const test = withoutParentheses(written);
  const text = "raw" in test ? test.raw : test.type === "Identifier" ? test.name : "";
  return /^(?:1|true|TRUE)$/.test(text ?? "") ? true : /^(?:0|false|FALSE)$/.test(text ?? "") ? false : null;
}
