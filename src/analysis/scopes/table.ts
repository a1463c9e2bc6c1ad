// The result of the scope analysis, with the further facts that types and values are worked out from.

import { checkNode } from "../../ast/fields.ts";
import { countWhile } from "../../ast/lines.ts";
import type {
  AmbiguousDeclarator,
  Declarator,
  Enumerator,
  EnumSpecifier,
  Node,
  Span,
  Specifier,
  StructOrUnionSpecifier,
} from "../../ast/nodes.ts";
import { checkInteger } from "../arguments.ts";
import { itemsOf, type Unwound, unwind } from "../declarators.ts";
import type { Condition } from "./conditions.ts";
import { inView, type Mention, type Site } from "./mentions.ts";
import type { Binding, Namespace, Scope, Scopes } from "./model.ts";
import { NodeIndex } from "./node-index.ts";

export interface EnumeratorSite {
  node: Enumerator;
  owner: EnumSpecifier;
  /** What an implicit value counts on from; unknown after a macro or a group that may add enumerators. */
  previous: Enumerator | "start" | "unknown";
}

const NAMESPACES: readonly Namespace[] = ["ordinary", "tag", "member", "label", "macro"];

export class ScopeTable implements Scopes {
  readonly file: Scope;
  readonly bindings: Binding[] = [];
  readonly undeclared: Binding[] = [];

  readonly mentions: NodeIndex<Mention>;
  /** The mentions under ambiguous nodes by offset, through which the reading that was not taken finds its names. */
  readonly ambiguousMentions = new Map<number, Mention>();
  /** The specifiers of each InitDeclarator and MemberDeclarator that declares no name. */
  readonly namelessDeclarators = new Map<Node, readonly Specifier[]>();
  /** The mentions in macros' bodies that were parsed apart from the tree. */
  readonly bodyMentions = new Map<Node, Mention>();
  /** The parameters of macros, and what their bodies declare for themselves. */
  readonly macroLocals = new Set<Binding>();
  /** The nodes that may name members, each after all that it holds. */
  readonly memberUses: Node[] = [];
  /** In the order in which their values become known. */
  readonly enumerators: EnumeratorSite[] = [];
  /** The offsets of directives that cut through a construct, so that what was read of it may not be all. */
  readonly cuts: number[] = [];
  /** The first name that is declared with each struct or union that has no tag. */
  readonly recordOwners = new Map<Node, Site>();
  /** Reads what other trees declare of a name. Returns its binding, if they do. */
  lookOutside: ((namespace: Namespace, name: string) => Binding | undefined) | null = null;
  #moved: Map<Node, Mention> | undefined;
  readonly #kept = new Map<string, unknown>();
  readonly #indices = new Map<Scope, ScopeIndex>();

  constructor(root: Node) {
    this.mentions = new NodeIndex(root);
    this.file = { kind: "file", node: root, parent: null, children: [], bindings: [] };
  }

  bindingOf(node: Node): Binding | null {
    checkNode(node);
    const mention = this.mentionOf(node);
    if (mention || !("name" in node)) return mention?.binding ?? null;
    // The index goes by spans, which a codemod may have changed since.
    this.#moved ??= new Map(this.mentions.nodes.map((it, index) => [it, this.mentions.values[index]]));
    return this.#moved.get(node)?.binding ?? null;
  }

