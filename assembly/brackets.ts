import { output, WORD } from "./memory";
import { Output } from "./shared/layout";
import { isOpener, Token } from "./shared/tokens";
import { gather, kindAt, setLink } from "./token-buffer";

/** Links the listed brackets on trust, with no branch to mispredict. Returns whether they do all nest. */
function linkNested(list: usize, end: usize, stack: usize): bool {
  let top = stack;
  let mismatch = 0;
  for (let entry = list; entry < end && top >= stack; entry += WORD) {
    const index = load<i32>(entry);
    const kind = kindAt(index);
    const opens = isOpener(kind);
    const partner = select<i32>(index, load<i32>(top), opens);
    setLink(index, partner);
    setLink(partner, index);
    mismatch |= select<i32>(0, kind - kindAt(partner) - (Token.CloseParen - Token.OpenParen), opens);
    store<i32>(top + WORD, index);
    top += select<usize>(WORD, -WORD, opens);
  }
  return mismatch === 0 && top === stack;
}

/**
 * Links each bracket in a run of tokens to its partner, and returns whether every brace and every closer has one.
 * Braces outrank the other brackets, so that a missing `)` disturbs nothing beyond its block.
 */
export function linkPartners(first: i32, last: i32, list: usize): bool {
  const end = gather(first, last, Token.OpenParen, Token.CloseBrace, list);
  const stack = end;
  // A closer with nothing open takes the first bracket for its partner.
  store<i32>(stack, load<i32>(list));
  output(Output.StrayBraces, 0);
  if (linkNested(list, end, stack)) return true;

  for (let entry = list; entry < end; entry += WORD) setLink(load<i32>(entry), 0);
  let top = stack;
  let openBraces = 0;
  let strayBraces = 0;
  let strays = 0;
  for (let entry = list; entry < end; entry += WORD) {
    const index = load<i32>(entry);
    const kind = kindAt(index);
    if (isOpener(kind)) {
      top += WORD;
      store<i32>(top, index);
      openBraces += i32(kind === Token.OpenBrace);
    } else {
      const opener = kind - (Token.CloseParen - Token.OpenParen);
      let match = top;
      if (kind === Token.CloseBrace) {
        if (openBraces === 0) match = stack;
        while (match > stack && kindAt(load<i32>(match)) !== opener) match -= WORD;
      } else if (match > stack && kindAt(load<i32>(match)) !== opener && kindAt(load<i32>(match)) !== Token.OpenBrace) {
        match -= WORD;
      }
      if (match === stack || kindAt(load<i32>(match)) !== opener) {
        strays++;
        strayBraces += i32(kind === Token.CloseBrace);
        continue;
      }
      setLink(index, load<i32>(match));
      setLink(load<i32>(match), index);
      openBraces -= i32(kind === Token.CloseBrace);
      top = match - WORD;
    }
  }
  output(Output.StrayBraces, strayBraces);
  return strays + openBraces === 0;
}
