// A constant's type on a machine, and an operand's value in JavaScript.
import type { NodeOf } from "../../ast/nodes.ts";
import {
  BOOL,
  bitPrecise,
  type IntegerType,
  integerType,
  intOf,
  standardTypedef,
  unsignedName,
} from "../../targets/integers.ts";
import type { Machine } from "../../targets/machine.ts";
import {
  type DecodedInteger,
  type DecodedText,
  decodeCharacter,
  decodeFloating,
  decodeInteger,
  decodeText,
  type EncodingPrefix,
} from "../constants.ts";
import { basic } from "../types/basic.ts";
import type { CType } from "../types/model.ts";
import { fits, floating, integer, narrowed, type Operand } from "./arithmetic.ts";

/** An integer, a floating value or a string. */
export type Value = bigint | number | string;

type Literal = NodeOf<
  "IntegerConstant" | "FloatingConstant" | "CharacterConstant" | "PredefinedConstant" | "StringLiteral"
>;

/** Most constants, which are plainly an int, by its bits. */
export const SMALL = { 16: /^(?:0x[\da-fA-F]{1,3}|[1-9]\d{0,3}|0)$/, 32: /^(?:0x[\da-fA-F]{1,7}|[1-9]\d{0,8}|0)$/ };

export function literal(node: Literal, machine: Machine): Operand | null {
  switch (node.type) {
    case "IntegerConstant":
      return integerConstant(node.raw, machine);
    case "CharacterConstant":
      return characterConstant(node.raw, machine);
    case "FloatingConstant": {
      const decoded = decodeFloating(node.raw);
      return decoded && floating(decoded.value, narrowed(decoded, machine));
    }
    case "PredefinedConstant":
      return node.keyword === "nullptr" ? null : integer(BigInt(node.keyword === "true"), BOOL);
    case "StringLiteral":
      return { kind: "string", pieces: [node.raw] };
  }
}

// biome-ignore format: one row for each family of suffixes
const CANDIDATES: Readonly<Record<Exclude<DecodedInteger["size"], "wb">, readonly string[]>> = {
  "": ["int", "long", "long long"], l: ["long", "long long"], ll: ["long long"],
  i8: ["char"], i16: ["short"], i32: ["int"], i64: ["long long"],
};

/** It has the first type that its suffix allows and that holds it. */
function integerConstant(raw: string, machine: Machine): Operand | null {
  if (SMALL[machine.intBits].test(raw)) return integer(BigInt(raw), intOf(machine));
  const decoded = decodeInteger(raw);
  if (!decoded) return null;
  const { value, decimal, unsigned, size } = decoded;
  if (size === "wb") return integer(value, bitPrecise(value.toString(2).length + (unsigned ? 0 : 1), !unsigned));
  for (const signedName of CANDIDATES[size]) {
    const names = unsigned
      ? [unsignedName(signedName)]
      : decimal
        ? [signedName]
        : [signedName, unsignedName(signedName)];
    for (const name of names) {
      const type = integerType(name, machine) as IntegerType;
      if (!fits(value, type)) continue;
      // Clang for Windows keeps `0xffffffffffffffffLL` signed, where Microsoft's compiler now does not.
      const staysSigned = size === "ll" && !unsigned && !type.signed && machine.microsoft;
      if (!staysSigned || machine.flavour === "msvc") return integer(value, type);
      return integer(BigInt.asIntN(64, value), integerType(signedName, machine) as IntegerType);
    }
  }
  return { kind: "huge", value };
}

function characterConstant(raw: string, machine: Machine): Operand | null {
  if (/^'[ -[\]-~]'$/.test(raw)) return integer(BigInt(raw.charCodeAt(1)), intOf(machine));
  const decoded = decodeCharacter(raw, true);
  if (!decoded) return null;
  const { prefix, value } = decoded;
  if (prefix === "") {
    const plain = value < 0n && !machine.signedChar ? (decodeCharacter(raw, false)?.value ?? value) : value;
    return fits(plain, intOf(machine)) ? integer(plain, intOf(machine)) : null;
  }
  const type = integerType(prefix === "u8" ? "unsigned char" : elementName(prefix, machine), machine) as IntegerType;
  return fits(value, type) ? integer(value, type) : null;
}

/** The type of a string's elements. */
function elementName(prefix: EncodingPrefix, machine: Machine): string {
  if (prefix === "" || prefix === "u8") return "char";
  return standardTypedef({ u: "char16_t", U: "char32_t", L: "wchar_t" }[prefix], machine) as string;
}

/** Neither an escape, nor more than one byte for a character. */
const PLAIN_STRING = /^"[ -[\]-~]*"$/;

export function stringType(pieces: readonly string[], machine: Machine): CType | null {
  if (pieces.length === 1 && PLAIN_STRING.test(pieces[0])) return arrayOf("char", pieces[0].length - 1);
  const isWide = pieces.some((piece) => piece.startsWith("L"));
  const text = decodeText(pieces, isWide ? integerType(machine.wchar, machine)?.bits : undefined);
  return text && arrayOf(elementName(text.prefix, machine), text.units.length + 1);
}

function arrayOf(element: string, length: number): CType {
  return { kind: "array", qualifiers: [], of: basic(element), size: null, length };
}

export function typeOfOperand(operand: Operand | null, machine: Machine): CType | null {
  switch (operand?.kind) {
    case "integer":
      return operand.written ?? basic(operand.type.name);
    case "floating":
      return basic(operand.name);
    case "string":
      return stringType(operand.pieces, machine);
    case "address":
      return operand.written;
    default:
      return null;
  }
}

export function plainValue(operand: Operand | null): Value | null {
  if (operand?.kind !== "string") return operand && operand.kind !== "address" ? operand.value : null;
  const decoded = decodeText(operand.pieces);
  return decoded && textOf(decoded);
}

/** Null for a value that cannot be a length, a width or an alignment. */
export function asCount(value: Value | null): number | null {
  return typeof value === "bigint" && value >= 0n && value <= Number.MAX_SAFE_INTEGER ? Number(value) : null;
}

/** Null where the units are no text in their encoding. */
function textOf({ prefix, units }: DecodedText): string | null {
  try {
    if (prefix !== "" && prefix !== "u8") return units.map((unit) => String.fromCodePoint(unit)).join("");
    return new TextDecoder("utf-8", { fatal: true, ignoreBOM: true }).decode(Uint8Array.from(units));
  } catch {
    return null;
  }
}
