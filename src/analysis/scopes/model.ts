// What `analyzeScopes` returns.
import type { Identifier, Node } from "../../ast/nodes.ts";

/** C's four name spaces, and the preprocessor's. */
export type Namespace = "ordinary" | "tag" | "member" | "label" | "macro";

export type BindingKind =
  | "variable"
  | "parameter"
  | "function"
  | "typedef"
  | "enumerator"
  | "struct"
  | "union"
  | "enum"
  | "member"
  | "label"
  | "macro"
  | "undeclared";

/** One entity, with every place that names it. */
export interface Binding {
  name: string;
  kind: BindingKind;
  namespace: Namespace;
  linkage: "external" | "internal" | null;
  /** The file's scope for whatever has linkage, is a macro or is undeclared. */
  scope: Scope;
  /** In source order; empty for a name that the file uses and does not declare. */
  declarations: BindingDeclaration[];
  /** The other places: Identifiers, TypedefNames and the nodes of macro uses. */
  references: Node[];
}

export interface BindingDeclaration {
  /** An InitDeclarator, FunctionDefinition, ParameterDeclaration, Enumerator, DefineDirective and so on. */
  node: Node;
  /** The name within it; null in a DefineDirective, which has no node for that. */
  identifier: Identifier | null;
  /** False for a prototype, `extern int n;` and `struct list;`. */
  definition: boolean;
}

export interface Scope {
  /**
   * A `function` scope holds the parameters, the labels and what the body's outermost block declares. A `macro` scope
   * is the same for a `#define` whose body has been parsed.
   */
  kind: "file" | "function" | "block" | "prototype" | "members" | "macro";
  node: Node;
  parent: Scope | null;
  children: Scope[];
  bindings: Binding[];
}

export interface Scopes {
  readonly file: Scope;
  /** Everything that the tree declares, in every scope. */
  readonly bindings: readonly Binding[];
  /** The names that it uses and does not declare. */
  readonly undeclared: readonly Binding[];
  /** What a name stands for, or what a node declares. Null for other nodes, and a member of an unknown type. */
  bindingOf(node: Node): Binding | null;
  /** The innermost scope around an offset. */
  scopeAt(offset: number): Scope;
  /** The declared entity that a name would stand for at an offset. */
  lookup(name: string, offset: number, namespace?: Namespace): Binding | null;
}
