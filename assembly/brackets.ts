import { output, WORD } from "./memory";
import { Output } from "./shared/layout";
import { isOpener, Token } from "./shared/tokens";
import { gather, kindAt, setLink } from "./token-buffer";

/**
 * Links each bracket in a run of tokens to its partner, and returns whether every brace and every closer has one.
 * Braces outrank the other brackets, so that a missing `)` disturbs nothing beyond its block.
 */
export function linkPartners(first: i32, last: i32, stack: usize): bool {
  let top = stack;
  let openBraces = 0;
  let strayBraces = 0;
  let strays = 0;
  // The stack grows over the part of the list that has been read.
  const end = gather(first, last, Token.OpenParen, Token.CloseBrace, stack + WORD);
  for (let entry = stack + WORD; entry < end; entry += WORD) {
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
