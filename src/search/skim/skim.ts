// One parse of a file for a search. It goes up to the last lead, and keeps only the items that have one.
import { Token } from "../../../assembly/shared/tokens.ts";
import type { ExternalItem, InnerDirective, Span } from "../../ast/nodes.ts";
import type { ParseError } from "../../ast/results.ts";
import { isByLayoutAlone } from "../../parser/lenient/names.ts";
import type { Focus, Settings } from "../../parser/options.ts";
import { MAX_TREE_TOKENS, openReader, Reader } from "../../parser/reader.ts";
import { mayHaveName } from "../../wasm/spelling.ts";
import { Tree } from "../match/tree.ts";
import type { Needs } from "../pattern/needs.ts";
import { type Leads, leadsOf } from "./leads.ts";
import { PassingOver } from "./passing-over.ts";
import { steer } from "./steer.ts";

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

export interface Skim {
  tree: Tree;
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

function readItems(reader: Reader, leads: Leads, skips: Skips): Tree {
  const { parser } = reader;
  const { source } = parser.tokens;
  const body: ExternalItem[] = [];
  const directives: InnerDirective[] = [];
  const isLeftOut = (start: number): boolean =>
    skips >= (leads.last < 0 ? Skips.Files : Skips.Items) && start > leads.last;
  // A group that cuts an item may take in the next ones, along another branch.
  let open = 0;
  for (let start = 0; start <= source.length && (open > 0 || !isLeftOut(start)); ) {
    if (start === 0) reader.begin();
    reader.advance();
    const end = parser.kind() === Token.End ? source.length + 1 : Math.max(parser.start(), 1);
    const inner = reader.takeDirectives();
    if (skips < Skips.Items || open > 0 || inner.length > 0 || leads.areIn({ start, end }))
      for (const item of reader.takeItems()) body.push(item);
    else reader.dropItems();
    for (const directive of inner) directives.push(directive);
    open += openGroups(inner);
    start = end;
  }
  return new Tree({ type: "TranslationUnit", start: 0, end: source.length, body, directives }, source);
}

/** A further parse, along the branches that hold the spans. */
export interface Detour {
  branches: readonly Span[];
  /** The text that a match which reaches into one of them lies in. */
  surroundings: readonly Span[];
}

/** Gives the error of a text that cannot be read at all. */
export function skim(
  source: string,
  settings: Settings,
  needs: Needs,
  detour: Detour | null,
  skips: Skips,
): Skim | ParseError {
  const offsets = detour?.branches.map(({ start }) => start) ?? [];
  const focus: Focus = {
    steer: offsets.length === 0 ? null : (parser, groups) => steer(parser, groups, offsets),
    wants: () => true,
    resumeAt: (at) => at,
  };
  const reader = openReader(source, { ...settings, focus }, MAX_TREE_TOKENS, true);
  if (!(reader instanceof Reader)) return reader;
  const { parser } = reader;
  const allLeads = leadsOf(needs, parser);
  const leads = detour ? allLeads.within(detour.surroundings) : allLeads;
  const passed: Span[] = [];
  let hasSkipped = false;
  const wants: Focus["wants"] = (tokens, first, last) => {
    const isFunction = tokens.kind(first) === Token.OpenBrace;
    if (isFunction && (parser.depth > 0 || parser.names.macroBodyEnd > 0)) return true;
    const span = { start: tokens.start(isFunction ? parser.itemStart : first), end: tokens.end(last - 1) };
    const hasAll = (): boolean =>
      needs.identifiers.slice(1).every((name) => mayHaveName(source.slice(span.start, span.end), name));
    const isWanted = leads.areIn(span) && (skips < Skips.Items || hasAll());
    hasSkipped ||= isFunction && !isWanted;
    return isWanted;
  };
  if (skips >= Skips.Bodies) focus.wants = wants;
  if (skips === Skips.Items && leads.last >= 0 && parser.recovery.strayBraces === 0) {
    const passing = new PassingOver(parser, leads);
    focus.resumeAt = (position) => {
      const next = passing.resumeAt(position);
      if (next > position) passed.push({ start: parser.tokens.start(position), end: parser.tokens.end(next - 1) });
      return next;
    };
  }
  const tree = readItems(reader, leads, skips);
  tree.isDetour = detour !== null;
  // A guess in a body that was left out would have held for the rest of the file, and an error may reach into one.
  const isUnsure =
    (hasSkipped || passed.length > 0) &&
    ((!detour && parser.problems.length > 0) || reader.takeGuesses().some(isByLayoutAlone));
  reader.close();
  return isUnsure ? skim(source, settings, needs, detour, Skips.Files) : { tree, leads, passed };
}
