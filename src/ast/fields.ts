// The one traversal behind every tool: for each node type, a function that hands over its child fields in order.
import { FIELD_READERS } from "./fields.generated.ts";
import type { Node, NodeOf, NodeType } from "./nodes.ts";

/** A tree that was built by hand may leave a field out. */
export type Field = Node | readonly Node[] | null | undefined;

export interface FieldSink {
  field(value: Field, key: string): void;
}

export type FieldReader<T = Node> = (node: T, sink: FieldSink) => void;

/** Null for a type that has no children. scripts/build-fields.js writes them. */
export type FieldReaders = { readonly [Type in NodeType]: FieldReader<NodeOf<Type>> | null };

export const isList = Array.isArray as (value: Field) => value is readonly Node[];

/** Throws a TypeError unless `node` is a node, with a hint for the commonest slip. */
export function checkNode(node: unknown): asserts node is Node {
  const { type, ast } = Object(node);
  if (Object.hasOwn(FIELD_READERS, type)) return;
  if (typeof type === "string") throw new TypeError(`unknown node type "${type}"`);
  throw new TypeError(`node must be a node of the tree${ast ? ": pass the result's ast" : ""}`);
}

/** What a tool has prepared for each node type, so that one look-up at a node finds all of it. */
export class Plans<Plan> {
  private readonly plans = new Map<string, Plan>();
  private readonly make: (type: NodeType, read: FieldReader | null) => Plan;

  constructor(make: (type: NodeType, read: FieldReader | null) => Plan) {
    this.make = make;
  }

  of(node: Node): Plan {
    return this.plans.get(node.type) ?? this.add(node);
  }

  private add(node: Node): Plan {
    checkNode(node);
    const plan = this.make(node.type, FIELD_READERS[node.type] as FieldReader | null);
    this.plans.set(node.type, plan);
    return plan;
  }
}

/** Whether the children of such a node may share subtrees. */
export function isAmbiguous(type: NodeType): boolean {
  return type.startsWith("Ambiguous");
}

/** Gives each child with its field, and its place in a list from 1; 0 where the field is no list. */
export function eachChild(node: Node, visit: (child: Node, key: string, place: number) => void): void {
  checkNode(node);
  (FIELD_READERS[node.type] as FieldReader | null)?.(node, {
    field(value, key) {
      if (isList(value)) for (let index = 0; index < value.length; index++) visit(value[index], key, index + 1);
      else if (value) visit(value, key, 0);
    },
  });
}

export function childrenOf(node: Node): Node[] {
  const children: Node[] = [];
  eachChild(node, (child) => children.push(child));
  return children;
}

/** The nodes that are yet to be visited, for a traversal in source order that uses no call stack. */
export class Pending<Mark = never> implements FieldSink {
  readonly stack: (Node | Mark)[] = [];

  field(value: Field): void {
    if (isList(value)) for (let index = 0; index < value.length; index++) this.stack.push(value[index]);
    else if (value) this.stack.push(value);
  }

  /** Leaves the first child on top. */
  pushChildren(node: Node, read: FieldReader): void {
    const base = this.stack.length;
    read(node, this);
    this.reverseFrom(base);
  }

  reverseFrom(base: number): void {
    const { stack } = this;
    for (let low = base, high = stack.length - 1; low < high; low++, high--) {
      const first = stack[low];
      stack[low] = stack[high];
      stack[high] = first;
    }
  }
}
