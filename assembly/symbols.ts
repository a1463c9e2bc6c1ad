// The symbol table: each distinct word gets a small number. Keywords are interned first, so theirs are fixed.
import { allocate, allocateZeros, WORD } from "./memory";
import { Token } from "./shared/tokens";

// A record starts with the word's first sixteen bytes, padded with zeros: one comparison settles most words.
const TEXT: usize = 16;
const LENGTH: usize = 20;
const HASH: usize = 24;
const KIND: usize = 28;
const SOFT: usize = 29;
const RECORD_SIZE: usize = 32;

const PREFIX_MASKS: usize = memory.data<i64>([-1, -1, 0, 0], 16);

let records: usize = 0;
/** Open addressing, at most a quarter full. A slot holds a record's address, or 0. */
let slots: usize = 0;
let slotMask: u32 = 0;
let capacity = 0;
let count = 0;
let keywords: usize = 0;
let keywordCount = 0;
/** Random for each instance, so that no input can be built to collide. */
let seed: u64 = 0;

function recordOf(symbol: i32): usize {
  return records + <usize>symbol * RECORD_SIZE;
}

export function symbolOf(record: usize): i32 {
  return <i32>((record - records) / RECORD_SIZE);
}

export function kindOf(record: usize): Token {
  return load<u8>(record, KIND);
}

/** Whether it is a keyword that the file may turn out to use as a name. */
export function isSoft(record: usize): bool {
  return load<bool>(record, SOFT);
}

export function symbolCount(): i32 {
  return count;
}

export function symbolText(symbol: i32): usize {
  return load<u32>(recordOf(symbol), TEXT);
}

export function symbolLength(symbol: i32): i32 {
  return load<i32>(recordOf(symbol), LENGTH);
}

/** Moves `count` records into a new table with room for `room`, a power of two. */
function rebuild(from: usize, room: i32): void {
  capacity = room;
  records = allocate(<usize>room * RECORD_SIZE);
  memory.copy(records, from, <usize>count * RECORD_SIZE);
  slotMask = room * 4 - 1;
  slots = allocateZeros(<usize>room * 4 * WORD);
  for (let symbol = 0; symbol < count; symbol++) {
    let slot = load<u32>(recordOf(symbol), HASH) & slotMask;
    while (load<u32>(slots + slot * WORD) !== 0) slot = (slot + 1) & slotMask;
    store<u32>(slots + slot * WORD, <u32>recordOf(symbol));
  }
}

export function startKeywords(random: u32): void {
  seed = (<u64>random + 1) * 0x9e3779b97f4a7c15;
  rebuild(0, 256);
}

/** Makes the words interned so far the keywords, which every later table starts with. */
export function finishKeywords(): void {
  keywords = records;
  keywordCount = count;
}

export function setKeyword(symbol: i32, kind: Token, soft: bool): void {
  assert(<u32>symbol < <u32>keywordCount, "no such keyword");
  const record = keywords + <usize>symbol * RECORD_SIZE;
  store<u8>(record, kind, KIND);
  store<bool>(record, soft, SOFT);
}

export function resetSymbols(textLength: i32): void {
  count = keywordCount;
  rebuild(keywords, 1 << (32 - clz(min(max(textLength >> 7, 511), 0x3fff))));
}

function masked(bytes: v128, length: i32): v128 {
  return v128.and(bytes, v128.load(PREFIX_MASKS + 16 - min(length, 16)));
}

function mix(state: u64, bytes: v128): u64 {
  const low = (state ^ <u64>i64x2.extract_lane(bytes, 0)) * 0x9fb21c651e98df25;
  const high = (rotl<u64>(low, 29) ^ <u64>i64x2.extract_lane(bytes, 1)) * 0xd6e8feb86659fd93;
  return high ^ (high >> 32);
}

function add(text: usize, length: i32, prefix: v128, hash: u32, slot: u32): usize {
  assert(count < capacity, "the symbol table is full");
  const symbol = count++;
  const record = recordOf(symbol);
  v128.store(record, prefix);
  store<u32>(record, <u32>text, TEXT);
  store<i32>(record, length, LENGTH);
  store<u32>(record, hash, HASH);
  store<u32>(record, Token.Identifier, KIND);
  store<u32>(slots + slot * WORD, <u32>record);
  if (count === capacity) rebuild(records, capacity * 2);
  return recordOf(symbol);
}

/** The record of a word of fewer than sixteen bytes, which `bytes` starts with. */
export function internShort(text: usize, length: i32, bytes: v128): usize {
  const prefix = masked(bytes, length);
  const hash = <u32>mix(seed, prefix);
  let slot = hash & slotMask;
  while (true) {
    const record = <usize>load<u32>(slots + slot * WORD);
    if (record === 0) return add(text, length, prefix, hash, slot);
    if (!v128.any_true(v128.xor(prefix, v128.load(record)))) return record;
    slot = (slot + 1) & slotMask;
  }
}

function sameText(record: usize, text: usize, length: i32): bool {
  if (load<i32>(record, LENGTH) !== length) return false;
  const other = <usize>load<u32>(record, TEXT);
  for (let done = 0; done < length; done += 16) {
    if (v128.any_true(masked(v128.xor(v128.load(text + done), v128.load(other + done)), length - done))) return false;
  }
  return true;
}

/** The record of any word. One that is new is added, or with `create` false gives 0. */
export function intern(text: usize, length: i32, create: bool): usize {
  let state = seed;
  for (let done = 0; done < length; done += 16) state = mix(state, masked(v128.load(text + done), length - done));
  const hash = <u32>state;
  let slot = hash & slotMask;
  while (true) {
    const record = <usize>load<u32>(slots + slot * WORD);
    if (record === 0) return create ? add(text, length, masked(v128.load(text), length), hash, slot) : 0;
    if (load<u32>(record, HASH) === hash && sameText(record, text, length)) return record;
    slot = (slot + 1) & slotMask;
  }
}
