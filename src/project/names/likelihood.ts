// Which of several declarations a name most likely means, where `#if` decides.

import type { Node } from "../../ast/nodes.ts";
import { excludes } from "../units/source.ts";
import type { Unit } from "../units/unit.ts";
import { gateOf, isForeign, isOpen, type Point } from "../units/visits.ts";
import type { Declared, Spot } from "./analysis.ts";

export const enum Likelihood {
  /** It is in effect if the likely branches are taken. */
  Open,
  /** A build's flags may put it in effect. */
  Gated,
  /** It is for another platform, or under `#if 0`. */
  Foreign,
  /** It stands in another branch of a group that holds the use. */
  Excluded,
}

/** `use` is null for the end of the unit. */
export function likelihoodAt(declared: Point, use: Point | null): Likelihood {
  let through: Point | null = declared;
  while (through && through.visit !== use?.visit) through = through.visit.from;
  if (through?.line && excludes(through.line, use?.line?.hash ?? -1)) return Likelihood.Excluded;
  const gate = gateOf(declared);
  if (gate === null || (use !== null && isOpen(gate, use))) return Likelihood.Open;
  return isForeign(gate) && !(use && isForeign(gateOf(use))) ? Likelihood.Foreign : Likelihood.Gated;
}

export function likelihoodOf(unit: Unit, { source, line }: Spot, use: Point | null): Likelihood {
  const visits = unit.visits.of(source);
  if (!visits) return Likelihood.Gated;
  return visits.reduce((best, visit) => Math.min(best, likelihoodAt({ visit, line }, use)), Likelihood.Excluded);
}

/** In the order of the unit's files. */
export function likeliest<Found extends Spot>(unit: Unit, spots: readonly Found[], use: Point | null): Found[] {
  const ranks = spots.map((spot) => likelihoodOf(unit, spot, use));
  const best = ranks.reduce((a, b) => Math.min(a, b), Likelihood.Excluded);
  // A file's last time is after those of all that it includes.
  const timeOf = ({ owner }: Spot) => unit.visits.of(owner)?.[0].times.at(-1) ?? Infinity;
  return spots.filter((_, index) => ranks[index] === best).sort((a, b) => timeOf(a) - timeOf(b));
}

export function isTied(unit: Unit, { source }: Spot): boolean {
  return unit.visits.of(source)?.[0].isTied ?? false;
}

/** The items that declare a name, unless a build's flags or a choice of headers could make it something else. */
export function sureItems(unit: Unit, declared: readonly Declared[]): Node[] {
  const telling = declared.some(({ isTag, definition }) => isTag && definition)
    ? declared.filter((it) => it.definition)
    : declared;
  const possible = telling.filter((it) => likelihoodOf(unit, it, null) < Likelihood.Foreign);
  const isSure = (it: Declared) => likelihoodOf(unit, it, null) === Likelihood.Open && !isTied(unit, it);
  // A function's stand-in has its type.
  const agree = possible.length === 1 || possible.every((it) => isSure(it) || it.kind === "function");
  return agree ? possible.map(({ item }) => item) : [];
}
