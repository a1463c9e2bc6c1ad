// The lexer's fast path, for names, integers and common punctuators outside directives. It finds all the token
// boundaries in 64 bytes at once, so that no token waits for the one before. At anything else it stops, and the
// general rules in lexer.ts read that token.
import { byteAt, Char, isDigit, isLetter, lanesEqual } from "./characters";
import { append, field, setField, WORD } from "./memory";
import { numberKind } from "./numbers";
import { punctuator } from "./punctuators";
import { TokenField } from "./shared/layout";
import { isCloser, isOpener, Token, TokenFlag } from "./shared/tokens";
import { intern, internShort, isSoft, kindOf, symbolOf } from "./symbols";
import { indexOf, kindAt, setKind, startAt, TOKEN_SIZE, tagAt, writeToken } from "./token-buffer";

const WINDOW: usize = 64;

/** A byte's class is the AND of the entries for its two halves. */
const enum Class {
  /** 1 digits, 2 A to O and a to o, 4 P to Z and p to z, 8 the underscore */
  Word = 0x0f,
  /** What is often doubled or followed by `=`: 0x10 `!&+-`, 0x20 `<=>`, 0x40 `|` */
  Operator = 0x70,
  /** Tab, line feed and return. It is the top bit, which is the one that `bitmask` takes. */
  Control = 0x80,
}

// biome-ignore format: one entry for each value of four bits
const BY_LOW_HALF: usize = memory.data<u8>([
  0x05, 0x17, 0x07, 0x07, 0x07, 0x07, 0x17, 0x07, 0x07, 0x87, 0x86, 0x12, 0x62, 0xb2, 0x22, 0x0a,
], 16);
const BY_HIGH_HALF: usize = memory.data<u8>([0x80, 0, 0x10, 0x21, 0x02, 0x0c, 0x02, 0x44, 0, 0, 0, 0, 0, 0, 0, 0], 16);

/** One of each kind of byte that can change what the byte before it starts. The first is for all others. */
const SECOND_BYTES = " =><-+&|:%.*/0";
const COLUMNS: usize = memory.data(256);
const ROW_SIZE: usize = 16 * 4;

/** By a token's first two bytes: its kind, then the greatest length at which that holds, then its bracket depth. */
const GUESSES: usize = memory.data(256 * <i32>ROW_SIZE);

/** The addresses of the tokens that `finishTokens` has work for. */
const PENDING_SIZE: usize = 2048;
const PENDING: usize = memory.data(<i32>PENDING_SIZE);
let pendingEnd: usize = 0;

/** Where the last run stopped, the flags that the token there has so far, and its opening minus closing brackets. */
export let stoppedAt: usize = 0;
export let stoppedFlags = 0;
export let depthChange = 0;

/** Zero where the two bytes at `pair` do not tell. */
function guess(pair: usize): i32 {
  const first = byteAt(pair);
  const second = byteAt(pair + 1);
  if (isLetter(first)) return first === Char.Dollar ? 0 : Token.Identifier | (0xff << 8);
  if (isDigit(first)) return second === Char.Dot ? 0 : Token.Integer | (1 << 8);
  if (first === Char.Slash && (second === Char.Slash || second === Char.Star)) return 0;
  if (first === Char.Dot && (second === Char.Dot || isDigit(second))) return 0;
  const found = punctuator(pair);
  const kind = found & 0xff;
  const isJoined = i8x16.bitmask(inClass(classes(v128.load(pair)), Class.Operator)) === 3;
  if (kind === Token.Stray || kind === Token.Hash || (found >> 8 === 2 && !isJoined)) return 0;
  return found | ((i32(isOpener(kind)) - i32(isCloser(kind))) << 16);
}

export function preparePlainTokens(): void {
  const pair = memory.data(16);
  for (let column = 0; column < SECOND_BYTES.length; column++) {
    const second = SECOND_BYTES.charCodeAt(column);
    store<u8>(COLUMNS + second, column * 4);
    store<u8>(pair + 1, second);
    for (let first: i32 = Char.Not; first <= Char.Tilde; first++) {
      store<u8>(pair, first);
      store<i32>(GUESSES + first * ROW_SIZE + column * 4, guess(pair));
    }
  }
  memory.fill(COLUMNS + Char.Zero, <u8>byteAt(COLUMNS + Char.Zero), 10);
}

/** Whether each `{` is left to the general rules. */
export function stopAtBraces(stops: bool): void {
  const guessed = stops ? 0 : Token.OpenBrace | (1 << 8) | (1 << 16);
  for (let column: usize = 0; column < ROW_SIZE; column += WORD)
    store<i32>(GUESSES + Char.OpenBrace * ROW_SIZE + column, guessed);
}

function classes(bytes: v128): v128 {
  const half = i8x16.splat(0x0f);
  const high = i8x16.swizzle(v128.load(BY_HIGH_HALF), v128.and(i16x8.shr_u(bytes, 4), half));
  return v128.and(i8x16.swizzle(v128.load(BY_LOW_HALF), v128.and(bytes, half)), high);
}

function inClass(classes: v128, wanted: Class): v128 {
  return i8x16.gt_s(v128.and(classes, i8x16.splat(<i8>wanted)), i8x16.splat(0));
}

function withBits(bits: u64, lanes: v128): u64 {
  return (bits << 16) | <u64>(<u32>i8x16.bitmask(lanes));
}

