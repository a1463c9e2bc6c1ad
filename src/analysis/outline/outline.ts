// What a file declares at its top level, as plain data.

import type {
  Declaration,
  DefineDirective,
  Enumerator,
  IfGroup,
  InitDeclarator,
  MemberDeclaration,
  MemberDeclarator,
  Node,
  Span,
  Specifier,
} from "../../ast/nodes.ts";
import type { Origin } from "../../ast/results.ts";
import { joinLines } from "../../ast/strings.ts";
import { checkOptions } from "../../parser/options.ts";
import { printLine } from "../../print/index.ts";
import { checkParsed, type Parsed } from "../arguments.ts";
import { CommentFinder, type DocComment } from "../comments.ts";
import {
  innermostDerivation,
  isTagged,
  itemsOf,
  keywordOf,
  Storage,
  storageOf,
  type Tagged,
  unwind,
} from "../declarators.ts";
import { TARGET_RULES, type Target } from "../machine/machines.ts";
import { type Locator, locate } from "../positions.ts";
import { analyzeDeclarations } from "../scopes/analyze.ts";
import type { ScopeTable } from "../scopes/table.ts";
import type { CType } from "../types/model.ts";
import { type Constant, type Values, valuesOf } from "../values/values.ts";
import { branchConditions, Conditions, listOnDemand } from "./conditions.ts";

/** The span is that of the whole declaration; the line and column are those of the name. */
export interface OutlineEntry extends Span {
  kind: "function" | "variable" | "typedef" | "struct" | "union" | "enum" | "macro" | "member" | "enumerator";
  name: string | null;
  /** The declaration on one line, without body, initializer or `;`. */
  signature: string;
  /** False for a prototype, `extern int n;` and `struct list;`. */
  definition: boolean;
  /** By the file's own text: a header's macro that stands for `static` is not seen. */
  linkage: "external" | "internal" | null;
  type: CType | null;
  /** Of an enumerator or a macro. What a JSON number cannot hold exactly is a string. */
  value: number | string | null;
  valueKind: "integer" | "floating" | "string" | null;
  /** Null unless the source was parsed with `comments: true`. */
  doc: string | null;
  /** The conditions of the `#if` branches around it, outermost first. */
  conditions: string[];
  line: number;
  column: number;
  origin: Origin | null;
  /** Of a struct, union or enum with a body; also of a typedef, variable or member whose type has no tag. */
  members: OutlineEntry[] | null;
}

/** The functions, variables, types and macros of a file, in source order. */
export function outline(parsed: Parsed, target: Target = {}): OutlineEntry[] {
  checkParsed(parsed);
  checkOptions(target, TARGET_RULES);
  return new Outliner(parsed, target, locate(parsed)).file(parsed.ast);
}

/** The same entries, for a reader who wants neither their types nor their values. */
export function briefOutline(parsed: Parsed, locator: Locator = locate(parsed)): OutlineEntry[] {
  return new Outliner(parsed, null, locator).file(parsed.ast);
}

/** A list of items that is being read, with what must hold for it to be compiled. */
interface Run {
  items: readonly Node[];
  next: number;
  conditions: Conditions;
  /** The group in whose branch the one item stands alone. */
  group: IfGroup | null;
}

class Outliner {
  /** Macros, and tags that are written among members, which belong to the file. */
  private readonly lifted: OutlineEntry[] = [];
  private readonly table: ScopeTable;
  private readonly values: Values | null;
  private readonly locator: Locator;
  private readonly comments: CommentFinder | null;
  private conditions: Conditions = new Conditions();

  constructor(parsed: Parsed, target: Target | null, locator: Locator) {
    const { ast, source, comments } = parsed;
    // Of all that a body holds, only its directives bear on what follows it.
    let hash = -1;
    const hasDirective = ({ start, end }: Span) => {
      if (hash < start) hash = source.indexOf("#", start) >>> 0;
      return hash < end;
    };
    this.table = analyzeDeclarations(ast, hasDirective, null, target !== null);
    this.values = target && valuesOf(this.table, target);
    this.locator = locator;
    this.comments = comments?.length ? new CommentFinder(source, comments) : null;
  }

