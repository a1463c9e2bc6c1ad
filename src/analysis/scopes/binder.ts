// The scopes that are open as the tree is read: declares names in them and looks names up.

import type { DefineDirective, Identifier, IfBranch, IfGroup, Node, PragmaDirective } from "../../ast/nodes.ts";
import { isAlwaysFalse } from "../../parser/directives/conditions.ts";
import { type Branch, type Condition, implies } from "./conditions.ts";
import { isLive, latestIndex, type Mention, type Site } from "./mentions.ts";
import type { Binding, BindingKind, Namespace, Scope } from "./model.ts";
import { ScopeTable, undeclaredBinding } from "./table.ts";

type Named = Node & { name: string };

/** An open scope. Most statements and prototypes declare nothing, so its Scope is made on first need. */
interface Frame {
  kind: Scope["kind"];
  node: Node;
  scope: Scope | null;
  around: Frame | null;
  /** The nearest Scope around it. */
  outer: Scope;
  /** The latest name that it brought into view. */
  entries: Entry | null;
  /** The frames that hold its labels and its ordinary names, unless it does so itself. */
  labels: Frame | null;
  ordinary: Frame | null;
}

/** A binding, with what is needed to add to it. */
interface Entity {
  binding: Binding;
  sites: Site[];
  /** The latest use's, which the next one shares where nothing has changed. */
  mention: Mention | null;
  /** Of a macro: whether a definition replaces the name where it is called, and where it is not. */
  replacesCall: boolean;
  replacesName: boolean;
}

/** All that a name means in one name space. */
interface Meanings {
  name: string;
  namespace: Namespace;
  innermost: Entry | null;
  /** What has linkage, or is used before any declaration, which a later one adopts. */
  global: Entity | null;
  /** Kept with the ordinary names, so that a use needs one look-up. */
  macro: Entity | null;
  /** The same, but still there after an `#undef`. */
  latestMacro: Entity | null;
}

/** A name in a macro's body that had no meaning yet where the macro was defined. */
interface FreeName {
  node: Named;
  meanings: Meanings;
  isCalled: boolean;
  fallback: Namespace;
  condition: Condition;
}

interface Entry {
  entity: Entity;
  frame: Frame;
  meanings: Meanings;
  hidden: Entry | null;
  /** The frame's entry before this one. */
  previous: Entry | null;
}

/** How many of a macro's latest definitions are asked whether they hide an ordinary name. */
const MAX_HIDING = 32;

export class Binder {
  readonly table: ScopeTable;
  condition: Condition = null;
  /** How many ambiguous nodes lie around the node being read. */
  ambiguities = 0;
  /** Whether a group that is not in the tree may hold the directive being read. */
  isInsideConstruct = false;
  /** The macro whose body is being read, and which names there are not what they spell. */
  macroBody: { name: string; replaces(name: string): boolean } | null = null;
  private readonly freeNames: FreeName[] = [];
  private readonly pushed = new Map<string, (Entity | null)[]>();
  private frame: Frame;
  private branchCount = 0;
  private readonly ordinary = new Map<string, Meanings>();
  private readonly others = {
    tag: new Map<string, Meanings>(),
    member: new Map<string, Meanings>(),
    label: new Map<string, Meanings>(),
    macro: new Map<string, Meanings>(),
  };
  /** In the order of creation. */
  private readonly all: Binding[] = [];

  constructor(root: Node) {
    this.table = new ScopeTable(root);
    const { file } = this.table;
    this.frame = {
      kind: "file",
      node: root,
      scope: file,
      around: null,
      outer: file,
      entries: null,
      labels: null,
      ordinary: null,
    };
  }

  /** A scope that `isListed` is among its parent's children even if it declares nothing. */
  open(kind: Scope["kind"], node: Node, isListed: boolean): void {
    const around = this.frame;
    const labels = kind === "function" || kind === "macro" ? null : (around.labels ?? around);
    const ordinary = kind === "members" ? (around.ordinary ?? around) : null;
    const outer = around.scope ?? around.outer;
    this.frame = { kind, node, scope: null, around, outer, entries: null, labels, ordinary };
    if (isListed) this.scopeOf(this.frame);
  }

