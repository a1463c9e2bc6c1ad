import type { ExternalItem, InnerDirective, Span } from "../../ast/nodes.ts";
import type { ParseError } from "../../ast/results.ts";
import type { Settings } from "../../parser/options.ts";
import { type Focus, openPartialParse, PartialParse } from "../../parser/partial.ts";
import { mayHaveName } from "../../wasm/spelling.ts";
import type { Tokens } from "../../wasm/tokens.ts";
import { Tree } from "../match/tree.ts";
import type { Needs } from "../pattern/needs.ts";
import { Leads, leadsOfEach } from "./leads.ts";
import { PassingOver } from "./passing-over.ts";

/** What a parse may leave out. Each goes with those before it. */
export const enum Skips {
  Nothing,
  /** A file with no lead. */
  Files,
  /** The body of a function or a macro with no lead. */
  Bodies,
  /** An item with no lead, and all after the last. */
  Items,
}

/** What a parse must know of a pattern. */
export interface Sought {
  readonly needs: Needs;
  readonly skips: Skips;
}

export interface Skim {
  tree: Tree;
  /** Of each pattern that has any. */
  leadsByPattern: Map<Sought, Leads>;
  leads: Leads;
  /** The items that were passed over, in order. */
  passed: Span[];
}

/** How many groups the directives leave open. */
function openGroups(directives: readonly InnerDirective[]): number {
  let open = 0;
  for (const node of directives)
    if (node.type === "ConditionalDirective")
      open += node.keyword === "endif" ? -1 : Number(node.keyword.startsWith("if"));
  return open;
}

function readItems(parse: PartialParse, leads: Leads, skips: Skips): Tree {
  const { source } = parse.tokens;
  const body: ExternalItem[] = [];
  const directives: InnerDirective[] = [];
  const isLeftOut = (start: number): boolean =>
    skips >= (leads.last < 0 ? Skips.Files : Skips.Items) && start > leads.last;
  // A group that cuts an item may take in the next ones, along another branch.
  let open = 0;
  for (let start = 0; start <= source.length && (open > 0 || !isLeftOut(start)); ) {
    const end = Math.max(parse.advance() ?? source.length + 1, 1);
    const inner = parse.takeDirectives();
    if (skips < Skips.Items || open > 0 || inner.length > 0 || leads.areIn({ start, end }))
      for (const item of parse.takeItems()) body.push(item);
    else parse.dropItems();
    for (const directive of inner) directives.push(directive);
    open += openGroups(inner);
    start = end;
  }
  return new Tree({ type: "TranslationUnit", start: 0, end: source.length, body, directives }, source);
}

/** Wants what has a lead, and notes what it has left out. */
class LeadFocus implements Focus {
  readonly passed: Span[] = [];
  hasSkippedBody = false;
  private readonly tokens: Tokens;
  private readonly leads: Leads;
  /** Each pattern's leads, and what a definition must hold besides one. */
  private readonly wants: { leads: Leads; names: readonly string[] }[];
  private readonly passing: PassingOver | null;

  constructor(parse: PartialParse, leads: Leads, leadsByPattern: Skim["leadsByPattern"], skips: Skips) {
    const skipsItems = skips === Skips.Items;
    this.tokens = parse.tokens;
    this.leads = leads;
    this.wants = [...leadsByPattern].map(([{ needs }, own]) => ({
      leads: own,
      names: skipsItems ? needs.identifiers.slice(1) : [],
    }));
    this.passing = skipsItems && leads.last >= 0 && !parse.hasStrayBraces() ? new PassingOver(parse, leads) : null;
  }

  wantsFunction(definition: Span): boolean {
    const isWanted = this.mayMatch(definition);
    this.hasSkippedBody ||= !isWanted;
    return isWanted;
  }

  wantsMacro(definition: Span): boolean {
    return this.mayMatch(definition);
  }

  resumeAt(token: number): number {
    const next = this.passing?.resumeAt(token) ?? token;
    if (next > token) this.passed.push({ start: this.tokens.start(token), end: this.tokens.end(next - 1) });
    return next;
  }

  private mayMatch(span: Span): boolean {
    const { source } = this.tokens;
    if (!this.leads.areIn(span)) return false;
    const has = (name: string): boolean => mayHaveName(source.slice(span.start, span.end), name);
    return this.wants.some(({ leads, names }) => leads.areIn(span) && names.every(has));
  }
}

/** A branch that was left as text may hold the rest of a match whose lead is elsewhere. */
function branchStarts(parse: PartialParse): Leads {
  return new Leads(parse.otherBranches().map(({ first }) => parse.tokens.start(first)));
}

/** A further parse, along the branches that hold the spans. */
export interface Detour {
  branches: readonly Span[];
  /** The text that a match which reaches into one of them lies in. */
  surroundings: readonly Span[];
}

/** Leaves out what each pattern allows, up to `most`. Gives the error of a text that cannot be read at all. */
export function skim(
  source: string,
  settings: Settings,
  patterns: readonly Sought[],
  detour: Detour | null,
  most: Skips,
): Skim | ParseError {
  const parse = openPartialParse(source, settings, detour?.branches.map(({ start }) => start) ?? []);
  if (!(parse instanceof PartialParse)) return parse;
  const leadsByPattern = new Map<Sought, Leads>();
  const needs = patterns.map((pattern) => pattern.needs);
  let skips = most;
  for (const [index, all] of leadsOfEach(needs, parse).entries()) {
    const own = detour ? all.within(detour.surroundings) : all;
    if (most !== Skips.Nothing && (own.last < 0 || !needs[index].mayBeIn(source))) continue;
    leadsByPattern.set(patterns[index], own);
    skips = Math.min(skips, patterns[index].skips);
  }
  const leads = Leads.union([...leadsByPattern.values()]);
  const focus = new LeadFocus(parse, leads, leadsByPattern, skips);
  if (skips >= Skips.Bodies) parse.focusOn(focus);
  const tree = readItems(parse, leads, skips);
  tree.isDetour = detour !== null;
  if (skips >= Skips.Bodies && !parse.hasSyntaxErrors()) tree.landmarks = Leads.union([leads, branchStarts(parse)]);
  const { passed, hasSkippedBody } = focus;
  // A guess in a body that was left out would have held for the rest of the file, and an error may reach into one.
  const isUnsure =
    (hasSkippedBody || passed.length > 0) && ((!detour && parse.hasSyntaxErrors()) || parse.hasGuessByLayout());
  parse.close();
  return isUnsure ? skim(source, settings, patterns, detour, Skips.Files) : { tree, leadsByPattern, leads, passed };
}
