// Text that is not C at all gets one error that says so. It is looked for only once something has failed to parse.
import { isSpecifierKeyword, isStatementKeyword, isWord, Token, TokenFlag } from "../../assembly/shared/tokens.ts";
import type { Tokens } from "../wasm/tokens.ts";
import { type Problem, quoted } from "./messages.ts";
import { anyOf } from "./patterns.ts";

const BINARY_SAMPLE = 4096;

/** A NUL or two may sit in a comment or a string; binary data is full of control characters. */
export function isBinary(source: string): boolean {
  const sample = source.slice(0, BINARY_SAMPLE);
  if (!sample.includes("\0")) return false;
  let controls = 0;
  for (let index = 0; index < sample.length; index++) {
    const code = sample.charCodeAt(index);
    if (code < 9 || (code > 13 && code < 26) || (code > 27 && code < 32)) controls++;
  }
  return controls > 2 && controls > sample.length / 50;
}

/** Whether the tokens at `index` start something that only C++ has. */
export function startsCplusplus(tokens: Tokens, index: number): boolean {
  const kind = tokens.kind(index);
  const second = tokens.kind(index + 1);
  const third = tokens.kind(index + 2);
  if (kind === Token.StorageClass) return second === Token.String && tokens.name(index) === "extern";
  if (kind !== Token.Identifier) return false;
  switch (tokens.name(index)) {
    case "template":
      return (
        second === Token.Less &&
        (third === Token.BasicType || third === Token.Greater || /^(?:class|typename)$/.test(tokens.text(index + 2)))
      );
    case "namespace":
      return second === Token.Identifier && third === Token.OpenBrace;
    case "using":
      return second === Token.Identifier && tokens.name(index + 1) === "namespace";
    case "class":
      return (
        second === Token.Identifier &&
        (third === Token.OpenBrace || (third === Token.Colon && isWord(tokens.kind(index + 3))))
      );
    case "virtual":
      return tokens.startsLine(index) && (isWord(second) || second === Token.Tilde);
    case "public":
    case "private":
    case "protected":
      if (tokens.kind(index - 1) === Token.OpenBrace)
        return second === Token.Colon && isWord(third) && tokens.startsLine(index + 2);
      return (
        tokens.kind(index - 1) === Token.Colon &&
        second === Token.Identifier &&
        (third === Token.OpenBrace || third === Token.Comma)
      );
    case "operator":
      return /^operator\s*(?:new|delete|\(\)|\[\]|[-+*/<>=!]=|<<|>>|\+\+)[\s[\]]*\((?:const|void|\w+\s*[&*\w])/.test(
        tokens.source.slice(tokens.start(index), tokens.start(index) + 48),
      );
    case "static_cast":
    case "reinterpret_cast":
    case "dynamic_cast":
      return second === Token.Less;
    default:
      return isQualifiedName(tokens, index);
  }
}

/** `a::b`, but not the `[[gnu::cold]]` of C23 or the `asm(CODE::INPUTS)` of GNU C. */
function isQualifiedName(tokens: Tokens, index: number): boolean {
  if (tokens.kind(index + 1) !== Token.Colon || tokens.kind(index + 2) !== Token.Colon) return false;
  const name = tokens.kind(index + 3);
  if ((name !== Token.Identifier && name !== Token.Tilde) || tokens.has(index + 3, TokenFlag.Spaced)) return false;
  const isAttribute =
    tokens.kind(index - 1) === Token.OpenBracket || /^_*(?:gnu|clang|msvc)_*$/.test(tokens.name(index));
  return !isAttribute && !tokens.has(index + 1, TokenFlag.Spaced);
}

export function startsObjectiveC(tokens: Tokens, index: number): boolean {
  if (tokens.kind(index) !== Token.Stray || tokens.kind(index + 1) !== Token.Identifier) return false;
  return /^@(?:interface|implementation|protocol|class|property|end)$/.test(tokens.textBetween(index, index + 2));
}

const MAX_PROSE_TOKENS = 64;

/** Whether a branch is words that are meant to stop a compiler, as was done before `#error`. */
export function isProse(tokens: Tokens, first: number, last: number): boolean {
  if (last - first > MAX_PROSE_TOKENS) return false;
  for (let at = first; at < last; at++)
    if (tokens.kind(at) === Token.Semicolon || tokens.kind(at) === Token.OpenBrace) return false;
  const isEnglish = (at: number): boolean =>
    at < last && tokens.kind(at) === Token.Identifier && /^[A-Z]?[a-z]+$/.test(tokens.name(at));
  // `choke me`
  if (last === first + 2 && isEnglish(first) && isEnglish(first + 1)) return true;
  const after = (at: number): number => (tokens.kind(at + 1) === Token.Comma ? at + 2 : at + 1);
  const startsSentence = (at: number): boolean =>
    (tokens.kind(at) === Token.Integer || isEnglish(at)) &&
    isEnglish(after(at)) &&
    isEnglish(after(at) + 1) &&
    tokens.kind(after(at) + 2) !== Token.OpenParen;
  for (let at = first; at < last; at++) if (startsSentence(at)) return true;
  return false;
}

/**
 * A reference, a `::` or a default argument. C can have the same tokens, so they count only where parsing has failed.
 */
function isWeakSignOfCplusplus(tokens: Tokens, index: number): boolean {
  const before = tokens.kind(index - 1);
  if (tokens.kind(index) === Token.Colon) return before === Token.Identifier && tokens.kind(index + 1) === Token.Colon;
  if (tokens.kind(index) === Token.Ampersand) {
    const after = tokens.kind(tokens.kind(index + 1) === Token.Identifier ? index + 2 : index + 1);
    const endsParameter = before === Token.Identifier && (after === Token.Comma || after === Token.CloseParen);
    const isAfterType =
      before === Token.BasicType || (before === Token.Identifier && isSpecifierKeyword(tokens.kind(index - 2)));
    return endsParameter || (isAfterType && tokens.kind(index + 1) === Token.Identifier);
  }
  if (tokens.kind(index) !== Token.Assign || before !== Token.Identifier) return false;
  let start = index - 1;
  while (isWord(tokens.kind(start - 1)) || tokens.kind(start - 1) === Token.Star) start--;
  const isParameter =
    start < index - 1 &&
    (tokens.kind(start - 1) === Token.Comma ||
      (tokens.kind(start - 1) === Token.OpenParen && tokens.kind(start - 2) === Token.Identifier));
  return isParameter && (tokens.kind(index + 2) === Token.CloseParen || tokens.kind(index + 2) === Token.Comma);
}

const ASSEMBLER_LINE = /* @__PURE__ */ anyOf(
  "i",
  /^[.%]\s?(?:macro|endm|equ|set|if\w*|include|define|assign|irpc?|rept|syntax)\b(?!\s*[=.[])/,
  /^[.%]\s?(?:section|area|text|data|glob[a]?l|extern|type|p?2?align|balign|long|word|byte)\b(?!\s*[=.[])/,
  /^\.\w+$/,
  /^(?:\w+:?\s+)?\.?(?:macro|equ|endm|endp|rseg|segment)\b(?:\s+[^\s=;(]|\s*$)/,
  /^;+\s*\w+ \w/,
);

/** Whether a token starts a line that an assembler would take and C would not. */
function startsAssembly(tokens: Tokens, index: number): boolean {
  if (!tokens.startsLine(index)) return false;
  let last = index + 1;
  while (last < index + 4 && !tokens.startsLine(last) && tokens.kind(last) !== Token.End) last++;
  return ASSEMBLER_LINE.test(tokens.textBetween(index, last));
}

/** The first line of assembly, in a text where few lines end as C's do. */
function findAssemblyLine(tokens: Tokens, first: number, last: number): number {
  let found = 0;
  let lines = 0;
  let likeC = 0;
  for (let index = first; index < last; index++) {
    if (!tokens.startsLine(index)) continue;
    lines++;
    const kind = tokens.kind(index);
    const isDeclaration =
      isSpecifierKeyword(kind) || isStatementKeyword(kind) || kind === Token.OpenBrace || kind === Token.CloseBrace;
    if (isDeclaration) likeC++;
    else if (found === 0 && startsAssembly(tokens, index)) found = index;
  }
  return likeC * 8 < lines ? found : 0;
}

function languageProblem(tokens: Tokens, code: Problem["code"], first: number, last: number): Problem {
  const [start, end] = [tokens.start(first), tokens.end(last)];
  return { code, start, end, found: quoted(tokens.source.slice(start, end)) };
}

/**
 * The first sign of another language from `first` up to `last`, or null. `failure` is the offset of the first error.
 */
export function findOtherLanguage(tokens: Tokens, first: number, last: number, failure = -1): Problem | null {
  const line = findAssemblyLine(tokens, first, last);
  if (line !== 0) return languageProblem(tokens, "assembly", line, line + 1);
  for (let index = first; index < last; index++) {
    const isAtFailure = tokens.end(index - 1) === failure || tokens.start(index) === failure;
    if (isAtFailure && isWeakSignOfCplusplus(tokens, index))
      return languageProblem(tokens, "cplusplus", index - 1, index + 1);
    const code = startsCplusplus(tokens, index) ? "cplusplus" : startsObjectiveC(tokens, index) ? "objective-c" : null;
    if (code !== null)
      return languageProblem(tokens, code, index, index + (tokens.kind(index + 1) === Token.Colon ? 3 : 1));
  }
  return null;
}
