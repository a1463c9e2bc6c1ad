// The one loop behind every list of items: declarations, statements, members, enumerators and initializers.
// It is where directives join the tree and where errors are recovered from.

import { Token, TokenFlag } from "../../../assembly/shared/tokens.ts";
import type { Item } from "../../ast/nodes.ts";
import type { Parser } from "../parser.ts";
import { closesByIndentation, recoverItem } from "../recovery.ts";
import { nextStage } from "../stages.ts";
import { placeDirectives } from "./groups.ts";
import { macroBrace } from "./macro-arguments.ts";

export interface ListKind {
  /** Reads one item, with its `,` in a list that has them. */
  item(parser: Parser): Item;
  commas: boolean;
  /** For errors: "to close the block". */
  closing: string;
}

/** Reads an item. One that fails becomes an ErrorNode, unless an attempt is under way. */
export function guardedItem<Result extends Item>(
  parser: Parser,
  item: (parser: Parser) => Result,
  commas: boolean,
): Result {
  const { position, top } = parser;
  const placed = parser.directives.placed.length;
  parser.itemStart = position;
  parser.recovery.isUnderWay = false;
  const node = item(parser);
  if (parser.failure === null && parser.position > position) return node;
  return recoverItem(parser, { position, top, placed }, commas) as Result;
}

/**
 * Pushes items up to a `}` or an End. `owner` is the first token of the construct whose braces hold them, or 0.
 * Returns false where the list is taken to end although no `}` is there.
 */
export function readItems(parser: Parser, list: ListKind, owner: number): boolean {
  const { tokens } = parser;
  const { open } = parser.directives;
  const identity = parser.position;
  const openGroups = open.length;
  let closed = false;
  while (parser.failure === null) {
    const kind = parser.kind();
    if (owner !== 0) {
      if (kind === Token.End || (list.commas && kind === Token.Semicolon)) break;
      if (parser.recovery.missingBraces > 0 && closesByIndentation(parser, owner, identity)) break;
    }
    if (tokens.has(parser.position, TokenFlag.AfterDirective)) placeDirectives(parser, list, identity);
    closed = kind === Token.CloseBrace;
    if (closed || kind === Token.End || parser.failure !== null) break;
    parser.push(guardedItem(parser, list.item, list.commas));
  }
  if (open.length > openGroups) open.length = openGroups;
  return closed;
}

/** `{ items }`. The items are left on the stack. */
export function readBraced(parser: Parser, list: ListKind): void {
  if (parser.endsStage()) {
    nextStage(parser, list, readBraced, list);
    return;
  }
  const { position, itemStart, awaitsElse } = parser;
  if (parser.kind() === Token.OpenBrace && parser.tokens.has(position, TokenFlag.Alias))
    parser.push(macroBrace(parser));
  else parser.expect(Token.OpenBrace, "");
  if (parser.failure !== null) return;
  // Braces pair from the inside out, so a `}` is missing somewhere inside one that has no partner.
  if (parser.tokens.partner(position) === 0 && !parser.attempts.isUnderWay) parser.recovery.missingBraces++;
  parser.descend();
  parser.awaitsElse = false;
  if (readItems(parser, list, itemStart || position) && parser.failure === null) {
    if (parser.tokens.has(parser.position, TokenFlag.Alias)) parser.push(macroBrace(parser));
    else parser.position++;
  } else if (parser.failure === null) {
    parser.report(parser.missing(Token.CloseBrace, list.closing));
    if (parser.recovery.missingBraces > 0 && !parser.attempts.isUnderWay) parser.recovery.missingBraces--;
  }
  parser.depth--;
  parser.awaitsElse = awaitsElse;
  parser.itemStart = itemStart;
}

/** At an `#endif` and an `#if`: only one of the two groups may be compiled, so the first may need no last comma. */
function isBetweenGroups({ directives, position }: Parser): boolean {
  let hasEnded = false;
  for (let entry = directives.before.get(position) ?? null; entry !== null; entry = entry.next) {
    if (hasEnded && entry.keyword.startsWith("if")) return true;
    hasEnded ||= entry.keyword === "endif";
  }
  return false;
}

/** Takes the `,` after an element, which the last one may lack. */
export function finishElement(parser: Parser, what: string): void {
  const kind = parser.kind();
  if (kind === Token.Comma) parser.position++;
  else if (kind !== Token.CloseBrace && kind !== Token.End && kind !== Token.Semicolon) {
    if (isBetweenGroups(parser)) return;
    const problem = parser.missing(Token.Comma, `or '}' after the ${what}`);
    if (parser.tokens.startsLine(parser.position)) parser.report(problem);
    else parser.fail(problem);
  }
}

/** Whether a comma follows the last element that stands directly among `items`, which end at `lastToken`. */
export function hasTrailingComma(parser: Parser, items: readonly Item[], lastToken: number): boolean {
  const { tokens } = parser;
  const endsPlainly =
    !tokens.has(lastToken, TokenFlag.AfterDirective) && !tokens.has(lastToken + 1, TokenFlag.AfterDirective);
  if (endsPlainly && parser.problems.length === 0) return tokens.kind(lastToken) === Token.Comma;
  for (let index = items.length - 1; index >= 0; index--) {
    const item = items[index];
    if (item.type === "MacroListItem") return item.comma;
    if (item.type === "IfGroup" || item.type === "RawTokens" || item.type.endsWith("Directive")) continue;
    return tokens.end(lastToken) > item.end;
  }
  return false;
}