  file(root: Node): OutlineEntry[] {
    const entries = this.items(root.type === "TranslationUnit" ? [...root.body, ...root.directives] : [root]);
    // The directives of a skipped body are among the file's own, and are no more at the top level for that.
    let functionEnd = 0;
    return entries
      .concat(this.lifted)
      .sort((a, b) => a.start - b.start)
      .filter(({ kind, start, end }) => {
        if (kind === "function") functionEnd = end;
        return kind !== "macro" || start >= functionEnd;
      });
  }

  private items(items: readonly Node[]): OutlineEntry[] {
    const entries: OutlineEntry[] = [];
    const outer = this.conditions;
    const runs: Run[] = [{ items, next: 0, conditions: outer, group: null }];
    while (runs.length > 0) {
      const run = runs[runs.length - 1];
      if (run.next === run.items.length) {
        runs.pop();
        continue;
      }
      const node = run.items[run.next++];
      this.conditions = run.conditions;
      if (node.type !== "IfGroup") this.item(node, run.group, entries);
      else for (const branch of branchRuns(node, run.conditions).reverse()) runs.push(branch);
    }
    this.conditions = outer;
    return entries;
  }

  private item(node: Node, group: IfGroup | null, entries: OutlineEntry[]): void {
    switch (node.type) {
      case "FunctionDefinition": {
        const doc = this.docOfItem(node, group);
        this.tags(node.specifiers, doc, false);
        const { start, end, name, declarator, attributes } = node;
        const head: InitDeclarator = {
          type: "InitDeclarator",
          start,
          end,
          name,
          declarator,
          attributes,
          initializer: null,
        };
        entries.push(this.typed(this.entry("function", node, signatureOf(node.specifiers, head), doc), node));
        break;
      }
      case "Declaration":
      case "MemberDeclaration":
        this.declaration(node, this.docOfItem(node, group), entries);
        break;
      case "Enumerator":
        entries.push(this.valued(this.entry("enumerator", node, printLine(node), this.docOfItem(node, group)), node));
        break;
      case "DefineDirective":
        this.lifted.push(
          this.valued(this.entry("macro", node, defineSignature(node), this.docOfItem(node, group)), node),
        );
    }
  }

  private declaration(node: Declaration | MemberDeclaration, doc: DocComment | null, entries: OutlineEntry[]): void {
    const { specifiers, declarators, start, end } = node;
    const isMember = node.type === "MemberDeclaration";
    const isOneOfSeveral = declarators.length > 1;
    const untagged = this.tags(specifiers, doc, isOneOfSeveral);
    const members = untagged && this.items(itemsOf(untagged) ?? []);
    const add = (entry: OutlineEntry): void => {
      entry.start = start;
      entry.end = end;
      entry.members = members;
      entries.push(entry);
    };
    if (untagged && declarators.length === 0)
      add(this.tag(isMember ? "member" : keywordOf(untagged), untagged, doc, false));
    for (const declarator of declarators) {
      const kind = isMember ? "member" : this.kindOfOrdinary(declarator, specifiers);
      const own = this.comments?.docOfPart(declarator, doc, isOneOfSeveral) ?? null;
      add(this.typed(this.entry(kind, declarator, signatureOf(specifiers, declarator), own), declarator));
    }
  }

  private kindOfOrdinary(
    node: InitDeclarator | MemberDeclarator,
    specifiers: readonly Specifier[],
  ): OutlineEntry["kind"] {
    if (storageOf(specifiers) & Storage.Typedef) return "typedef";
    if (this.table.siteOf(node)?.binding.kind === "function") return "function";
    return innermostDerivation(unwind(node.declarator))?.type === "FunctionDeclarator" ? "function" : "variable";
  }

