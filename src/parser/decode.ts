// Bytes to text, for files as editors save them.
import { guessEncoding } from "./encodings/guess.ts";
import { decodeAs, decodeMixed, wideLabel } from "./encodings/labels.ts";
import type { Problem } from "./messages.ts";

export interface Decoded {
  text: string;
  /** Where the bytes do not tell their encoding. */
  problem?: Problem;
}

/** A string is returned as it is. Bytes lose their byte-order mark, which wins over `encoding`. */
export function decode(source: string | Uint8Array, encoding?: string): Decoded {
  if (typeof source === "string") return { text: source };
  // Not `instanceof`, which fails for bytes from another realm.
  if (!ArrayBuffer.isView(source) || source.BYTES_PER_ELEMENT !== 1) {
    throw new TypeError("source must be a string or a Uint8Array");
  }
  // A wrong label throws even where a mark makes it needless.
  if (encoding !== undefined) decodeAs(source.subarray(0, 0), encoding);
  const hasUtf8Mark = source[0] === 0xef && source[1] === 0xbb && source[2] === 0xbf;
  const label = hasUtf8Mark ? undefined : (wideLabel(source, encoding !== undefined) ?? encoding);
  if (label !== undefined) return { text: decodeAs(source, label) };
  try {
    return { text: new TextDecoder("utf-8", { fatal: true }).decode(source) };
  } catch {
    return decodeLegacy(hasUtf8Mark ? source.subarray(3) : source, hasUtf8Mark);
  }
}

/** For a caller that has no errors to report. */
export function decodeSource(source: string | Uint8Array, encoding?: string): string {
  return decode(source, encoding).text;
}

/** The second byte of 表 is `\` in Shift-JIS. Misread, it pulls the next line into a comment, or keeps a string open. */
const DOUBTFUL_BACKSLASH = /(?<=[^\p{ASCII}])\\(?=(?:[ \t]*|"[^"\r\n]*)(?:[\r\n]|$))/gu;

function decodeLegacy(bytes: Uint8Array, hasUtf8Mark: boolean): Decoded {
  const { label, isSure } = guessEncoding(bytes, hasUtf8Mark);
  const isWestern = label === "windows-1252";
  const read = isWestern ? decodeMixed(bytes) : decodeAs(bytes, label);
  const text = isSure && !isWestern ? read : read.replace(DOUBTFUL_BACKSLASH, "\ufffd");
  // Even a guess that is sure may leave some bytes unread.
  const start = isSure && isWestern && text === read ? -1 : text.search(isSure ? /\ufffd/ : /[^\p{ASCII}]/u);
  return start < 0 ? { text } : { text, problem: { code: "unknown-encoding", start, end: start + 1, subject: label } };
}
