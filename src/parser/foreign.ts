// Text that is not C at all gets one error that says so. It is looked for only once something has failed to parse.
import { isWord, Token, TokenFlag } from "../../assembly/shared/tokens.ts";
import type { Tokens } from "../wasm/tokens.ts";
import { type Problem, quoted } from "./messages.ts";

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
      return second === Token.Less && isWord(third) && /^(?:class|typename)$/.test(tokens.name(index + 2));
    case "namespace":
      return second === Token.Identifier && third === Token.OpenBrace;
    case "using":
      return second === Token.Identifier && tokens.name(index + 1) === "namespace";
    case "class":
      return (
        second === Token.Identifier &&
        (third === Token.OpenBrace || (third === Token.Colon && isWord(tokens.kind(index + 3))))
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
  const isEnglish = (at: number): boolean =>
    at < last && tokens.kind(at) === Token.Identifier && /^[A-Z]?[a-z]+$/.test(tokens.name(at));
  let hasSentence = false;
  for (let at = first; at < last; at++) {
    const kind = tokens.kind(at);
    if (kind === Token.Semicolon || kind === Token.OpenBrace) return false;
    hasSentence ||=
      (kind === Token.Integer || isEnglish(at)) &&
      isEnglish(at + 1) &&
      isEnglish(at + 2) &&
      tokens.kind(at + 3) !== Token.OpenParen;
  }
  return hasSentence;
}

/** The first sign of C++ or Objective-C from `first` up to `last`, or null. */
export function findOtherLanguage(tokens: Tokens, first: number, last: number): Problem | null {
  for (let index = first; index < last; index++) {
    const code = startsCplusplus(tokens, index) ? "cplusplus" : startsObjectiveC(tokens, index) ? "objective-c" : null;
    if (code === null) continue;
    const end = tokens.end(index + (tokens.kind(index + 1) === Token.Colon ? 3 : 1));
    return {
      code,
      start: tokens.start(index),
      end,
      found: quoted(tokens.source.slice(tokens.start(index), end)),
    };
  }
  return null;
}