  /** Lists the tag that the specifiers declare. One with no name is returned, to go with what it is the type of. */
  private tags(specifiers: readonly Specifier[], doc: DocComment | null, isOneOfSeveral: boolean): Tagged | null {
    const tagged = specifiers.find(isTagged);
    if (!tagged || tagged.name === null) return tagged ?? null;
    const items = itemsOf(tagged);
    if (items || (this.table.siteOf(tagged) && !(storageOf(specifiers) & Storage.Typedef))) {
      const members = items && this.items(items);
      const entry = this.tag(keywordOf(tagged), tagged, doc, isOneOfSeveral);
      entry.members = members;
      this.lifted.push(entry);
    }
    return null;
  }

  private tag(
    kind: OutlineEntry["kind"],
    node: Tagged,
    inherited: DocComment | null,
    isOneOfSeveral: boolean,
  ): OutlineEntry {
    const doc = itemsOf(node) && this.comments?.docOfPart(node, inherited, isOneOfSeveral);
    return this.typed(this.entry(kind, node, printLine(withoutBody(node)), doc ?? null), node);
  }

  private docOfItem(node: Node, group: IfGroup | null): DocComment | null {
    return this.comments?.docOfItem(node, group) ?? null;
  }

  private typed(entry: OutlineEntry, node: Node): OutlineEntry {
    entry.type = this.values?.types.declared(node) ?? null;
    return entry;
  }

  private valued(entry: OutlineEntry, node: Enumerator | DefineDirective): OutlineEntry {
    giveConstant(entry, this.values?.constant(node) ?? null);
    return entry;
  }

  private entry(
    kind: OutlineEntry["kind"],
    node: Node & { name: string | null },
    signature: string,
    doc: DocComment | null,
  ): OutlineEntry {
    const site = this.table.siteOf(node);
    const { name, start, end } = node;
    const offset = site?.identifier?.start ?? start;
    const { line, column } = this.locator.position(offset);
    const entry: OutlineEntry = {
      kind,
      name,
      signature,
      definition: site?.definition ?? (kind !== "function" || node.type === "FunctionDefinition"),
      linkage: site?.binding.linkage ?? null,
      type: null,
      value: null,
      valueKind: null,
      doc: doc?.text ?? null,
      conditions: this.conditions.listIfShort(),
      start,
      end,
      line,
      column,
      origin: this.locator.origin(offset),
      members: null,
    };
    if (this.conditions.isLong) listOnDemand(entry, this.conditions);
    return entry;
  }
}

export function giveConstant(
  entry: Pick<OutlineEntry, "type" | "value" | "valueKind">,
  constant: Constant | null,
): void {
  if (!constant) return;
  const { value, type } = constant;
  entry.type = type;
  if (value === null) return;
  const isInteger = typeof value === "bigint";
  const isExact = isInteger ? Number.isSafeInteger(Number(value)) : Number.isFinite(value);
  entry.value = isExact ? Number(value) : String(value);
  entry.valueKind = isInteger ? "integer" : typeof value === "string" ? "string" : "floating";
}

function branchRuns(group: IfGroup, outer: Conditions): Run[] {
  return branchConditions(group, outer).flatMap((conditions, index) => {
    const items = group.branches[index].body;
    return conditions ? [{ items, next: 0, conditions, group: items.length === 1 ? group : null }] : [];
  });
}

/** `struct point`, or `struct {...}` where there is no tag. */
function withoutBody(node: Specifier): Specifier {
  if (!isTagged(node) || (node.tag && !itemsOf(node))) return node;
  const name = node.name ?? "{...}";
  const tag = node.tag ?? { type: "Identifier", start: node.start, end: node.start, name };
  return node.type === "EnumSpecifier"
    ? { ...node, name, tag, enumerators: null }
    : { ...node, name, tag, members: null };
}

function signatureOf(specifiers: readonly Specifier[], declarator: InitDeclarator | MemberDeclarator): string {
  const head =
    declarator.type === "InitDeclarator" && declarator.initializer ? { ...declarator, initializer: null } : declarator;
  return printLine([...specifiers.map(withoutBody), head]);
}

/** A function-like macro's body is left out, as a function's is. */
function defineSignature({ name, parameters, body }: DefineDirective): string {
  if (parameters) return `#define ${name}(${parameters.join(", ")})`;
  return body ? ["#define", name, joinLines(body.text, true)].join(" ") : `#define ${name}`;
}
