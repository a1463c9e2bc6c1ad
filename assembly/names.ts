// Names that the lexer's fast path leaves: long ones, and those with characters beyond ASCII.
import { byteAt, Char, nameRun } from "./characters";
import { allocate } from "./memory";
import { intern } from "./symbols";
import {
  codePointAt,
  isNameCodePoint,
  sequenceLength,
  universalNameAt,
  universalNameLength,
  writeCodePoint,
} from "./unicode";

let hasEscapes = false;

/** Where the name that starts at `start` ends; `start` itself where none does. */
export function nameEnd(start: usize): usize {
  hasEscapes = false;
  let at = start;
  while (true) {
    const run = nameRun(v128.load(at));
    at += run;
    if (run === 16) continue;
    if (byteAt(at) >= Char.FirstNonAscii && isNameCodePoint(codePointAt(at))) {
      at += sequenceLength(byteAt(at));
    } else if (byteAt(at) === Char.Backslash && isNameCodePoint(universalNameAt(at))) {
      at += universalNameLength(at);
      hasEscapes = true;
    } else {
      return at;
    }
  }
}

/** Interns the name that `nameEnd` has just scanned. `caf\u00e9` and `café` are one symbol. */
export function internName(start: usize, end: usize): usize {
  if (!hasEscapes) return intern(start, <i32>(end - start), true);
  const decoded = allocate(end - start + 16);
  let to = decoded;
  for (let at = start; at < end; ) {
    if (byteAt(at) === Char.Backslash) {
      to = writeCodePoint(to, universalNameAt(at));
      at += universalNameLength(at);
    } else {
      store<u8>(to++, byteAt(at++));
    }
  }
  return intern(decoded, <i32>(to - decoded), true);
}
