// One pass over a tree, which tries the pattern wherever it could start and notes the text that has no nodes.
import { typesNamed } from "../../analysis/query/selector.ts";
import { type Field, type FieldReader, isList, Plans, type TypeFacts } from "../../ast/fields.ts";
import type { Node, NodeType, Span } from "../../ast/nodes.ts";
import type { Omission } from "../model.ts";
import type { CompiledPattern, Root } from "../pattern/compile.ts";
import { insideTest, pickTest } from "./filters.ts";
import { type Binding, type Condition, Matcher, nodesOf } from "./matcher.ts";
import { DECLARES, pointerTypesIn } from "./pointer-types.ts";
import { branchHead, macroHead, macroNamedBy, tagHead } from "./shapes.ts";
import type { Tree } from "./tree.ts";
import { TypeTest } from "./types.ts";

export interface Found extends Span {
  nodes: Node[];
  /** The node of the tree that the match starts with, or that it is the name or the head of. */
  anchor: Node;
  bindings: Binding[];
  tree: Tree;
}

export interface Findings {
  found: Found[];
  /** Places where the matcher could not tell. */
  undecided: Omission[];
  /** Nodes that hold text and no tree of it. */
  opaque: Node[];
  /** Those of them that are the text of a branch. */
  runs: Node[];
}

/** Fields whose items a pattern of several may match a row of. */
const ITEM_LISTS = new Set(["body", "members", "elements"]);
const OPAQUE = /^(?:ErrorNode|RawTokens|ReplacementList|PragmaDirective|SkippedBody)$/;
const HAS_FACETS = /^(?:Macro(?!Block)|Builtin|Define|Undef|IfBranch|TypedefName|StructOrUnion|EnumSpecifier)/;
const TYPE_SPECIFIER = /^(?!StorageClass|Function|Alignment|Extension|Attribute).*Specifier$|^TypedefName$/;

/** Members, tags and labels have name spaces of their own (C23 6.2.3), and are no expressions. */
const OTHER_NAMES = new Set(["property", "member", "tag", "label", "labels"]);

export function isExpressionType(type: NodeType): boolean {
  expressionTypes ??= new Set(typesNamed({ name: "expression" }));
  return expressionTypes.has(type);
}

let expressionTypes: Set<NodeType> | undefined;

/** What a node holds or stands for, and the tree has no node of: the call and the name in `for_each(p, list) { }`. */
function facetsOf(node: Node, source: string): Node[] {
  if (node.type === "IfBranch") return [branchHead(node, source)];
  if (node.type === "DefineDirective" || node.type === "UndefDirective" || node.type === "DefinedExpression")
    return [node, macroNamedBy(node, source)];
  const head = "tag" in node ? tagHead(node) : macroHead(node, source);
  if (head === null) return [node];
  return head.type === "CallExpression" ? [node, head, head.callee] : [node, head];
}

interface Plan {
  read: FieldReader | null;
  /** The roots that a node of the type may match. */
  roots: Root[];
  /** Those that may match the start of what it declares. */
  pointerRoots: Root[];
  hasFacets: boolean;
  isOpaque: boolean;
}

class Finder implements Findings {
  readonly found: Found[] = [];
  readonly undecided: Omission[] = [];
  readonly opaque: Node[] = [];
  readonly runs: Node[] = [];
  private readonly tree: Tree;
  private readonly matcher: Matcher;
  private readonly roots: Root[];
  private readonly listRoots: Root[];
  private readonly pending: Node[] = [];

  constructor(tree: Tree, { roots, repeated }: CompiledPattern, conditions: ReadonlyMap<string, Condition>) {
    this.tree = tree;
    this.matcher = new Matcher(tree.source, repeated, conditions);
    this.roots = roots.filter(({ kind, terms }) => kind === "node" || (kind === "specifiers" && terms.length === 1));
    this.listRoots = roots.filter((root) => !this.roots.includes(root));
  }

  run(): void {
    const { pending } = this;
    const plans = new Plans((facts) => this.plan(facts));
    for (let node: Node | undefined = this.tree.ast; node; node = pending.pop()) {
      const { read, roots, pointerRoots, hasFacets, isOpaque } = plans.of(node);
      if (isOpaque) this.opaque.push(node);
      if (isOpaque && "precedes" in node && node.type === "RawTokens") this.runs.push(node);
      if (hasFacets && node.type === "IfBranch")
        for (const item of node.body) if (item.type === "RawTokens" && !("precedes" in item)) this.runs.push(item);
      if (roots.length > 0 && !hasFacets) this.tryNode(node, node, roots);
      else if (roots.length > 0) for (const facet of facetsOf(node, this.tree.source)) this.tryNode(facet, node, roots);
      if (pointerRoots.length > 0) this.tryPointerTypes(node, pointerRoots);
      read?.(node, this);
    }
  }

  field(value: Field, key: string): void {
    if (!value) return;
    if (!isList(value)) {
      this.pending.push(value);
      return;
    }
    for (let index = 0; index < value.length; index++) this.pending.push(value[index]);
    for (const root of this.listRoots)
      if (root.kind === "specifiers" ? key === "specifiers" : ITEM_LISTS.has(key)) this.tryItems(root, value);
  }

  private plan({ type, read }: TypeFacts): Plan {
    const hasFacets = HAS_FACETS.test(type);
    const roots = this.roots.filter(({ terms: [term] }) => {
      if (term.kind !== "node") return type !== "ParenthesizedExpression" && isExpressionType(type);
      if (term.type === type) return true;
      const isFacet = /^(?:Identifier|CallExpression|ExpressionStatement|ConditionalDirective)$/.test(term.type);
      return hasFacets && isFacet;
    });
    const pointerRoots = DECLARES.test(type) ? this.roots.filter(({ pointers }) => pointers) : [];
    return { read, roots, pointerRoots, hasFacets, isOpaque: OPAQUE.test(type) };
  }

