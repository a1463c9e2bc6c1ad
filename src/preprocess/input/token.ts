// Tokens as objects. Only macro calls and directives need them: plain text goes from a file to the output in runs.
import { Token } from "../../../assembly/shared/tokens.ts";
import type { Macro } from "../expansion/macros.ts";

export const enum Mark {
  Spaced = 1,
  LineStart = 2,
  /** The text up to it cannot be copied as it is, for a comment or a splice. */
  Cut = 4,
  Spliced = 8,
  /** Its position is that of its own text, not that of the macro that made it. */
  Written = 16,
  /** A name that was met inside its own expansion, and never expands again. */
  Painted = 32,
  Padding = 64,
}

/** What a name means at present. There is one for each name in a run. */
export interface Word {
  readonly name: string;
  macro: Macro | null;
  poisoned: boolean;
}

/** One use of a macro. `parent` is the expansion that its name came from. */
export interface Expansion {
  readonly macro: Macro;
  readonly parent: Expansion | null;
  /** Its number in the output's table, or 0 until one of its tokens gets there. */
  id: number;
}

/** Lists share tokens, so none is changed once it is in one. */
export interface PpToken {
  readonly kind: Token;
  readonly marks: number;
  readonly text: string;
  readonly word: Word | null;
  /** An offset in all the text read so far; see Inclusion.base. */
  readonly position: number;
  readonly expansion: Expansion | null;
  /** The position of its own text, which may be in a macro's body. PASTED where `##` made it. */
  readonly spelled: number;
}

export const PASTED = -1;

export function makeToken(
  kind: Token,
  marks: number,
  text: string,
  word: Word | null,
  position: number,
  expansion: Expansion | null,
  spelled: number = position,
): PpToken {
  return { kind, marks, text, word, position, expansion, spelled };
}

/** A token that stands in the place of another. */
export function tokenFor(place: PpToken, kind: Token, text: string): PpToken {
  return makeToken(kind, place.marks & Mark.Spaced, text, null, place.position, place.expansion);
}

/** Ends a file, a directive or an argument. */
export const END: PpToken = /* @__PURE__ */ makeToken(Token.End, 0, "", null, 0, null);

// Padding keeps the spacing of a name that was replaced, which `#` can observe: with `#define id(x) x`, the text of
// `-id( a)` is "-a". SPACE and NO_SPACE stand where a replacement starts, and BOUNDARY where it ends.
export const SPACE: PpToken = /* @__PURE__ */ makeToken(Token.Stray, Mark.Padding | Mark.Spaced, "", null, 0, null);
export const NO_SPACE: PpToken = /* @__PURE__ */ makeToken(Token.Stray, Mark.Padding, "", null, 0, null);
export const BOUNDARY: PpToken = /* @__PURE__ */ makeToken(Token.Stray, Mark.Padding, "", null, 0, null);

export function isPadding(token: PpToken): boolean {
  return (token.marks & Mark.Padding) !== 0;
}

/** Folds a run of padding into the one that decides the next token's spacing. BOUNDARY leaves that to the token. */
export function foldPadding(sofar: PpToken, next: PpToken): PpToken {
  return sofar === BOUNDARY || (sofar === NO_SPACE && next === BOUNDARY) ? next : sofar;
}

export function isSpaced(padding: PpToken, token: PpToken): boolean {
  return ((padding === BOUNDARY ? token : padding).marks & Mark.Spaced) !== 0;
}

/** The tokens' text, with one blank wherever white space parts them. */
export function spell(tokens: readonly PpToken[], textOf = (token: PpToken) => token.text): string {
  let text = "";
  let padding = BOUNDARY;
  for (const token of tokens) {
    if (isPadding(token)) {
      padding = foldPadding(padding, token);
      continue;
    }
    text += (text !== "" && isSpaced(padding, token) ? " " : "") + textOf(token);
    padding = BOUNDARY;
  }
  return text;
}

export function texts(tokens: readonly PpToken[]): string[] {
  return tokens.filter((token) => !isPadding(token)).map(({ text }) => text);
}

export function escaped(text: string): string {
  return text.replace(/["\\\n]/g, (char) => (char === "\n" ? "\\n" : `\\${char}`));
}

/** `R"(…)"`, in which a splice is text like any other. */
export function isRawString(token: string): boolean {
  return /^\w*R"/.test(token);
}

/** A string literal's text without its prefix and quotes, and with `\"` and `\\` undone. */
export function destringized(literal: string): string {
  if (isRawString(literal)) return literal.slice(literal.indexOf("(") + 1, literal.lastIndexOf(")"));
  return literal.slice(literal.indexOf('"') + 1, -1).replace(/\\(["\\])/g, "$1");
}
