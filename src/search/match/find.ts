// One pass over a tree, which tries the pattern wherever it could start and notes the text that has no nodes.
import { type Field, type FieldReader, isList, Plans, type TypeFacts } from "../../ast/fields.ts";
import type { Declaration, Node, NodeType, Span, TypeName } from "../../ast/nodes.ts";
import { cached } from "../cached.ts";
import type { Omission } from "../model.ts";
import { isExpressionType, withoutParentheses } from "../nodes.ts";
import type { CompiledPattern, Root } from "../pattern/compile.ts";
import type { Term } from "../pattern/terms.ts";
import type { Binding } from "./bindings.ts";
import { eachDeclarator, holderOf, isTypeSpecifier, typeNameFrom } from "./declarations.ts";
import { type Liberty, Matcher } from "./matcher.ts";
import { DECLARES, pointerTypesIn } from "./pointer-types.ts";
import { branchHead, macroHead, macroNamedBy, tagHead } from "./shapes.ts";
import type { Tree } from "./tree.ts";
import { Trial } from "./trial.ts";

/** A place to try a root at: a node, or the items of a list from the `first` on. */
export interface Site {
  root: Root;
  items: readonly Node[];
  first: number;
  /** The node of the tree that the match starts with, or that it is the name or the head of. */
  anchor: Node;
  /** One of several declarators, where the match is of that alone. */
  part: Node | null;
}

export interface Found extends Span {
  pattern: CompiledPattern;
  nodes: Node[];
  anchor: Site["anchor"];
  part: Site["part"];
  bindings: Binding[];
  liberties: Liberty[];
  tree: Tree;
  /** For a rewrite: the spans that its template has as they are. */
  copied?: Span[];
  /** Where the way that `reaches` asks for ends. */
  reached?: Span;
}

/** A place that one of the patterns could not be held against. */
export interface Undecided extends Omission {
  pattern: CompiledPattern;
  /** Whether the file's headers may settle it. */
  isOpen: boolean;
}

export interface Findings {
  found: Found[];
  /** Places where the matcher could not tell. */
  undecided: Undecided[];
  /** Nodes that hold text and no tree of it. */
  opaque: Node[];
  /** Those of them that are the text of a branch. */
  runs: Node[];
}

/** Fields whose items a pattern of several may match a row of. */
const ITEM_LISTS = new Set(["body", "members", "elements"]);
const OPAQUE = /^(?:ErrorNode|RawTokens|ReplacementList|PragmaDirective|SkippedBody)$/;
const HAS_FACETS = /^(?:Macro(?!Block)|Builtin|Define|Undef|IfBranch|TypedefName|StructOrUnion|EnumSpecifier)/;

/** Members, tags and labels have name spaces of their own (C23 6.2.3), and are no expressions. */
const OTHER_NAMES = new Set(["property", "member", "tag", "label", "labels"]);

/** What a node holds or stands for, and the tree has no node of: the call and the name in `for_each(p, list) { }`. */
function facetsOf(node: Node, source: string): Node[] {
  if (node.type === "IfBranch") return [branchHead(node, source)];
  if (node.type === "DefineDirective" || node.type === "UndefDirective" || node.type === "DefinedExpression")
    return [node, macroNamedBy(node, source)];
  const head = "tag" in node ? tagHead(node) : macroHead(node, source);
  if (head === null) return [node];
  return head.type === "CallExpression" ? [node, head, head.callee] : [node, head];
}

/** As far as a match at the site could reach. */
export function spanOf({ items, first, part }: Site): Span {
  return { start: (part ?? items[first]).start, end: (part ?? items[items.length - 1]).end };
}

/** Gives `next` each way to match, until it takes one. */
export function matchesAt(
  matcher: Matcher,
  site: Site,
  given: readonly Binding[],
  next: (nodes: Node[], span: Span) => boolean,
): boolean {
  const { root, items, first, anchor, part } = site;
  if (root.kind === "items")
    return matcher.matchesItems(root.terms, items, first, given, (stop) =>
      next(items.slice(first, stop), { start: items[first].start, end: items[stop - 1].end }),
    );
  const [node] = items;
  const nodes = root.kind === "specifiers" && node.type === "TypeName" ? node.specifiers : [part ? anchor : node];
  return matcher.matchesNode(root.terms[0], node, given, () => next(nodes, spanOf(site)));
}

/** Whether a match of the term may be a node of the type, or one of its facets. */
function mayStartAt(term: Term, type: NodeType): boolean {
  if (term.kind === "either") return term.readings.some((reading) => mayStartAt(reading, type));
  if (term.kind === "view" && term.from) return term.from.includes(type);
  if (term.kind !== "node") return type !== "ParenthesizedExpression" && isExpressionType(type);
  const isFacet = /^(?:Identifier|CallExpression|ExpressionStatement|ConditionalDirective)$/.test(term.type);
  return term.type === type || (isFacet && HAS_FACETS.test(type));
}