  close(): void {
    let undeclaredTags: Entry[] | undefined;
    for (let entry = this.frame.entries; entry !== null; entry = entry.previous) {
      entry.meanings.innermost = entry.meanings.innermost?.hidden ?? null;
      if (entry.meanings.namespace !== "tag" || entry.entity.sites.length > 0) continue;
      undeclaredTags ??= [];
      undeclaredTags.push(entry);
    }
    if (this.frame.kind === "macro") this.macroBody = null;
    this.frame = this.frame.around as Frame;
    while (undeclaredTags?.length) this.moveToFile(undeclaredTags.pop() as Entry);
  }

  /** `before` is the group's branch before this one. */
  enterBranch(node: IfGroup, { condition }: IfBranch, before: Branch | null): Branch {
    const outer = this.condition;
    const number = ++this.branchCount;
    const isDead = isAlwaysFalse(condition);
    const deadFrom = Math.min(outer?.deadFrom ?? Infinity, isDead ? number : Infinity);
    const group = before?.group ?? { node, start: number, tested: null };
    this.condition = { group, outer, number, last: Infinity, isDead, deadFrom };
    return this.condition;
  }

  leaveBranch(branch: Branch): void {
    branch.last = this.branchCount;
    this.condition = branch.outer;
  }

  finish(): ScopeTable {
    const { table } = this;
    this.bindFreeNames();
    for (const binding of this.all) {
      if (binding.kind !== "undeclared") table.bindings.push(binding);
      else if (binding.references.length > 0) table.undeclared.push(binding);
    }
    return table;
  }

  get isAtFileScope(): boolean {
    return (this.frame.ordinary ?? this.frame).kind === "file";
  }

  /** The innermost meaning that the branch being read can see. */
  find(namespace: Namespace, name: string): Binding | undefined {
    if (this.macroBody?.replaces(name)) return undefined;
    return this.entityInView(this.meaningsOf(namespace, name))?.binding;
  }

  macro(name: string): Binding | undefined {
    return this.macroInView(this.meaningsOf("ordinary", name))?.binding;
  }

  declare(
    namespace: Namespace,
    kind: BindingKind,
    node: Node,
    identifier: Identifier,
    definition: boolean,
    linkage: Binding["linkage"] = null,
  ): Site | null {
    if (this.macroBody?.replaces(identifier.name)) return null;
    const meanings = this.meaningsOf(namespace, identifier.name);
    const { innermost } = meanings;
    const declaresLocalLabel = kind === "label" && !definition;
    const frame = this.frameFor(declaresLocalLabel ? "ordinary" : namespace);
    // A label belongs to the `__label__` that is in view, in whichever block that stands.
    const isLocalLabel = kind === "label" && definition && innermost?.frame.kind === "block";
    let entity = innermost !== null && (innermost.frame === frame || isLocalLabel) ? innermost.entity : null;
    const isListed = entity !== null && entity.sites.length > 0;
    if (entity === null) {
      entity = linkage !== null || frame.kind === "file" ? this.globalEntity(meanings) : this.create(meanings);
      this.bringIntoView(entity, meanings, frame);
    }
    const { binding } = entity;
    if (entity.sites.length === 0) {
      binding.kind = kind;
      binding.linkage = linkage;
      if (linkage === null) binding.scope = this.scopeOf(frame);
      if (linkage === null && this.macroBody !== null) this.table.macroLocals.add(binding);
    }
    if (!isListed) this.scopeOf(frame).bindings.push(binding);
    const site = this.addDeclaration(entity, node, identifier, definition);
    this.mention(identifier, identifier.start, site);
    if (!declaresLocalLabel) this.table.mentions.set(node, site);
    return site;
  }

  /** A parameter of the macro whose scope is open. It is never looked up: macro-bodies.ts finds its uses. */
  addParameter(define: DefineDirective, name: string): Mention {
    const entity = this.create({ name, namespace: "ordinary" });
    const { binding } = entity;
    binding.kind = "parameter";
    binding.scope = this.scopeOf(this.frame);
    binding.scope.bindings.push(binding);
    this.table.macroLocals.add(binding);
    return this.addDeclaration(entity, define, null, true);
  }

  /** A definition replaces the earlier ones, unless it is in a branch that may be skipped without them. */
  define(node: DefineDirective): void {
    const meanings = this.meaningsOf("ordinary", node.name);
    if (meanings.macro === null || this.replaces(meanings.macro)) {
      const early = this.others.macro.get(node.name)?.global;
      meanings.macro = early ?? this.create({ name: node.name, namespace: "macro" });
      meanings.macro.binding.kind = "macro";
      this.table.file.bindings.push(meanings.macro.binding);
      if (early) this.others.macro.delete(node.name);
    }
    meanings.latestMacro = meanings.macro;
    meanings.macro.replacesCall ||= replacesUse(node, true);
    meanings.macro.replacesName ||= replacesUse(node, false);
    this.mention(node, node.start, this.addDeclaration(meanings.macro, node, null, true));
  }

