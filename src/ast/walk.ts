// Depth-first traversal. It recurses, which is the fastest, and goes on with a stack of its own where a tree is deep.
import type { Field, FieldReader, FieldSink } from "./fields.ts";
import { checkNode, isList, Plans } from "./fields.ts";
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
  read: FieldReader | null;
  enter: Visit | undefined;
  leave: Visit | undefined;
  /** Whether its children may share subtrees. */
  shares: boolean;
}

/** A deep node whose children are being walked, and the child that was taken last. */
interface Frame {
  node: Node;
  /** Where the node itself stands. */
  key: string | null;
  index: number;
  keyIndex: number;
  listIndex: number;
}

/** The index of a node whose field is no list. */
const SINGLE = -1;
const MAX_RECURSION = 150;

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

/** What the visitor sees of a walk. */
class Context implements WalkContext {
  readonly ancestors: readonly Node[];
  // Fields, so that a visitor may destructure its context.
  readonly skip: () => void;
  readonly stop: () => void;
  readonly #walker: Walker;

  constructor(walker: Walker) {
    this.#walker = walker;
    this.ancestors = walker.ancestors;
    // No function literal is assigned here: V8 would make that old at once, and it would keep the dead tree alive.
    this.skip = walker.skip.bind(walker);
    this.stop = walker.stop.bind(walker);
  }

  get parent(): Node | null {
    return this.ancestors.at(-1) ?? null;
  }

  get key(): string | null {
    return this.#walker.key;
  }

  get index(): number | null {
    return this.#walker.index === SINGLE ? null : this.#walker.index;
  }
}

class Walker implements FieldSink {
  readonly ancestors: Node[] = [];
  key: string | null = null;
  index = SINGLE;
  private skipped = false;
  private stopped = false;
  private readonly context = new Context(this);
  private readonly visitor: Visitor;
  private readonly plans: Plans<Plan>;
  /** The nodes seen beneath the outermost ambiguous node; null outside one, where nothing is shared. */
  private seen: Set<Node> | null = null;
  private seenDepth = -1;

  constructor(visitor: Visitor) {
    this.visitor = visitor;
    this.plans = new Plans(({ type, read, isAmbiguous }) => {
      const visit = visitor[type] as Visit | { enter?: Visit; leave?: Visit } | undefined;
      const { enter, leave } = typeof visit === "function" ? { enter: visit, leave: undefined } : (visit ?? {});
      return { read, enter, leave, shares: isAmbiguous };
    });
  }

  skip(): void {
    this.skipped = true;
  }

  stop(): void {
    this.stopped = true;
  }

  field(value: Field, key: string): void {
    if (!isList(value)) {
      if (value !== null && value !== undefined) this.visit(value, key, SINGLE);
      return;
    }
    const fields = this.ancestors[this.ancestors.length - 1] as unknown as Record<string, Field>;
    // The field is read again, because a visitor may have put another list there.
    for (let list: Field = value, index = 0; isList(list) && index < list.length; index++) {
      this.visit(list[index], key, index);
      list = fields[key];
    }
  }

  visit(node: Node, key: string | null, index: number): void {
    if (this.stopped) return;
    const plan = this.plans.of(node);
    if (!this.enter(node, plan, key, index)) return;
    if (this.ancestors.length < MAX_RECURSION) (plan.read as FieldReader)(node, this);
    else this.visitDeep(node);
    this.ascend();
    this.leave(node, plan, key, index);
  }

  private visitDeep(root: Node): void {
    const frames: Frame[] = [{ node: root, key: null, index: SINGLE, keyIndex: -1, listIndex: SINGLE }];
    while (!this.stopped) {
      const frame = frames[frames.length - 1];
      const node = nextChild(frame);
      if (node !== null) {
        const key = visitorKeys[frame.node.type][frame.keyIndex];
        const index = frame.listIndex;
        if (this.enter(node, this.plans.of(node), key, index)) {
          frames.push({ node, key, index, keyIndex: -1, listIndex: SINGLE });
        }
        continue;
      }
      if (frames.length === 1) return;
      frames.pop();
      this.ascend();
      this.leave(frame.node, this.plans.of(frame.node), frame.key, frame.index);
    }
  }

  /** Returns whether the walk goes on with the node's children. Otherwise it is done with the node. */
  private enter(node: Node, plan: Plan, key: string | null, index: number): boolean {
    if (this.seen !== null && this.seen.size === this.seen.add(node).size) return false;
    const { visitor } = this;
    this.skipped = false;
    if (visitor.enter !== undefined || plan.enter !== undefined) {
      this.key = key;
      this.index = index;
      visitor.enter?.(node, this.context);
      if (!this.stopped) plan.enter?.(node, this.context);
    }
    if (this.skipped || plan.read === null) {
      this.leave(node, plan, key, index);
      return false;
    }
    if (plan.shares && this.seen === null) {
      this.seen = new Set();
      this.seenDepth = this.ancestors.length;
    }
    this.ancestors.push(node);
    return true;
  }

  private ascend(): void {
    this.ancestors.pop();
    if (this.ancestors.length === this.seenDepth) this.seen = null;
  }

  private leave(node: Node, plan: Plan, key: string | null, index: number): void {
    if (plan.leave === undefined && this.visitor.leave === undefined) return;
    this.key = key;
    this.index = index;
    if (!this.stopped) plan.leave?.(node, this.context);
    if (!this.stopped) this.visitor.leave?.(node, this.context);
  }
}

/** Fields are read as late as possible, so the walk follows what a visitor has changed below or after its node. */
function nextChild(frame: Frame): Node | null {
  const fields = frame.node as unknown as Record<string, Node | Node[] | null | undefined>;
  const keys = visitorKeys[frame.node.type];
  if (frame.listIndex >= 0) {
    const list = fields[keys[frame.keyIndex]] as Node[] | null;
    if (list && ++frame.listIndex < list.length) return list[frame.listIndex];
    frame.listIndex = SINGLE;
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
  new Walker(visitor).visit(node, null, SINGLE);
}
