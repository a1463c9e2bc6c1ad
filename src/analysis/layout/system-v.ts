// Places members by the System V ABI, which Arm's, Apple's and WebAssembly's follow. It counts in bits.
import type { Machine } from "../../targets/machine.ts";
import { type Placement, type Plan, roundUp, type Slot } from "./model.ts";

export function placeBySystemV(plan: Plan, machine: Machine): Placement {
  let end = 0;
  let alignment = Math.max(plan.aligned, 1);
  const bitOffsets = plan.slots.map((slot) => {
    const { width, measure, isNamed } = slot;
    const own = alignmentOf(slot, plan);
    const offset = plan.isUnion ? 0 : width === null ? roundUp(end, 8 * own) : bitFieldOffset(end, width, slot, plan);
    end = Math.max(end, offset + (width ?? 8 * measure.size));
    if (width === null || isNamed || machine.unnamedBitFieldsAlign) alignment = Math.max(alignment, own);
    return offset;
  });
  return { size: roundUp(end / 8, alignment), alignment, demandedInside: 1, bitOffsets };
}

function alignmentOf({ measure, width, packed, aligned }: Slot, plan: Plan): number {
  // Nothing packs `int : 0`.
  if (width === 0) return Math.max(measure.alignment, aligned);
  // On a bit-field, `#pragma pack` overrides `packed`.
  const isPacked = (packed || plan.packed) && (width === null || plan.maxAlignment === Infinity);
  return Math.min(Math.max(isPacked ? 1 : measure.alignment, aligned), plan.maxAlignment);
}

/** A bit-field takes the next bit, unless it would then reach out of a unit of its type. */
function bitFieldOffset(next: number, width: number, slot: Slot, plan: Plan): number {
  const boundary = 8 * alignmentOf(slot, plan);
  const isPacked = slot.packed || plan.packed;
  const unit = isPacked && slot.aligned === 0 ? 1 : boundary;
  const straddles = plan.maxAlignment === Infinity && (next % unit) + width > 8 * slot.measure.size;
  if (width === 0 || straddles) return roundUp(next, boundary);
  return slot.aligned > 0 && slot.aligned <= plan.maxAlignment ? roundUp(next, 8 * slot.aligned) : next;
}
