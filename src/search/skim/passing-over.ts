// Finds, by their tokens, the items of a file that a search need not parse: those that have no lead, and say nothing
// new of any name that is used beside one.
import { isSpecifierKeyword, isWord, Token, TokenFlag } from "../../../assembly/shared/tokens.ts";
import type { PartialParse } from "../../parser/partial.ts";
import { isTagKeyword } from "../../parser/token-shapes.ts";
import type { Tokens } from "../../wasm/tokens.ts";
import type { Leads } from "./leads.ts";

/** Tokens up to a `;` or to the end of a function. It may be several items, where macros have no `;`. */
interface Stretch {
  first: number;
  /** Its function's `{`, or else `last`. */
  body: number;
  last: number;
  /** It surely ends where an item does, and declares no type. */
  isPlain: boolean;
}

/** `f(void) {`, and not `struct ALIGNED(8) {`. */
function endsHead(tokens: Tokens, close: number): boolean {
  if (tokens.kind(close) !== Token.CloseParen) return false;
  const name = tokens.partner(close) - 1;
  return tokens.kind(name) === Token.Identifier && !isTagKeyword(tokens.kind(name - 1));
}

function stretchAt(tokens: Tokens, first: number, end: number): Stretch {
  let isPlain = tokens.kind(first) === Token.Identifier || isSpecifierKeyword(tokens.kind(first));
  let isInitialized = false;
  for (let at = first; at < end; at++) {
    const kind = tokens.kind(at);
    // After a `)`, a word may declare an old-style parameter.
    if (kind === Token.Typedef || (isWord(kind) && at > first && tokens.kind(at - 1) === Token.CloseParen))
      isPlain = false;
    if (at > first && tokens.has(at, TokenFlag.AfterDirective | TokenFlag.Alias)) isPlain = false;
    if (kind === Token.Assign) isInitialized = true;
    if (kind === Token.Semicolon) return { first, body: at + 1, last: at + 1, isPlain };
    if (kind < Token.OpenParen || kind > Token.CloseBrace) continue;
    const close = tokens.partner(at);
    if (close < at) break;
    const mayBeBody = kind === Token.OpenBrace && !isInitialized && tokens.startsLine(close + 1);
    if (mayBeBody && (at === first || tokens.kind(at - 1) === Token.CloseParen))
      return { first, body: at, last: close + 1, isPlain: isPlain && endsHead(tokens, at - 1) };
    at = close;
  }
  return { first, body: end, last: end, isPlain: false };
}

/** A tag, a member or a parameter: `struct a`, `.a`, `(char *a)`. */
function isLocalName(tokens: Tokens, at: number, depth: number): boolean {
  const before = tokens.kind(at - 1);
  const after = tokens.kind(at + 1);
  if (isTagKeyword(before) || before === Token.Dot || before === Token.Arrow) return true;
  const followsType = before === Token.Star || before === Token.BasicType || before === Token.Identifier;
  return depth > 0 && followsType && (after === Token.Comma || after === Token.CloseParen || after === Token.Semicolon);
}

export class PassingOver {
  private readonly parse: PartialParse;
  private readonly stretches: Stretch[] = [];
  /** For each symbol, whether it is used beside a lead. */
  private readonly isUsed: Uint8Array;
  private next = 0;

  constructor(parse: PartialParse, leads: Leads) {
    const { tokens, main } = parse;
    const hasLead = (first: number, last: number): boolean =>
      first < last && leads.areIn({ start: tokens.start(first), end: tokens.end(last - 1) });
    this.parse = parse;
    this.isUsed = new Uint8Array(tokens.symbolCount);
    for (let at = main.first; at < main.last && tokens.start(at) <= leads.last; ) {
      const stretch = stretchAt(tokens, at, main.last);
      if (hasLead(at, stretch.last)) this.use(at, stretch.last);
      else if (stretch.isPlain) this.stretches.push(stretch);
      at = stretch.last;
    }
    for (const runs of [parse.directives, parse.otherBranches()])
      for (const { first, last } of runs) if (hasLead(first, last)) this.use(first, last);
  }

  /** As `Focus.resumeAt`. */
  resumeAt(position: number): number {
    const { stretches } = this;
    while (this.next < stretches.length && stretches[this.next].first < position) this.next++;
    const stretch = stretches.at(this.next);
    return stretch?.first === position && !this.mayTellOfName(stretch) ? stretch.last : position;
  }

  private use(first: number, last: number): void {
    const { tokens } = this.parse;
    for (let at = first; at < last; at++)
      if (tokens.kind(at) === Token.Identifier && !isLocalName(tokens, at, 0)) this.isUsed[tokens.symbol(at)] = 1;
  }

  private mayTellOfName({ first, body }: Stretch): boolean {
    const { tokens } = this.parse;
    let depth = 0;
    for (let at = first; at < body; at++) {
      const kind = tokens.kind(at);
      if (kind >= Token.OpenParen && kind <= Token.CloseBrace) depth += kind < Token.CloseParen ? 1 : -1;
      if (kind !== Token.Identifier || this.isUsed[tokens.symbol(at)] === 0) continue;
      if (!isLocalName(tokens, at, depth) && !this.parse.isSettled(at)) return true;
    }
    return false;
  }
}
