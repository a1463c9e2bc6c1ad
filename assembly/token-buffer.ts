import { field, setField, WORD } from "./memory";
import { TokenField } from "./shared/layout";
import { Token } from "./shared/tokens";

export const TOKEN_SIZE: usize = TokenField.Count * 4;

function tokenAt(index: i32): usize {
  return <usize>index * TOKEN_SIZE;
}

export function indexOf(token: usize): i32 {
  return <i32>(token / TOKEN_SIZE);
}

export function kindAt(index: i32): Token {
  return load<u8>(tokenAt(index));
}

export function tagAt(index: i32): i32 {
  return field(tokenAt(index), TokenField.Tag);
}

export function startAt(index: i32): i32 {
  return field(tokenAt(index), TokenField.Start);
}

export function endAt(index: i32): i32 {
  return field(tokenAt(index), TokenField.End);
}

export function linkAt(index: i32): i32 {
  return field(tokenAt(index), TokenField.Link);
}

export function setKind(token: usize, kind: Token): void {
  store<u8>(token, kind);
}

export function setLink(index: i32, link: i32): void {
  setField(tokenAt(index), TokenField.Link, link);
}

export function writeToken(token: usize, tag: i32, start: usize, end: usize, link: i32): void {
  setField(token, TokenField.Tag, tag);
  setField(token, TokenField.Start, <i32>start);
  setField(token, TokenField.End, <i32>end);
  setField(token, TokenField.Link, link);
}

/**
 * Lists at `list` the indices of the tokens whose kinds lie in a range, and returns the list's end. A loop over the
 * list is faster than one that tests each token, because this one has no branch to mispredict.
 */
export function gather(first: i32, last: i32, lowest: Token, highest: Token, list: usize): usize {
  let end = list;
  for (let index = first; index < last; index++) {
    store<i32>(end, index);
    end += <usize>(<u32>(kindAt(index) - lowest) <= <u32>(highest - lowest)) * WORD;
  }
  return end;
}
