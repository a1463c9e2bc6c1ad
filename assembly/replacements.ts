// For the parser, which reads a macro's body unexpanded: `#` and `##` make one token with their operands.
import { field, setField } from "./memory";
import { TokenField } from "./shared/layout";
import { isWord, Token, TokenFlag } from "./shared/tokens";
import { intern, symbolOf } from "./symbols";
import { indexOf, kindAt, setKind, setLink, startAt, TOKEN_SIZE, tagAt } from "./token-buffer";

function isNumber(kind: Token): bool {
  return kind === Token.Integer || kind === Token.Floating || kind === Token.BadNumber;
}

/** Joins the token just written to a `#` or `##` before it. Returns where the next token goes. */
export function joinOperator(token: usize, text: usize): usize {
  const index = indexOf(token);
  const kind = kindAt(index);
  const end = field(token, TokenField.End);
  if (kindAt(index - 1) === Token.Hash) {
    if (!isWord(kind)) return token + TOKEN_SIZE;
    setKind(token - TOKEN_SIZE, Token.String);
    setField(token - TOKEN_SIZE, TokenField.End, end);
    return kindAt(index - 2) === Token.HashHash ? joinOperator(token - TOKEN_SIZE, text) : token;
  }
  const left = kindAt(index - 2);
  const first = token - 2 * TOKEN_SIZE;
  if (kind === Token.Hash) return token + TOKEN_SIZE;
  if (kind === Token.String && isWord(left)) {
    setKind(first, Token.String);
  } else if (isNumber(left) && (isWord(kind) || isNumber(kind))) {
    setKind(first, left === Token.Floating ? left : Token.Integer);
  } else if (isWord(left) && (isWord(kind) || isNumber(kind))) {
    setField(first, TokenField.Tag, (tagAt(index - 2) & ~0xff) | Token.Identifier | TokenFlag.Escaped);
    setLink(index - 2, symbolOf(intern(text + startAt(index - 2), end - startAt(index - 2), true)));
  } else {
    // `, ## rest` and `s.##member` paste nothing.
    memory.copy(token - TOKEN_SIZE, token, TOKEN_SIZE);
    return token;
  }
  setField(first, TokenField.End, end);
  return first + TOKEN_SIZE;
}
