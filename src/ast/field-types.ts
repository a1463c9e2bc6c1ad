import type { Node, NodeOf, NodeType } from "./nodes.ts";

/** A tree that was built by hand may leave a field out. */
export type Field = Node | readonly Node[] | null | undefined;

export interface FieldSink {
  field(value: Field, key: string): void;
}

export type FieldReader<T = Node> = (node: T, sink: FieldSink) => void;

/** Null for a type that has no children. scripts/build-fields.js writes them. */
export type FieldReaders = { readonly [Type in NodeType]: FieldReader<NodeOf<Type>> | null };
