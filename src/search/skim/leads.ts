// Leads: the tokens of a file at which a match may lie. Every match has one, so text without any needs no tree.
// Wherever the tokens alone cannot tell, as at a directive, there is a lead.
import { isWord, Token, TokenFlag } from "../../../assembly/shared/tokens.ts";
import { countWhile } from "../../ast/lines.ts";
import type { Span } from "../../ast/nodes.ts";
import type { PartialParse } from "../../parser/partial.ts";
import type { Tokens } from "../../wasm/tokens.ts";
import type { Needs, Piece } from "../pattern/needs.ts";

/** The rest of a pattern is looked for this far. */
const MAX_TOKENS_AHEAD = 256;

/** How a look at the tokens ended, where that is not at a token's index. */
const enum Look {
  No = -1,
  CannotTell = -2,
}

export class Leads {
  /** Ascending. Null where a match may be anywhere. */
  private readonly offsets: Int32Array | null;

  constructor(offsets: number[] | null) {
    this.offsets = offsets && Int32Array.from(offsets).sort();
  }

  static union(all: readonly Leads[]): Leads {
    if (all.length === 1) return all[0];
    return new Leads(all.some(({ offsets }) => !offsets) ? null : all.flatMap(({ offsets }) => [...(offsets ?? [])]));
  }

  get last(): number {
    return this.offsets === null ? Number.POSITIVE_INFINITY : (this.offsets.at(-1) ?? -1);
  }

  /** Those that lie in one of the spans. */
  within(spans: readonly Span[]): Leads {
    const { offsets } = this;
    if (offsets === null) return this;
    const indexOf = (offset: number): number => countWhile(offsets.length, (index) => offsets[index] < offset);
    return new Leads(
      [...new Set(spans)].flatMap(({ start, end }) => [...offsets.subarray(indexOf(start), indexOf(end))]),
    );
  }

  areIn({ start, end }: Span): boolean {
    const { offsets } = this;
    return offsets === null || offsets[countWhile(offsets.length, (index) => offsets[index] < start)] < end;
  }
}

/** The uses of a name. Searching the text is faster than a pass over the tokens. */
function usesOf(name: string, tokens: Tokens): number[] {
  const { source, first, last } = tokens;
  const offsets: number[] = [];
  const addIfUse = (offset: number, isUse: (token: number) => boolean): void => {
    const token = first + countWhile(last - first, (index) => tokens.start(first + index) <= offset) - 1;
    if (token >= first && offset < tokens.end(token) && isUse(token)) offsets.push(offset);
  };
  const isProse = (token: number): boolean => tokens.kind(token) === Token.Unterminated;
  const isName = (token: number): boolean =>
    isProse(token) || (tokens.kind(token) !== Token.String && tokens.end(token) - tokens.start(token) === name.length);
  const isSpliced = (token: number): boolean => isWord(tokens.kind(token)) && tokens.name(token) === name;
  for (let at = source.indexOf(name); at >= 0; at = source.indexOf(name, at + name.length)) addIfUse(at, isName);
  for (let at = source.indexOf("\\"); at >= 0; at = source.indexOf("\\", at + 1))
    if (source.charCodeAt(at + 1) <= 0x20 && name.includes(source[at - 1])) addIfUse(at, isSpliced);
  return offsets;
}

/** The same for many names, in one pass over the tokens. */
function usesOfEach(names: readonly string[], tokens: Tokens): number[][] {
  const ofSymbol = new Map<number, number[]>();
  const isWanted = new Uint8Array(tokens.symbolCount);
  const uses = names.map((name) => {
    const symbol = tokens.findSymbol(name);
    const offsets = ofSymbol.get(symbol) ?? [];
    if (symbol >= 0) isWanted[symbol] = 1;
    if (symbol >= 0) ofSymbol.set(symbol, offsets);
    return offsets;
  });
  for (let at = tokens.first; at < tokens.last; at++) {
    const kind = tokens.kind(at);
    if (isWord(kind) && isWanted[tokens.symbol(at)] === 1) ofSymbol.get(tokens.symbol(at))?.push(tokens.start(at));
    else if (kind === Token.Unterminated)
      for (const [index, name] of names.entries())
        if (tokens.text(at).includes(name)) uses[index].push(tokens.start(at));
  }
  return uses;
}

/** For a pattern with no name: finds its pieces, in their order, within one statement. */
class PieceFinder {
  readonly offsets: number[] = [];
  private readonly tokens: Tokens;
  private readonly pieces: readonly Piece[];
  /** A keyword is its symbol, below zero. */
  private readonly steps: number[][];
  /** What an End token means: a macro's body is over, but a branch goes on elsewhere. */
  private atEnd = Look.No;

  constructor(tokens: Tokens, pieces: readonly Piece[]) {
    this.tokens = tokens;
    this.pieces = pieces;
    this.steps = pieces.map(({ steps }) =>
      steps.map((step) => (typeof step === "string" ? -2 - tokens.findSymbol(step) : step)),
    );
  }

