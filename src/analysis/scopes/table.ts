// The result of the scope analysis, with the further facts that types and values are worked out from.
import { countWhile } from "../../ast/lines.ts";
import type { Enumerator, EnumSpecifier, Node, Span, Specifier } from "../../ast/nodes.ts";
import { checkNode } from "../../ast/walk.ts";
import { checkInteger } from "../arguments.ts";
import { type Condition, excludes } from "./conditions.ts";
import type { Binding, BindingDeclaration, Namespace, Scope, Scopes } from "./model.ts";

/** What a node says about a name. */
export interface Mention {
  binding: Binding;
  condition: Condition;
  /** How many of the binding's declarations had been read. */
  seen: number;
  /** Whether both a macro and something else may go by the name here. */
  contested: boolean;
}

export interface EnumeratorSite {
  node: Enumerator;
  owner: EnumSpecifier;
  /** What an implicit value counts on from; unknown after a macro or a group that may add enumerators. */
  previous: Enumerator | "start" | "unknown";
}

const NAMESPACES: readonly Namespace[] = ["ordinary", "tag", "member", "label", "macro"];

export class ScopeTable implements Scopes {
  readonly file: Scope;
  bindings: Binding[] = [];
  undeclared: Binding[] = [];

  readonly mentions = new Map<Node, Mention>();
  /** The mentions under ambiguous nodes by offset, through which the reading that was not taken finds its names. */
  readonly ambiguousMentions = new Map<number, Mention>();
  /** The specifiers of each InitDeclarator and MemberDeclarator. */
  readonly specifiers = new Map<Node, readonly Specifier[]>();
  /** The scope of each struct's or union's members. */
  readonly memberScopes = new Map<Node, Scope>();
  /** In the order in which their values become known. */
  readonly enumerators: EnumeratorSite[] = [];
  /** The offsets of directives that cut through a construct, so that what was read of it may not be all. */
  readonly cuts: number[] = [];
  #byName: Map<string, Binding[]> | undefined;

  constructor(root: Node) {
    this.file = { kind: "file", node: root, parent: null, children: [], bindings: [] };
  }

  bindingOf(node: Node): Binding | null {
    checkNode(node);
    return this.mentionOf(node)?.binding ?? null;
  }

  mentionOf(node: Node): Mention | undefined {
    const mention = this.mentions.get(node);
    if (mention || !("name" in node)) return mention;
    const twin = this.ambiguousMentions.get(node.start);
    return twin?.binding.name === node.name ? twin : undefined;
  }

  scopeAt(offset: number): Scope {
    checkInteger(offset, "offset");
    for (let scope = this.file; ; ) {
      const inner = scope.children.findLast(({ node }) => node.start <= offset && offset < node.end);
      if (!inner) return scope;
      scope = inner;
    }
  }

  lookup(name: string, offset: number, namespace: Namespace = "ordinary"): Binding | null {
    if (typeof name !== "string") throw new TypeError("name must be a string");
    if (!NAMESPACES.includes(namespace)) throw new TypeError(`namespace must be one of ${NAMESPACES.join(", ")}`);
    const isInView = (binding: Binding) =>
      binding.name === name &&
      binding.namespace === namespace &&
      (namespace === "label" ||
        binding.declarations.some(({ node, identifier }) => (identifier ?? node).start <= offset));
    const endsMacro = (node: Node) => node.type === "UndefDirective" && node.start < offset && !this.conditionOf(node);
    for (let scope: Scope | null = this.scopeAt(offset); scope; scope = scope.parent) {
      const binding = scope.bindings.findLast(isInView);
      if (binding) return binding.references.some(endsMacro) ? null : binding;
    }
    return null;
  }

  /** The declarations that can be in effect at a mention. */
  declarationsAt({ binding, condition, seen }: Mention): BindingDeclaration[] {
    return binding.declarations.filter(
      ({ node }, index) => index < seen && !excludes(condition, this.conditionOf(node)),
    );
  }

  conditionOf(declaration: Node): Condition {
    return this.mentions.get(declaration)?.condition ?? null;
  }

  /** Every declared entity of a name, whatever its scope and name space. */
  named(name: string): readonly Binding[] {
    if (!this.#byName) {
      this.#byName = new Map();
      for (const binding of this.bindings) append(this.#byName, binding.name, binding);
    }
    return this.#byName.get(name) ?? [];
  }

  isCut({ start, end }: Span): boolean {
    return this.cuts[countWhile(this.cuts.length, (index) => this.cuts[index] < start)] < end;
  }
}

export function append<Key, Value>(lists: Map<Key, Value[]>, key: Key, value: Value): void {
  const list = lists.get(key);
  if (list) list.push(value);
  else lists.set(key, [value]);
}

export function tableOf(scopes: Scopes): ScopeTable {
  if (scopes instanceof ScopeTable) return scopes;
  throw new TypeError("scopes must be what analyzeScopes returned");
}