/** Whether a number may go on with this byte, which no word has: `1.5`, `1'000`, `1e+3`. */
function mayContinueNumber(char: i32): bool {
  return char === Char.Dot || char === Char.Apostrophe || char === Char.Plus || char === Char.Minus;
}

/** The flags of a token at `place`, from two masks that are rotated so that its bits fall on the flags' own. */
function flagsAt(place: u64, lineStarts: u64, spaced: u64): i32 {
  return (<i32>rotr(lineStarts, place) & TokenFlag.LineStart) | (<i32>rotr(spaced, place) & TokenFlag.Spaced);
}

/** Writes tokens without looking up a word or checking a number: with no call in it, the loop stays in registers. */
function findTokens(first: usize, limit: usize, text: usize, from: usize, firstFlags: i32): usize {
  let token = first;
  let pending = PENDING;
  let window = from;
  let flags = firstFlags;
  let depth = 0;
  while (token + WINDOW * TOKEN_SIZE < limit && pending + WINDOW * WORD < PENDING + PENDING_SIZE) {
    // One bit for each byte.
    let words: u64 = 0;
    let operators: u64 = 0;
    let spaces: u64 = 0;
    let newlines: u64 = 0;
    for (let part = window + WINDOW; part > window; ) {
      part -= 16;
      const bytes = v128.load(part);
      const found = classes(bytes);
      words = withBits(words, inClass(found, Class.Word));
      operators = withBits(operators, inClass(found, Class.Operator));
      spaces = withBits(spaces, v128.or(found, lanesEqual(bytes, Char.Space)));
      newlines = withBits(newlines, v128.andnot(found, lanesEqual(bytes, Char.Tab)));
    }
    const continues = (words & (words << 1)) | (operators & (operators << 1));
    let starts = ~spaces & ~continues;
    // A token that reaches the window's last byte may go on, so it starts the next window.
    let ends = (~spaces & ~(continues >> 1)) << 1;
    // Adding a newline to its run of spaces carries a bit to the token after the run.
    const carried = spaces + (newlines | <u64>((flags & TokenFlag.LineStart) !== 0));
    const lineStarts = rotl<u64>(carried, ctz(TokenFlag.LineStart));
    const spaced = rotl<u64>((spaces << 1) | <u64>((flags & TokenFlag.Spaced) !== 0), ctz(TokenFlag.Spaced));
    const offset = window - text;

    for (; ends !== 0; ends &= ends - 1, starts &= starts - 1) {
      const start = <usize>ctz(starts);
      const end = <usize>ctz(ends);
      const guessed = load<i32>(
        byteAt(window + start) * ROW_SIZE + load<u8>(load<u8>(window + start, 1), COLUMNS),
        GUESSES,
      );
      const kind: Token = guessed & 0xff;
      store<u32>(pending, <u32>token);
      if (<i32>(end - start) > ((guessed >> 8) & 0xff)) {
        if (kind !== Token.Integer || inline.always(mayContinueNumber(byteAt(window + end)))) break;
        pending += WORD;
      }
      pending += <usize>(kind === Token.Identifier) * WORD;
      writeToken(token, kind | flagsAt(start, lineStarts, spaced), offset + start, offset + end, 0);
      token += TOKEN_SIZE;
      depth += guessed >> 16;
    }
    // With no token left, the flags come from the spaces at the window's end.
    flags =
      starts !== 0
        ? flagsAt(ctz(starts), lineStarts, spaced)
        : TokenFlag.Spaced | (carried < spaces ? TokenFlag.LineStart : 0);
    window += <usize>ctz(starts);
    if (ends !== 0 || (starts & 1) !== 0) break;
  }
  pendingEnd = pending;
  depthChange = depth;
  stoppedAt = window;
  stoppedFlags = flags;
  return token;
}

/** Gives the words before `last` their symbols, and the numbers their kinds. */
function finishTokens(last: usize, text: usize, softKeywords: usize): void {
  for (let pending = PENDING, end = pendingEnd; pending < end; pending += WORD) {
    const token = <usize>load<u32>(pending);
    if (token === last) return;
    const start = text + field(token, TokenField.Start);
    const length = field(token, TokenField.End) - field(token, TokenField.Start);
    if (kindAt(indexOf(token)) === Token.Integer) {
      setKind(token, numberKind(start, start + length));
      continue;
    }
    const word =
      length < 16 ? inline.always(internShort(start, length, v128.load(start))) : intern(start, length, true);
    setKind(token, kindOf(word));
    setField(token, TokenField.Link, symbolOf(word));
    if (isSoft(word)) store<i32>(append(softKeywords, 1), indexOf(token));
  }
}

/** Writes tokens from `first` on, for the text at `from`, and returns the address after the last. */
export function scanPlainTokens(
  first: usize,
  limit: usize,
  text: usize,
  from: usize,
  flags: i32,
  softKeywords: usize,
): usize {
  let token = findTokens(first, limit, text, from, flags);
  // What stopped us may belong to the word or number that it touches: `L"wide"`, `café`, `1'000`.
  const last = indexOf(token) - 1;
  if (token > first && !(stoppedFlags & TokenFlag.Spaced) && kindAt(last) < Token.OpenParen) {
    stoppedAt = text + startAt(last);
    stoppedFlags = tagAt(last) & ~0xff;
    token -= TOKEN_SIZE;
  }
  finishTokens(token, text, softKeywords);
  return token;
}
