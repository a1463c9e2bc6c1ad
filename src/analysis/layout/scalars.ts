// The sizes of the basic types, and of vectors and atomic types made from others.
import { integerType } from "../../targets/integers.ts";
import type { Machine } from "../../targets/machine.ts";
import { realName } from "../types/conversions.ts";
import { type Measure, plainMeasure, powerOfTwoFrom, type Refusal, roundUp } from "./model.ts";

// biome-ignore format: one row for each size
const FLOATING_SIZES: Readonly<Record<string, number>> = {
  _Float16: 2, __fp16: 2, __bf16: 2,
  float: 4, _Float32: 4,
  _Float64: 8, _Float32x: 8,
  __float128: 16, _Float128: 16,
};

export function measureOfBasic(name: string, machine: Machine): Measure | Refusal {
  if (realName(name) === "long double" && machine.longDoubleSize === 0) {
    return { reason: "the size of 'long double' turns on the compiler's version" };
  }
  const part = measureOfReal(realName(name), machine);
  if (!part) return { reason: `'${name}' has no size${name === "void" ? "" : " on this target"}` };
  const size = name === realName(name) ? part.size : 2 * part.size;
  const scalarSize = size === part.size && !name.includes("_BitInt") ? size : 0;
  if (/^(unsigned )?short$/.test(name)) return { ...plainMeasure(size, machine.shortAlignment), scalarSize };
  return { ...measureOfScalar(size, part.alignment, machine, part.preferred), scalarSize };
}

export function measureOfScalar(size: number, alignment: number, machine: Machine, preferred = alignment): Measure {
  const most = machine.maxScalarAlignment;
  return plainMeasure(size, Math.min(alignment, most), Math.min(preferred, most));
}

function measureOfReal(name: string, machine: Machine): Measure | null {
  if (name === "nullptr_t") return plainMeasure(machine.pointerBits / 8);
  if (name === "long double" || (name === "_Float64x" && machine.longDoubleDigits > 53)) {
    const { longDoubleSize: size, longDoubleAlignment: alignment } = machine;
    return plainMeasure(size, alignment, size === 8 && machine.flavour === "gcc" ? size : alignment);
  }
  if (name.endsWith("__int128") && !machine.hasInt128) return null;
  // The sign of char is not asked for, so that it sets no two machines apart.
  const integer = integerType(name === "char" ? "signed char" : name, machine);
  const size = integer ? Math.ceil(integer.bits / 8) : name === "double" ? doubleSize(machine) : FLOATING_SIZES[name];
  if (!size) return null;
  if (integer?.rank !== 0) return plainMeasure(size, size === 8 ? machine.alignment64 : size, size);
  const alignment = Math.min(powerOfTwoFrom(size), machine.maxBitIntAlignment);
  return plainMeasure(roundUp(size, alignment), alignment);
}

/** On i386, GCC aligns a member to 4 if it fits a pair of registers, whatever its type is. */
export function lowersAlignment64({ flavour, alignment64, msBitFields }: Machine): boolean {
  return alignment64 === 4 && flavour === "gcc" && !msBitFields;
}

function doubleSize({ doubleDigits }: Machine): number {
  return doubleDigits === 24 ? 4 : 8;
}

export function measureOfVector(bytes: number, machine: Machine): Measure | Refusal {
  const size = powerOfTwoFrom(bytes);
  if (size === 8 && lowersAlignment64(machine))
    return { reason: "GCC aligns a vector of 8 bytes by whether MMX is on" };
  return plainMeasure(size, Math.min(size, machine.maxVectorAlignment));
}

/** Clang pads a small type to a power of two. GCC only aligns one that has such a size, and MSVC may add a lock. */
export function measureOfAtomic(measure: Measure, machine: Machine): Measure | Refusal {
  const { size, alignment } = measure;
  const isLockFree = size <= machine.maxAtomicSize && size > 0 && size === powerOfTwoFrom(size);
  if (machine.flavour === "gcc") {
    const own = Math.max(measure.preferred, isLockFree ? Math.min(size, machine.defaultAlignment) : 1);
    return { ...plainMeasure(size, own), isDemanded: measure.isDemanded, inArray: measure.preferred };
  }
  if (machine.flavour === "msvc" && !(isLockFree && size <= 8)) return { reason: "MSVC adds a lock to this '_Atomic'" };
  if (size === 0) return plainMeasure(1, alignment);
  return size <= machine.maxAtomicSize ? plainMeasure(powerOfTwoFrom(size)) : plainMeasure(size, alignment);
}
