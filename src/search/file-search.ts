// The search of one file: a parse of the parts that may match, and one more for the branches that a parse leaves unread.
import type { Outside } from "../analysis/scopes/analyze.ts";
import { itemAround, spanAround } from "../ast/items.ts";
import { countWhile } from "../ast/lines.ts";
import type { Node, Span } from "../ast/nodes.ts";
import { type ParseOptions, readOptions, type Settings } from "../parser/options.ts";
import { type Findings, type Found, findIn, type Undecided } from "./match/find.ts";
import type { Tree } from "./match/tree.ts";
import type { Omission } from "./model.ts";
import type { CompiledPattern } from "./pattern/compile.ts";
import { FEW_NAMES } from "./skim/leads.ts";
import { type Detour, type Skim, Skips, skim } from "./skim/skim.ts";
import { bySpan, overlaps } from "./text.ts";

/** Each parse reads one more branch of every group. */
const MAX_PARSES = 32;

const NO_TREE: Readonly<Record<string, string>> = {
  ErrorNode: "it has a syntax error",
  RawTokens: "it is no C on its own",
  ReplacementList: "the macro's body is no C on its own",
  PragmaDirective: "it is the text of a pragma",
  SkippedBody: "bodies are skipped",
};

const NO_BRANCH = "this branch is no C in its place";

/** In source order. */
export interface FileFindings<Place = Undecided> {
  found: Found[];
  unsearched: Place[];
}

type ParseAlong = (branches: readonly Span[]) => Tree;

class FileSearch {
  private readonly source: string;
  private readonly settings: Settings;
  private readonly skips: Skips;
  private readonly found: Found[] = [];
  private readonly unsearched: Undecided[] = [];
  /** After the first parse, only those that the file may have. */
  private patterns: readonly CompiledPattern[];
  /** Comes from the first parse. */
  private leadsByPattern: Skim["leadsByPattern"] | null = null;
  private readonly outside: Outside | null;

  constructor(
    source: string,
    patterns: readonly CompiledPattern[],
    options: ParseOptions,
    takesShortCuts: boolean,
    outside: Outside | null,
  ) {
    this.outside = outside;
    this.source = source;
    this.patterns = patterns;
    this.settings = settingsOf(options);
    this.skips = takesShortCuts && !this.settings.skipBodies ? Skips.Items : Skips.Nothing;
  }

  run(): FileFindings {
    const first = skim(this.source, this.settings, this.patterns, null, this.skips);
    if ("message" in first) {
      const whole = { start: 0, end: this.source.length, reason: first.message, isOpen: false };
      return { found: [], unsearched: this.patterns.map((pattern) => ({ ...whole, pattern })) };
    }
    const { tree, leads, leadsByPattern, passed } = first;
    tree.outside = this.outside;
    if (tree.ast.body.length === 0) return { found: [], unsearched: [] };
    if (!this.settings.skipBodies) this.leadsByPattern = leadsByPattern;
    this.patterns = this.patterns.filter((pattern) => leadsByPattern.has(pattern));
    const findings = findIn(tree, this.patterns);
    const unread = new Set(findings.runs);
    this.take(findings, unread, () => true);
    const groups = cutGroups(tree);
    const wholeGroup = (span: Span): Span => spanAround(groups.outermost, span) ?? span;
    const around = (span: Span): Span => surroundings(tree, wholeGroup(span));
    const mayMatch = (span: Span): boolean => !spanAround(passed, wholeGroup(span)) && leads.areIn(around(span));
    const parseAlong: ParseAlong = (branches) => this.parse({ branches, surroundings: branches.map(around) });
    this.readBranches([...unread].filter(mayMatch).sort(bySpan), parseAlong);
    this.readWithoutBranches(groups.optionalEnds.filter(mayMatch), parseAlong);
    return { found: distinct(this.found), unsearched: distinct(this.unsearched) };
  }

  /** The first parse has shown that the text can be read. */
  private parse(detour: Detour): Tree {
    const { tree } = skim(this.source, this.settings, this.patterns, detour, this.skips) as Skim;
    tree.outside = this.outside;
    return tree;
  }

  private take({ found, undecided, opaque }: Findings, unread: Set<Node>, isNew: (span: Span) => boolean): void {
    for (const match of found) if (isNew(match) || match.reached) this.found.push(match);
    for (const place of undecided) if (isNew(place)) this.unsearched.push(place);
    for (const node of opaque) {
      if (node.type === "ReplacementList" && node.content !== null) continue;
      if (node.type === "SkippedBody" && !this.settings.skipBodies) continue;
      if (!unread.has(node) && isNew(node)) this.report(node, NO_TREE[node.type]);
    }
  }

  private report(place: Span & { type?: Node["type"] }, reason: string): void {
    const { type, start, end } = place;
    const inPart = type === "ErrorNode";
    const isOpen = inPart || reason === NO_BRANCH;
    for (const pattern of this.patterns) {
      const { needs, isDirective } = pattern;
      if (type === "PragmaDirective" && isDirective) continue;
      const hasLead = this.leadsByPattern?.get(pattern)?.areIn(place) ?? true;
      if ((hasLead || (inPart && needs.identifiers.length > 1)) && needs.standIn(this.source, place, inPart))
        this.unsearched.push({ start, end, reason, pattern, isOpen });
    }
  }

