// The machines that the user's options leave open. An answer counts only if it is the same on all of them.
import { BOOLEAN, type OptionRule } from "../../parser/options.ts";
import { ABI_RULES, type Abi, flavoursOf, machinesOf } from "../../targets/abi.ts";
import type { Machine } from "../../targets/machine.ts";
import { findTriple, TARGETS, TRIPLES } from "../../targets/targets.ts";

export interface Target extends Abi {
  /** The widths of `int`, `long` and pointers. */
  dataModel?: "ILP32" | "LP64" | "LLP64";
  /** Whether a plain `char` is signed. Beside `target`, it is `-fsigned-char` or `-funsigned-char`. */
  signedChar?: boolean;
}

/** As a `target`: a machine that has no row, and need not be like any. */
export const UNKNOWN_TARGET = "unknown";

export const TARGET_RULES: Readonly<Record<keyof Target, OptionRule>> = {
  ...ABI_RULES,
  target: [ABI_RULES.target[0], (value) => value === UNKNOWN_TARGET || ABI_RULES.target[1](value)],
  dataModel: ['one of "ILP32", "LP64", "LLP64"', (value) => ["ILP32", "LP64", "LLP64"].includes(value as string)],
  signedChar: BOOLEAN,
};

function dataModelOf({ intBits, longBits, pointerBits }: Machine): string {
  return intBits === 16 ? "IP16" : longBits === 64 ? "LP64" : pointerBits === 64 ? "LLP64" : "ILP32";
}

export interface OpenMachines {
  machines: readonly Machine[];
  /** The facts in which they are not all alike. */
  varying: ReadonlySet<keyof Machine>;
}

const lists = /* @__PURE__ */ new Map<string, OpenMachines>();

export function keyOf({ target, flavour, abiFlags, dataModel, signedChar }: Target): string {
  return `${findTriple(target) ?? target} ${flavour} ${abiFlags} ${dataModel} ${signedChar}`;
}

export function machinesFor(options: Target): OpenMachines {
  const key = keyOf(options);
  if (!lists.has(key)) {
    const machines = listMachines(options);
    const facts = Object.keys(machines[0]) as (keyof Machine)[];
    const varying = new Set(facts.filter((fact) => machines.some((it) => it[fact] !== machines[0][fact])));
    lists.set(key, { machines, varying });
  }
  return lists.get(key) as OpenMachines;
}

function listMachines(options: Target): Machine[] {
  const { target, dataModel, signedChar } = options;
  const triple = findTriple(target);
  const rows = triple ? machinesOf(triple, options) : target ? standIns(options) : commonMachines(options);
  const fitting = rows.filter((row) => !dataModel || dataModelOf(row) === dataModel);
  if (fitting.length === 0) throw new TypeError(`${triple} is ${dataModelOf(rows[0])}, and not ${dataModel}`);
  // A data model says nothing of char, though its few targets may happen to agree.
  const signs = signedChar !== undefined ? [signedChar] : dataModel && !triple ? [true, false] : null;
  return signs ? fitting.flatMap((row) => signs.map((sign) => ({ ...row, signedChar: sign }))) : fitting;
}

/** Who names no target does not mean one with a 16-bit int, on which `1 << 20` has no value. */
function commonMachines(abi: Abi): Machine[] {
  const wanted = abi.flavour === "unknown" ? undefined : (abi.flavour ?? "clang");
  const triples = TRIPLES.filter((it) => TARGETS[it].intBits === 32 && (!wanted || flavoursOf(it).includes(wanted)));
  return triples.flatMap((triple) => machinesOf(triple, abi));
}

function standIns({ abiFlags }: Abi): Machine[] {
  const all = TRIPLES.flatMap((triple) => machinesOf(triple, { flavour: "unknown", abiFlags }));
  return all.map((machine) => ({ ...machine, isKnown: false }));
}
