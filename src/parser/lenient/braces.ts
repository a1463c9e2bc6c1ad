// Macros that the file defines to open or close a block. They become braces only where all braces then pair.

import { Token, TokenFlag } from "../../../assembly/shared/tokens.ts";
import type { Tokens } from "../../wasm/tokens.ts";
import { type DirectiveEntry, replacementStart, type Stream } from "../directives/directives.ts";
import type { Parser } from "../parser.ts";
import { makeAlias } from "./aliases.ts";

const enum Brace {
  None,
  OpensBlock,
  /** That of a table or a struct, or one in parentheses. It stays a macro, and so does what closes it. */
  OpensOther,
  Closes,
}

function braceDefined(tokens: Tokens, define: DirectiveEntry): Brace {
  const first = replacementStart(tokens, define);
  let braces = 0;
  let parentheses = 0;
  let opener = first;
  for (let at = first; at < define.last; at++) {
    const kind = tokens.kind(at);
    if (kind === Token.OpenBrace && braces++ === 0) opener = at;
    else if (kind === Token.CloseBrace) braces--;
    parentheses += Number(kind === Token.OpenParen) - Number(kind === Token.CloseParen);
  }
  if (braces <= 0) return braces === 0 ? Brace.None : Brace.Closes;
  const before = opener === first ? Token.Semicolon : tokens.kind(opener - 1);
  const isBlock =
    before === Token.Semicolon || before === Token.CloseParen || before === Token.CloseBrace || before === Token.Do;
  return isBlock && parentheses === 0 ? Brace.OpensBlock : Brace.OpensOther;
}

/** The uses in a stream that stand for braces, each with whether it opens. None where they do not pair. */
function pairedUses(tokens: Tokens, { first, last }: Stream, macros: ReadonlyMap<number, Brace>): [number, boolean][] {
  const uses: [number, boolean][] = [];
  const open: number[] = [];
  const braceAt = (at: number): Brace | undefined =>
    tokens.kind(at) === Token.Identifier ? macros.get(tokens.symbol(at)) : undefined;
  for (let at = first; at < last; at++) {
    const brace = braceAt(at);
    if (tokens.kind(at) === Token.OpenBrace || brace === Brace.OpensBlock || brace === Brace.OpensOther) open.push(at);
    if (tokens.kind(at) !== Token.CloseBrace && brace !== Brace.Closes) continue;
    const opener = open.pop();
    if (opener === undefined) return [];
    if (braceAt(opener) === Brace.OpensOther) continue;
    if (braceAt(opener) === Brace.OpensBlock) uses.push([opener, true]);
    if (brace === Brace.Closes) uses.push([at, false]);
  }
  return open.length === 0 ? uses : [];
}

export function markBraceMacros({ tokens, directives }: Parser, streams: readonly Stream[]): void {
  const macros = new Map<number, Brace>();
  for (const entry of directives.entries) {
    if (!tokens.has(entry.last, TokenFlag.Unbalanced) || entry.keyword !== "define" || entry.host.dead) continue;
    const brace = tokens.kind(entry.first + 2) === Token.Identifier ? braceDefined(tokens, entry) : Brace.None;
    if (brace !== Brace.None) macros.set(tokens.symbol(entry.first + 2), brace);
  }
  if (macros.size === 0) return;
  for (const stream of streams) {
    for (const [at, opens] of stream.dead ? [] : pairedUses(tokens, stream, macros))
      makeAlias(tokens, at, opens ? Token.OpenBrace : Token.CloseBrace);
  }
}
