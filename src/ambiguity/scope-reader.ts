// Reads a tree in source order, on a stack of its own, so that no tree is too deep or too long. `resolve` and
// `analyzeScopes` are both such readers: scope-rules.ts follows C's scopes for them, and each keeps its own names.
import { type Field, type FieldReader, isList, Plans } from "../ast/fields.ts";
import type { FunctionDeclarator, MacroUse, Node, NodeOf, NodeType } from "../ast/nodes.ts";

export type ScopeKind = "function" | "block" | "prototype" | "macro";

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

export abstract class ScopeReader {
  /** From the root down to the node being read, which is at `depth`. */
  readonly path: Node[] = [];
  depth = -1;
  protected readonly plans: ReadingPlans;
  /** What is yet to be read lies below `top`. An array that is popped would shrink and grow all the time. */
  private readonly stack: (Node | Step<ScopeReader>)[] = [];
  private top = 0;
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
  abstract useMacro(node: Node & MacroUse): void;
  /** Lists the arguments. */
  abstract macroArguments(list: readonly Node[]): void;

  /** Whether what a function's body holds is of any interest. */
  readsBody(_body: Node): boolean {
    return true;
  }

  read(root: Node): void {
    const { stack, path, bases, top: floor, depth: outside } = this;
    this.part(root);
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
        const first = stack[low];
        stack[low] = stack[high];
        stack[high] = first;
      }
    }
    this.depth = outside;
  }

  /** A leaf is not put on the path. */
  protected enter(node: Node): void {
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
    if (node !== null && node !== undefined) this.stack[this.top++] = node;
  }

  parts(nodes: readonly Node[] | null | undefined): void {
    if (nodes === null || nodes === undefined) return;
    for (let index = 0; index < nodes.length; index++) this.stack[this.top++] = nodes[index];
  }

  step<T extends Node>(step: Step<this, T>): void {
    this.stack[this.top++] = step as Step<ScopeReader>;
  }

  field(value: Field): void {
    if (isList(value)) this.parts(value);
    else this.part(value);
  }
}
