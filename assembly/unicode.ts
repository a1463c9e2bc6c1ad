// Characters beyond ASCII. The text is always well-formed UTF-8, because TextEncoder wrote it.
import { byteAt, Char, isDigit, isHexDigit, lower } from "./characters";

// C11 Annex D, less what is nearly always a mistake in code: invisible marks, full-width punctuation and U+FFFD.
// biome-ignore format: pairs of first and last
const NAME_RANGES: usize = memory.data<i32>([
  0xa8, 0xa8, 0xaa, 0xaa, 0xaf, 0xaf, 0xb2, 0xb5, 0xb7, 0xba, 0xbc, 0xbe, 0xc0, 0xd6, 0xd8, 0xf6, 0xf8, 0x167f,
  0x1681, 0x180d, 0x180f, 0x1fff, 0x200c, 0x200d, 0x203f, 0x2040, 0x2054, 0x2054, 0x2070, 0x218f, 0x2460, 0x24ff,
  0x2776, 0x2793, 0x2c00, 0x2dff, 0x2e80, 0x2fff, 0x3004, 0x3007, 0x3021, 0x302f, 0x3031, 0xd7ff, 0xf900, 0xfd3d,
  0xfd40, 0xfdcf, 0xfdf0, 0xfe44, 0xfe47, 0xfefe, 0xff10, 0xff19, 0xff21, 0xff3a, 0xff3f, 0xff3f, 0xff41, 0xff5a,
  0xff65, 0xffdc, 0x10000, 0xefffd, 0x7fffffff, 0,
]);

export const BYTE_ORDER_MARK = 0xfeff;

export function isNameCodePoint(code: i32): bool {
  let range = NAME_RANGES;
  while (code >= load<i32>(range)) {
    if (code <= load<i32>(range, 4)) return true;
    range += 8;
  }
  return false;
}

/** What looks like white space, or like nothing, and is not white space in C. */
export function isOddSpace(code: i32): bool {
  if (code >= 0x2000 && code <= 0x200b) return true;
  return code === 0xa0 || code === 0xad || code === 0x202f || code === 0x205f || code === 0x2060 || code === 0x3000;
}

export function isCurlyApostrophe(code: i32): bool {
  return code === 0x2018 || code === 0x2019;
}

export function isCurlyQuote(code: i32): bool {
  return code === 0x201c || code === 0x201d || code === 0x201e;
}

/** The ASCII character of a full-width form, or 0. */
export function narrowed(code: i32): i32 {
  return code >= 0xff01 && code <= 0xff5e ? code - 0xfee0 : 0;
}

export function sequenceLength(lead: i32): i32 {
  return lead < 0x80 ? 1 : lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
}

export function codePointAt(at: usize): i32 {
  const lead = byteAt(at);
  const length = sequenceLength(lead);
  if (length === 1) return lead;
  let code = lead & (0xff >> (length + 1));
  for (let index = 1; index < length; index++) code = (code << 6) | (byteAt(at + index) & 0x3f);
  return code;
}

/** Writes a code point beyond ASCII and returns the address after it. */
export function writeCodePoint(at: usize, code: i32): usize {
  const length = code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;
  store<u8>(at, (0xf00 >> length) | (code >> (6 * (length - 1))));
  for (let index = 1; index < length; index++)
    store<u8>(at + index, 0x80 | ((code >> (6 * (length - 1 - index))) & 0x3f));
  return at + length;
}

/** The length of the universal character name that starts with the backslash at `at`. */
export function universalNameLength(at: usize): i32 {
  if (byteAt(at + 2) !== Char.OpenBrace) return byteAt(at + 1) === Char.U ? 6 : 10;
  let length = 3;
  while (isHexDigit(byteAt(at + length))) length++;
  return length + 1;
}

/** The code point of the `\u00b5` or `\u{b5}` at `at`, or 0 where there is none. */
export function universalNameAt(at: usize): i32 {
  if (byteAt(at) !== Char.Backslash || lower(byteAt(at + 1)) !== Char.U) return 0;
  const braces = i32(byteAt(at + 2) === Char.OpenBrace);
  const end = universalNameLength(at) - braces;
  if (braces && byteAt(at + end) !== Char.CloseBrace) return 0;
  let code = 0;
  for (let index = 2 + braces; index < end; index++) {
    const digit = byteAt(at + index);
    if (!isHexDigit(digit) || code > 0x10ffff) return 0;
    code = code * 16 + (isDigit(digit) ? digit - Char.Zero : lower(digit) - Char.A + 10);
  }
  return code;
}
