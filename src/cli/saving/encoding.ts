// Carries edits of a file's text over to its bytes, so that every other byte stays, even one that is no character.
// Bytes are held as Latin-1 strings here.
import { isUtf8 } from "node:buffer";
import { guessEncoding } from "../../parser/encodings/guess.ts";
import { decodeAs, decodeMixed, decoderFor, wideLabel } from "../../parser/encodings/labels.ts";
import type { Edit } from "../../search/model.ts";

const NOT_ASCII = /[\x80-\uffff]+/g;

/** Tells the encoding as `decodeSource` does. */
export function byteEdits(bytes: Uint8Array, source: string, edits: readonly Edit[], encoding?: string): Edit[] {
  const mark = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf ? 3 : 0;
  const label = mark > 0 ? undefined : (wideLabel(bytes, encoding !== undefined) ?? encoding);
  const name = label && (/^utf-32/i.test(label) ? label.toLowerCase() : decoderFor(label).encoding);
  if (name && /^utf-(?:16|32)/.test(name)) return inUnicode(bytes, source, edits, (text) => inWideUnits(text, name));
  if ((name ?? "utf-8") === "utf-8" && isUtf8(bytes))
    return inUnicode(bytes, source, edits, (text) => Buffer.from(text));
  const text = bytes.subarray(mark);
  const used = name ?? guessEncoding(text, mark > 0).label;
  const isMixed = name === undefined && used === "windows-1252";
  const offsets = isMixed ? mixedOffsets(text) : decodedOffsets(text, source.length, used);
  return inOtherEncoding(text, source, edits, used, offsets).map((edit) => ({
    start: edit.start + mark,
    end: edit.end + mark,
    text: edit.text,
  }));
}

function inWideUnits(text: string, name: string): Buffer {
  if (name.startsWith("utf-16")) {
    const units = Buffer.from(text, "utf16le");
    return name.endsWith("be") ? units.swap16() : units;
  }
  const units = Buffer.alloc(4 * text.length);
  let length = 0;
  for (const character of text) length = units.writeUInt32LE(character.codePointAt(0) as number, length);
  return name.endsWith("be") ? units.subarray(0, length).swap32() : units.subarray(0, length);
}

function inUnicode(
  bytes: Uint8Array,
  source: string,
  edits: readonly Edit[],
  encode: (text: string) => Buffer,
): Edit[] {
  const mark = encode("\ufeff");
  let inText = 0;
  let inBytes = mark.equals(bytes.subarray(0, mark.length)) ? mark.length : 0;
  const advance = (offset: number): number => {
    inBytes += encode(source.slice(inText, offset)).length;
    inText = offset;
    return inBytes;
  };
  return edits.map(({ start, end, text }) => {
    const edit = { start: advance(start), end: advance(end), text: encode(text).toString("latin1") };
    if (encode(source.slice(start, end)).equals(bytes.subarray(edit.start, edit.end))) return edit;
    throw new Error("a match has bytes that are no characters");
  });
}

/** As `decodedOffsets`, for text in which each ASCII byte is that character. */
function mixedOffsets(bytes: Uint8Array): Int32Array {
  const text = decodeMixed(bytes);
  const offsets = new Int32Array(text.length + 1).fill(-1);
  offsets[0] = 0;
  for (let at = 0, index = 0; at < text.length; at++) {
    if (text.charCodeAt(at) >= 0x80) continue;
    while (bytes[index] >= 0x80) index++;
    offsets[at] = index++;
    offsets[at + 1] = index;
  }
  offsets[text.length] = bytes.length;
  return offsets;
}

/** The byte at each offset of the text that has an ASCII character before or after it, and -1 at the others. */
function decodedOffsets(bytes: Uint8Array, length: number, name: string): Int32Array {
  const offsets = new Int32Array(length + 1).fill(-1);
  const decoder = decoderFor(name);
  let at = 0;
  offsets[0] = 0;
  for (let index = 0; index < bytes.length; index++) {
    const text = decoder.decode(bytes.subarray(index, index + 1), { stream: true });
    at += text.length;
    if (text.charCodeAt(text.length - 1) < 0x80) offsets.set([index, index + 1], at - 1);
  }
  offsets[length] = bytes.length;
  return offsets;
}

/** What an edit keeps of the old text keeps its bytes. Only the template's own characters are encoded. */
function inOtherEncoding(
  bytes: Uint8Array,
  source: string,
  edits: readonly Edit[],
  name: string,
  offsets: Int32Array,
): Edit[] {
  const old = Buffer.from(bytes).toString("latin1");
  return edits.map(({ start, end, text }) => {
    const spellings = new Map<string, string>();
    let isClear = offsets[start] >= 0 && offsets[end] >= 0 && name !== "iso-2022-jp";
    for (const { 0: run, index } of source.slice(start, end).matchAll(NOT_ASCII)) {
      const spelling = old.slice(offsets[start + index], offsets[start + index + run.length]);
      isClear &&= (spellings.get(run) ?? spelling) === spelling;
      spellings.set(run, spelling);
    }
    if (!isClear) throw new Error(`a match has bytes that cannot be told apart as ${name}; try --encoding`);
    const encoded = text.replace(NOT_ASCII, (run) => spellings.get(run) ?? encode(run, name));
    return { start: offsets[start], end: offsets[end], text: encoded };
  });
}

const tables = new Map<string, Map<string, string>>();

/** Node has decoders only, so each character of one or two bytes is found by decoding them all. */
function tableOf(name: string): Map<string, string> {
  const table = new Map<string, string>();
  const add = (...bytes: number[]): boolean => {
    const character = decodeAs(Uint8Array.from(bytes), name);
    const isWhole = character.length === 1 && character !== "\ufffd";
    if (isWhole && !table.has(character)) table.set(character, String.fromCharCode(...bytes));
    return isWhole;
  };
  for (let lead = 0x80; lead <= 0xff; lead++)
    if (!add(lead)) for (let next = 0x40; next <= 0xfe; next++) add(lead, next);
  return table;
}

function encode(text: string, name: string): string {
  if (name === "utf-8") return Buffer.from(text).toString("latin1");
  const table = tables.get(name) ?? tableOf(name);
  tables.set(name, table);
  return text.replace(/./gsu, (character) => {
    const bytes = table.get(character);
    if (bytes === undefined) throw new Error(`the file is in ${name}, which has no '${character}'`);
    return bytes;
  });
}
