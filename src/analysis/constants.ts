// Decodes the text of constants and string literals. Each function gives null for text that is not well formed.
// Nothing here knows a target: which type an integer has, and whether `char` is signed, is the caller's to say.
import { withoutSplices } from "../wasm/spelling.ts";

export { type DecodedInteger, decodeInteger } from "../parser/integer-constants.ts";

export interface DecodedFloating {
  /** Rounded once, to `float` or else to `double`. */
  value: number;
  /** A `wider` type holds more than `value` can. */
  precision: "float" | "double" | "wider";
  /** The name of its type. */
  name: string;
}

const DECIMAL_FLOATING = /^(\d*)(?:\.(\d*))?(?:e([+-]?\d+))?([a-z]\w*|)$/;
const HEXADECIMAL_FLOATING = /^0x([\da-f]*)(?:\.([\da-f]*))?p([+-]?\d+)([a-z]\w*|)$/;

// biome-ignore format: one row for each family
const FLOATING_SUFFIXES: Readonly<Record<string, string>> = {
  f: "float", "": "double", d: "double", l: "long double", q: "__float128", w: "__float80",
  f16: "_Float16", f32: "_Float32", f64: "_Float64", f128: "_Float128", f32x: "_Float32x", f64x: "_Float64x",
  df: "_Decimal32", dd: "_Decimal64", dl: "_Decimal128",
};

/** The precision of a floating type, by its name. Null for `_Float16`, to which nothing here rounds. */
export function precisionOf(name: string): DecodedFloating["precision"] | null {
  if (name === "float" || name === "_Float32") return "float";
  if (name === "double" || name === "_Float64" || name === "_Float32x") return "double";
  return name === "_Float16" ? null : "wider";
}

/** The name of a floating constant's type, which for an imaginary one is complex. */
export function floatingTypeName(raw: string): string | null {
  const text = withoutSplices(raw).replaceAll("'", "").toLowerCase();
  const suffix = (text.startsWith("0x") ? HEXADECIMAL_FLOATING : DECIMAL_FLOATING).exec(text)?.[4];
  const real = suffix?.replace(/^[ij]|[ij]$/, "");
  if (real === undefined || !Object.hasOwn(FLOATING_SUFFIXES, real)) return null;
  return FLOATING_SUFFIXES[real] + (real === suffix ? "" : " _Complex");
}

/** Past this exponent, with the digits allowed for, every format has overflowed or underflowed. */
const EXPONENT_LIMIT = 2000;

/** `1.5e-3f`, `0x1.8p3`. An imaginary constant gives null. */
export function decodeFloating(raw: string): DecodedFloating | null {
  const text = withoutSplices(raw).replaceAll("'", "").toLowerCase();
  const hexadecimal = text.startsWith("0x");
  const match = (hexadecimal ? HEXADECIMAL_FLOATING : DECIMAL_FLOATING).exec(text);
  if (!match) return null;
  const [, whole, fraction = "", written = "0", suffix] = match;
  const digits = whole + fraction;
  if (digits === "" || !Object.hasOwn(FLOATING_SUFFIXES, suffix)) return null;

  const name = FLOATING_SUFFIXES[suffix];
  const precision = precisionOf(name);
  if (!precision) return null;
  const limit = EXPONENT_LIMIT + 4 * digits.length;
  const exponent = Math.max(-limit, Math.min(limit, Number(written) - fraction.length * (hexadecimal ? 4 : 1)));
  const significand = BigInt(hexadecimal ? `0x${digits}` : digits);
  const scale = (hexadecimal ? 2n : 10n) ** BigInt(Math.abs(exponent));
  const value = exponent < 0 ? nearest(significand, scale, precision) : nearest(significand * scale, 1n, precision);
  return { value, precision, name };
}

/** Rounds a positive fraction to IEEE 754's binary32 or binary64, ties to even. */
export function nearest(numerator: bigint, denominator: bigint, precision: DecodedFloating["precision"]): number {
  const [bits, leastExponent] = precision === "float" ? [24, -149] : [53, -1074];
  const estimate = numerator.toString(2).length - denominator.toString(2).length - bits;
  for (let exponent = Math.max(estimate, leastExponent); ; exponent++) {
    const dividend = exponent < 0 ? numerator << BigInt(-exponent) : numerator;
    const divisor = exponent < 0 ? denominator : denominator << BigInt(exponent);
    const quotient = dividend / divisor;
    if (quotient >> BigInt(bits)) continue;
    const excess = 2n * (dividend % divisor) - divisor;
    const rounded = excess > 0n || (excess === 0n && quotient & 1n) ? quotient + 1n : quotient;
    const value = Number(rounded) * 2 ** exponent;
    return precision === "float" ? Math.fround(value) : value;
  }
}