  scan(first: number, last: number, atEnd: Look): void {
    const { tokens } = this;
    const [[step]] = this.steps;
    this.atEnd = atEnd;
    for (let at = first; at < last; at++) {
      if (step >= 0 ? tokens.kind(at) !== step : !this.isStep(at, step)) continue;
      const next = this.pieceAt(at, 0);
      if (next === Look.CannotTell || (next !== Look.No && this.mayGoOn(at, next))) this.offsets.push(tokens.start(at));
    }
  }

  private isStep(at: number, step: number): boolean {
    const { tokens } = this;
    const kind = tokens.kind(at);
    if (step >= 0) return kind === step;
    return isWord(kind) && (tokens.symbol(at) === -2 - step || tokens.has(at, TokenFlag.Alias));
  }

  /** The token after the piece. */
  private pieceAt(first: number, piece: number): number {
    const { tokens } = this;
    const steps = this.steps[piece];
    let at = first + 1;
    for (let next = 1; next < steps.length; at++) {
      const kind = tokens.kind(at);
      if (tokens.has(at, TokenFlag.AfterDirective) || kind === Token.HashHash) return Look.CannotTell;
      if (kind === Token.End) return this.atEnd;
      if (kind === Token.OpenParen || kind === Token.CloseParen) continue;
      // A member may have a keyword's name.
      if (!(steps[next] === Token.Identifier ? isWord(kind) : this.isStep(at, steps[next]))) return Look.No;
      next++;
    }
    return at;
  }

  /** Whether the other pieces follow the first, which goes from `first` up to `next`. */
  private mayGoOn(first: number, next: number): boolean {
    const { tokens, pieces, steps } = this;
    let depth = 0;
    let piece = 1;
    for (let at = first + 1; piece < pieces.length; at++) {
      const kind = tokens.kind(at);
      if (tokens.has(at, TokenFlag.AfterDirective) || at > first + MAX_TOKENS_AHEAD) return true;
      if (kind === Token.End) return this.atEnd !== Look.No;
      if (kind === Token.OpenParen || kind === Token.OpenBrace) depth++;
      else if (kind === Token.CloseParen || kind === Token.CloseBrace) depth = Math.max(0, depth - 1);
      else if (kind === Token.Semicolon && depth === 0) return false;
      if (at < next || !this.isStep(at, steps[piece][0])) continue;
      const { after, isAfterOne, endsStatement } = pieces[piece];
      const repeats = after !== null && after === pieces[0].after;
      if (repeats && !this.mayEndAlike(first, at, piece === 1 && isAfterOne ? next : at)) continue;
      const end = this.pieceAt(at, piece);
      if (end === Look.CannotTell) return true;
      if (end !== Look.No && !(endsStatement && this.goesOn(end))) piece++;
    }
    return true;
  }

  /** Whether the token is an operator that takes what is before it. */
  private goesOn(at: number): boolean {
    const kind = this.tokens.kind(at);
    return kind >= Token.Dot && kind <= Token.Question && !this.tokens.has(at, TokenFlag.AfterDirective);
  }

  /** Whether the code before `one` may be that before `other`: all of it from `from` on, or else its last token. */
  private mayEndAlike(one: number, other: number, from: number): boolean {
    const { tokens } = this;
    const symbolOf = (at: number): number => (tokens.kind(at) === Token.Identifier ? tokens.symbol(at) : -1);
    let a = this.tokenBefore(one);
    let b = this.tokenBefore(other);
    do {
      // A list may end in a comma, and a statement lack its `;`.
      if (a < 0 || b < 0 || tokens.kind(b) === Token.CloseBrace || tokens.kind(b) === Token.Semicolon) return true;
      if (symbolOf(a) !== symbolOf(b)) return false;
      a = this.tokenBefore(a);
      b = this.tokenBefore(b);
    } while (b >= from);
    return true;
  }

  private tokenBefore(index: number): number {
    const { tokens } = this;
    for (let at = index; at > index - MAX_TOKENS_AHEAD && !tokens.has(at, TokenFlag.AfterDirective); at--) {
      const kind = tokens.kind(at - 1);
      if (kind !== Token.OpenParen && kind !== Token.CloseParen) return at - 1;
    }
    return Look.CannotTell;
  }
}

/** Up to this many names are looked for in the text, one after the other. */
export const FEW_NAMES = 4;
const NO_LEADS = /* @__PURE__ */ new Leads([]);

export function leadsOfEach(all: readonly Needs[], parse: PartialParse): Leads[] {
  const { tokens } = parse;
  const names = all.flatMap(({ identifiers }) => identifiers[0] ?? []);
  const uses = names.length > FEW_NAMES ? usesOfEach(names, tokens) : names.map((name) => usesOf(name, tokens));
  let next = 0;
  return all.map((needs) => {
    if (needs.identifiers.length === 0) return leadsOfPieces(needs, parse);
    const offsets = uses[next++];
    return offsets.length > 0 ? new Leads(offsets) : NO_LEADS;
  });
}

function leadsOfPieces({ pieces }: Needs, parse: PartialParse): Leads {
  const { tokens, main } = parse;
  if (pieces.length === 0) return new Leads(null);
  const finder = new PieceFinder(tokens, pieces);
  for (const { first, last } of parse.directives) finder.scan(first, last, Look.No);
  for (const { first, last } of [main, ...parse.otherBranches()]) finder.scan(first, last, Look.CannotTell);
  return new Leads(finder.offsets);
}
