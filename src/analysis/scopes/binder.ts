// The scopes that are open as the tree is read: declares names in them and looks names up.
import type { DefineDirective, Identifier, Node } from "../../ast/nodes.ts";
import { type Condition, excludes, implies } from "./conditions.ts";
import type { Binding, BindingDeclaration, BindingKind, Namespace, Scope } from "./model.ts";
import { append, type Mention, ScopeTable } from "./table.ts";

type Named = Node & { name: string };

/** An open scope. Most statements and prototypes declare nothing, so its Scope is made on first need. */
interface Frame {
  kind: Scope["kind"];
  node: Node;
  scope: Scope | null;
  entries: Entry[];
  /** The nearest Scope around it. */
  outer: Scope;
  /** The frame that holds its labels, unless it does so itself. */
  labels: Frame | null;
}

interface Entry {
  binding: Binding;
  frame: Frame;
}

type ByNamespace<Value> = Record<Namespace, Map<string, Value>>;

function byNamespace<Value>(): ByNamespace<Value> {
  return { ordinary: new Map(), tag: new Map(), member: new Map(), label: new Map(), macro: new Map() };
}

export class Binder {
  readonly table: ScopeTable;
  condition: Condition = null;
  /** How many ambiguous nodes lie around the node being read. */
  ambiguities = 0;
  /** Whether a group that is not in the tree may hold the directive being read. */
  isInsideConstruct = false;

  readonly #frames: Frame[];
  /** For each name, its meanings in the open scopes, innermost last. */
  readonly #inView = byNamespace<Entry[]>();
  /** Names of the whole file: those with linkage, and those used before any declaration, which a later one adopts. */
  readonly #global = byNamespace<Binding>();
  readonly #macros = new Map<string, Binding>();
  /** In the order of creation. */
  readonly #all = new Set<Binding>();

  constructor(root: Node) {
    this.table = new ScopeTable(root);
    const { file } = this.table;
    this.#frames = [{ kind: "file", node: root, scope: file, entries: [], outer: file, labels: null }];
  }

  open(kind: Scope["kind"], node: Node): void {
    const around = this.#frames[this.#frames.length - 1];
    const labels = kind === "function" ? null : (around.labels ?? around);
    const frame = { kind, node, scope: null, entries: [], outer: around.scope ?? around.outer, labels };
    this.#frames.push(frame);
    if (kind === "function" || kind === "members" || node.type === "CompoundStatement") {
      const scope = this.#scopeOf(frame);
      if (kind === "members") this.table.memberScopes.set(node, scope);
    }
  }