/** The name in a call, or in a macro's use, or in the statement that is one. */
function nameCalledIn(node: Node): string {
  if (node.type === "ExpressionStatement") return nameCalledIn(withoutParentheses(node.expression));
  if (node.type === "BuiltinExpression") return node.keyword;
  const named = node.type === "CallExpression" ? withoutParentheses(node.callee) : node;
  return ("name" in named && named.name) || "";
}

/** What to do at a type of node. */
interface Plan {
  roots: Root[];
  /** Those that are calls of a name, by that name. */
  calls: Map<string, Root[]> | null;
  /** Those that may match the start of what it declares. */
  pointerRoots: Root[];
  /** Those that may match some of its specifiers. */
  specifierRoots: Root[];
  read: FieldReader | null;
  hasFacets: boolean;
  isOpaque: boolean;
}

/** A longer row of specifiers is no C. */
const MAX_SPECIFIERS = 16;
const NO_BINDINGS: readonly Binding[] = [];

class Finder implements Findings {
  readonly found: Found[] = [];
  readonly undecided: Undecided[] = [];
  readonly opaque: Node[] = [];
  readonly runs: Node[] = [];
  /** Where something matches, or may. */
  readonly sites: Site[] = [];
  private readonly tree: Tree;
  private readonly landmarks: Tree["landmarks"];
  private readonly trial: Trial;
  private readonly matchers = new Map<CompiledPattern, Matcher>();
  private readonly roots: Root[];
  private readonly rowRoots: Root[];
  private readonly pending: Node[] = [];

  constructor(tree: Tree, patterns: readonly CompiledPattern[], landmarks: Tree["landmarks"]) {
    this.tree = tree;
    this.landmarks = landmarks;
    this.trial = new Trial(tree, patterns[0]?.options.target);
    for (const pattern of patterns) this.matchers.set(pattern, new Matcher(this.trial, pattern.tied));
    this.roots = patterns.flatMap(({ roots }) => roots);
    this.rowRoots = this.roots.filter(({ kind }) => kind === "items");
  }

  run(): this {
    const { pending } = this;
    const plans = new Plans((facts) => this.plan(facts));
    for (let node: Node | undefined = this.tree.ast; node; node = pending.pop()) {
      const { read, roots, calls, pointerRoots, specifierRoots, hasFacets, isOpaque } = plans.of(node);
      if (isOpaque) this.opaque.push(node);
      if (isOpaque && "precedes" in node && node.type === "RawTokens") this.runs.push(node);
      if (hasFacets && node.type === "IfBranch")
        for (const item of node.body) if (item.type === "RawTokens" && !("precedes" in item)) this.runs.push(item);
      if (roots.length > 0) this.tryNode(node, hasFacets, roots);
      const named = calls?.get(nameCalledIn(node));
      if (named) this.tryNode(node, hasFacets, named);
      if (pointerRoots.length > 0) this.tryPointerTypes(node, pointerRoots);
      if (specifierRoots.length > 0) this.trySpecifiers((node as TypeName).specifiers, specifierRoots);
      read?.(node, this);
    }
    return this;
  }

  field(value: Field, key: string): void {
    if (!value) return;
    if (!isList(value)) {
      this.pending.push(value);
      return;
    }
    const landmarks = key === "body" ? this.landmarks : null;
    for (let index = 0; index < value.length; index++)
      if (landmarks === null || landmarks.areIn(value[index])) this.pending.push(value[index]);
    if (this.rowRoots.length > 0 && ITEM_LISTS.has(key)) for (const root of this.rowRoots) this.tryItems(root, value);
  }

  private plan({ type, read }: TypeFacts): Plan {
    const roots: Root[] = [];
    const calls = new Map<string, Root[]>();
    for (const root of this.roots)
      if (root.kind === "node" && mayStartAt(root.terms[0], type))
        (root.callee === undefined ? roots : cached(calls, root.callee, (): Root[] => [])).push(root);
    const declares = DECLARES.test(type);
    const pointerRoots = declares ? this.roots.filter(({ pointers }) => pointers) : [];
    const specifierRoots =
      declares || type === "MacroDeclaration" ? this.roots.filter(({ kind }) => kind === "specifiers") : [];
    return {
      read,
      roots,
      calls: calls.size > 0 ? calls : null,
      pointerRoots,
      specifierRoots,
      hasFacets: HAS_FACETS.test(type),
      isOpaque: OPAQUE.test(type),
    };
  }

  private tryNode(anchor: Node, hasFacets: boolean, roots: Root[]): void {
    for (const node of hasFacets ? facetsOf(anchor, this.tree.source) : [anchor]) {
      // A macro's call is reported as its head, which has no `,` after it.
      if (node.type === "MacroListItem") continue;
      const hasParts = "declarators" in node && node.declarators.length > 1;
      for (const root of roots)
        if (hasParts && hasOneDeclarator(root.terms[0]))
          for (const one of eachDeclarator(node as Declaration))
            this.tryAt({ root, items: [one], first: 0, anchor, part: one.declarators[0] });
        else this.tryAt({ root, items: [node], first: 0, anchor, part: null });
    }
  }