  private tryNode(node: Node, anchor: Node, roots: Root[]): void {
    for (const { kind, terms } of roots) {
      if (this.matcher.matchesNode(terms[0], node)) {
        const isWanted = kind === "specifiers" ? this.isWholeType(node) : !this.isOtherName(node);
        // A macro's call is reported as its head, which has no `,` after it.
        if (isWanted && node.type !== "MacroListItem") this.add([node], anchor);
        if (node.type !== "MacroListItem") return;
      }
      this.noteGivingUp(node);
    }
  }

  private tryPointerTypes(node: Node, roots: Root[]): void {
    for (const { terms, pointers = 0 } of roots) {
      const type = pointerTypesIn(node, pointers).find((each) => this.matcher.matchesNode(terms[0], each));
      if (type) this.add([type], node);
    }
  }

  private tryItems({ kind, terms }: Root, items: readonly Node[]): void {
    const { matcher } = this;
    matcher.forgetFailures();
    // One that starts with `$$$` takes all since the match before.
    const takesLead = terms[0].kind === "hole" && terms[0].isRun;
    for (let first = 0; first < items.length; first++) {
      const stop = matcher.matchItems(terms, items, first);
      if (stop < 0) {
        this.noteGivingUp({ start: items[first].start, end: items[items.length - 1].end });
        if (takesLead || matcher.gaveUp) return;
      } else if (kind === "items" || !hasTypeOutside(items, first, stop)) {
        this.add(items.slice(first, stop), items[first]);
        if (takesLead) first = stop - 1;
      }
    }
  }

  /** `long` is not the type of `unsigned long n`. */
  private isWholeType(node: Node): boolean {
    if (!TYPE_SPECIFIER.test(node.type)) return true;
    const { specifiers = [] } = (this.tree.links.get(node)?.parent ?? {}) as { specifiers?: Node[] };
    const index = specifiers.indexOf(node);
    return !hasTypeOutside(specifiers, index, index + 1);
  }

  private isOtherName(node: Node): boolean {
    if (node.type !== "Identifier") return false;
    const { links } = this.tree;
    let link = links.get(node);
    if (OTHER_NAMES.has(link?.key ?? "") || link?.parent.type === "NamedLabel") return true;
    while (link?.key === "declarator" && link.parent.type !== "MemberDeclarator") link = links.get(link.parent);
    return link?.key === "declarator";
  }

  private noteGivingUp({ start, end }: Span): void {
    if (this.matcher.gaveUp)
      this.undecided.push({ start, end, reason: "the pattern's lists can fit it in too many ways" });
  }

  private add(nodes: Node[], anchor: Node): void {
    const span = { start: nodes[0].start, end: nodes[nodes.length - 1].end };
    const bindings = [...this.matcher.bindings];
    const isBroken = bindings.some(({ hole, items, from }) => !hole.isList && items[from].type === "ErrorNode");
    if (isBroken) this.undecided.push({ ...span, reason: "it has a syntax error" });
    else this.found.push({ ...span, nodes, anchor, bindings, tree: this.tree });
  }
}

function hasTypeOutside(specifiers: readonly Node[], first: number, stop: number): boolean {
  return specifiers.some(({ type }, index) => (index < first || index >= stop) && TYPE_SPECIFIER.test(type));
}

/** `isUnknownFine` says what to make of a capture whose type the file does not tell. */
function conditionsOf(tree: Tree, { where, types, options }: CompiledPattern, isUnknownFine: () => boolean) {
  const conditions = new Map<string, Condition>();
  for (const [name, filters] of where) {
    const tests = filters.map((filter) => pickTest(filter, tree));
    conditions.set(name, (binding) => tests.every((picks) => nodesOf(binding).every(picks)));
  }
  const typeTest = new TypeTest(tree, options.target);
  for (const [name, type] of types) {
    const other = conditions.get(name);
    conditions.set(name, (binding) => (other?.(binding) ?? true) && (typeTest.has(binding, type) ?? isUnknownFine()));
  }
  return conditions;
}

function inTheirPlace(matches: Found[], tree: Tree, pattern: CompiledPattern): Found[] {
  let found = matches;
  for (const filter of found.length > 0 ? pattern.inside : []) found = found.filter(insideTest(filter, tree));
  for (const filter of found.length > 0 ? pattern.notInside : []) {
    const isInside = insideTest(filter, tree);
    found = found.filter((match) => !isInside(match));
  }
  return found;
}

/** In no order. A span may be found more than once. */
export function findIn(tree: Tree, pattern: CompiledPattern): Findings {
  let isLenient = false;
  let hasUnknown = false;
  const conditions = conditionsOf(tree, pattern, () => {
    hasUnknown = true;
    return isLenient;
  });
  const run = (): Findings => {
    const finder = new Finder(tree, pattern, conditions);
    finder.run();
    const { found, undecided, opaque, runs } = finder;
    return { found: inTheirPlace(found, tree, pattern), undecided, opaque, runs };
  };
  const findings = run();
  if (!hasUnknown) return findings;
  // What would match if each unknown type were the wanted one.
  isLenient = true;
  const sure = new Set(findings.found.map(({ start, end }) => `${start}-${end}`));
  const reason = `the type of ${[...pattern.types.keys()].map((name) => `$${name}`).join(" or ")} is not known`;
  for (const { start, end } of run().found)
    if (!sure.has(`${start}-${end}`)) findings.undecided.push({ start, end, reason });
  return findings;
}