  close(): void {
    for (const { binding } of (this.#frames.pop() as Frame).entries) {
      this.#inView[binding.namespace].get(binding.name)?.pop();
      if (binding.namespace === "tag" && binding.kind === "undeclared") this.#moveToFile(binding);
    }
  }

  finish(): ScopeTable {
    for (const binding of this.#all) {
      (binding.kind === "undeclared" ? this.table.undeclared : this.table.bindings).push(binding);
    }
    return this.table;
  }

  get isAtFileScope(): boolean {
    return this.#frameFor("ordinary").kind === "file";
  }

  /** The innermost meaning that the branch being read can see. */
  find(namespace: Namespace, name: string): Binding | undefined {
    const entries = this.#inView[namespace].get(name);
    return entries?.findLast(({ binding }) => binding.kind === "undeclared" || this.#canSee(binding))?.binding;
  }

  macro(name: string): Binding | undefined {
    const binding = this.#macros.get(name);
    return binding && this.#canSee(binding) ? binding : undefined;
  }

  declare(
    namespace: Namespace,
    kind: BindingKind,
    declaration: BindingDeclaration & { identifier: Identifier },
    linkage: Binding["linkage"] = null,
  ): void {
    const { name } = declaration.identifier;
    const frame = this.#frameFor(declaration.node.type === "LocalLabelDeclaration" ? "ordinary" : namespace);
    const innermost = this.#inView[namespace].get(name)?.at(-1);
    // A label belongs to the `__label__` that is in view, in whichever block that stands.
    const isLocalLabel = declaration.node.type === "NamedLabel" && innermost?.frame.kind === "block";
    let binding = innermost?.frame === frame || isLocalLabel ? innermost?.binding : undefined;
    const isListed = binding !== undefined && binding.kind !== "undeclared";
    if (!binding) {
      const isGlobal = linkage !== null || frame.kind === "file";
      binding = isGlobal ? this.#globalBinding(namespace, name) : this.#create(namespace, name);
      this.#bringIntoView(binding, frame);
    }
    if (binding.kind === "undeclared") {
      binding.kind = kind;
      binding.linkage = linkage;
      if (linkage === null) binding.scope = this.#scopeOf(frame);
    }
    if (!isListed) this.#scopeOf(frame).bindings.push(binding);
    this.#addDeclaration(binding, declaration);
  }

  /** A definition replaces the earlier ones, unless it is in a branch that may be skipped without them. */
  define(node: DefineDirective): void {
    let binding = this.#macros.get(node.name);
    if (!binding || this.#replaces(binding)) {
      const early = this.#global.macro.get(node.name);
      binding = early?.kind === "undeclared" ? early : this.#create("macro", node.name);
      binding.kind = "macro";
      this.table.file.bindings.push(binding);
      this.#macros.set(node.name, binding);
      this.#global.macro.delete(node.name);
    }
    this.#addDeclaration(binding, { node, identifier: null, definition: true });
  }

  undefine(node: Named): void {
    const binding = this.#macros.get(node.name);
    this.referToMacro(node);
    if (binding && this.#replaces(binding)) this.#macros.delete(node.name);
  }

  referToMacro(node: Named): void {
    this.refer(node, this.#macros.get(node.name) ?? this.#globalBinding("macro", node.name));
  }

  /** A name in an expression or among specifiers. A function-like macro counts only where it is called. */
  referToOrdinary(node: Named, isCalled: boolean, fallback: Namespace = "ordinary"): void {
    const ordinary = this.find("ordinary", node.name);
    const macro = this.macro(node.name);
    const definitions = macro?.declarations.map(({ node }) => node as DefineDirective) ?? [];
    // `#define EAGAIN EAGAIN` only tells `#ifdef` that the enumerator exists.
    const replacing = definitions.filter(({ parameters, body }) => (parameters ? isCalled : body?.text !== node.name));
    if (!macro || replacing.length === 0) this.refer(node, ordinary ?? this.#globalBinding(fallback, node.name));
    else if (!ordinary) this.refer(node, macro);
    else {
      const last = ordinary.declarations[ordinary.declarations.length - 1].node;
      const hides = replacing.some(
        (it) => it.start > last.start && implies(this.condition, this.table.conditionOf(it)),
      );
      this.refer(node, hides ? macro : ordinary).contested = !hides;
    }
  }

  /** A tag or a label, which a declaration further on in the same scope may yet declare. */
  referAhead(namespace: "tag" | "label", node: Named): void {
    let binding = this.find(namespace, node.name);
    if (!binding) {
      const frame = this.#frameFor(namespace);
      const innermost = this.#inView[namespace].get(node.name)?.at(-1);
      if (innermost?.frame === frame) binding = innermost.binding;
      else {
        binding =
          frame.kind === "file" ? this.#globalBinding(namespace, node.name) : this.#create(namespace, node.name);
        this.#bringIntoView(binding, frame);
      }
    }
    this.refer(node, binding);
  }

  refer(node: Node, binding: Binding): Mention {
    binding.references.push(node);
    return this.#mention(node, binding);
  }

  #mention(node: Node, binding: Binding): Mention {
    const mention = { binding, condition: this.condition, seen: binding.declarations.length, contested: false };
    this.table.mentions.set(node, mention);
    if (this.ambiguities > 0) this.table.ambiguousMentions.set(node.start, mention);
    return mention;
  }

  #addDeclaration(binding: Binding, declaration: BindingDeclaration): void {
    binding.declarations.push(declaration);
    const mention = this.#mention(declaration.identifier ?? declaration.node, binding);
    if (declaration.node.type !== "LocalLabelDeclaration") this.table.mentions.set(declaration.node, mention);
  }

  #canSee({ declarations }: Binding): boolean {
    return declarations.some(({ node }) => !excludes(this.condition, this.table.conditionOf(node)));
  }

  #replaces({ declarations }: Binding): boolean {
    return (
      !this.isInsideConstruct && declarations.every(({ node }) => implies(this.table.conditionOf(node), this.condition))
    );
  }

  /** Labels belong to the nearest function, members to the nearest struct, and no other name to a struct. */
  #frameFor(namespace: Namespace): Frame {
    const innermost = this.#frames[this.#frames.length - 1];
    if (namespace === "label") return innermost.labels ?? innermost;
    return namespace === "member" ? innermost : (this.#frames.findLast(({ kind }) => kind !== "members") as Frame);
  }

  #scopeOf(frame: Frame): Scope {
    if (!frame.scope) {
      frame.scope = { kind: frame.kind, node: frame.node, parent: frame.outer, children: [], bindings: [] };
      frame.outer.children.push(frame.scope);
    }
    return frame.scope;
  }

  #bringIntoView(binding: Binding, frame: Frame): void {
    const entry = { binding, frame };
    frame.entries.push(entry);
    append(this.#inView[binding.namespace], binding.name, entry);
  }

  #create(namespace: Namespace, name: string): Binding {
    const scope = this.table.file;
    const binding: Binding = {
      name,
      kind: "undeclared",
      namespace,
      linkage: null,
      scope,
      declarations: [],
      references: [],
    };
    this.#all.add(binding);
    return binding;
  }

  #globalBinding(namespace: Namespace, name: string): Binding {
    const binding = this.#global[namespace].get(name) ?? this.#create(namespace, name);
    this.#global[namespace].set(name, binding);
    return binding;
  }

  /** The `struct stat` of `struct stat info;` in two functions is one tag, from a header that was not read. */
  #moveToFile(local: Binding): void {
    const global = this.#globalBinding("tag", local.name);
    for (const node of local.references) {
      global.references.push(node);
      (this.table.mentions.get(node) as Mention).binding = global;
    }
    this.#all.delete(local);
  }
}
