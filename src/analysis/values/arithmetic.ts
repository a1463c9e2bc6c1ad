// C's operators and conversions on constants. Each gives null where the operation is no constant one.
import { COMPARISONS } from "../../parser/directives/evaluate.ts";
import { BOOL, commonInteger, type IntegerType, intOf, promoted } from "../../targets/integers.ts";
import type { Machine } from "../../targets/machine.ts";
import { type DecodedFloating, nearest } from "../constants.ts";
import type { CType } from "../types/model.ts";

/** The value is null after undefined behaviour, which does no harm where it is not evaluated: `0 && 1 / 0`. */
export interface Integer {
  kind: "integer";
  type: IntegerType;
  value: bigint | null;
  /** The typedef name or the enum that it was cast to. */
  written: CType | null;
}

export interface Floating extends DecodedFloating {
  kind: "floating";
}

export type Operand =
  | Integer
  | Floating
  | { kind: "string"; pieces: string[] }
  /** `(void *) -1` has a type, and no value that JavaScript can use. */
  | { kind: "address"; written: CType }
  /** A constant too large for any type: it has a value, and takes no operator. */
  | { kind: "huge"; value: bigint };

export type ArithmeticType = IntegerType | FloatingType;

type FloatingType = Omit<DecodedFloating, "value">;

export function integer(value: bigint | null, type: IntegerType, written: CType | null = null): Integer {
  return { kind: "integer", type, value, written };
}

export function fits(value: bigint, type: IntegerType): boolean {
  return wrap(value, type) === value;
}

export function wrap(value: bigint, { bits, signed }: IntegerType): bigint {
  return signed ? BigInt.asIntN(bits, value) : BigInt.asUintN(bits, value);
}

/** Unsigned arithmetic wraps; signed arithmetic that overflows is undefined. */
function result(value: bigint | null, type: IntegerType): Integer {
  return integer(value === null || (type.signed && !fits(value, type)) ? null : wrap(value, type), type);
}

function truth(value: boolean | null, type: IntegerType): Integer {
  return integer(value === null ? null : BigInt(value), type);
}

function isArithmetic(operand: Operand): operand is Integer | Floating {
  return operand.kind === "integer" || (operand.kind === "floating" && operand.precision !== "wider");
}

function isTrue({ value }: Integer | Floating): boolean | null {
  return value === null ? null : Number(value) !== 0;
}

/** The usual arithmetic conversions. */
function commonType(a: Integer | Floating, b: Integer | Floating, machine: Machine): ArithmeticType {
  if (a.kind === "floating") return b.kind === "floating" && (b.precision === "double" || a.name === "float") ? b : a;
  return b.kind === "floating" ? b : commonInteger(promoted(a.type, machine), promoted(b.type, machine));
}

export function convert(operand: Operand, type: ArithmeticType): Integer | Floating | null {
  if (!isArithmetic(operand)) return null;
  const { value } = operand;
  if ("precision" in type) {
    const { precision } = type;
    if (value === null || precision === "wider") return null;
    if (typeof value === "number") return floating(value, type);
    return floating(value < 0n ? -nearest(-value, 1n, precision) : nearest(value, 1n, precision), type);
  }
  if (value === null) return integer(null, type);
  if (type === BOOL) return truth(isTrue(operand), type);
  if (typeof value === "bigint") return integer(wrap(value, type), type);
  const whole = Number.isFinite(value) ? BigInt(Math.trunc(value)) : null;
  return integer(whole !== null && fits(whole, type) ? whole : null, type);
}

/** On AVR a double is no wider than a float. */
export function narrowed<Type extends FloatingType>(type: Type, machine: Machine): Type {
  return type.precision === "double" && machine.doubleDigits === 24 ? { ...type, precision: "float" } : type;
}

export function floating(value: number, { precision, name }: FloatingType): Floating {
  return { kind: "floating", precision, name, value: precision === "float" ? Math.fround(value) : value };
}

export function unary(operator: string, operand: Operand, machine: Machine): Operand | null {
  if (operator === "__extension__") return operand;
  if (operator === "!") return isArithmetic(operand) ? binary("==", operand, integer(0n, BOOL), machine) : null;
  if (operand.kind === "floating") {
    if (operator === "-") return { ...operand, value: -operand.value };
    return operator === "+" ? operand : null;
  }
  if (operand.kind !== "integer" || !"+-~".includes(operator)) return null;
  const { value } = operand;
  const exact = value === null || operator === "+" ? value : operator === "-" ? -value : ~value;
  return result(exact, promoted(operand.type, machine));
}

const ON_INTEGERS: Readonly<Record<string, (a: bigint, b: bigint, type: IntegerType) => bigint | null>> = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => (b === 0n ? null : a / b),
  "%": (a, b, type) => (b === 0n || !fits(a / b, type) ? null : a % b),
  "&": (a, b) => a & b,
  "^": (a, b) => a ^ b,
  "|": (a, b) => a | b,
};

const ON_FLOATING: Readonly<Record<string, (a: number, b: number) => number>> = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => a / b,
};

export function binary(operator: string, left: Operand, right: Operand, machine: Machine): Operand | null {
  if (!isArithmetic(left) || !isArithmetic(right)) return null;
  if (operator === "&&" || operator === "||") {
    const first = isTrue(left);
    return truth(first === (operator === "&&") ? isTrue(right) : first, intOf(machine));
  }
  if (operator === "<<" || operator === ">>") {
    if (left.kind !== "integer" || right.kind !== "integer") return null;
    return shift(operator, left.value, right.value, promoted(left.type, machine));
  }
  const type = commonType(left, right, machine);
  const a = convert(left, type)?.value ?? null;
  const b = convert(right, type)?.value ?? null;
  if (operator in COMPARISONS)
    return truth(a === null || b === null ? null : COMPARISONS[operator](a, b), intOf(machine));
  if ("bits" in type) {
    return result(a === null || b === null ? null : ON_INTEGERS[operator](a as bigint, b as bigint, type), type);
  }
  if (a === null || b === null || !(operator in ON_FLOATING)) return null;
  return floating(ON_FLOATING[operator](a as number, b as number), type);
}

function shift(operator: "<<" | ">>", value: bigint | null, count: bigint | null, type: IntegerType): Integer {
  if (value === null || count === null || count < 0n || count >= type.bits) return integer(null, type);
  if (operator === ">>") return integer(value >> count, type);
  // Compilers let a bit reach the sign, as headers count on for `1 << 31`.
  const shifted = value << count;
  return result(shifted >> BigInt(type.bits) === 0n ? wrap(shifted, type) : shifted, type);
}

export function conditional(test: Operand, consequent: Operand, alternate: Operand, machine: Machine): Operand | null {
  if (!isArithmetic(test) || !isArithmetic(consequent) || !isArithmetic(alternate)) return null;
  const choice = isTrue(test);
  const chosen = choice === null ? integer(null, BOOL) : choice ? consequent : alternate;
  return convert(chosen, commonType(consequent, alternate, machine));
}
