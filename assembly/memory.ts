// A bump allocator that each parse resets, lists that grow in it, and the words that TypeScript reads.
import { ListField, Output } from "./shared/layout";

export const WORD: usize = 4;

const OUTPUTS: usize = memory.data(Output.Count * 4, 16);

let next: usize = __heap_base;

export function outputs(): usize {
  return OUTPUTS;
}

export function output(slot: Output, value: usize): void {
  store<u32>(OUTPUTS + slot * WORD, <u32>value);
}

/** Aligned for SIMD, and not cleared. Pages that nothing touches cost no real memory. */
export function allocate(size: usize): usize {
  const start = (next + 15) & ~15;
  const pages = <i32>((<u64>start + <u64>size + 0xffff) >> 16);
  if (pages > memory.size() && memory.grow(pages - memory.size()) < 0) unreachable();
  next = start + size;
  return start;
}

export function allocateZeros(size: usize): usize {
  const start = allocate(size);
  memory.fill(start, 0, size);
  return start;
}

export function allocationMark(): usize {
  return next;
}

export function releaseTo(mark: usize): void {
  next = mark;
}

export function field(record: usize, index: i32): i32 {
  return load<i32>(record + index * WORD);
}

export function setField(record: usize, index: i32, value: i32): void {
  store<i32>(record + index * WORD, value);
}

export function newList(): usize {
  return allocateZeros(ListField.Count * WORD);
}

/** Adds a record of `words` words and returns its address. */
export function append(list: usize, words: i32): usize {
  const length = field(list, ListField.Length);
  const size = words * WORD;
  if (length === field(list, ListField.Capacity)) {
    const capacity = max(64, length * 2);
    const data = allocate(capacity * size);
    memory.copy(data, field(list, ListField.Data), length * size);
    setField(list, ListField.Data, <i32>data);
    setField(list, ListField.Capacity, capacity);
  }
  setField(list, ListField.Length, length + 1);
  return <usize>field(list, ListField.Data) + length * size;
}
