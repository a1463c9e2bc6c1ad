// Places members by Microsoft's rules. A bit-field takes a whole unit of its type, which it shares only with
// neighbours of the same size; and packing never lowers an alignment that an attribute demands.
import type { Machine } from "../../targets/machine.ts";
import { type Placement, type Plan, roundUp } from "./model.ts";

const EMPTY_SIZE = 4;

export function placeByMicrosoft({ slots, isUnion, packed, aligned, maxAlignment }: Plan, machine: Machine): Placement {
  // A `#pragma pack` of more than a pointer's size is ignored.
  const limit = packed ? 1 : maxAlignment > machine.pointerBits / 8 ? machine.packing : maxAlignment;
  let size = 0;
  let alignment = 1;
  let demandedInside = Math.max(aligned, 1);
  /** The size of the unit that the member before lies in, if that is a bit-field, and the bits left in it. */
  let unit = 0;
  let freeBits = 0;

  const bitOffsets = slots.map((slot) => {
    const { measure, width } = slot;
    const demanded = Math.max(slot.aligned, measure.isDemanded ? measure.alignment : 1, measure.demandedInside);
    const own = Math.max(slot.packed ? 1 : Math.min(measure.natural, limit), demanded);
    if (width === null) demandedInside = Math.max(demandedInside, demanded);
    // `int : 0` only ends a unit.
    if (width === 0 && unit === 0) return isUnion ? 0 : 8 * size;
    if (width && !isUnion && unit === measure.size && width <= freeBits) {
      freeBits -= width;
      return 8 * size - freeBits - width;
    }
    unit = width ? measure.size : 0;
    freeBits = 8 * unit - (width ?? 0);
    const offset = isUnion ? 0 : roundUp(size, own);
    size = Math.max(size, offset + (width === 0 && !isUnion ? 0 : measure.size));
    if (width === null || !isUnion) alignment = Math.max(alignment, own);
    return 8 * offset;
  });

  alignment = Math.max(alignment, demandedInside);
  size = roundUp(size, alignment) || (demandedInside >= EMPTY_SIZE ? alignment : EMPTY_SIZE);
  return { size, alignment, demandedInside, bitOffsets };
}