  /** Keeps what is worked out from the scopes with them. A WeakMap would carry dead trees through collections. */
  keep<Value>(key: string, make: () => Value): Value {
    if (!this.#kept.has(key)) this.#kept.set(key, make());
    return this.#kept.get(key) as Value;
  }

  /** The mention that a declaring node is. */
  siteOf(node: Node): Site | undefined {
    const mention = this.mentions.get(node) as Site | undefined;
    return mention?.node === node ? mention : undefined;
  }

  /** Those of an InitDeclarator or MemberDeclarator. */
  specifiersOf(declarator: Node): readonly Specifier[] | undefined {
    return this.siteOf(declarator)?.specifiers ?? this.namelessDeclarators.get(declarator);
  }

  /** Takes a declarator apart, with the reading of `int (a)` that the names in view chose. */
  unwind(declarator: Declarator | AmbiguousDeclarator | null): Unwound {
    return unwind(declarator, (name) => this.mentionOf(name)?.binding.kind === "typedef");
  }

  /** The specifiers that give a tag its body: more than one where `#if` branches each define it. */
  bodiesOf<Tagged extends StructOrUnionSpecifier | EnumSpecifier>(specifier: Tagged): Tagged[] {
    if (itemsOf(specifier)) return [specifier];
    const mention = this.mentionOf(specifier.tag ?? specifier);
    if (!mention || mention.sites.length === 0) return [];
    const nodes = inView({ ...mention, seen: Infinity }).map(({ node }) => node as Tagged);
    // Any number of `struct list;` may follow the definition.
    const first = mention.sites[0].node as Tagged;
    const bodies = nodes.filter((node) => node.type === specifier.type && itemsOf(node));
    return bodies.length === 0 && mention.sites[0].condition === null && first.type === specifier.type && itemsOf(first)
      ? [first]
      : bodies;
  }

  mentionOf(node: Node): Mention | undefined {
    const mention = this.mentions.get(node) ?? (this.bodyMentions.size > 0 ? this.bodyMentions.get(node) : undefined);
    if (mention && this.lookOutside) this.#complete(mention);
    if (mention || !("name" in node)) return mention;
    const twin = this.ambiguousMentions.get(node.start);
    return twin?.binding.name === node.name ? twin : undefined;
  }

  #complete(mention: Mention): void {
    const { binding, sites } = mention;
    const isOpaque = binding.namespace === "tag" && !sites.some(({ definition }) => definition);
    if ((mention.seen > 0 && !isOpaque) || binding.scope !== this.file) return;
    this.lookOutside?.(binding.namespace, binding.name);
    mention.seen = sites.length;
  }

  scopeAt(offset: number): Scope {
    checkInteger(offset, "offset");
    for (let scope = this.file; ; ) {
      const inner = this.#indexOf(scope).childAt(offset);
      if (!inner) return scope;
      scope = inner;
    }
  }

  lookup(name: string, offset: number, namespace: Namespace = "ordinary"): Binding | null {
    if (typeof name !== "string") throw new TypeError("name must be a string");
    if (!NAMESPACES.includes(namespace)) throw new TypeError(`namespace must be one of ${NAMESPACES.join(", ")}`);
    const isInView = (binding: Binding) =>
      binding.namespace === namespace &&
      (namespace === "label" ||
        binding.declarations.some(({ node, identifier }) => (identifier ?? node).start <= offset));
    const endsMacro = (node: Node) => node.type === "UndefDirective" && node.start < offset && !this.conditionOf(node);
    for (let scope: Scope | null = this.scopeAt(offset); scope; scope = scope.parent) {
      const binding = this.#indexOf(scope).named(name).findLast(isInView);
      if (binding) return namespace === "macro" && binding.references.some(endsMacro) ? null : binding;
    }
    return null;
  }

  #indexOf(scope: Scope): ScopeIndex {
    const index = this.#indices.get(scope) ?? new ScopeIndex(scope);
    this.#indices.set(scope, index);
    return index;
  }

  conditionOf(declaration: Node): Condition {
    return this.mentions.get(declaration)?.condition ?? null;
  }

  isCut({ start, end }: Span): boolean {
    return this.cuts.length > 0 && this.cuts[countWhile(this.cuts.length, (index) => this.cuts[index] < start)] < end;
  }
}

export function byName(bindings: readonly Binding[]): Map<string, Binding[]> {
  const lists = new Map<string, Binding[]>();
  for (const binding of bindings) {
    if (!lists.get(binding.name)?.push(binding)) lists.set(binding.name, [binding]);
  }
  return lists;
}

/** Finds a scope's children and bindings without going through them all. */
class ScopeIndex {
  readonly #children: Scope[];
  /** The greatest end of a child so far. */
  readonly #reach: number[];
  readonly #bindings: Map<string, Binding[]>;

  constructor({ children, bindings }: Scope) {
    let end = 0;
    this.#children = children.toSorted((a, b) => a.node.start - b.node.start);
    this.#reach = this.#children.map(({ node }) => {
      end = Math.max(end, node.end);
      return end;
    });
    this.#bindings = byName(bindings);
  }

  childAt(offset: number): Scope | undefined {
    const children = this.#children;
    let index = countWhile(children.length, (at) => children[at].node.start <= offset) - 1;
    while (index >= 0 && this.#reach[index] > offset && children[index].node.end <= offset) index--;
    return index >= 0 && children[index].node.end > offset ? children[index] : undefined;
  }

  named(name: string): Binding[] {
    return this.#bindings.get(name) ?? [];
  }
}

export function tableOf(scopes: Scopes): ScopeTable {
  if (scopes instanceof ScopeTable) return scopes;
  throw new TypeError("scopes must be what analyzeScopes returned");
}

export function undeclaredBinding(name: string, namespace: Namespace, scope: Scope): Binding {
  return { name, kind: "undeclared", namespace, linkage: null, scope, declarations: [], references: [] };
}
