// The text around and between nodes.
import type { Span } from "../ast/nodes.ts";
import { type SourceToken, tokenize } from "../parser/tokenize.ts";
import type { Edit } from "./model.ts";

const BLANK = /\s+|\\[ \t]*[\r\n]|\/\*.*?\*\/|\/\/[^\r\n]*/sy;

/** Where the next token starts. */
export function skipBlanks(source: string, from: number): number {
  let at = from;
  for (BLANK.lastIndex = at; BLANK.test(source); ) at = BLANK.lastIndex;
  return at;
}

/** The tokens of a span, with their places in the whole text. */
export function tokensIn(source: string, { start, end }: Span, comments = false): SourceToken[] {
  const tokens = tokenize(source.slice(start, end), { comments });
  for (const token of tokens) {
    token.start += start;
    token.end += start;
  }
  return tokens;
}

/** The same for two texts that differ only in layout and comments. */
export function tokenKey(text: string): string {
  return `${tokenize(text).map((token) => token.text)}`;
}

/** The text of a span, with the edits in it made. They are in order, and do not overlap. */
export function applied(text: string, edits: readonly Edit[], bounds: Span = { start: 0, end: text.length }): string {
  let result = "";
  let at = bounds.start;
  for (const edit of edits) {
    result += text.slice(at, edit.start) + edit.text;
    at = edit.end;
  }
  return result + text.slice(at, bounds.end);
}

export function isLineEnd(character: string | undefined): boolean {
  return character === "\n" || character === "\r";
}

function isBlank(character: string | undefined): boolean {
  return character === " " || character === "\t";
}

/** Where the blanks before an offset start. */
export function blanksBefore(text: string, offset: number): number {
  let at = offset;
  while (isBlank(text[at - 1])) at--;
  return at;
}

/** Where the blanks after an offset end. */
export function blanksAfter(text: string, offset: number): number {
  let at = offset;
  while (isBlank(text[at])) at++;
  return at;
}

export function startsLine(text: string, offset: number): boolean {
  const at = blanksBefore(text, offset);
  return at === 0 || isLineEnd(text[at - 1]);
}

export function endsLine(text: string, offset: number): boolean {
  const at = blanksAfter(text, offset);
  return at === text.length || isLineEnd(text[at]);
}

/** The blanks that start the line of an offset. */
export function indentationAt(text: string, offset: number): string {
  let start = offset;
  while (start > 0 && !isLineEnd(text[start - 1])) start--;
  return text.slice(start, blanksAfter(text, start));
}

export function spanKey({ start, end }: Span): string {
  return `${start}-${end}`;
}

export function contains(outer: Span, inner: Span): boolean {
  return outer.start <= inner.start && inner.end <= outer.end;
}

export function overlaps(a: Span, b: Span): boolean {
  return a.start < b.end && b.start < a.end;
}

/** Source order, with a span before those inside it. */
export function bySpan(a: Span, b: Span): number {
  return a.start - b.start || b.end - a.end;
}