export type EncodingPrefix = "" | "u8" | "u" | "U" | "L";

export interface DecodedText {
  prefix: EncodingPrefix;
  /** UTF-8 bytes, UTF-16 units after `u`, code points after `U` and `L`. No terminating zero. */
  units: number[];
}

const UNIT_BITS: Readonly<Record<EncodingPrefix, number>> = { "": 8, u8: 8, u: 16, U: 32, L: 32 };

const SIMPLE_ESCAPES: Readonly<Record<string, number>> = { a: 7, b: 8, e: 27, E: 27, f: 12, n: 10, r: 13, t: 9, v: 11 };

const QUOTED = /^(u8|u|U|L|)(["'])(.*)\2$/s;

const RAW = /^(u8|u|U|L|)R"([^(]*)\((.*)\)\2"$/s;

/** An octal escape, a hexadecimal one, a universal character name, any other escape, or a plain character. */
const ELEMENT =
  /\\([0-7]{1,3}|o\{[0-7]+\})|\\x([\da-fA-F]+|\{[\da-fA-F]+\})|\\(u[\da-fA-F]{4}|U[\da-fA-F]{8}|u\{[\da-fA-F]+\})|\\(.?)|./gsu;

/** A literal's prefix, and its text as an ordinary literal would have it. */
function partsOf(piece: string): [prefix: string, body: string] | null {
  const quoted = QUOTED.exec(withoutSplices(piece));
  if (quoted) return [quoted[1], quoted[3]];
  // In a raw string not even a splice is special.
  const raw = RAW.exec(piece);
  return raw && [raw[1], raw[3].replaceAll("\\", "\\\\").replace(/\r\n?/g, "\n")];
}

/** One character constant, or adjacent string literals, which share the prefix that any of them has. */
export function decodeText(pieces: readonly string[], wideBits = 32): DecodedText | null {
  let prefix = "" as EncodingPrefix;
  const bodies: string[] = [];
  for (const piece of pieces) {
    const parts = partsOf(piece);
    if (!parts || (prefix && parts[0] && parts[0] !== prefix)) return null;
    prefix ||= parts[0] as EncodingPrefix;
    bodies.push(parts[1]);
  }
  const units: number[] = [];
  const bits = prefix === "L" ? wideBits : UNIT_BITS[prefix];
  return bodies.every((body) => appendUnits(units, body, bits)) ? { prefix, units } : null;
}

function numberIn(digits: string, radix: number): number {
  return Number.parseInt(digits.replace(/^[ouU]?\{?/, ""), radix);
}

function appendUnits(units: number[], body: string, bits: number): boolean {
  for (const [plain, octal, hexadecimal, universal, escaped] of body.matchAll(ELEMENT)) {
    if (octal ?? hexadecimal) {
      const unit = octal ? numberIn(octal, 8) : numberIn(hexadecimal, 16);
      if (unit >= 2 ** bits) return false;
      units.push(unit);
      continue;
    }
    // `\N{…}` would take a table of all Unicode's names.
    if (escaped !== undefined && "xuUoN".includes(escaped)) return false;
    const point = universal ? numberIn(universal, 16) : (SIMPLE_ESCAPES[escaped] ?? (escaped ?? plain).codePointAt(0));
    if (point > 0x10ffff || (point >= 0xd800 && point <= 0xdfff)) return false;
    if (point < 0x80 || bits === 32) units.push(point);
    else units.push(...encode(String.fromCodePoint(point), bits));
  }
  return true;
}

function encode(character: string, bits: number): Iterable<number> {
  return bits === 8 ? new TextEncoder().encode(character) : character.split("").map((unit) => unit.charCodeAt(0));
}

export interface DecodedCharacter {
  prefix: EncodingPrefix;
  value: bigint;
}

/** `'\n'`, `L'x'`; several characters, as in `'RIFF'`, fill a 32-bit `int` from the top, as compilers agree. */
export function decodeCharacter(raw: string, signedChar = true): DecodedCharacter | null {
  const text = decodeText([raw]);
  if (!text || text.units.length === 0) return null;
  const { prefix, units } = text;
  if (prefix) return units.length === 1 ? { prefix, value: BigInt(units[0]) } : null;
  const packed = units.reduce((high, unit) => (high << 8) | unit);
  return { prefix, value: BigInt(units.length === 1 && signedChar ? (packed << 24) >> 24 : packed) };
}
