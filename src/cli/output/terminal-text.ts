// Text that is safe to show on a terminal, its width there, and colour.
import { createRequire } from "node:module";

/** Controls, which a terminal obeys, and the marks that reorder or break a line. */
// biome-ignore lint/suspicious/noControlCharactersInRegex: finding them is the point
const UNSAFE = /[\0-\x1f\x7f-\x9f\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069]/g;

/** Most text has none of these, and needs no further look. */
const NOT_PLAIN = /[^ -~]/;

/** For one line: each unsafe character becomes `<U+001B>`, as in a compiler's messages. */
export function printable(text: string): string {
  return !NOT_PLAIN.test(text) ? text : text.replace(UNSAFE, (character) => `<U+${hex(character).toUpperCase()}>`);
}

/** C as output, with its last line ended. For a terminal, only tabs and line ends stay raw; a file must get it all. */
export function cText(code: string, toTerminal: boolean): string {
  const text = code === "" || code.endsWith("\n") ? code : `${code}\n`;
  return toTerminal ? text.replace(/\r\n/g, "\n").replace(/[^\t\n]+/g, printable) : text;
}

/** `JSON.stringify` leaves some unsafe characters as they are. */
export function printableJson(json: string): string {
  return json.replace(UNSAFE, (character) => `\\u${hex(character)}`);
}

function hex(character: string): string {
  return character.charCodeAt(0).toString(16).padStart(4, "0");
}

/** The start of a text, on one line of at most `limit` characters before escapes. */
export function abridged(text: string, limit: number): string {
  if (text.length <= limit && !NOT_PLAIN.test(text)) return text;
  // Only a prefix is looked at, so that many long texts take no quadratic time.
  const seen = text.slice(0, 8 * limit);
  const line = seen.replace(/[ \t]*[\t\r\n][ \t\r\n]*/g, " ");
  const whole = seen.length === text.length && line.length <= limit;
  return printable(whole ? line : `${line.slice(0, limit - 1).replace(/[\ud800-\udbff]$/, "")}…`);
}

let unicode: typeof import("./string-width.ts") | undefined;

/** How many cells a printable text fills. Unicode's tables take milliseconds to load, so ASCII does without. */
export function displayWidth(text: string): number {
  if (!NOT_PLAIN.test(text)) return text.length;
  unicode ??= createRequire(import.meta.url)("./string-width.cjs") as typeof import("./string-width.ts");
  return unicode.stringWidth(text);
}

const STYLES = {
  bold: "1",
  dim: "2",
  error: "1;31",
  warning: "1;35",
  caret: "1;32",
  name: "33",
  type: "36",
  file: "35",
  match: "1;31",
  removed: "31",
  added: "32",
};

export type Paint = (style: keyof typeof STYLES, text: string) => string;

export function painter(color: boolean): Paint {
  return color ? (style, text) => text && `\x1b[${STYLES[style]}m${text}\x1b[0m` : (_, text) => text;
}