  /** All at once while that makes progress. Branches that do not go together are then tried one by one. */
  private readBranches(runs: Span[], parseAlong: ParseAlong): void {
    let pending = runs;
    let isAlone = false;
    for (let parses = 0; pending.length > 0 && parses < MAX_PARSES; parses++) {
      const asked: Span[] = isAlone ? pending.slice(0, 1) : pending;
      const read = this.readAlong(asked, parseAlong(asked));
      const isLost = read.size === 0 && asked.length === 1;
      if (isLost) this.report(asked[0], NO_BRANCH);
      pending = pending.filter((run) => !read.has(run)).slice(Number(isLost));
      isAlone = read.size === 0 && !isLost;
    }
    for (const run of pending) this.report(run, "the file has too many branches that cut a construct");
  }

  /** Returns the runs that got a tree. */
  private readAlong(runs: Span[], tree: Tree): Set<Span> {
    const findings = findIn(tree, this.patterns);
    const unread = new Set(findings.runs);
    const isFlawed = overlapTest([...unread, ...findings.opaque.filter(({ type }) => type === "ErrorNode")]);
    const read = runs.filter((run) => !isFlawed(run));
    this.take(findings, unread, overlapTest(read));
    return new Set(read);
  }

  /** `f(a`, `#ifdef B`, `, b`, `#endif`, `)` is also a call with one argument. */
  private readWithoutBranches(ends: Span[], parseAlong: ParseAlong): void {
    if (ends.length === 0) return;
    const isCut = overlapTest(ends);
    for (const match of findIn(parseAlong(ends), this.patterns).found)
      if (isCut(match) || match.reached) this.found.push(match);
  }
}

/** Of the groups that cut a construct: those that lie in no other, and the `#endif` of each that has no `#else`. */
function cutGroups({ ast }: Tree): { outermost: Span[]; optionalEnds: Span[] } {
  const open: { start: number; hasElse: boolean }[] = [];
  const outermost: Span[] = [];
  const optionalEnds: Span[] = [];
  for (const node of ast.directives) {
    if (node.type !== "ConditionalDirective") continue;
    if (node.keyword.startsWith("if")) open.push({ start: node.start, hasElse: false });
    const group = node.keyword === "endif" ? open.pop() : open.at(-1);
    if (group && node.keyword === "else") group.hasElse = true;
    if (!group || node.keyword !== "endif") continue;
    if (!group.hasElse) optionalEnds.push(node);
    if (open.length === 0) outermost.push({ start: group.start, end: node.end });
  }
  return { outermost, optionalEnds };
}

/** The items of the file that a span is in or beside, which any match that reaches into it lies in. */
function surroundings({ ast: { body }, source }: Tree, span: Span): Span {
  const item = itemAround(body, span);
  if (item) return item;
  const first = countWhile(body.length, (index) => body[index].end <= span.start);
  const after = countWhile(body.length, (index) => body[index].start < span.end);
  return { start: body[first - 1]?.start ?? 0, end: body[after]?.end ?? source.length };
}

const settingsByOptions = new WeakMap<ParseOptions, Settings>();

/** Checking the options takes as long as ruling a small file out. */
function settingsOf(options: ParseOptions): Settings {
  const settings =
    settingsByOptions.get(options) ??
    readOptions({ ...options, ambiguity: "resolve", macroBodies: true, comments: false });
  settingsByOptions.set(options, settings);
  return settings;
}

/** For spans that do not overlap one another. */
function overlapTest(spans: Span[]): (span: Span) => boolean {
  const sorted = spans.toSorted(bySpan);
  return (span) => {
    const last = sorted[countWhile(sorted.length, (index) => sorted[index].start < span.end) - 1];
    return last !== undefined && overlaps(last, span);
  };
}

function distinct<Entry extends Span & { pattern: CompiledPattern }>(entries: Entry[]): Entry[] {
  const lastOf = new Map<CompiledPattern, Entry>();
  return entries.sort(bySpan).filter((entry) => {
    const last = lastOf.get(entry.pattern);
    lastOf.set(entry.pattern, entry);
    return !last || bySpan(entry, last) !== 0;
  });
}

/** All the patterns share one parse. `takesShortCuts` is off only in the test that shows them to change nothing. */
export function searchFileForEach(
  source: string,
  patterns: readonly CompiledPattern[],
  options: ParseOptions,
  takesShortCuts = true,
  outside: Outside | null = null,
): FileFindings {
  // The lexer rules many patterns out sooner than a look through the text for each.
  const looksAtText = takesShortCuts && patterns.length <= FEW_NAMES;
  if (looksAtText && !patterns.some(({ needs }) => needs.mayBeIn(source))) return { found: [], unsearched: [] };
  return new FileSearch(source, patterns, options, takesShortCuts, outside).run();
}

export function searchFile(
  source: string,
  pattern: CompiledPattern,
  options: ParseOptions,
  takesShortCuts = true,
): FileFindings<Omission> {
  const { found, unsearched } = searchFileForEach(source, [pattern], options, takesShortCuts);
  return { found, unsearched: unsearched.map(({ start, end, reason }) => ({ start, end, reason })) };
}
