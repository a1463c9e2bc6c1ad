// Compatible and composite types (C 6.2.7).
import type { Node } from "../../ast/nodes.ts";
import { pointerTo } from "./basic.ts";
import type { MachineTypes } from "./machine-types.ts";
import type { CType, FunctionType } from "./model.ts";

/** A parameter that is declared as an array or a function is a pointer. */
export function adjusted(types: MachineTypes, type: CType): CType {
  const plain = types.resolved(type);
  if (plain.kind === "array") return pointerTo(plain.of, plain.qualifiers);
  return plain.kind === "function" ? pointerTo(type) : type;
}

/** Null where a type that the tree does not define decides. */
export function areCompatible(types: MachineTypes, first: CType, second: CType): boolean | null {
  let answer: boolean | null = true;
  const pairs = [[first, second]];
  // Typedefs of function types can double the pairs at each level.
  const seen = new Map<CType, CType>();
  for (const [left, right] of pairs) {
    if (left === right || seen.get(left) === right) continue;
    seen.set(left, right);
    const same = matches(types, types.resolved(left), types.resolved(right), pairs);
    if (same === false) return false;
    answer &&= same;
  }
  return answer;
}

/** Compares the outermost level, and leaves the rest in `pairs`. */
function matches(types: MachineTypes, a: CType, b: CType, pairs: CType[][]): boolean | null {
  const haveSameQualifiers = a.qualifiers.join() === b.qualifiers.join();
  if (a.kind === "typedef" && b.kind === "typedef") return (a.name === b.name && haveSameQualifiers) || null;
  if (a.kind === "typedef" || b.kind === "typedef" || a.kind === "unknown" || b.kind === "unknown") return null;
  if (!haveSameQualifiers) return false;
  if ((a.kind === "enum" && b.kind === "basic") || (a.kind === "basic" && b.kind === "enum")) {
    const underlying = types.integer(a.kind === "enum" ? a : b);
    return underlying && underlying.name === (a.kind === "enum" ? b : a).name;
  }
  if (a.kind !== b.kind) return false;
  switch (a.kind) {
    case "basic":
      return a.name === (b as typeof a).name;
    case "pointer":
    case "block":
      pairs.push([a.to, (b as typeof a).to]);
      return true;
    case "array": {
      const other = b as typeof a;
      pairs.push([a.of, other.of]);
      if (a.length !== null && other.length !== null) return a.length === other.length;
      return [a, other].some(({ size, length }) => size === null && length === null) || null;
    }
    case "function":
      return matchesFunction(types, a, b as FunctionType, pairs);
    default:
      return a.name === (b as typeof a).name && identityOf(types, a) === identityOf(types, b);
  }
}

function identityOf(types: MachineTypes, type: CType): Node | undefined {
  return types.bodiesOf(type)[0];
}

function matchesFunction(types: MachineTypes, a: FunctionType, b: FunctionType, pairs: CType[][]): boolean | null {
  pairs.push([a.returns, b.returns]);
  // C23 reads `()` as `(void)`, and earlier standards as any parameters.
  if (!a.parameters || !b.parameters) return !(a.parameters ?? b.parameters)?.length || null;
  if (a.variadic !== b.variadic || a.parameters.length !== b.parameters.length) return false;
  for (const [index, { type }] of a.parameters.entries()) {
    pairs.push([type, b.parameters[index].type].map((it) => types.unqualified(adjusted(types, it))));
  }
  return true;
}

/** Of two compatible types: the later, with the length or the prototype that only the earlier has. */
export function composite(types: MachineTypes, earlier: CType, later: CType): CType {
  const [a, b] = [types.resolved(earlier), types.resolved(later)];
  if (a.kind === "array" && b.kind === "array") return b.length === null && a.length !== null ? earlier : later;
  if (a.kind === "function" && b.kind === "function") return !b.parameters && a.parameters ? earlier : later;
  if (a.kind !== "pointer" || b.kind !== "pointer" || types.resolved(a.to).kind === "pointer") return later;
  return composite(types, a.to, b.to) === b.to ? later : earlier;
}
