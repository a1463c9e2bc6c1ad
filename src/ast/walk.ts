// Depth-first traversal with an explicit stack, so that a chain of any length can be walked.
import type { Node, NodeOf, NodeType } from "./nodes.ts";
import { visitorKeys } from "./visitor-keys.ts";

/** Where the walk is. One object serves the whole walk: copy what you want to keep. */
export interface WalkContext {
  /** From the root down to the parent. */
  readonly ancestors: readonly Node[];
  readonly parent: Node | null;
  /** The parent's field that holds the node. */
  readonly key: string | null;
  /** The node's place in that field, where it is a list. */
  readonly index: number | null;
  /** Leaves out the children of the node being entered. Its `leave` still runs. */
  skip(): void;
  /** Ends the walk: no other function of the visitor runs. */
  stop(): void;
}

export type Visit<T = Node> = (node: T, context: WalkContext) => void;

/** For one node the order is `enter`, its type's `enter`, the children, its type's `leave`, `leave`. */
export type Visitor = { enter?: Visit; leave?: Visit } & {
  [Type in NodeType]?: Visit<NodeOf<Type>> | { enter?: Visit<NodeOf<Type>>; leave?: Visit<NodeOf<Type>> };
};

/** What to do at a node of one type. */
interface Plan {
  keys: readonly string[];
  enter: Visit | undefined;
  leave: Visit | undefined;
  /** Whether its children may share subtrees. */
  shares: boolean;
}

/** A node whose children are being walked, and the child that was taken last. */
interface Frame {
  node: Node;
  plan: Plan;
  keyIndex: number;
  /** -1 in a field that is no list. */
  listIndex: number;
}

type Fields = Record<string, Node | Node[] | null | undefined>;

function checkVisit(visit: unknown, name: string): void {
  if (visit !== undefined && typeof visit !== "function") throw new TypeError(`visitor.${name} must be a function`);
}

function checkVisitor(visitor: Visitor): void {
  if (typeof visitor !== "object" || visitor === null) throw new TypeError("visitor must be an object");
  for (const [name, value] of Object.entries(visitor)) {
    const isType = Object.hasOwn(visitorKeys, name);
    if (!isType && name !== "enter" && name !== "leave") throw new TypeError(`visitor.${name} names no node type`);
    if (!isType || typeof value !== "object" || value === null) checkVisit(value, name);
    else {
      for (const [phase, visit] of Object.entries(value)) {
        if (phase !== "enter" && phase !== "leave") throw new TypeError(`visitor.${name} takes only enter and leave`);
        checkVisit(visit, `${name}.${phase}`);
      }
    }
  }
}

/** Throws a TypeError unless `node` is a node, with a hint for the commonest slip. */
export function checkNode(node: unknown): asserts node is Node {
  const { type, ast } = Object(node);
  if (Object.hasOwn(visitorKeys, type)) return;
  if (typeof type === "string") throw new TypeError(`unknown node type "${type}"`);
  throw new TypeError(`node must be a node of the tree${ast ? ": pass the result's ast" : ""}`);
}

class Walker implements WalkContext {
  readonly ancestors: Node[] = [];
  readonly #visitor: Visitor;
  readonly #plans = new Map<string, Plan>();
  /** Frames past the depth are kept for reuse. */
  readonly #frames: Frame[] = [];
  /** The nodes seen beneath the outermost ambiguous node; null outside one, where nothing is shared. */
  #seen: Set<Node> | null = null;
  #seenDepth = 0;
  #skipped = false;
  #stopped = false;

  constructor(visitor: Visitor) {
    this.#visitor = visitor;
  }

  get parent(): Node | null {
    return this.ancestors.at(-1) ?? null;
  }

  get key(): string | null {
    const frame = this.#frames[this.ancestors.length - 1];
    return frame ? frame.plan.keys[frame.keyIndex] : null;
  }

  get index(): number | null {
    const frame = this.#frames[this.ancestors.length - 1];
    return frame && frame.listIndex >= 0 ? frame.listIndex : null;
  }

  // Arrow functions, so that a visitor may destructure its context.
  readonly skip = (): void => {
    this.#skipped = true;
  };

  readonly stop = (): void => {
    this.#stopped = true;
  };

  run(root: Node): void {
    const { ancestors } = this;
    this.#enter(root);
    while (ancestors.length > 0 && !this.#stopped) {
      const frame = this.#frames[ancestors.length - 1];
      const child = nextChild(frame);
      if (child !== null) this.#enter(child);
      else {
        ancestors.pop();
        if (ancestors.length === this.#seenDepth) this.#seen = null;
        this.#leave(frame.node, frame.plan);
      }
    }
  }

  #plan(node: Node): Plan {
    checkNode(node);
    const visit = this.#visitor[node.type] as Visit | { enter?: Visit; leave?: Visit } | undefined;
    const { enter, leave } = typeof visit === "function" ? { enter: visit, leave: undefined } : (visit ?? {});
    const plan = { keys: visitorKeys[node.type], enter, leave, shares: node.type.startsWith("Ambiguous") };
    this.#plans.set(node.type, plan);
    return plan;
  }

  #enter(node: Node): void {
    if (this.#seen !== null) {
      if (this.#seen.has(node)) return;
      this.#seen.add(node);
    }
    const plan = this.#plans.get(node.type) ?? this.#plan(node);
    this.#skipped = false;
    this.#visitor.enter?.(node, this);
    if (!this.#stopped) plan.enter?.(node, this);
    if (this.#skipped || plan.keys.length === 0) this.#leave(node, plan);
    else this.#descend(node, plan);
  }

  #descend(node: Node, plan: Plan): void {
    const depth = this.ancestors.push(node) - 1;
    if (plan.shares && this.#seen === null) {
      this.#seen = new Set();
      this.#seenDepth = depth;
    }
    if (depth === this.#frames.length) this.#frames.push({ node, plan, keyIndex: -1, listIndex: -1 });
    else {
      const frame = this.#frames[depth];
      frame.node = node;
      frame.plan = plan;
      frame.keyIndex = frame.listIndex = -1;
    }
  }

  #leave(node: Node, plan: Plan): void {
    if (!this.#stopped) plan.leave?.(node, this);
    if (!this.#stopped) this.#visitor.leave?.(node, this);
  }
}

/** Fields are read as late as possible, so the walk follows what a visitor has changed below or after its node. */
function nextChild(frame: Frame): Node | null {
  const fields = frame.node as unknown as Fields;
  const { keys } = frame.plan;
  if (frame.listIndex >= 0) {
    const list = fields[keys[frame.keyIndex]] as Node[] | null;
    if (list && ++frame.listIndex < list.length) return list[frame.listIndex];
    frame.listIndex = -1;
  }
  while (++frame.keyIndex < keys.length) {
    const value = fields[keys[frame.keyIndex]];
    if (value === null || value === undefined) continue;
    if (!Array.isArray(value)) return value;
    if (value.length === 0) continue;
    frame.listIndex = 0;
    return value[0];
  }
  return null;
}

/** Visits `node` and all beneath it, parents first. A subtree that two readings share is visited once. */
export function walk(node: Node, visitor: Visitor): void {
  checkNode(node);
  checkVisitor(visitor);
  new Walker(visitor).run(node);
}
