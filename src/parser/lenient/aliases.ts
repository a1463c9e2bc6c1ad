// Macros that the file defines as an operator, a keyword or a cast take that token's kind before parsing starts, so
// that the grammar and the precedence loop read them as they read the token.

import { isSpecifierKeyword, isWord, Token, TokenFlag } from "../../../assembly/shared/tokens.ts";
import { countWhile } from "../../ast/lines.ts";
import { OPERATOR_WORDS } from "../../wasm/keywords.ts";
import { punctuatorKind } from "../../wasm/spelling.ts";
import type { Tokens } from "../../wasm/tokens.ts";
import type { DirectiveEntry } from "../directives/directives.ts";
import type { Parser } from "../parser.ts";
import { isIncrement, onlyStartsOperand } from "../token-shapes.ts";

/** In the order of OPERATOR_WORDS. */
const OPERATORS = "&& &= & | ~ ! != || |= ^ ^=";

/** The words of <iso646.h>, in a file that includes it. `listed` are the uses that the lexer has noted. */
export function markOperatorWords(tokens: Tokens, listed: readonly number[]): void {
  const words = OPERATOR_WORDS.split(" ");
  const uses = listed.filter((at) => tokens.kind(at) === Token.Identifier && words.includes(tokens.name(at)));
  if (uses.length === 0 || !/#\s*include\s*[<"]c?iso646/.test(tokens.source)) return;
  for (const at of uses) makeAlias(tokens, at, punctuatorKind(OPERATORS.split(" ")[words.indexOf(tokens.name(at))]));
}

export function makeAlias(tokens: Tokens, index: number, kind: Token): void {
  tokens.setKind(index, kind);
  tokens.mark(index, TokenFlag.Alias);
}

function isCast(tokens: Tokens, first: number, last: number): boolean {
  if (tokens.kind(first) !== Token.OpenParen || tokens.kind(last - 1) !== Token.CloseParen) return false;
  const isType = isSpecifierKeyword(tokens.kind(first + 1)) || tokens.kind(last - 2) === Token.Star;
  let at = first + 1;
  while (isType && (isWord(tokens.kind(at)) || tokens.kind(at) === Token.Star)) at++;
  return at === last - 1 && at > first + 1;
}

/** The kind of token that a `#define` stands for, or End.  */
function kindDefined({ tokens, directives }: Parser, { first: hash, last }: DirectiveEntry): Token {
  // The `CALL` of `#define CALLP CALL *`, where some branch defines it away.
  const isNothing = (from: number, to: number): boolean =>
    to === from + 1 &&
    tokens.kind(from) === Token.Identifier &&
    (directives.definitions.get(tokens.symbol(from))?.some((it) => it.last === it.first + 3) ?? false);
  const first = hash + 3;
  const kind = tokens.kind(first);
  if (kind === Token.Asm)
    return first + (tokens.kind(first + 1) === Token.Qualifier ? 2 : 1) === last ? kind : Token.End;
  if (first + 1 < last && tokens.kind(last - 1) === Token.Star && isNothing(first, last - 1)) return Token.Star;
  if (first + 1 < last)
    return tokens.has(first, TokenFlag.Spaced) && isCast(tokens, first, last) ? Token.CastMacro : Token.End;
  const isOperator = kind >= Token.Dot && kind <= Token.Question;
  return isOperator || kind === Token.Sizeof || (kind >= Token.If && kind <= Token.Else) ? kind : Token.End;
}

/** Each macro that is one kind of token wherever it is defined. A cast may also be defined away. */
function aliasesOf(parser: Parser): Map<number, Token> {
  const { tokens, directives } = parser;
  const kinds = new Map<number, Token>();
  const isEmpty = ({ first, last }: DirectiveEntry): boolean => last === first + 3;
  for (const entry of directives.entries) {
    const kind = entry.keyword === "define" && !isEmpty(entry) ? kindDefined(parser, entry) : Token.End;
    const symbol = tokens.symbol(entry.first + 2);
    if (kind === Token.End || tokens.kind(entry.first + 2) !== Token.Identifier || kinds.has(symbol)) continue;
    const agrees = (other: DirectiveEntry): boolean =>
      isEmpty(other) ? kind === Token.CastMacro : kindDefined(parser, other) === kind;
    kinds.set(symbol, directives.definitions.get(symbol)?.every(agrees) ? kind : Token.End);
  }
  if (kinds.size === 0) return kinds;
  // Through other macros.
  for (const [symbol, [{ first, last }, another]] of directives.definitions) {
    const isRenaming = another === undefined && last === first + 4 && tokens.kind(first + 3) === Token.Identifier;
    if (isRenaming && kinds.has(tokens.symbol(first + 3)))
      kinds.set(symbol, kinds.get(tokens.symbol(first + 3)) as Token);
  }
  return kinds;
}

/** Whether a use is more than an argument, which the other macro may paste or quote. */
function isApplied(tokens: Tokens, at: number, kind: Token): boolean {
  const next = tokens.kind(at + 1);
  if (kind !== Token.CastMacro) return next !== Token.Comma && (next !== Token.CloseParen || isIncrement(kind));
  return (
    onlyStartsOperand(next) ||
    next === Token.OpenParen ||
    next === Token.Star ||
    next === Token.Ampersand ||
    next === Token.Minus ||
    isIncrement(next)
  );
}

export function markAliases(parser: Parser): void {
  const { tokens, directives } = parser;
  const kinds = aliasesOf(parser);
  if (kinds.size === 0) return;
  // The directives that define and undefine them are followed in step with the uses.
  const changes = directives.entries.filter(
    ({ keyword, first }) => (keyword === "define" || keyword === "undef") && kinds.has(tokens.symbol(first + 2)),
  );
  const bySymbol = new Map<number, DirectiveEntry[]>([...kinds.keys()].map((symbol) => [symbol, []]));
  for (const change of changes) bySymbol.get(tokens.symbol(change.first + 2))?.push(change);
  for (let at = directives.main.first; at < directives.liveEnd; at++) {
    const kind = tokens.kind(at) === Token.Identifier ? kinds.get(tokens.symbol(at)) : undefined;
    if (kind === undefined || kind === Token.End || !isApplied(tokens, at, kind)) continue;
    const own = bySymbol.get(tokens.symbol(at)) as DirectiveEntry[];
    const latest = own[countWhile(own.length, (index) => tokens.start(own[index].first) < tokens.start(at)) - 1];
    if (latest?.keyword === "define") makeAlias(tokens, at, kind);
  }
}
