// `L"wide"`, and GNU's raw strings: `R"end(any " text)end"`.
import { byteAt, Char } from "./characters";

const MAX_DELIMITER = 16;

/** Set once a search for the end of a raw string has failed, so that many of them take linear time. */
let rawStringsStayOpen = false;

export function resetRawStrings(): void {
  rawStringsStayOpen = false;
}

export function isEncodingPrefix(start: usize, length: i32): bool {
  const char = byteAt(start);
  if (length === 2) return char === Char.U && byteAt(start + 1) === Char.Eight;
  return length === 1 && (char === Char.UpperL || char === Char.UpperU || char === Char.U);
}

/** The end of the raw string whose prefix lies from `start` up to `quote`, or 0 where there is none. */
export function rawStringEnd(start: usize, quote: usize, end: usize): usize {
  const prefix = <i32>(quote - start) - 1;
  if (byteAt(quote - 1) !== Char.UpperR || (prefix > 0 && !isEncodingPrefix(start, prefix))) return 0;
  let length = 0;
  for (; byteAt(quote + 1 + length) !== Char.OpenParen; length++) {
    const char = byteAt(quote + 1 + length);
    if (length === MAX_DELIMITER || char <= Char.Space || char === Char.CloseParen || char === Char.Backslash) return 0;
  }
  for (let at = quote + length + 2; at < end && !rawStringsStayOpen; at++) {
    const isClose = byteAt(at) === Char.CloseParen && byteAt(at + 1 + length) === Char.Quote;
    if (isClose && memory.compare(at + 1, quote + 1, length) === 0) return at + length + 2;
  }
  rawStringsStayOpen = true;
  return 0;
}
