// The names that directives have: macros, and their parameters.
import { Token } from "../../../assembly/shared/tokens.ts";
import { hasParameters } from "../../preprocess/expansion/macros.ts";
import type { Entity } from "../model.ts";
import { Role } from "../units/source.ts";
import type { Point, Reached } from "../units/visits.ts";
import { localEntity, macroEntity } from "./entities.ts";
import type { Lookup } from "./lookup.ts";
import { Doubt, sure, Use, unsure, type Verdict } from "./meanings.ts";

/** Takes a token's index. */
type Note = (index: number, verdict: Verdict, use: Use) => void;

export function readDirective(lookup: Lookup, point: Reached, note: Note): void {
  const { role, source, hash } = point.line;
  const { file } = source;
  const keyword = file.name(hash + 1);
  if (role === Role.Define) readDefinition(lookup, point, note);
  else if (role === Role.Undef) note(hash + 2, macroAt(lookup, point.line.name, before(point)), Use.Other);
  else if (role === Role.Include ? !source.requestOf(point.line) : /^(?:el)?if/.test(keyword)) {
    for (let index = hash + 2; file.kinds[index] !== Token.End; index++) {
      const name = file.name(index);
      if (name.startsWith("__has_") && file.kinds[index + 1] === Token.OpenParen) {
        while (file.kinds[index + 1] !== Token.End && file.kinds[index] !== Token.CloseParen) index++;
      } else if (name !== "" && name !== "defined") note(index, macroAt(lookup, name, point), Use.Other);
    }
  } else if (keyword === "pragma") {
    for (let index = hash + 3; file.kinds[index] !== Token.End; index++)
      if (file.name(index) !== "") note(index, unsure(Doubt.Pragma), Use.Other);
  }
}

function before({ visit, line }: Reached): Point {
  return { visit, line: line.source.lineBefore(line.hash - 1) ?? null };
}

function macroAt(lookup: Lookup, name: string, point: Point): Verdict {
  const { visits } = lookup.unit;
  const [earlier, later] = [visits.choose(name, point), visits.chooseAhead(name, point)];
  // `#ifndef DEPTH` is about the definition that it guards as well.
  const guarded =
    later?.sure?.visit === point.visit &&
    later.sure.line.branch === point.line?.branch &&
    point.line?.branch &&
    point.line.role !== Role.Define
      ? later.sure
      : null;
  if (earlier)
    return lookup.macro(guarded ? { ...earlier, others: [...earlier.others, guarded] } : earlier, null, point);
  return later ? lookup.macro(later, null, point) : unsure(Doubt.Undefined);
}

function readDefinition({ unit }: Lookup, { line }: Reached, note: Note): void {
  const { file, path } = line.source;
  note(line.hash + 2, sure([macroEntity(line)]), Use.Definition);
  if (!hasParameters(file, line.hash + 2)) return;
  const bodyIndex = unit.pp.macroOf(line)?.bodyIndex ?? 0;
  const parameters = new Map<string, Entity>();
  for (let index = line.hash + 3; file.kinds[index] !== Token.End; index++) {
    const name = file.name(index);
    if (name !== "" && index < bodyIndex)
      parameters.set(name, localEntity({ file: path, start: file.starts[index] }, name, "parameter"));
    const parameter = parameters.get(name);
    if (parameter) note(index, sure([parameter]), index < bodyIndex ? Use.Definition : Use.Other);
  }
}
