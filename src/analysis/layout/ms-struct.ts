// Places members as Clang does under `-mms-bitfields`, as for MinGW. A bit-field takes a whole unit of its type, which
// no `packed` shortens. It counts in bits.
import { type Placement, type Plan, powerOfTwoFrom, roundUp, type Slot } from "./model.ts";

export function placeByMsStruct(plan: Plan): Placement {
  let end = 0;
  /** The most that `end` has been, which `int : 0` may take back. */
  let most = 0;
  let alignment = Math.max(plan.aligned, 1);
  /** The size of the unit that the member before lies in, if that is a bit-field, and the bits left in it. */
  let unit = 0;
  let freeBits = 0;

  function placeBitField({ measure: { size }, aligned }: Slot, width: number): number {
    // `int : 0` only ends a unit.
    const natural = Math.max(width === 0 && unit === 0 ? 1 : size, aligned);
    const own = plan.isUnion ? 1 : Math.min(natural, width === 0 ? Infinity : plan.maxAlignment);
    alignment = Math.max(alignment, own);
    if (plan.isUnion) {
      end = Math.max(end, width === 0 ? 8 : 8 * size);
      return 0;
    }
    if (unit !== size || width > freeBits) freeBits = 0;
    const isShared = width > 0 && freeBits > 0;
    const offset = isShared ? end - freeBits : roundUp(end - freeBits, 8 * own);
    most = Math.max(most, end);
    unit = width === 0 ? 0 : size;
    if (!isShared) end = offset + 8 * unit;
    freeBits = end - offset - width;
    return offset;
  }

  const bitOffsets = plan.slots.map((slot) => {
    if (slot.width !== null) return placeBitField(slot, slot.width);
    const { size, scalarSize = 0 } = slot.measure;
    const natural = Math.max(slot.measure.alignment, scalarSize === powerOfTwoFrom(scalarSize) ? scalarSize : 1);
    const own = Math.min(Math.max(slot.packed || plan.packed ? 1 : natural, slot.aligned), plan.maxAlignment);
    const offset = plan.isUnion ? 0 : roundUp(end, 8 * own);
    alignment = Math.max(alignment, own);
    end = Math.max(end, offset + 8 * size);
    unit = freeBits = 0;
    return offset;
  });
  return { size: roundUp(Math.max(end, most) / 8, alignment), alignment, demandedInside: 1, bitOffsets };
}
