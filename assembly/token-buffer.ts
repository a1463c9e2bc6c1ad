import { field, setField } from "./memory";
import { TokenField } from "./shared/layout";
import { Token } from "./shared/tokens";

export const TOKEN_SIZE: usize = TokenField.Count * 4;

export function tokenAt(index: i32): usize {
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

export function linkAt(index: i32): i32 {
  return field(tokenAt(index), TokenField.Link);
}

export function setLink(index: i32, link: i32): void {
  setField(tokenAt(index), TokenField.Link, link);
}
