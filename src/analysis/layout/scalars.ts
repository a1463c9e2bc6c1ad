// The sizes of the basic types, and of vectors and atomic types made from others.
import { integerType } from "../../targets/integers.ts";
import type { Machine } from "../../targets/targets.ts";
import { realName } from "../types/conversions.ts";
import { type Measure, plainMeasure, powerOfTwoFrom, type Refusal, roundUp } from "./model.ts";

// biome-ignore format: one row for each size
const FLOATING_SIZES: Readonly<Record<string, number>> = {
  _Float16: 2, __fp16: 2, __bf16: 2,
  float: 4, _Float32: 4,
  double: 8, _Float64: 8, _Float32x: 8,
  __float128: 16, _Float128: 16,
};

export function measureOfBasic(name: string, machine: Machine): Measure | Refusal {
  const part = measureOfReal(realName(name), machine);
  if (!part) return { reason: `'${name}' has no size${name === "void" ? "" : " on this target"}` };
  return name === realName(name) ? part : { ...part, size: 2 * part.size };
}

function measureOfReal(name: string, machine: Machine): Measure | null {
  if (name === "nullptr_t") return plainMeasure(machine.pointerBits / 8);
  if (name === "long double" || (name === "_Float64x" && machine.longDoubleDigits > 53)) {
    return plainMeasure(machine.longDoubleSize, machine.longDoubleAlignment);
  }
  if (name.endsWith("__int128") && !machine.hasInt128) return null;
  // The sign of char is not asked for, so that it sets no two machines apart.
  const integer = integerType(name === "char" ? "signed char" : name, machine);
  const size = integer ? Math.ceil(integer.bits / 8) : FLOATING_SIZES[name];
  if (!size) return null;
  if (integer?.rank !== 0) return plainMeasure(size, size === 8 ? machine.alignment64 : size, size);
  const alignment = Math.min(powerOfTwoFrom(size), machine.maxBitIntAlignment);
  return plainMeasure(roundUp(size, alignment), alignment);
}

export function measureOfVector(bytes: number, machine: Machine): Measure {
  const size = powerOfTwoFrom(bytes);
  return plainMeasure(size, Math.min(size, machine.maxVectorAlignment));
}

export function measureOfAtomic({ size, alignment }: Measure, machine: Machine): Measure {
  if (size === 0) return plainMeasure(1, alignment);
  return size <= machine.maxAtomicSize ? plainMeasure(powerOfTwoFrom(size)) : plainMeasure(size, alignment);
}
