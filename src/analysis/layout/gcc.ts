// Places members as GCC does. It agrees with Clang on plain records, but not on bit-fields that are packed or aligned,
// nor on how to imitate Microsoft's. Positions are in bits, and alignments in bytes.
import type { Machine } from "../../targets/machine.ts";
import { type Placement, type Plan, roundUp, type Slot } from "./model.ts";

export function placeByGcc(plan: Plan, machine: Machine): Placement {
  const record = new GrowingRecord(plan, machine);
  const bitOffsets = plan.slots.map((slot) => record.add({ ...slot, packed: slot.packed || plan.packed }));
  const { alignment, end, freeBits } = record;
  const demandedInside = plan.slots.reduce(
    (most, { aligned, measure }) =>
      Math.max(most, aligned, measure.isDemanded ? measure.alignment : measure.demandedInside),
    1,
  );
  return { size: roundUp((end + freeBits) / 8, alignment), alignment, demandedInside, bitOffsets };
}

class GrowingRecord {
  end = 0;
  alignment: number;
  /** Under `-mms-bitfields`: what is left of the open unit. */
  freeBits = 0;
  /** The bit-field that opened it. */
  #opener: Slot | null = null;
  readonly #plan: Plan;
  readonly #machine: Machine;

  constructor(plan: Plan, machine: Machine) {
    this.#plan = plan;
    this.#machine = machine;
    this.alignment = Math.max(plan.aligned, 1);
  }

  add(slot: Slot): number {
    const own = this.#ownAlignment(slot);
    const isMicrosoft = this.#machine.msBitFields;
    this.alignment = Math.max(this.alignment, isMicrosoft ? this.#givenInUnit(slot, own) : this.#given(slot, own));
    const offset = this.#plan.isUnion ? 0 : isMicrosoft ? this.#offsetInUnit(slot, own) : this.#offset(slot, own);
    this.end = Math.max(this.end, offset + (slot.width ?? 8 * slot.measure.size));
    return offset;
  }

  #limited(alignment: number): number {
    return Math.min(alignment, this.#plan.maxAlignment);
  }

  /** What a member's start is rounded to. 0 lets a bit-field start at any bit. */
  #ownAlignment(slot: Slot): number {
    const { measure, width, packed, aligned } = slot;
    const machine = this.#machine;
    const natural = machine.msBitFields ? measure.preferred : measure.alignment;
    if (width === null) return this.#limited(Math.max(packed ? 1 : natural, aligned));
    // Only `-fpack-struct=` packs `int : 0`.
    if (width === 0 && !machine.msBitFields) return Math.min(Math.max(natural, aligned), machine.packing);
    return this.#limited(Math.max(aligned, this.#asInteger(slot)));
  }

  /** A bit-field that is as wide as an integer, and lies where one could, is aligned as that. */
  #asInteger({ width, packed, aligned }: Slot): number {
    const { maxScalarAlignment, alignment64, msBitFields } = this.#machine;
    if (![8, 16, 32, 64, 128].includes(width as number)) return 0;
    const alignment = Math.min((width as number) / 8, maxScalarAlignment);
    if ((packed && alignment > 1) || (!this.#plan.isUnion && this.end % (8 * alignment) !== 0)) return 0;
    return alignment === 8 && aligned === 0 && !msBitFields ? alignment64 : alignment;
  }

  /** The alignment that a member gives to its record. */
  #given({ measure, width, packed, isNamed }: Slot, own: number): number {
    if (width === null || this.#machine.contiguousBitFields || (width === 0 && this.#machine.unnamedBitFieldsAlign)) {
      return own;
    }
    if (!isNamed && !this.#machine.unnamedBitFieldsAlign) return 1;
    // On a bit-field, `#pragma pack` overrides `packed`.
    return Math.max(own, packed && this.#plan.maxAlignment === Infinity ? 1 : this.#limited(measure.alignment));
  }

  /** A bit-field takes the next bit, unless it would then reach out of a unit of its type. */
  #offset({ measure, width, packed }: Slot, own: number): number {
    const next = roundUp(this.end, 8 * own || 1);
    if (!width || packed || this.#plan.maxAlignment !== Infinity || this.#machine.contiguousBitFields) return next;
    const unit = 8 * measure.alignment;
    return (next % unit) + width > 8 * measure.size ? roundUp(next, unit) : next;
  }

  #givenInUnit({ measure, width, packed }: Slot, own: number): number {
    if (width === null) return own;
    const counts = width > 0 ? !packed : Boolean(this.#opener?.width);
    return counts ? this.#limited(Math.max(measure.preferred, own)) : 1;
  }

  /** Bit-fields share a unit while their types have one size. */
  #offsetInUnit(slot: Slot, own: number): number {
    const { measure, width, packed } = slot;
    const opener = this.#opener?.width ? this.#opener : null;
    const isAlike = width !== null && opener?.measure.size === measure.size;
    if (isAlike && width > 0 && width <= this.freeBits) {
      this.freeBits -= width;
      return this.end;
    }
    // Whether it needs aligning is judged before the open unit is filled up.
    const boundary = this.end % (8 * own || 1) === 0 ? 1 : 8 * own;
    const next = roundUp(this.end + this.freeBits, boundary);
    this.freeBits = width ? 8 * measure.size - width : 0;
    this.#opener = width === null ? null : slot;
    const startsRun = width === null || (opener ? !isAlike : width > 0);
    return startsRun ? roundUp(next, 8 * (packed ? 1 : this.#limited(measure.preferred))) : next;
  }
}
