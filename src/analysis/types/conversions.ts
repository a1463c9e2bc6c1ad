// The promotions and the usual arithmetic conversions (C 6.3.1). A typedef name stays where its type does.
import { commonInteger, promoted } from "../../targets/integers.ts";
import { basic } from "./basic.ts";
import type { MachineTypes } from "./machine-types.ts";
import type { CType } from "./model.ts";

/** From the lowest rank to the highest. Decimal types mix only with each other. */
const FLOATING = [
  "__bf16",
  "_Float16",
  "float",
  "_Float32",
  "_Float32x",
  "double",
  "_Float64",
  "_Float64x",
  "long double",
  "__float80",
  "__float128",
  "_Float128",
  "_Decimal32",
  "_Decimal64",
  "_Decimal128",
];

const COMPLEX = " _Complex";

/** The name of a complex type's parts, and that of any other basic type itself. */
export function realName(name: string): string {
  return name.endsWith(COMPLEX) ? name.slice(0, -COMPLEX.length) : name;
}

function floatingRank(type: CType): number {
  return type.kind === "basic" ? FLOATING.indexOf(realName(type.name)) : -1;
}

/** Null for a type that is not arithmetic, or not known. `width` is that of a bit-field. */
export function promote(types: MachineTypes, type: CType, width?: number): CType | null {
  const plain = types.resolved(type);
  if (plain.kind === "basic" && plain.name === "__fp16") return basic("float");
  if (floatingRank(plain) >= 0) return type;
  const { machine } = types;
  if (width !== undefined && width < machine.intBits && !(plain.kind === "basic" && plain.name.includes("_BitInt")))
    return basic("int");
  const integer = types.integer(plain);
  if (!integer) return null;
  if (width === machine.intBits && integer.rank > 4) return basic(integer.signed ? "int" : "unsigned int");
  const wide = promoted(integer, machine);
  return wide === integer && plain.kind === "basic" ? type : basic(wide.name);
}

/** Of two promoted types. */
export function commonType(types: MachineTypes, left: CType, right: CType): CType | null {
  const [a, b] = [types.resolved(left), types.resolved(right)];
  if (a.kind !== "basic" || b.kind !== "basic") return null;
  if (a.name === b.name)
    return left.kind === "typedef" && right.kind === "typedef" && left.name === right.name ? left : a;
  let name: string;
  const rank = Math.max(floatingRank(a), floatingRank(b));
  if (rank >= 0) name = FLOATING[rank] + (a.name.endsWith(COMPLEX) || b.name.endsWith(COMPLEX) ? COMPLEX : "");
  else {
    const [first, second] = [types.integer(a), types.integer(b)];
    if (!first || !second) return null;
    name = commonInteger(first, second).name;
  }
  return name === a.name ? left : name === b.name ? right : basic(name);
}