  private tryPointerTypes(anchor: Node, roots: Root[]): void {
    for (const root of roots)
      pointerTypesIn(anchor, root.pointers ?? 0).some(
        (type) => this.tryAt({ root, items: [type], first: 0, anchor, part: null }) >= 0,
      );
  }

  /** `long` is not the type of `unsigned long n`, but `static inline` needs no type. */
  private trySpecifiers(specifiers: readonly Node[], roots: Root[]): void {
    const count = specifiers.filter(isTypeSpecifier).length;
    for (let first = 0; first < specifiers.length; first++)
      for (let stop = first + 1; stop <= Math.min(specifiers.length, first + MAX_SPECIFIERS); stop++) {
        const row = specifiers.slice(first, stop);
        if (![0, count].includes(row.filter(isTypeSpecifier).length)) continue;
        for (const root of roots)
          this.tryAt({ root, items: [typeNameFrom(row)], first: 0, anchor: row[0], part: null });
      }
  }

  private tryItems(root: Root, items: readonly Node[]): void {
    const { pattern, terms } = root;
    const matcher = this.matchers.get(pattern) as Matcher;
    // One that starts with `$$$` takes all since the match before.
    const takesLead = terms[0].kind === "hole" && terms[0].isRun;
    for (let first = 0; first < items.length; first++) {
      // Whether a row is in its place turns on where it starts.
      if (first === 0 || pattern.isPlaced) matcher.forgetFailures();
      const count = this.tryAt({ root, items, first, anchor: items[first], part: null });
      if (matcher.gaveUp) return;
      if (takesLead) first = count < 0 ? matcher.endOfCase(items, first) : first + count - 1;
    }
  }

  /** Returns how many nodes the match has, or -1. */
  private tryAt(site: Site): number {
    const { trial } = this;
    const { pattern } = site.root;
    const matcher = this.matchers.get(pattern) as Matcher;
    let found = trial.roughlyFirst(
      () => this.matchAt(site, matcher),
      () => matcher.forgetFailures(),
    );
    let reason = matcher.gaveUp ? "the pattern's lists can fit it in too many ways" : null;
    if (!found && trial.doubt !== null) {
      // What would match if each unknown type were the wanted one.
      matcher.forgetFailures();
      trial.isLenient = true;
      found = this.matchAt(site, matcher);
      trial.isLenient = false;
      matcher.forgetFailures();
      if (found) reason = trial.doubt;
    }
    if (!found && reason === null) return -1;
    if (found?.bindings.some(({ hole, items, from }) => !hole.isList && items[from]?.type === "ErrorNode"))
      reason = "it has a syntax error";
    const { start, end } = found ?? spanOf(site);
    this.sites.push(site);
    if (reason === null) this.found.push(found as Found);
    else this.undecided.push({ start, end, reason, pattern, isOpen: !matcher.gaveUp });
    return found?.nodes.length ?? -1;
  }

  private matchAt(site: Site, matcher: Matcher): Found | null {
    const { tree, trial } = this;
    const { root, anchor, part } = site;
    const { pattern } = root;
    let found: Found | null = null;
    matchesAt(matcher, site, NO_BINDINGS, (nodes, { start, end }) => {
      if (root.kind === "node" && this.isOtherName(nodes[0])) return false;
      const bindings = [...matcher.bindings];
      const match = { start, end, pattern, nodes, anchor, part, bindings, liberties: [...matcher.liberties], tree };
      const narrow = (index: number, all: readonly Binding[]): boolean => {
        const narrowing = pattern.narrowings.at(index);
        if (narrowing) return narrowing(match, all, trial, (more) => narrow(index + 1, more));
        found = { ...match, bindings: [...all] };
        return true;
      };
      return narrow(0, bindings);
    });
    return found;
  }

  private isOtherName(node: Node): boolean {
    if (node.type !== "Identifier") return false;
    const { links } = this.tree;
    let link = links.get(node);
    if (OTHER_NAMES.has(link?.key ?? "") || link?.parent.type === "NamedLabel") return true;
    while (link?.key === "declarator" && link.parent.type !== "MemberDeclarator") link = links.get(link.parent);
    return link?.key === "declarator";
  }
}

function hasOneDeclarator(term: Term): boolean {
  if (term.kind !== "node") return term.kind === "view";
  return term.specifiers !== null && holderOf(term) !== null;
}

/** In no order. A span may be found more than once. */
export function findIn(tree: Tree, patterns: readonly CompiledPattern[]): Findings {
  return new Finder(tree, patterns, tree.landmarks).run();
}

/** The places where a pattern may match, once its metavariables are tied to something. */
export function sitesIn(tree: Tree, pattern: CompiledPattern): Site[] {
  return new Finder(tree, [pattern], null).run().sites;
}
