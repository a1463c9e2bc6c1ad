// The integer types on a machine, and the names that the freestanding headers give to them and to their limits.
import type { Machine } from "./machine.ts";

export interface IntegerType {
  /** As `typeOf` spells it. */
  name: string;
  bits: number;
  signed: boolean;
  /** Orders types of the same width. A `_BitInt` has 0, and is never promoted. */
  rank: number;
}

function pair(name: string, bits: number, rank: number): IntegerType[] {
  return [
    { name, bits, signed: true, rank },
    { name: unsignedName(name), bits, signed: false, rank },
  ];
}

export function unsignedName(name: string): string {
  return `unsigned ${name.replace(/^(un)?signed /, "")}`;
}

const FIXED: ReadonlyMap<string, IntegerType> = /* @__PURE__ */ (() =>
  new Map(
    [
      { name: "bool", bits: 1, signed: false, rank: 1 },
      ...pair("signed char", 8, 2),
      ...pair("short", 16, 3),
      ...pair("long long", 64, 6),
      ...pair("__int128", 128, 7),
    ].map((type) => [type.name, type]),
  ))();

const INTS = { 16: /* @__PURE__ */ pair("int", 16, 4), 32: /* @__PURE__ */ pair("int", 32, 4) };
const LONGS = { 32: /* @__PURE__ */ pair("long", 32, 5), 64: /* @__PURE__ */ pair("long", 64, 5) };

export const BOOL = /* @__PURE__ */ FIXED.get("bool") as IntegerType;

export function intOf(machine: Machine): IntegerType {
  return INTS[machine.intBits][0];
}

export function bitPrecise(bits: number, signed: boolean): IntegerType {
  return { name: `${signed ? "" : "unsigned "}_BitInt(${bits})`, bits, signed, rank: 0 };
}

/** The integer type of a basic type's normal name; null for the others. */
export function integerType(name: string, machine: Machine): IntegerType | null {
  const fixed = FIXED.get(name);
  if (fixed) return fixed;
  if (name === "int" || name === "unsigned int") return INTS[machine.intBits][name === "int" ? 0 : 1];
  if (name === "long" || name === "unsigned long") return LONGS[machine.longBits][name === "long" ? 0 : 1];
  if (name === "char") return { name, bits: 8, signed: machine.signedChar, rank: 2 };
  const precise = /^(unsigned )?_BitInt\((\d{1,5})\)$/.exec(name);
  return precise && bitPrecise(Number(precise[2]), !precise[1]);
}

/** The integer promotions. */
export function promoted(type: IntegerType, machine: Machine): IntegerType {
  const [int, unsigned] = INTS[machine.intBits];
  if (type.rank === 0 || type.rank >= int.rank) return type;
  return type.signed || type.bits < int.bits ? int : unsigned;
}

/** The usual arithmetic conversions, of two promoted types. */
export function commonInteger(a: IntegerType, b: IntegerType): IntegerType {
  if (a === b) return a;
  if (a.bits !== b.bits) return a.bits > b.bits ? a : b;
  const [higher, lower] = a.rank > b.rank ? [a, b] : [b, a];
  if (!higher.signed || lower.signed) return higher;
  return a.rank === b.rank ? lower : { ...higher, name: unsignedName(higher.name), signed: false };
}

/** The signed type of `int32_t` for "32", of `int_fast16_t` for "_fast16", of `intptr_t` for "ptr". */
function stdintType(kind: string, machine: Machine): string {
  if (kind === "ptr") return machine.intptr;
  if (kind === "max") return machine.intmax;
  const bits = kind.replace(/\D+/, "") as "8" | "16" | "32" | "64";
  if (bits !== "64" && kind.startsWith("_fast")) return machine[`fast${bits}`];
  return bits === "8" ? "signed char" : machine[`int${bits}`];
}

const OTHER_TYPEDEFS: Readonly<Record<string, (machine: Machine) => string>> = {
  size_t: ({ intptr }) => unsignedName(intptr),
  ptrdiff_t: ({ intptr }) => intptr,
  wchar_t: ({ wchar }) => wchar,
  wint_t: ({ wint }) => wint,
  char8_t: () => "unsigned char",
  char16_t: ({ int16 }) => unsignedName(int16),
  char32_t: ({ int32 }) => unsignedName(int32),
  sig_atomic_t: ({ intBits }) => (intBits === 16 ? "signed char" : "int"),
  bool: () => "bool",
  __int128_t: () => "__int128",
  __uint128_t: () => "unsigned __int128",
};

/** The name of the integer type that a standard typedef name stands for. */
export function standardTypedef(name: string, machine: Machine): string | null {
  if (Object.hasOwn(OTHER_TYPEDEFS, name)) return OTHER_TYPEDEFS[name](machine);
  const [, unsigned, kind] = /^(u?)int((?:_least|_fast)?(?:8|16|32|64)|ptr|max)_t$/.exec(name) ?? [];
  if (kind === undefined) return null;
  return unsigned ? unsignedName(stdintType(kind, machine)) : stdintType(kind, machine);
}

/** The types of <limits.h>, by the start of their macros' names. */
// biome-ignore format: one row for each width
export const LIMITS_TYPES: Readonly<Record<string, string>> = {
  CHAR: "char", SCHAR: "signed char", UCHAR: "unsigned char",
  SHRT: "short", USHRT: "unsigned short",
  INT: "int", UINT: "unsigned int",
  LONG: "long", ULONG: "unsigned long",
  LLONG: "long long", ULLONG: "unsigned long long",
};

/** The type that the macros which start with `UINT32` or `LONG` describe. */
export function typeWithPrefix(prefix: string, machine: Machine): IntegerType | null {
  const name = Object.hasOwn(LIMITS_TYPES, prefix)
    ? LIMITS_TYPES[prefix]
    : standardTypedef(`${prefix.toLowerCase()}_t`, machine);
  return name === null ? null : integerType(name, machine);
}

export function maximum({ bits, signed }: IntegerType): bigint {
  return (1n << BigInt(signed ? bits - 1 : bits)) - 1n;
}

export function minimum(type: IntegerType): bigint {
  return type.signed ? -maximum(type) - 1n : 0n;
}

/** The suffix that gives a constant this type, once promoted. */
export function suffixOf(type: IntegerType, machine: Machine): string {
  const { signed, name } = promoted(type, machine);
  return (signed ? "" : "U") + "L".repeat(name.split("long").length - 1);
}
