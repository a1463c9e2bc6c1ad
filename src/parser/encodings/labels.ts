// Decoding by a label, with what TextDecoder lacks or gets wrong.
import { KoreanDecoder } from "./korean.ts";

const WIDE_LABELS = ["utf-32le", "utf-32be", "utf-16le", "utf-16be"];

/** C text starts with two ASCII characters, and has no NUL. The last character of a sample may be cut. */
const STARTS_AS_TEXT = /^[\t-~]{2}[^\0\ufffd]*.?$/;

/** Windows' names for its East Asian code pages, which are no labels. */
const CODE_PAGES = /* @__PURE__ */ new Map([
  ["cp932", "shift_jis"],
  ["cp936", "gbk"],
  ["cp949", "euc-kr"],
  ["cp950", "big5"],
]);

/** For any encoding but UTF-32. */
export function decoderFor(label: string): TextDecoder | KoreanDecoder {
  try {
    const decoder = new TextDecoder(CODE_PAGES.get(label.toLowerCase()) ?? label);
    return decoder.encoding === "euc-kr" ? new KoreanDecoder() : decoder;
  } catch {
    throw new TypeError(`option "encoding" must be a TextDecoder label, and "${label}" is none`);
  }
}

export function decodeAs(bytes: Uint8Array, label: string): string {
  if (/^utf-32[lb]e$/i.test(label)) return decodeUtf32(bytes, /le/i.test(label));
  const decoder = decoderFor(label);
  // Some Node releases read Windows-1252 as Latin-1 unless they stream.
  const text = decoder.decode(bytes, { stream: true }) + decoder.decode();
  // Node's tables of DOS code pages, Shift-JIS among them, read Ctrl-Z as another control character.
  return decoder.decode(Uint8Array.of(0x1a)) === "\x1c" ? text.replaceAll("\x1c", "\x1a") : text;
}

function decodeUtf32(bytes: Uint8Array, isLittleEndian: boolean): string {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const characters: string[] = [];
  for (let at = 0; at + 4 <= bytes.length; at += 4) {
    const code = view.getUint32(at, isLittleEndian);
    if (at > 0 || code !== 0xfeff) characters.push(String.fromCodePoint(code > 0x10ffff ? 0xfffd : code));
  }
  return characters.join("");
}

/** UTF-16 or UTF-32: by the byte-order mark, or by the zeros between the characters that C text starts with. */
export function wideLabel(bytes: Uint8Array, needsMark: boolean): string | undefined {
  if (bytes[0] !== 0 && bytes[1] !== 0 && bytes[0] < 0xfe) return undefined;
  const startsWith = (...mark: number[]) => mark.every((byte, index) => bytes[index] === byte);
  const marks = [startsWith(255, 254, 0, 0), startsWith(0, 0, 254, 255), startsWith(255, 254), startsWith(254, 255)];
  const fits = (label: string) => !needsMark && STARTS_AS_TEXT.test(decodeAs(bytes.subarray(0, 256), label));
  return WIDE_LABELS[marks.indexOf(true)] ?? WIDE_LABELS.find(fits);
}

/**
 * Windows-1252, but for each run of bytes that is UTF-8: files that went through two editors have both.
 * `write` gives what stands for such a run.
 */
export function decodeMixed(bytes: Uint8Array, write = (text: string, _length: number) => text): string {
  const utf8 = new TextDecoder();
  return decodeAs(bytes, "windows-1252").replace(/[^\p{ASCII}]+/gu, (run, at: number) => {
    const text = utf8.decode(bytes.subarray(at, at + run.length));
    // The end of „groß“ or «CAFÉ» is UTF-8 by chance.
    return text.includes("\ufffd") || /^[ßÉ].$/.test(run) ? run : write(text, run.length);
  });
}
