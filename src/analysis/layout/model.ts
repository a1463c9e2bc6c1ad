// What `layoutOf` returns, and what it is worked out from. Sizes, offsets and alignments are in bytes.
import type { CType } from "../types/model.ts";

export interface Layout {
  size: number;
  alignment: number;
  /** Of a struct or union: one for each member declarator, unnamed bit-field and anonymous member. */
  members: MemberLayout[];
  /** Only of an enum: the integer type that holds it. */
  underlyingType?: CType;
}

export interface MemberLayout {
  /** Null for an unnamed bit-field and an anonymous member. */
  name: string | null;
  type: CType;
  /** Of a bit-field, the byte that holds its first bit. */
  offset: number;
  /** That of its type, also for a bit-field; 0 for a flexible array. */
  size: number;
  /** From the record's start, and from the lowest bit of a byte. */
  bitOffset: number;
  bitWidth: number | null;
  /** Only of an anonymous member: its own, with offsets in the outermost record. */
  members?: MemberLayout[];
}

export interface NoLayout {
  reason: string;
}

export interface Refusal extends NoLayout {
  /** Whether the reason names its member already. The records around that one pass it on as it is. */
  isPlaced?: boolean;
}

export interface Measure {
  size: number;
  alignment: number;
  /** What a variable gets, and `__alignof__` gives. */
  preferred: number;
  /** The alignment without the attributes of the typedefs that name the type. */
  natural: number;
  /** Whether an attribute set the alignment. Microsoft's packing then leaves it alone. */
  isDemanded: boolean;
  /** Under Microsoft's and GCC's rules: the most that an attribute anywhere inside a record demands. */
  demandedInside: number;
  /** Of a real basic type, or an array of one: the size of that type. */
  scalarSize?: number;
  /** Of an `_Atomic` type under GCC: the alignment of an array of it, which is that without the qualifier. */
  inArray?: number;
}

/** What attributes and alignment specifiers ask for. */
export interface Demands {
  packed: boolean;
  /** 0 for nothing. */
  aligned: number;
  /** Each alignment that was asked for, in order. */
  alignments?: number[];
}

/** A member that is to be placed. */
export interface Slot extends Demands {
  measure: Measure;
  width: number | null;
  isNamed: boolean;
}

/** A struct or union that is to be laid out. */
export interface Plan extends Demands {
  slots: Slot[];
  isUnion: boolean;
  /** That of `#pragma pack`, or Infinity. */
  maxAlignment: number;
}

export interface Placement extends Pick<Measure, "size" | "alignment" | "demandedInside"> {
  bitOffsets: number[];
}

export function isRefusal<Answer>(answer: Answer | Refusal): answer is Refusal {
  return typeof answer === "object" && answer !== null && "reason" in answer;
}

export function isLayout(answer: Layout | NoLayout | undefined): answer is Layout {
  return answer !== undefined && "size" in answer;
}

export function plainMeasure(size: number, alignment = size, preferred = alignment): Measure {
  return { size, alignment, preferred, natural: alignment, isDemanded: false, demandedInside: 1 };
}

export function roundUp(value: number, multiple: number): number {
  return Math.ceil(value / multiple) * multiple;
}

export function powerOfTwoFrom(value: number): number {
  return 2 ** Math.ceil(Math.log2(value));
}
