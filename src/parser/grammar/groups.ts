// Puts directives into lists of items. A group becomes one node when a list finds both its `#if` and its `#endif`
// between items: then its primary branch held whole items, and the other branches are parsed as the same kind of list.

import { isWord, Token } from "../../../assembly/shared/tokens.ts";
import type { IfBranch, IfGroup, Item, Statement } from "../../ast/nodes.ts";
import { attempt, checkpoint, hasOneSlip, isFatal, rewind } from "../checkpoint.ts";
import { isConflict } from "../directives/branches.ts";
import { conditionalNode, type DirectiveEntry, type Group, type Stream } from "../directives/directives.ts";
import { dropCutGroups, rawRun, unreadBranch } from "../directives/groups.ts";
import { directiveNode } from "../directives/nodes.ts";
import { findOtherLanguage } from "../foreign.ts";
import type { Parser } from "../parser.ts";
import { nextStage, withinStack } from "../stages.ts";
import { hasTrailingComma, type ListKind, readItems } from "./lists.ts";
import { BLOCK_ITEMS } from "./statements.ts";

/** Pushes the directives before the next token as items of a list, which `identity` tells from other lists. */
export function placeDirectives(parser: Parser, list: ListKind, identity: number): void {
  const { before, placed, open } = parser.directives;
  for (let entry = before.get(parser.position) ?? null; entry !== null && parser.failure === null; entry = entry.next) {
    const { group } = entry;
    if (group === null) {
      parser.push(directiveNode(parser, entry));
      placed.push(entry);
      const assembly = entry.inAssembly ? rawRun(parser, entry) : null;
      if (assembly !== null) parser.push(assembly);
    } else if (entry === group.entries[0]) {
      dropCutGroups(parser, identity, entry.index);
      if (!isConflict(entry)) open.push({ group, list: identity, base: parser.top });
    } else if (entry === group.entries[group.entries.length - 1]) {
      dropCutGroups(parser, identity, entry.index);
      const top = open.at(-1);
      if (top?.group !== group || top.list !== identity) continue;
      open.pop();
      parser.push(ifGroup(parser, list, group, parser.take<Item>(top.base)));
    }
  }
}

/** `if (a)` and then a group with one statement in each branch. `first` is the first token of the one that was read. */
export function groupedStatement(parser: Parser, first: number, statement: Statement): Statement {
  const { before } = parser.directives;
  const opener = before.get(first);
  const group = opener?.group;
  if (parser.failure !== null || !group || group.entries[0] !== opener || isConflict(opener)) return statement;
  const { entries, primary } = group;
  const isAlone =
    primary >= 0 && entries[primary].index + 1 === entries[primary + 1].index && entries[primary].position === first;
  if (!isAlone || entries[primary + 1].position !== parser.position) return statement;
  return ifGroup(parser, BLOCK_ITEMS, group, [statement]) as Statement;
}

function ifGroup(parser: Parser, list: ListKind, group: Group, primaryItems: Item[]): IfGroup {
  const { entries } = group;
  const branches: IfBranch[] = [];
  for (let branch = 0; branch < entries.length - 1; branch++) {
    const entry = entries[branch];
    const { start, end, keyword, condition } = conditionalNode(entry);
    const isPrimary = branch === group.primary;
    const body = isPrimary ? primaryItems : otherBranch(parser, list, entry, entries[branch + 1]);
    const lastToken = (isPrimary ? parser.position : entry.stream.last) - 1;
    const trailingComma = list.commas && hasTrailingComma(parser, body, lastToken);
    const bodyEnd = body.length === 0 ? end : body[body.length - 1].end;
    branches.push({
      type: "IfBranch",
      start,
      end: bodyEnd,
      keyword: keyword as IfBranch["keyword"],
      condition,
      body,
      trailingComma,
    });
  }
  for (const entry of entries) parser.directives.placed.push(entry);
  return { type: "IfGroup", start: branches[0].start, end: conditionalNode(entries[entries.length - 1]).end, branches };
}

/** Whether the branch starts and ends as a run of items would. Prose does not. */
function looksWhole(parser: Parser, list: ListKind, { first, last }: Stream): boolean {
  const { tokens } = parser;
  const endsInMacro =
    last - first > 1 && tokens.kind(last - 1) === Token.Identifier && parser.names.looksLikeMacro(last - 1);
  const final = tokens.kind(last - (endsInMacro && !list.commas ? 2 : 1));
  if (tokens.kind(first) === Token.Else) return false;
  return list.commas ? final === Token.Comma : final === Token.Semicolon || final === Token.CloseBrace;
}

function branchItems(parser: Parser, list: ListKind, stream: Stream): Item[] | null {
  const base = parser.top;
  readItems(parser, list, 0);
  const items = parser.take<Item>(base);
  return parser.position === stream.last ? items : null;
}

/** Whether the token that follows the group starts an item, so that no branch's last item can go on there. */
function precedesItem({ tokens }: Parser, following: number): boolean {
  const kind = tokens.kind(following);
  return isWord(kind) || kind === Token.CloseBrace || kind === Token.End;
}

/** Null where the branch is not C, and need not be. `following` is the token after the group. */
function readBranch(parser: Parser, list: ListKind, stream: Stream, following: number): Item[] | null {
  if (parser.endsStage()) return nextStage(parser, stream, readBranch, list, stream, following);
  const { tokens } = parser;
  if (!stream.balanced) return null;
  const isWhole = looksWhole(parser, list, stream);
  if (stream.dead) {
    const mayBeProse = !isWhole && stream.last > stream.first && tokens.kind(stream.last - 1) !== Token.Colon;
    return mayBeProse ? null : attempt(parser, () => branchItems(parser, list, stream));
  }
  const before = checkpoint(parser);
  const items = branchItems(parser, list, stream);
  if (isFatal(parser) || (parser.failure === null && parser.problems.length === before.problems)) return items;
  // A live branch of whole items that does not parse has a mistake in it, which must not be hidden.
  const mayBeCut = !list.commas && !parser.atFileScope() && precedesItem(parser, following);
  const isMistake = isWhole || (mayBeCut && hasOneSlip(parser, before));
  if (isMistake && !findOtherLanguage(tokens, stream.first, stream.last)) return items;
  rewind(parser, before);
  return null;
}

/** A branch of a group between the file's items, which no item's guard covers. */
function outermostBranch(parser: Parser, list: ListKind, stream: Stream, following: number): Item[] | null {
  return withinStack(parser, () => readBranch(parser, list, stream, following));
}

function otherBranch(parser: Parser, list: ListKind, entry: DirectiveEntry, next: DirectiveEntry): Item[] {
  if (parser.failure !== null) return [];
  const { stream } = entry;
  const { position, itemStart, fileDepth } = parser;
  const { missingBraces, strayBraces } = parser.recovery;
  const scope = parser.scopes.enter();
  parser.position = stream.first;
  parser.recovery.missingBraces = parser.recovery.strayBraces = 0;
  if (parser.atFileScope()) parser.fileDepth++;
  parser.descend();
  const items =
    parser.failure === null
      ? (parser.depth === 1 ? outermostBranch : readBranch)(parser, list, stream, position)
      : null;
  parser.depth--;
  parser.fileDepth = fileDepth;
  if (stream.dead) parser.scopes.leave(scope);
  parser.recovery.missingBraces = missingBraces;
  parser.recovery.strayBraces = strayBraces;
  parser.itemStart = itemStart;
  if (parser.failure !== null) return [];
  parser.position = position;
  return items ?? unreadBranch(parser, entry, next);
}
