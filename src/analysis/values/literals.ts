// A constant's type on a machine, and an operand's value in JavaScript.
import type { NodeOf } from "../../ast/nodes.ts";
import { type DecodedText, decodeCharacter, decodeFloating, decodeInteger, decodeText } from "../constants.ts";
import { fits, integer, type Operand } from "./arithmetic.ts";
import { BOOL, INT, type Machine } from "./machines.ts";

/** An integer, a floating value or a string. */
export type Value = bigint | number | string;

type Literal = NodeOf<
  "IntegerConstant" | "FloatingConstant" | "CharacterConstant" | "PredefinedConstant" | "StringLiteral"
>;

/** Most constants, which are plainly an int. */
const SMALL = /^(?:0x[\da-fA-F]{1,7}|[1-9]\d{0,8}|0)$/;

export function literal(node: Literal, machine: Machine): Operand | null {
  switch (node.type) {
    case "IntegerConstant":
      return integerConstant(node.raw, machine);
    case "CharacterConstant":
      return characterConstant(node.raw, machine);
    case "FloatingConstant": {
      const decoded = decodeFloating(node.raw);
      return decoded && { kind: "floating", ...decoded };
    }
    case "PredefinedConstant":
      return node.keyword === "nullptr" ? null : integer(BigInt(node.keyword === "true"), BOOL);
    case "StringLiteral":
      return { kind: "string", pieces: [node.raw] };
  }
}

/** It has the first type that its suffix allows and that holds it. */
function integerConstant(raw: string, machine: Machine): Operand | null {
  if (SMALL.test(raw)) return integer(BigInt(raw));
  const decoded = decodeInteger(raw);
  if (!decoded) return null;
  const { value, decimal, unsigned, size } = decoded;
  if (size === "wb") {
    return integer(value, { bits: value.toString(2).length + (unsigned ? 0 : 1), signed: !unsigned, precise: true });
  }
  const widths =
    size === "l" ? [machine.longBits, 64] : { "": [32, 64], ll: [64], i8: [8], i16: [16], i32: [32], i64: [64] }[size];
  const signs = unsigned ? [false] : decimal ? [true] : [true, false];
  const type = widths.flatMap((bits) => signs.map((signed) => ({ bits, signed }))).find((it) => fits(value, it));
  return type ? integer(value, type) : { kind: "huge", value };
}

function characterConstant(raw: string, machine: Machine): Operand | null {
  if (/^'[ -[\]-~]'$/.test(raw)) return integer(BigInt(raw.charCodeAt(1)));
  const { signedChar, wideChar } = machine;
  const decoded = decodeCharacter(raw, signedChar);
  if (!decoded) return null;
  const type = { "": INT, u8: INT, u: INT, U: { bits: 32, signed: false }, L: wideChar }[decoded.prefix];
  return fits(decoded.value, type) ? integer(decoded.value, type) : null;
}

export function plainValue(operand: Operand | null): Value | null {
  if (operand?.kind !== "string") return operand ? operand.value : null;
  const decoded = decodeText(operand.pieces);
  return decoded && textOf(decoded);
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
