// A map from nodes, several times as fast as a Map: it finds a node by its offset, so that none needs a hash.
import type { Node, Span } from "../../ast/nodes.ts";

/** Each bucket covers 2 ** BUCKET_BITS characters. */
const BUCKET_BITS = 3;
const MAX_CHAIN = 12;
const MAX_BUCKETS = 2 ** 24;

export class NodeIndex<Value> {
  readonly nodes: Node[] = [];
  readonly values: Value[] = [];
  /** Each bucket's latest entry, and each entry's predecessor there, counted from 1. */
  private readonly heads: Int32Array;
  private readonly links: number[] = [];
  /** For nodes that crowd one bucket, as those without a span do. */
  private readonly crowded = new Map<Node, Value>();
  private readonly mask: number;

  constructor({ start, end }: Span) {
    const buckets = Math.min(Math.max(((end - start) >> BUCKET_BITS) | 0, 15), MAX_BUCKETS - 1);
    this.mask = -1 >>> Math.clz32(buckets);
    this.heads = new Int32Array(this.mask + 1);
  }

  /** The caller may know `start` more cheaply than this place, which sees nodes of every shape. */
  get(node: Node, start: number = node.start): Value | undefined {
    let length = 0;
    for (let entry = this.heads[(start >> BUCKET_BITS) & this.mask]; entry !== 0; entry = this.links[entry - 1]) {
      if (this.nodes[entry - 1] === node) return this.values[entry - 1];
      length++;
    }
    return length < MAX_CHAIN ? undefined : this.crowded.get(node);
  }

  set(node: Node, value: Value, start: number = node.start): void {
    const bucket = (start >> BUCKET_BITS) & this.mask;
    let length = 0;
    for (let entry = this.heads[bucket]; entry !== 0; entry = this.links[entry - 1]) length++;
    if (length === MAX_CHAIN) {
      this.crowded.set(node, value);
      return;
    }
    this.links.push(this.heads[bucket]);
    this.values.push(value);
    this.heads[bucket] = this.nodes.push(node);
  }
}
