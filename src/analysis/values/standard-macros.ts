// The macros of <limits.h> and <stdint.h>, for source that is read without its headers.
import {
  type IntegerType,
  intOf,
  maximum,
  minimum,
  promoted,
  suffixOf,
  typeWithPrefix,
} from "../../targets/integers.ts";
import type { Machine } from "../../targets/machine.ts";
import { integer, type Operand } from "./arithmetic.ts";

/** Not the `INT_FAST16` and `INT_FAST32` families, nor `WCHAR` and `WINT`, on which C libraries disagree. */
const LIMIT =
  /^([SU]?CHAR|U?(?:SHRT|INT|L?LONG)|U?INT(?:(?:_LEAST)?(?:8|16|32|64)|_FAST(?:8|64)|PTR|MAX)|SIZE|PTRDIFF)_(MAX|MIN|WIDTH)$/;

/** `UINT32_MAX`, `LONG_MIN`, `CHAR_BIT` */
export function standardConstant(name: string, machine: Machine): Operand | null {
  if (name === "CHAR_BIT") return integer(8n, intOf(machine));
  const [, prefix, limit] = LIMIT.exec(name) ?? [];
  if (prefix === undefined) return null;
  const type = typeWithPrefix(prefix, machine) as IntegerType;
  if (limit === "WIDTH") return integer(BigInt(type.bits), intOf(machine));
  if (limit === "MAX") return integer(maximum(type), promoted(type, machine));
  return type.signed || prefix === "CHAR" ? integer(minimum(type), promoted(type, machine)) : null;
}

/** What `UINT64_C` and its kin put after their argument. */
export function standardSuffix(name: string, machine: Machine): string | null {
  const prefix = /^(U?INT(?:8|16|32|64|MAX))_C$/.exec(name)?.[1];
  return prefix === undefined ? null : suffixOf(typeWithPrefix(prefix, machine) as IntegerType, machine);
}
