// For `bodies: "skip"`: finds the end of a function's body without making its tokens. Only a body that is plainly one
// and plainly whole is passed over. Any other is lexed, and the parser skips it by its braces.
import {
  blockCommentEnd,
  byteAt,
  Char,
  closingQuote,
  isBlank,
  isDigit,
  isLetter,
  isNewline,
  lineEnd,
} from "./characters";
import { Token } from "./shared/tokens";
import { kindAt } from "./token-buffer";

const MAX_PARAMETER_TOKENS = 256;

/** The characters to stop at, each at the index of its low four bits. The 1 is only unlike a NUL. */
// biome-ignore format: sixteen entries
const STOPS: usize = memory.data<u8>([
  1, 0, <u8>Char.Quote, <u8>Char.Hash, 0, <u8>Char.Percent, 0, <u8>Char.Apostrophe,
  0, 0, 0, <u8>Char.OpenBrace, 0, <u8>Char.CloseBrace, 0, <u8>Char.Slash,
], 16);

/** Whether `name (…)` ends at the token `last`, after what may precede a function's name. */
export function endsFunctionHead(last: i32): bool {
  if (kindAt(last) !== Token.CloseParen) return false;
  let open = last;
  for (let depth = 1; depth > 0; ) {
    const kind = kindAt(--open);
    if (kind === Token.End || last - open > MAX_PARAMETER_TOKENS) return false;
    depth += i32(kind === Token.CloseParen) - i32(kind === Token.OpenParen);
  }
  if (kindAt(open - 1) !== Token.Identifier) return false;
  const before = kindAt(open - 2);
  return before === Token.Identifier || before === Token.BasicType || before === Token.Star;
}

/** Whether a `;` follows, as it does a struct or an initializer. */
function endsDeclaration(close: usize, end: usize): bool {
  let at = close + 1;
  while (at < end && (isBlank(byteAt(at)) || isNewline(byteAt(at)))) at++;
  return byteAt(at) === Char.Semicolon;
}

/** The last byte of the comment, literal or other token that starts at `at`; 0 where only the lexer can tell. */
function lastByteOf(at: usize, end: usize): usize {
  const char = byteAt(at);
  const next = byteAt(at + 1);
  if (char === Char.Slash) {
    if (next !== Char.Star) return next === Char.Slash ? lineEnd(at) : at;
    const after = blockCommentEnd(at + 2, end);
    return after === 0 ? 0 : after - 1;
  }
  const before = byteAt(at - 1);
  if (char === Char.Percent) return before === Char.Less || next === Char.Greater || next === Char.Colon ? 0 : at;
  if (char === Char.Hash || (char === Char.Apostrophe && (isDigit(before) || isLetter(before)))) return 0;
  if (before === Char.UpperR) return 0;
  const close = closingQuote(at + 1, char);
  return isNewline(byteAt(close)) ? 0 : close;
}

/** The `}` of the `{` at `open`, where that is the first one at the margin and no directive precedes it; or else 0. */
export function closingBrace(open: usize, end: usize): usize {
  let depth = 1;
  let at = open + 1;
  while (at < end) {
    const bytes = v128.load(at);
    const found = i8x16.bitmask(i8x16.eq(bytes, i8x16.swizzle(v128.load(STOPS), v128.and(bytes, i8x16.splat(0x0f)))));
    if (found === 0) {
      at += 16;
      continue;
    }
    at += ctz(found);
    const char = byteAt(at);
    if (char === Char.OpenBrace) {
      depth++;
    } else if (char === Char.CloseBrace) {
      const isAtMargin = isNewline(byteAt(at - 1));
      if (--depth === 0 || isAtMargin) return depth === 0 && isAtMargin && !endsDeclaration(at, end) ? at : 0;
    } else {
      at = lastByteOf(at, end);
      if (at === 0) return 0;
    }
    at++;
  }
  return 0;
}
