// Character classes, and scans that take sixteen bytes at a time. The text ends in a newline and padding.

export const enum Char {
  Tab = 9,
  LineFeed = 10,
  Return = 13,
  ControlZ = 26,
  Space = 32,
  Not = 33,
  Quote = 34,
  Hash = 35,
  Dollar = 36,
  Percent = 37,
  Ampersand = 38,
  Apostrophe = 39,
  OpenParen = 40,
  CloseParen = 41,
  Star = 42,
  Plus = 43,
  Minus = 45,
  Dot = 46,
  Slash = 47,
  Zero = 48,
  Eight = 56,
  Colon = 58,
  Semicolon = 59,
  Less = 60,
  Equal = 61,
  Greater = 62,
  UpperL = 76,
  UpperU = 85,
  At = 64,
  UpperR = 82,
  Backslash = 92,
  Caret = 94,
  Underscore = 95,
  A = 97,
  B = 98,
  E = 101,
  P = 112,
  T = 116,
  U = 117,
  X = 120,
  OpenBrace = 123,
  Pipe = 124,
  CloseBrace = 125,
  Tilde = 126,
  FirstNonAscii = 128,
}

export function byteAt(at: usize): i32 {
  return load<u8>(at);
}

export function lower(char: i32): i32 {
  return char | 0x20;
}

export function isDigit(char: i32): bool {
  return <u32>(char - Char.Zero) < 10;
}

export function isHexDigit(char: i32): bool {
  return isDigit(char) || <u32>(lower(char) - Char.A) < 6;
}

export function isLetter(char: i32): bool {
  return <u32>(lower(char) - Char.A) < 26 || char === Char.Underscore || char === Char.Dollar;
}

export function isNewline(char: i32): bool {
  return char === Char.LineFeed || char === Char.Return;
}

export function isBlank(char: i32): bool {
  return char === Char.Space || char === Char.Tab;
}

export function lanesEqual(bytes: v128, char: i32): v128 {
  return i8x16.eq(bytes, i8x16.splat(<i8>char));
}

function lanesWithin(bytes: v128, first: i32, count: i32): v128 {
  return i8x16.lt_u(i8x16.sub(bytes, i8x16.splat(<i8>first)), i8x16.splat(<i8>count));
}

function newlineLanes(bytes: v128): v128 {
  return v128.or(lanesEqual(bytes, Char.LineFeed), lanesEqual(bytes, Char.Return));
}

/** How many of these sixteen bytes, from the first, are ASCII characters of a name. */
export function nameRun(bytes: v128): i32 {
  const letters = lanesWithin(v128.or(bytes, i8x16.splat(0x20)), Char.A, 26);
  const others = v128.or(lanesEqual(bytes, Char.Underscore), lanesEqual(bytes, Char.Dollar));
  return ctz(~i8x16.bitmask(v128.or(v128.or(letters, others), lanesWithin(bytes, Char.Zero, 10))));
}

export function digitRun(bytes: v128): i32 {
  return ctz(~i8x16.bitmask(lanesWithin(bytes, Char.Zero, 10)));
}

export function hexDigitRun(bytes: v128): i32 {
  const letters = lanesWithin(v128.or(bytes, i8x16.splat(0x20)), Char.A, 6);
  return ctz(~i8x16.bitmask(v128.or(letters, lanesWithin(bytes, Char.Zero, 10))));
}

export function blankRun(bytes: v128): i32 {
  return ctz(~i8x16.bitmask(v128.or(lanesEqual(bytes, Char.Space), lanesEqual(bytes, Char.Tab))));
}

export function lineEnd(from: usize): usize {
  let at = from;
  let found = i8x16.bitmask(newlineLanes(v128.load(at)));
  while (found === 0) {
    at += 16;
    found = i8x16.bitmask(newlineLanes(v128.load(at)));
  }
  return at + ctz(found);
}

/** The closing quote, or the end of the line where there is none. */
export function closingQuote(from: usize, quote: i32): usize {
  let at = from;
  while (true) {
    const bytes = v128.load(at);
    const stops = v128.or(v128.or(lanesEqual(bytes, quote), lanesEqual(bytes, Char.Backslash)), newlineLanes(bytes));
    const found = i8x16.bitmask(stops);
    if (found === 0) {
      at += 16;
      continue;
    }
    at += ctz(found);
    if (byteAt(at) !== Char.Backslash) return at;
    at += isNewline(byteAt(at + 1)) ? 1 : 2;
  }
}

/** Just past the next star and slash, or 0. */
export function blockCommentEnd(from: usize, end: usize): usize {
  for (let at = from; at < end; at += 16) {
    const found = i8x16.bitmask(
      v128.and(lanesEqual(v128.load(at), Char.Star), lanesEqual(v128.load(at + 1), Char.Slash)),
    );
    if (found !== 0) return at + ctz(found) + 2;
  }
  return 0;
}

/** Whether the text at `at` starts with the ASCII `word`. */
export function startsWith(at: usize, word: string): bool {
  for (let index = 0; index < word.length; index++) {
    if (byteAt(at + index) !== word.charCodeAt(index)) return false;
  }
  return true;
}
