// Matches `#if` with `#endif`, and picks the branch of each group that the parser reads through.

import { isWord } from "../../../assembly/shared/tokens.ts";
import { isProse, startsCplusplus, startsObjectiveC } from "../foreign.ts";
import type { Problem } from "../messages.ts";
import type { Parser } from "../parser.ts";
import { conditionKey, truthOf } from "./conditions.ts";
import { conditionalNode, type DirectiveEntry, type Group } from "./directives.ts";

const enum Part {
  Opens,
  Continues,
  Closes,
}

/** A merge conflict is read as a group too, along its first side. */
const PARTS: ReadonlyMap<string, Part> = /* @__PURE__ */ new Map([
  ["if", Part.Opens],
  ["ifdef", Part.Opens],
  ["ifndef", Part.Opens],
  ["<", Part.Opens],
  ["elif", Part.Continues],
  ["elifdef", Part.Continues],
  ["elifndef", Part.Continues],
  ["else", Part.Continues],
  ["|", Part.Continues],
  ["=", Part.Continues],
  ["endif", Part.Closes],
  [">", Part.Closes],
]);

export function isConflict(entry: DirectiveEntry): boolean {
  return entry.keyword.length === 1 && PARTS.has(entry.keyword);
}

export function isConditional(entry: DirectiveEntry): boolean {
  return entry.keyword.length > 1 && PARTS.has(entry.keyword);
}

/** Gives each conditional directive its group. Returns the closed groups, in the order of their `#if`s. */
function matchGroups(parser: Parser, problems: Problem[]): Group[] {
  const groups: Group[] = [];
  const open: Group[] = [];
  for (const entry of parser.directives.entries) {
    const part = PARTS.get(entry.keyword);
    if (part === undefined) continue;
    if (isConflict(entry) && part === Part.Opens) problems.push(parser.problemAt("conflict-marker", entry.first));
    if (entry.inAssembly) continue;
    if (part === Part.Opens) {
      open.push({ entries: [], primary: 0 });
      groups.push(open[open.length - 1]);
    }
    const group = open.at(-1);
    if (group === undefined || (group.entries.length > 0 && isConflict(entry) !== isConflict(group.entries[0]))) {
      if (!isConflict(entry)) problems.push(parser.problemAt("unmatched-directive", entry.first, entry.keyword));
      continue;
    }
    group.entries.push(entry);
    if (part !== Part.Closes) continue;
    open.pop();
    for (const member of group.entries) member.group = group;
  }
  for (const {
    entries: [opener],
  } of open) {
    if (!isConflict(opener)) problems.push(parser.problemAt("unterminated-group", opener.first, opener.keyword));
  }
  return groups.filter((group) => group.entries[0].group !== null);
}

/** How many tokens of code lie between the directives at two indices. The file's ends count as -1 and the length. */
function codeBetween(parser: Parser, from: number, to: number): number {
  const { tokens } = parser;
  const { entries } = parser.directives;
  let count = (entries[to]?.first ?? tokens.last) - (from < 0 ? tokens.first : entries[from].last + 1);
  for (let index = from + 1; index < to; index++) count -= entries[index].last + 1 - entries[index].first;
  return count;
}

function isGuard(parser: Parser, { entries: [opener, closer] }: Group, isOnlyGroup: boolean): boolean {
  const { tokens } = parser;
  const { entries } = parser.directives;
  if (closer.keyword !== "endif") return false;
  const { key, negated } = conditionKey(conditionalNode(opener), tokens.source);
  const defines = (entry: DirectiveEntry): boolean =>
    entry.keyword === "define" && isWord(tokens.kind(entry.first + 2)) && tokens.name(entry.first + 2) === key;
  if (!negated || !entries.slice(opener.index, closer.index).some(defines)) return false;
  const endsFile = codeBetween(parser, closer.index, entries.length) === 0;
  // `#ifndef MIN`, `#define MIN`, `#endif` guards nothing, unless it is all that the file has.
  if (codeBetween(parser, opener.index, closer.index) === 0)
    return isOnlyGroup && endsFile && closer.index > opener.index + 2;
  return endsFile || defines(entries[opener.index + 1]);
}

/** An include guard does not nest: its two directives become plain ones. */
function dissolveGuard(parser: Parser, groups: Group[]): void {
  let outerEnd = -1;
  const outermost = groups.filter(({ entries }) => {
    if (entries[0].index < outerEnd) return false;
    outerEnd = entries[entries.length - 1].index;
    return true;
  });
  let checked = -1;
  for (const group of outermost) {
    if (codeBetween(parser, checked, group.entries[0].index) > 0) return;
    checked = group.entries[0].index;
    if (!isGuard(parser, group, outermost.length === 1)) continue;
    for (const entry of group.entries) entry.group = null;
    return;
  }
}

/** Whether the branches, with the empty one that a missing `#else` stands for, leave different brackets open. */
function branchesDisagree({ entries }: Group): boolean {
  const opened = entries.slice(1).map((entry, branch) => entry.depth - entries[branch].depth);
  if (entries[entries.length - 2].keyword !== "else") opened.push(0);
  return opened.some((count) => count !== opened[0]);
}

export function isNotC({ tokens, directives }: Parser, entry: DirectiveEntry): boolean {
  const first = entry.last + 1;
  return (
    startsCplusplus(tokens, first) ||
    startsObjectiveC(tokens, first) ||
    isProse(tokens, first, directives.entries[entry.index + 1].first)
  );
}

/**
 * The primary is the first live branch. Where branches disagree on brackets, the choice is remembered,
 * so that the group which closes a brace is read along the same side as the one which opened it.
 */
export function choosePrimary(parser: Parser, group: Group, assumed: Map<string, boolean>, disagree: boolean): void {
  const { tokens, settings } = parser;

  let settled = false;
  group.primary = -1;
  for (let branch = 0; branch < group.entries.length - 1; branch++) {
    const entry = group.entries[branch];
    const truth = isConflict(entry) ? true : truthOf(conditionalNode(entry), settings.defines);
    entry.dead = settled || truth === false || (!isConflict(entry) && isNotC(parser, entry));
    settled ||= truth === true && !entry.dead;
    if (group.primary >= 0) continue;
    let taken = !entry.dead;
    if (disagree && truth === null) {
      const { key, negated } = conditionKey(conditionalNode(entry), tokens.source);
      taken &&= assumed.get(key) !== negated;
      assumed.set(key, taken !== negated);
    }
    if (taken) group.primary = branch;
  }
}

export function findGroups(parser: Parser, problems: Problem[]): Group[] {
  const groups = matchGroups(parser, problems);
  dissolveGuard(parser, groups);
  return groups;
}

export function chooseBranches(parser: Parser, groups: readonly Group[]): void {
  const assumed = new Map<string, boolean>();
  for (const group of groups) choosePrimary(parser, group, assumed, branchesDisagree(group));
}
