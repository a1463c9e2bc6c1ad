import type { Node } from "../../ast/nodes.ts";
import type { EnumeratorSite, ScopeTable } from "../scopes/table.ts";
import { fits, type Integer, integer, type Operand } from "./arithmetic.ts";
import type { Layout } from "./layout.ts";
import { INT, type IntegerType } from "./machines.ts";

/** The types that GCC and Clang give to an enumeration which an int cannot hold, in order of choice. */
const WIDE_TYPES: readonly IntegerType[] = [
  { bits: 32, signed: false },
  { bits: 64, signed: false },
  { bits: 64, signed: true },
];

/** Fills `values` in source order, so that each enumerator finds those before it and nothing recurses. */
export function evaluateEnumerators(table: ScopeTable, layout: Layout, values: Map<Node, Integer>): void {
  let wide: EnumeratorSite[] = [];
  let siblings: Integer[] | null = [];
  table.enumerators.forEach((site, index) => {
    const value = enumeratorValue(site, table, layout, values);
    if (value) values.set(site.node, value);
    if (value) siblings?.push(value);
    else siblings = null;
    if (value && value.type !== INT && !site.owner.underlyingType) wide.push(site);
    if (table.enumerators[index + 1]?.owner === site.owner) return;

    // After the `}`, an enumerator that is no int has the type of the whole enumeration.
    const type = wide.length > 0 && WIDE_TYPES.find((it) => siblings?.every(({ value }) => fits(value as bigint, it)));
    for (const { node } of wide) values.set(node, integer(values.get(node)?.value ?? null, type || UNSETTLED));
    wide = [];
    siblings = [];
  });
}

/** The type of an enumerator whose siblings are not all known: it has a value, which no expression may use. */
export const UNSETTLED: IntegerType = { bits: 64, signed: true };

function enumeratorValue(
  { node, owner, previous }: EnumeratorSite,
  table: ScopeTable,
  layout: Layout,
  values: Map<Node, Integer>,
): Integer | null {
  let operand: Operand | null | undefined;
  if (node.value) operand = table.isCut(node) ? null : layout.run(node.value);
  else if (previous === "start") operand = integer(0n);
  else if (previous !== "unknown") {
    const before = values.get(previous);
    operand = before && integer((before.value as bigint) + 1n, before.type);
  }
  if (operand?.kind !== "integer" || operand.value === null) return null;
  const { value } = operand;
  if (owner.underlyingType) {
    const type = layout.arithmeticType(owner.underlyingType) ?? UNSETTLED;
    return typeof type !== "string" && fits(value, type) ? integer(value, type) : null;
  }
  if (fits(value, INT)) return integer(value);
  return fits(value, operand.type) ? operand : null;
}
