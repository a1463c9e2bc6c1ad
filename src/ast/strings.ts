/** V8 copies a substring of up to this length. A longer one, and any sum that has one, points into the whole text. */
const LONGEST_COPY = 12;

/** `text.slice(start, end)`, as a string that does not keep `text` alive. */
export function copiedSlice(text: string, start: number, end: number): string {
  if (end - start <= LONGEST_COPY) return text.slice(start, end);
  const rest = start + LONGEST_COPY;
  if (end - rest <= LONGEST_COPY) return text.slice(start, rest) + text.slice(rest, end);
  return [text.slice(start, rest), text.slice(rest, end)].join("");
}

/** The same text, as a string that keeps no other alive. */
export function copied(text: string): string {
  return copiedSlice(text, 0, text.length);
}

/** Puts one space for each line end and the white space around it; with `splices`, for a backslash before it too. */
export function joinLines(text: string, splices: boolean): string {
  if (!text.includes("\n") && !(splices && text.includes("\r"))) return text;
  // Not one pattern for it all, which would take quadratic time on a long run of blanks.
  const lines = text.split(splices ? /\\?[\r\n]\s*/ : /\n\s*/);
  return lines.map((line, index) => (index < lines.length - 1 ? line.trimEnd() : line)).join(" ");
}
