// Carries edits of a file's text over to its bytes, so that every other byte stays, even one that is no character.
// Bytes are held as Latin-1 strings here.
import { isUtf8 } from "node:buffer";
import { decodeSource } from "../../parser/decode.ts";
import type { Edit } from "../../search/model.ts";

/** Those that `decodeSource` tells by itself. */
const DETECTED = ["utf-8", "windows-1252", "utf-16le", "utf-16be"];
const NOT_ASCII = /[\x80-\uffff]+/g;

export function byteEdits(bytes: Uint8Array, source: string, edits: readonly Edit[], encoding?: string): Edit[] {
  const label = encoding ?? DETECTED.find((candidate) => decodeSource(bytes, candidate) === source);
  const name = new TextDecoder(label).encoding;
  if (name.startsWith("utf-16")) return inUtf16(bytes, edits, name === "utf-16be");
  return name === "utf-8" && isUtf8(bytes) ? inUtf8(bytes, source, edits) : inOtherEncoding(bytes, source, edits, name);
}

function inUtf16(bytes: Uint8Array, edits: readonly Edit[], isBigEndian: boolean): Edit[] {
  const mark = bytes[0] >= 0xfe && bytes[1] >= 0xfe ? 2 : 0;
  return edits.map(({ start, end, text }) => {
    const units = Buffer.from(text, "utf16le");
    const encoded = (isBigEndian ? units.swap16() : units).toString("latin1");
    return { start: mark + 2 * start, end: mark + 2 * end, text: encoded };
  });
}

function inUtf8(bytes: Uint8Array, source: string, edits: readonly Edit[]): Edit[] {
  let inText = 0;
  // What the text lacks is the byte-order mark.
  let inBytes = bytes.length - Buffer.byteLength(source);
  const advance = (offset: number): number => {
    inBytes += Buffer.byteLength(source.slice(inText, offset));
    inText = offset;
    return inBytes;
  };
  return edits.map(({ start, end, text }) => ({
    start: advance(start),
    end: advance(end),
    text: Buffer.from(text).toString("latin1"),
  }));
}

/** The byte at each offset of the text that has an ASCII character before or after it, and -1 at the others. */
function byteOffsets(bytes: Uint8Array, length: number, name: string): Int32Array {
  const offsets = new Int32Array(length + 1).fill(-1);
  const decoder = new TextDecoder(name);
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
function inOtherEncoding(bytes: Uint8Array, source: string, edits: readonly Edit[], name: string): Edit[] {
  const offsets = byteOffsets(bytes, source.length, name);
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
    const character = decodeSource(Uint8Array.from(bytes), name);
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
