// Preprocessing numbers, and which of them are constants.
import { byteAt, Char, digitRun, hexDigitRun, isDigit, isHexDigit, isLetter, lower, startsWith } from "./characters";
import { Token } from "./shared/tokens";

// In lower case, each followed by a space; the first is the empty suffix. An imaginary `i` or `j` may be added.
const INTEGER_SUFFIXES = " u l ul lu ll ull llu wb uwb wbu i8 i16 i32 i64 i128 ui8 ui16 ui32 ui64 ui128 ";
const FLOATING_SUFFIXES = " f l d q w df dd dl f16 f32 f64 f128 f32x f64x f128x bf16 ";

/** Whether the byte at `at` goes on with the preprocessing number before it. */
function continuesNumber(at: usize): bool {
  const char = byteAt(at);
  if (char === Char.Plus || char === Char.Minus) return isExponentLetter(byteAt(at - 1));
  const next = char === Char.Apostrophe ? byteAt(at + 1) : char;
  return isDigit(next) || isLetter(next) || char === Char.Dot;
}

export function numberEnd(start: usize): usize {
  let at = start + 1;
  while (continuesNumber(at)) at++;
  return at;
}

function isExponentLetter(char: i32): bool {
  return lower(char) === Char.E || lower(char) === Char.P;
}

function isDigitOf(char: i32, radix: i32): bool {
  return radix === 16 ? isHexDigit(char) : <u32>(char - Char.Zero) < <u32>radix;
}

function digitsEnd(start: usize, radix: i32): usize {
  let at = start;
  while (isDigitOf(byteAt(at), radix)) {
    at += byteAt(at + 1) === Char.Apostrophe && isDigitOf(byteAt(at + 2), radix) ? 2 : 1;
  }
  return at;
}

function isListed(start: usize, end: usize, list: string): bool {
  let at = start;
  let matching = true;
  for (let index = 0; index < list.length; index++) {
    const char = list.charCodeAt(index);
    if (char !== Char.Space) {
      matching = matching && at < end && lower(byteAt(at++)) === char;
    } else if (matching && at === end) {
      return true;
    } else {
      at = start;
      matching = true;
    }
  }
  return false;
}

function isSuffix(start: usize, end: usize, list: string): bool {
  if (isListed(start, end, list)) return !hasMixedLongs(start, end);
  if (isListed(start, start + 1, "i j ")) return isListed(start + 1, end, list);
  return isListed(end - 1, end, "i j ") && isListed(start, end - 1, list);
}

function hasMixedLongs(start: usize, end: usize): bool {
  for (let at = start; at + 1 < end; at++) {
    if (startsWith(at, "lL") || startsWith(at, "Ll")) return true;
  }
  return false;
}

export function numberKind(start: usize, end: usize): Token {
  // Most are a few decimal or hexadecimal digits.
  if (end - start <= 16 && byteAt(start) !== Char.Zero && digitRun(v128.load(start)) === <i32>(end - start))
    return Token.Integer;
  const prefix = byteAt(start) === Char.Zero ? lower(byteAt(start + 1)) : 0;
  if (prefix === Char.X && end > start + 2 && start + 2 + hexDigitRun(v128.load(start + 2)) === end)
    return Token.Integer;
  const radix = prefix === Char.X ? 16 : prefix === Char.B ? 2 : 10;
  const first = radix === 10 ? start : start + 2;
  let at = digitsEnd(first, radix);
  const hasPoint = byteAt(at) === Char.Dot;
  if (hasPoint) at = digitsEnd(at + 1, radix);
  if (at === first + (hasPoint ? 1 : 0)) return Token.BadNumber;

  const hasExponent = lower(byteAt(at)) === (radix === 16 ? Char.P : Char.E);
  if (!hasPoint && !hasExponent) {
    const isBadOctal = radix === 10 && byteAt(start) === Char.Zero && digitsEnd(start, 8) !== at;
    return !isBadOctal && (at === end || isSuffix(at, end, INTEGER_SUFFIXES)) ? Token.Integer : Token.BadNumber;
  }
  if (radix === 2 || (radix === 16 && !hasExponent)) return Token.BadNumber;
  if (hasExponent) {
    const sign = byteAt(at + 1);
    const exponent = at + (sign === Char.Plus || sign === Char.Minus ? 2 : 1);
    at = digitsEnd(exponent, 10);
    if (at === exponent) return Token.BadNumber;
  }
  return isSuffix(at, end, FLOATING_SUFFIXES) ? Token.Floating : Token.BadNumber;
}
