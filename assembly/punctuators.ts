import { byteAt, Char } from "./characters";
import { Token } from "./shared/tokens";

/** A token's kind in the low byte and its length above, so that one value returns both. */
export function lexeme(kind: Token, length: usize): i32 {
  return kind | ((<i32>length) << 8);
}

/** `op` or `op=`. */
function withEqual(next: i32, plain: Token, assigning: Token): i32 {
  return next === Char.Equal ? lexeme(assigning, 2) : lexeme(plain, 1);
}

function doubledWithEqual(at: usize, plain: Token, assigning: Token): i32 {
  return byteAt(at + 2) === Char.Equal ? lexeme(assigning, 3) : lexeme(plain, 2);
}

/** The punctuators that start no longer one, and their kinds. */
const SINGLES = "([{)]};,~?";
// biome-ignore format: in the order above
const SINGLE_KINDS: usize = memory.data<u8>([
  <u8>Token.OpenParen, <u8>Token.OpenBracket, <u8>Token.OpenBrace, <u8>Token.CloseParen, <u8>Token.CloseBracket,
  <u8>Token.CloseBrace, <u8>Token.Semicolon, <u8>Token.Comma, <u8>Token.Tilde, <u8>Token.Question,
]);

/** Stray where the character is none of them. */
export function singleKind(char: i32): Token {
  for (let index = 0; index < SINGLES.length; index++) {
    if (SINGLES.charCodeAt(index) === char) return byteAt(SINGLE_KINDS + index);
  }
  return Token.Stray;
}

/** The longest punctuator at `at`. */
export function punctuator(at: usize): i32 {
  const char = byteAt(at);
  const next = byteAt(at + 1);
  switch (char) {
    case Char.Minus:
      if (next === Char.Greater) return lexeme(Token.Arrow, 2);
      return next === char ? lexeme(Token.Decrement, 2) : withEqual(next, Token.Minus, Token.MinusAssign);
    case Char.Plus:
      return next === char ? lexeme(Token.Increment, 2) : withEqual(next, Token.Plus, Token.PlusAssign);
    case Char.Ampersand:
      return next === char ? lexeme(Token.And, 2) : withEqual(next, Token.Ampersand, Token.AmpersandAssign);
    case Char.Pipe:
      return next === char ? lexeme(Token.Or, 2) : withEqual(next, Token.Pipe, Token.PipeAssign);
    case Char.Equal:
      return withEqual(next, Token.Assign, Token.Equal);
    case Char.Not:
      return withEqual(next, Token.Not, Token.NotEqual);
    case Char.Star:
      return withEqual(next, Token.Star, Token.StarAssign);
    case Char.Slash:
      return withEqual(next, Token.Slash, Token.SlashAssign);
    case Char.Caret:
      return withEqual(next, Token.Caret, Token.CaretAssign);
    case Char.Less:
      if (next === char) return doubledWithEqual(at, Token.ShiftLeft, Token.ShiftLeftAssign);
      if (next === Char.Colon) return lexeme(Token.OpenBracket, 2);
      return next === Char.Percent ? lexeme(Token.OpenBrace, 2) : withEqual(next, Token.Less, Token.LessEqual);
    case Char.Greater:
      if (next === char) return doubledWithEqual(at, Token.ShiftRight, Token.ShiftRightAssign);
      return withEqual(next, Token.Greater, Token.GreaterEqual);
    case Char.Percent:
      if (next === Char.Greater) return lexeme(Token.CloseBrace, 2);
      if (next !== Char.Colon) return withEqual(next, Token.Percent, Token.PercentAssign);
      return load<u16>(at + 2) === load<u16>(at) ? lexeme(Token.HashHash, 4) : lexeme(Token.Hash, 2);
    case Char.Colon:
      return next === Char.Greater ? lexeme(Token.CloseBracket, 2) : lexeme(Token.Colon, 1);
    case Char.Dot:
      return next === char && byteAt(at + 2) === char ? lexeme(Token.Ellipsis, 3) : lexeme(Token.Dot, 1);
    case Char.Hash:
      return next === char ? lexeme(Token.HashHash, 2) : lexeme(Token.Hash, 1);
    default:
      return lexeme(singleKind(char), 1);
  }
}
