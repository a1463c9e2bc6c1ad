// Where an entity is written. There is no index: the files that spell its name are resolved, and no others.
import type { Entity, ExplainedPlace } from "../model.ts";
import { homeOf, isLocal, isTag } from "../names/entities.ts";
import { Doubt, Evidence, mayMean, Use } from "../names/meanings.ts";
import { type Names, Users, type Written } from "../names/names.ts";
import { outsideOfBodies } from "../units/bodies.ts";
import type { Focus } from "../units/writer.ts";
import { type PastedPlace, pastedPlaces } from "./pastes.ts";

export interface Occurrences {
  written: Written[];
  pasted: PastedPlace[];
  unsure: ExplainedPlace[];
}

/** The files in which an entity can be named. */
export function reachOf(names: Names, entity: Entity): Iterable<string> {
  const { catalog, library } = names;
  const home = homeOf(entity);
  if (home === null) return catalog.files;
  if (isLocal(entity) && entity.kind === "parameter" && !home.endsWith(".c")) return [home];
  if (!home.endsWith(".c") || (isTag(entity) && !isLocal(entity)))
    return catalog.files.has(home) ? catalog.files : [home, ...catalog.files];
  const reach = [...catalog.seeing([home])].flatMap((file) => [...catalog.includedBy(file)]);
  return new Set(reach.filter((file) => library.store.isOwn(file)));
}

export function finished<Result>(steps: Generator<void, Result>): Result {
  for (let step = steps.next(); ; step = steps.next()) if (step.done) return step.value;
}

/** Pauses after each file. */
export function* occurrencesOf(names: Names, entity: Entity, users: Users): Generator<void, Occurrences> {
  const found: Occurrences = { written: [], pasted: [], unsure: [] };
  const focus = new Set([entity.name]);
  const reach = reachOf(names, entity);
  const home = homeOf(entity);
  for (const file of names.catalog.filesWith([entity.name], reach)) {
    yield;
    // In another file, only a macro's body can mean a local.
    if (isLocal(entity) && file !== home && names.library.source(file).definitions.size === 0 && file.endsWith(".h"))
      continue;
    for (const it of names.written(file, focus, users)) {
      if (mayMean(it, entity)) found.written.push(it);
      else if (mayBe(it, entity)) found.unsure.push({ file, start: it.start, end: it.end, reason: it.doubt as string });
    }
  }
  found.pasted = pastedPlaces(names, entity.name, reach, users === Users.All).filter(
    (it) => mayMean(it, entity) || mayBe(it, entity),
  );
  for (const [file, reason] of names.library.store.failures)
    found.unsure.push({ file, start: 0, end: 0, reason: `the file cannot be read: ${reason}` });
  return found;
}

/** Whether the doubt about a word leaves room for an entity. */
function mayBe({ doubt, evidence, file }: Written | PastedPlace, entity: Entity): boolean {
  if (doubt === null) return false;
  if (isLocal(entity) && entity.kind !== "member")
    return file === homeOf(entity) && (doubt === Doubt.Pragma || doubt === Doubt.Unexpanded);
  switch (doubt) {
    case Doubt.UnknownRecord:
      return entity.kind === "member";
    case Doubt.System:
      return false;
    case Doubt.Undefined:
      return entity.kind === "macro";
    case Doubt.Implicit:
      return entity.kind !== "member" && !isTag(entity);
    case Doubt.Undeclared:
      return evidence !== Evidence.Code || (entity.kind !== "member" && !isTag(entity));
    default:
      return true;
  }
}

/** The declarations of a name outside functions. Files that have it only in bodies are not resolved. */
export function declarationsNamed(names: Names, name: string, files: Iterable<string>): (Written | PastedPlace)[] {
  const focus = new Set([name]);
  return names.catalog
    .filesWith([name], files)
    .filter((file) => mayDeclare(names, file, name))
    .flatMap((file) => names.written(file, focus, Users.Few))
    .filter(({ use }) => use >= Use.Declaration);
}

export function declarationsOf(names: Names, entity: Entity): (Written | PastedPlace)[] {
  const { name, kind } = entity;
  const home = homeOf(entity);
  const declares = (it: Written | PastedPlace) => it.use >= Use.Declaration && mayMean(it, entity);
  // What the compiler or a flag defines is written in no file.
  if (home?.startsWith("<")) return [];
  const isOneFile =
    home !== null && (isLocal(entity) || kind === "macro" || kind === "member" || kind === "enumerator");
  // Only a local can be declared by a macro's use in another file than its home.
  const users = isLocal(entity) ? Users.Few : Users.None;
  const atHome = isOneFile ? names.written(home, focusAtHome(names, entity), users).filter(declares) : [];
  if (atHome.length > 0) return atHome;
  const reach = reachOf(names, entity);
  const written = declarationsNamed(names, name, reach).filter(declares);
  if (written.some(({ use }) => use === Use.Definition)) return written;
  return [...written, ...pastedPlaces(names, name, reach, false).filter(declares)];
}

/** A local's id has an offset in its function. */
function focusAtHome(names: Names, entity: Entity): Focus {
  const offset = entity.kind === "member" ? undefined : /^[^@]*:(\d+)@/.exec(entity.id)?.[1];
  return offset ? names.focusAt(homeOf(entity) as string, entity.name, Number(offset)) : new Set([entity.name]);
}

/** An indented line that starts so is a statement. */
const STATEMENT = /^\s+(?:(?:return|if|else|while|for|switch)\b|[\w.>[\]*-]+ [|&+-]?= )/;

function mayDeclare({ library }: Names, path: string, name: string): boolean {
  const text = library.store.text(path);
  const leads: string[] = [];
  for (let at = text.indexOf(name); at >= 0; at = text.indexOf(name, at + name.length))
    leads.push(text.slice(text.lastIndexOf("\n", at) + 1, at));
  if (leads.some((lead) => /\bextern\b/.test(lead))) return true;
  if (leads.every((lead) => STATEMENT.test(lead))) return false;
  const source = library.source(path);
  for (const index of outsideOfBodies(source)) if (source.file.name(index) === name) return true;
  return false;
}
