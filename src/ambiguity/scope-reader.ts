// Reads a tree in source order. `resolve` and `analyzeScopes` are both such readers: scope-rules.ts follows C's scopes
// for them, and each keeps its own names. A rule lists parts and steps, which are taken at once, as that is fastest,
// or where the tree is deep, from a stack of the reader's own when the rule has returned. So after a part, a rule does
// in a step whatever depends on that part.
import { type Field, type FieldReader, isList, Plans } from "../ast/fields.ts";
import type { FunctionDeclarator, Identifier, MacroUse, Node, NodeOf, NodeType } from "../ast/nodes.ts";

/** A `block` has braces. A `statement` scope is that of an `if`, a loop or a macro's use, and is mostly empty. */
export type ScopeKind = "function" | "block" | "statement" | "prototype" | "macro";

export type Declaring = NodeOf<
  "InitDeclarator" | "MemberDeclarator" | "ParameterDeclaration" | "Enumerator" | "FunctionDefinition"
>;

/** What to do at a node, in place of reading its children. It lists, in order, the parts and steps that come next. */
export type Rule<Reader, T = Node> = (reader: Reader, node: T, fields: FieldReader) => void;

export type Rules<Reader> = { [Type in NodeType]?: Rule<Reader, NodeOf<Type>> };

/** Runs between the parts of a node, and gets that node as it is by then. */
export type Step<Reader, T = Node> = (reader: Reader, node: T) => void;

export type ReadingPlans = Plans<{ rule: Rule<ScopeReader> | undefined; fields: FieldReader | null }>;

export function plansOf<Reader extends ScopeReader>(rules: () => Rules<Reader>): ReadingPlans {
  return new Plans(({ type, read }) => ({ rule: rules()[type] as Rule<ScopeReader> | undefined, fields: read }));
}

const MAX_RECURSION = 100;

export abstract class ScopeReader {
  /** From the root down to the node being read, which is at `depth`. */
  readonly path: Node[] = [];
  depth = -1;
  protected readonly plans: ReadingPlans;
  /** Past MAX_RECURSION, what is yet to be read lies below `top`. */
  private readonly stack: (Node | Step<ScopeReader>)[] = [];
  private top = 0;
  private recursion = 0;
  private usesStack = false;
  /** For each node on the path, where its parts start on the stack. */
  private readonly bases: number[] = [];

  constructor(plans: ReadingPlans) {
    this.plans = plans;
  }

  abstract open(kind: ScopeKind, node: Node): void;
  abstract close(): void;
  /** The node's name comes into view. */
  abstract declare(node: Declaring): void;
  /** Lists the parameters. Where they are those of a declared name itself, `owner` is what holds its declarator. */
  abstract parameters(list: FunctionDeclarator, owner: Node | null): void;
  /** A name in an expression. */
  abstract use(node: Identifier): void;
  abstract useMacro(node: Node & MacroUse): void;
  /** Lists the arguments. */
  abstract macroArguments(list: readonly Node[]): void;

  /** Whether what a function's body holds is of any interest. */
  readsBody(_body: Node): boolean {
    return true;
  }

  /** Has read all of the node when it returns. */
  read(node: Node): void {
    if (this.usesStack) this.runOnStack(node);
    else this.part(node);
  }

  private runOnStack(first: Node | Step<ScopeReader>): void {
    const { stack, path, bases, top: floor, depth: outside, usesStack } = this;
    this.usesStack = true;
    stack[this.top++] = first;
    while (this.top > floor) {
      const base = --this.top;
      const next = stack[base];
      let { depth } = this;
      while (depth > outside && bases[depth] > base) depth--;
      this.depth = depth;
      if (typeof next === "function") next(this, path[depth]);
      else this.enter(next);
      // What has been listed in order must come off in order.
      for (let low = base, high = this.top - 1; low < high; low++, high--) {
        const lower = stack[low];
        stack[low] = stack[high];
        stack[high] = lower;
      }
    }
    this.depth = outside;
    this.usesStack = usesStack;
  }

  /** A leaf is not put on the path. */
  protected enter(node: Node): void {
    // A third of all nodes, so they do without the table.
    if (node.type === "Identifier") {
      this.use(node);
      return;
    }
    const { rule, fields } = this.plans.of(node);
    if (fields !== null) this.descend(node);
    if (rule !== undefined) rule(this, node, fields as FieldReader);
    else if (fields !== null) fields(node, this);
  }

  /** Goes down to a child without its rule. What is listed from here on is the child's. */
  descend(child: Node): void {
    const depth = ++this.depth;
    this.path[depth] = child;
    this.bases[depth] = this.top;
  }

  /** The node so many levels above the one being read. */
  above(levels: number): Node | undefined {
    return levels <= this.depth ? this.path[this.depth - levels] : undefined;
  }

  part(node: Node | null | undefined): void {
    if (node === null || node === undefined) return;
    if (this.recursion === MAX_RECURSION) {
      this.defer(node);
      return;
    }
    const { depth } = this;
    this.recursion++;
    this.enter(node);
    this.recursion--;
    this.depth = depth;
  }

  parts(nodes: readonly Node[] | null | undefined): void {
    if (nodes === null || nodes === undefined) return;
    for (let index = 0; index < nodes.length; index++) this.part(nodes[index]);
  }

  step<T extends Node>(step: Step<this, T>): void {
    if (this.recursion === MAX_RECURSION) {
      this.defer(step as Step<ScopeReader>);
      return;
    }
    const { depth } = this;
    this.recursion++;
    step(this, this.path[depth] as T);
    this.recursion--;
    this.depth = depth;
  }

  private defer(next: Node | Step<ScopeReader>): void {
    if (this.usesStack) this.stack[this.top++] = next;
    else this.runOnStack(next);
  }

  field(value: Field): void {
    if (isList(value)) this.parts(value);
    else this.part(value);
  }
}