  undefine(node: Named): void {
    const meanings = this.meaningsOf("ordinary", node.name);
    this.referToMacro(node);
    if (meanings.macro !== null && this.replaces(meanings.macro)) meanings.macro = null;
  }

  /** `#pragma push_macro("NAME")` and `pop_macro`. */
  obey({ text }: PragmaDirective): void {
    const [, action, name] = /^(push|pop)_macro\s*\(\s*"(\w+)"/.exec(text) ?? [];
    if (!name) return;
    const meanings = this.meaningsOf("ordinary", name);
    const stack = this.pushed.get(name) ?? [];
    this.pushed.set(name, stack);
    if (action === "push") stack.push(meanings.macro);
    else if (stack.length > 0) meanings.macro = stack.pop() ?? null;
  }

  referToMacro(node: Named): void {
    const { name, start } = node;
    const macro = this.meaningsOf("ordinary", name).macro ?? this.globalEntity(this.meaningsOf("macro", name));
    this.refer(node, start, macro, false);
  }

  /** A name in an expression or among specifiers. A function-like macro counts only where it is called. */
  referToOrdinary(node: Named, name: string, start: number, isCalled: boolean, fallback: Namespace = "ordinary"): void {
    const meanings = this.meaningsOf("ordinary", name);
    const ordinary = this.entityInView(meanings);
    let macro = this.macroInView(meanings);
    if (this.macroBody !== null) {
      if (this.macroBody.replaces(name)) return;
      // A macro is not replaced in its own body.
      if (name === this.macroBody.name) macro = null;
      else if (ordinary === null && macro === null) {
        this.freeNames.push({ node, meanings, isCalled, fallback, condition: this.condition });
        return;
      }
    }
    if (macro === null || !isReplaced(macro, isCalled)) {
      const entity =
        ordinary ?? this.globalEntity(fallback === "ordinary" ? meanings : this.meaningsOf(fallback, name));
      this.refer(node, start, entity, false);
    } else {
      const hides = ordinary === null || this.hides(macro, ordinary, isCalled);
      this.refer(node, start, hides ? macro : ordinary, !hides);
    }
  }

  /** A tag or a label, which a declaration further on in the same scope may yet declare. */
  referAhead(namespace: "tag" | "label", node: Identifier): void {
    if (this.macroBody?.replaces(node.name)) return;
    const meanings = this.meaningsOf(namespace, node.name);
    let entity = this.entityInView(meanings);
    if (entity === null) {
      const frame = this.frameFor(namespace);
      if (meanings.innermost?.frame === frame) entity = meanings.innermost.entity;
      else {
        entity = frame.kind === "file" ? this.globalEntity(meanings) : this.create(meanings);
        this.bringIntoView(entity, meanings, frame);
      }
    }
    this.refer(node, node.start, entity, false);
  }

  /** A body is read where its macro is used, which is after whatever the file declares or defines further down. */
  private bindFreeNames(): void {
    const disordered = new Set<Binding>();
    for (const { node, meanings, isCalled, fallback, condition } of this.freeNames) {
      const { latestMacro, global, name } = meanings;
      const declared = global?.sites.length ? global : null;
      const macro = latestMacro && isReplaced(latestMacro, isCalled) ? latestMacro : null;
      const entity = macro ?? declared ?? this.globalEntity(this.meaningsOf(fallback, name));
      this.condition = condition;
      this.refer(node, node.start, entity, macro !== null && (declared !== null || macro !== meanings.macro));
      disordered.add(entity.binding);
    }
    this.condition = null;
    for (const { references } of disordered) references.sort((a, b) => a.start - b.start);
  }

  private hides(macro: Entity, ordinary: Entity, isCalled: boolean): boolean {
    const declared = ordinary.sites[ordinary.sites.length - 1].node.start;
    return macro.sites
      .slice(-MAX_HIDING)
      .some(
        ({ node, condition }) =>
          replacesUse(node as DefineDirective, isCalled) && node.start > declared && implies(this.condition, condition),
      );
  }

  private refer(node: Node, start: number, entity: Entity, contested: boolean): void {
    const { binding, sites } = entity;
    const { condition } = this;
    let { mention } = entity;
    if (
      mention === null ||
      mention.condition !== condition ||
      mention.seen !== sites.length ||
      mention.contested !== contested
    ) {
      mention = { binding, sites, condition, seen: sites.length, contested };
      entity.mention = mention;
    }
    binding.references.push(node);
    this.mention(node, start, mention);
  }

  private mention(node: Node, start: number, mention: Mention): void {
    this.table.mentions.set(node, mention, start);
    if (this.ambiguities > 0) this.table.ambiguousMentions.set(start, mention);
  }

  private addDeclaration(entity: Entity, node: Node, identifier: Identifier | null, definition: boolean): Site {
    const { binding, sites } = entity;
    const before = sites.length - 1;
    const site: Site = {
      binding,
      sites,
      condition: this.condition,
      seen: sites.length + 1,
      contested: false,
      node,
      identifier,
      definition,
      specifiers: null,
      branchCount: this.branchCount,
      previousLive: before < 0 || isLive(sites[before]) ? before : sites[before].previousLive,
      isFunction: false,
    };

    sites.push(site);
    binding.declarations.push({ node, identifier, definition });
    return site;
  }

  private meaningsOf(namespace: Namespace, name: string): Meanings {
    const names = namespace === "ordinary" ? this.ordinary : this.others[namespace];
    let meanings = names.get(name);
    if (meanings === undefined) {
      meanings = { name, namespace, innermost: null, global: null, macro: null, latestMacro: null };
      names.set(name, meanings);
    }
    return meanings;
  }

  private entityInView({ innermost }: Meanings): Entity | null {
    let entry = innermost;
    while (entry !== null && !this.canSee(entry.entity)) entry = entry.hidden;
    return entry === null ? null : entry.entity;
  }

  private macroInView({ macro }: Meanings): Entity | null {
    return macro !== null && this.canSee(macro) ? macro : null;
  }

  private canSee({ sites }: Entity): boolean {
    if (sites.length === 0 || sites[0].condition === null) return true;
    return latestIndex(sites, sites.length, this.condition) >= 0;
  }

  /** The branch being read holds all of the macro's definitions if it holds the first. */
  private replaces({ sites }: Entity): boolean {
    return !this.isInsideConstruct && implies(sites[0].condition, this.condition);
  }

  /** Labels belong to the nearest function, members to the nearest struct, and no other name to a struct. */
  private frameFor(namespace: Namespace): Frame {
    const { frame } = this;
    return (namespace === "label" ? frame.labels : namespace === "member" ? null : frame.ordinary) ?? frame;
  }

  private scopeOf(frame: Frame): Scope {
    if (frame.scope === null) {
      frame.scope = { kind: frame.kind, node: frame.node, parent: frame.outer, children: [], bindings: [] };
      frame.outer.children.push(frame.scope);
    }
    return frame.scope;
  }

  private bringIntoView(entity: Entity, meanings: Meanings, frame: Frame): void {
    frame.entries = { entity, frame, meanings, hidden: meanings.innermost, previous: frame.entries };
    meanings.innermost = frame.entries;
  }

  private create({ name, namespace }: Pick<Meanings, "name" | "namespace">): Entity {
    const binding = undeclaredBinding(name, namespace, this.table.file);
    this.all.push(binding);
    return { binding, sites: [], mention: null, replacesCall: false, replacesName: false };
  }

  private globalEntity(meanings: Meanings): Entity {
    meanings.global ??= this.create(meanings);
    return meanings.global;
  }

  /** The `struct stat` of `struct stat info;` in two functions is one tag, from a header that was not read. */
  private moveToFile({ entity, meanings }: Entry): void {
    const { binding, sites } = this.globalEntity(meanings);
    for (const node of entity.binding.references) {
      binding.references.push(node);
      const mention = this.table.mentions.get(node) as Mention;
      mention.binding = binding;
      mention.sites = sites;
    }
    entity.binding.references = [];
  }
}

function isReplaced(macro: Entity, isCalled: boolean): boolean {
  return isCalled ? macro.replacesCall : macro.replacesName;
}

/** `#define EAGAIN EAGAIN` only tells `#ifdef` that the enumerator exists. */
function replacesUse({ name, parameters, body }: DefineDirective, isCalled: boolean): boolean {
  return parameters ? isCalled : body?.text !== name;
}
