// The one traversal behind every tool: for each node type, a function that hands over its child fields in order.
import type { Field, FieldReader, FieldSink } from "./field-types.ts";
import { FIELD_READERS } from "./fields.generated.ts";
import type { Node, NodeType } from "./nodes.ts";

export type { Field, FieldReader, FieldSink };

export const isList = Array.isArray as (value: Field) => value is readonly Node[];

/** Throws a TypeError unless `node` is a node, with a hint for the commonest slip. */
export function checkNode(node: unknown): asserts node is Node {
  const { type, ast } = Object(node);
  if (Object.hasOwn(FIELD_READERS, type)) return;
  if (typeof type === "string") throw new TypeError(`unknown node type "${type}"`);
  throw new TypeError(`node must be a node of the tree${ast ? ": pass the result's ast" : ""}`);
}

/** What is known of a node type, with a small number by which a tool can keep more. */
export interface TypeFacts {
  type: NodeType;
  number: number;
  read: FieldReader | null;
  /** Whether its children may share subtrees. */
  isAmbiguous: boolean;
  /** The next type in the same slot. */
  next: TypeFacts | null;
}

/** By a hash of two letters and the length, which is twice as fast as a Map. */
const SLOTS: (TypeFacts | null)[] = /* @__PURE__ */ new Array(1024).fill(null);
let typeCount = 0;

function slotOf(type: string): number {
  return (type.charCodeAt(0) * 37 + type.charCodeAt(2) * 5 + type.length * 101) & 1023;
}

export function factsOf(node: Node): TypeFacts {
  const { type } = node;
  let facts = typeof type === "string" ? SLOTS[slotOf(type)] : null;
  while (facts !== null && facts.type !== type) facts = facts.next;
  return facts ?? addFacts(node);
}

function addFacts(node: Node): TypeFacts {
  checkNode(node);
  // The table's own key, which unlike a string from JSON compares by identity.
  const type = Object.keys(FIELD_READERS).find((key) => key === node.type) as NodeType;
  const read = FIELD_READERS[type] as FieldReader | null;
  const facts = {
    type,
    number: typeCount++,
    read,
    isAmbiguous: type.startsWith("Ambiguous"),
    next: SLOTS[slotOf(type)],
  };
  SLOTS[slotOf(type)] = facts;
  return facts;
}

/** What a tool has prepared for each node type, so that one look-up at a node finds all of it. */
export class Plans<Plan> {
  private readonly plans: (Plan | undefined)[] = new Array(typeCount);
  private readonly make: (facts: TypeFacts) => Plan;

  constructor(make: (facts: TypeFacts) => Plan) {
    this.make = make;
  }

  of(node: Node): Plan {
    const facts = factsOf(node);
    return this.plans[facts.number] ?? this.add(facts);
  }

  private add(facts: TypeFacts): Plan {
    const plan = this.make(facts);
    this.plans[facts.number] = plan;
    return plan;
  }
}

/** Gives each child with its field, and its place in a list from 1; 0 where the field is no list. */
export function eachChild(node: Node, visit: (child: Node, key: string, place: number) => void): void {
  factsOf(node).read?.(node, {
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
