// The lexer reads UTF-8 with its line splices already removed, so that no token rule has to know of them.
// A list of shifts then turns its offsets into UTF-16 offsets in the source as written.
import { byteAt, Char, isBlank, isNewline, lanesEqual } from "./characters";
import { append, field, newList, setField, WORD } from "./memory";
import { ListField } from "./shared/layout";
import { sequenceLength } from "./unicode";

const enum ShiftField {
  /** The offset in the lexer's text from which the shift holds. */
  From,
  /** The sum of all shifts so far. */
  Total,
  Count,
}

let shifts: usize = 0;

function addShift(from: usize, total: i32): void {
  const shift = append(shifts, ShiftField.Count);
  setField(shift, ShiftField.From, <i32>from);
  setField(shift, ShiftField.Total, total);
}

/** The length of the splice that starts with the backslash at `at`, or 0. As in gcc, blanks may precede the newline. */
function spliceLength(at: usize, end: usize): i32 {
  let next = at + 1;
  while (next < end && isBlank(byteAt(next))) next++;
  if (next >= end || !isNewline(byteAt(next))) return 0;
  if (next + 1 < end && byteAt(next) === Char.Return && byteAt(next + 1) === Char.LineFeed) next++;
  return <i32>(next + 1 - at);
}

/** Removes the splices in place, notes the shifts, and returns the new end. */
export function removeSplices(text: usize, end: usize): usize {
  shifts = newList();
  let total = 0;
  let removed: usize = 0;
  let unmoved = text;
  let at = text;
  while (at < end) {
    const bytes = v128.load(at);
    const found = i8x16.bitmask(v128.or(bytes, lanesEqual(bytes, Char.Backslash)));
    if (found === 0) {
      at += 16;
      continue;
    }
    at += ctz(found);
    if (at >= end) break;
    if (byteAt(at) !== Char.Backslash) {
      const length = sequenceLength(byteAt(at));
      total -= length === 4 ? 2 : length - 1;
      addShift(at + 1 - removed - text, total);
      at += length;
      continue;
    }
    const length = spliceLength(at, end);
    if (length === 0) {
      at++;
      continue;
    }
    if (removed > 0) memory.copy(unmoved - removed, unmoved, at - unmoved);
    total += length;
    addShift(at - removed - text, total);
    removed += length;
    at += length;
    unmoved = at;
  }
  if (removed > 0) memory.copy(unmoved - removed, unmoved, end - unmoved);
  return end - removed;
}

/**
 * Corrects `count` ordered spans. Each is a start and an end word, and they lie `stride` bytes apart.
 * The word before one that has a shift inside gets the `flag`.
 */
export function shiftSpans(first: usize, count: i32, stride: usize, flag: i32): void {
  const size = ShiftField.Count * WORD;
  let shift = <usize>field(shifts, ListField.Data);
  const last = shift + field(shifts, ListField.Length) * size;
  if (shift === last) return;
  let total = 0;
  for (let span = first, left = count; left > 0; span += stride, left--) {
    const start = load<i32>(span);
    const end = load<i32>(span, WORD);
    for (; shift < last && field(shift, ShiftField.From) <= start; shift += size)
      total = field(shift, ShiftField.Total);
    store<i32>(span, start + total);
    // A splice that touches a token's end is not part of the token.
    for (; shift < last && field(shift, ShiftField.From) < end; shift += size) {
      total = field(shift, ShiftField.Total);
      store<i32>(span - WORD, load<i32>(span - WORD) | flag);
    }
    store<i32>(span, end + total, WORD);
  }
}
