// A rename is all or nothing: each place that stands in its way is listed.

import { wordPattern } from "../files/catalog.ts";
import type { Entity, ExplainedPlace, Place, RenameEdit, Renaming } from "../model.ts";
import { distinct, homeOf, isLocal, qualifiedName } from "../names/entities.ts";
import { Doubt, mayMean, Use } from "../names/meanings.ts";
import { type Names, Users, type Written } from "../names/names.ts";
import { Unanswerable } from "../unanswerable.ts";
import { keywordOf } from "../units/preprocessor.ts";
import { IDENTIFIER } from "./find.ts";
import { finished, occurrencesOf, reachOf } from "./references.ts";

/** The string that these make of an argument is only ever shown. */
const ASSERTION = /assert|check|expect|verify|require|bug_on|warn_on/i;

/** Names that the system reads: in its headers, or when it starts the program. */
const OF_THE_SYSTEM = /^(?:main|NDEBUG|_\w+_SOURCE|_FILE_OFFSET_BITS|_REENTRANT|__STDC_\w+|WIN32_LEAN_AND_MEAN)$/;

export function rename(names: Names, entity: Entity, name: string, isUnsafe: boolean): Renaming {
  if (typeof name !== "string" || !IDENTIFIER.test(name)) throw new Unanswerable(`"${name}" is no identifier`);
  if (keywordOf(name)?.isReserved) throw new Unanswerable(`"${name}" is a keyword`);
  if (name === entity.name) return { edits: [], refused: [] };
  const { written, pasted, unsure } = finished(occurrencesOf(names, entity, Users.All));
  const refused: ExplainedPlace[] = [...unsure];
  const refuse = ({ file, start, end }: Place, reason: string) => refused.push({ file, start, end, reason });
  const edits: RenameEdit[] = [];
  for (const it of written) {
    const reason = names.library.store.isOwn(it.file) ? obstacleAt(it, entity) : "it is declared outside the project";
    if (reason) refuse(it, reason);
    else edits.push({ file: it.file, start: it.start, end: it.end, text: name });
  }
  for (const it of pasted) refuse(it, `${entity.name} is pasted together here`);
  const declaration = written.find(({ use }) => use >= Use.Declaration) ?? written[0];
  const isDefined = [...written, ...pasted].some(({ use }) => use === Use.Definition);
  const home = homeOf(entity);
  const isOutside = home === null ? !isDefined : !names.library.store.isOwn(home);
  if (isOutside) refuse(declaration ?? firstSpelling(names, entity.name), "it is defined outside the project");
  else if (declaration && OF_THE_SYSTEM.test(entity.name) && (entity.kind === "macro" || home === null))
    refuse(declaration, "the system knows it by this name");
  for (const place of inOtherLanguages(names, entity)) refuse(place, "a file that is not C has the name");
  refused.push(...clashes(names, entity, name, edits));
  return { edits: refused.length === 0 || isUnsafe ? edits : [], refused };
}

function firstSpelling({ catalog, library }: Names, name: string): Place {
  const [file = ""] = catalog.filesWith([name]);
  const start = Math.max(0, library.store.text(file).indexOf(name));
  return { file, start, end: start + name.length };
}

function obstacleAt(word: Written, entity: Entity): string | null {
  const other = [...word.entities, ...word.rivals].find(({ id }) => id !== entity.id);
  if (other) return `this word is also ${describe(other, entity)}`;
  if (word.isPiece) return "another name is pasted together from this word";
  if (word.quotedBy !== null && !ASSERTION.test(word.quotedBy)) return `${word.quotedBy} makes a string of this word`;
  return word.doubt === Doubt.Implicit ? null : word.doubt;
}

function describe(other: Entity, beside: Entity): string {
  const name = qualifiedName(other);
  const home = homeOf(other);
  return name === qualifiedName(beside) ? `the ${other.kind} ${name}${home ? ` of ${home}` : ""}` : name;
}

function inOtherLanguages({ catalog, library }: Names, entity: Entity): Place[] {
  const { name, kind } = entity;
  const home = homeOf(entity);
  if (home?.endsWith(".c") || isLocal(entity)) return [];
  // A member's name is a common word, which counts only in a file that names its struct or its header too.
  const signs = kind === "member" ? [qualifiedName(entity).split(".")[0], home?.split("/").at(-1) as string] : [name];
  const word = wordPattern([name]);
  return catalog.neighboursWith(name).flatMap((file) => {
    const text = library.store.text(file);
    const start = text.search(word);
    return signs.some((sign) => text.includes(sign)) ? { file, start, end: start + name.length } : [];
  });
}

/** Makes the edits for a moment, and sees whether the edited words, and no others, are still one entity. */
function clashes(names: Names, entity: Entity, name: string, edits: readonly RenameEdit[]): ExplainedPlace[] {
  const { store } = names.library;
  const isGlobal = !homeOf(entity)?.endsWith(".c");
  const having = names.catalog.filesWith([name], isGlobal ? undefined : reachOf(names, entity));
  if (having.length === 0 || edits.length === 0) return [];
  const starts = new Map<string, number[]>();
  for (const { file, start } of edits) if (!starts.get(file)?.push(start)) starts.set(file, [start]);
  const before = new Map([...starts.keys()].map((file) => [file, store.updated(file)]));
  try {
    for (const [file, offsets] of starts) {
      const text = store.text(file);
      const kept = [...offsets, text.length].map((end, index) =>
        text.slice(index === 0 ? 0 : offsets[index - 1] + entity.name.length, end),
      );
      names.update(file, kept.join(name));
    }
    const files = [...new Set([...starts.keys(), ...having])];
    const words = files.flatMap((file) =>
      asBefore(names.written(file, new Set([name]), Users.All), starts.get(file) ?? [], entity.name),
    );
    return clashesAmong(words, name);
  } finally {
    for (const [file, text] of before) names.update(file, text);
  }
}

interface AfterEdit {
  word: Written;
  /** In the text as it is. */
  place: Place;
  isEdited: boolean;
}

/** `edited` are the old offsets of one file's edits, in order. */
function asBefore(words: readonly Written[], edited: readonly number[], oldName: string): AfterEdit[] {
  let passed = 0;
  return words.map((word) => {
    const growth = word.name.length - oldName.length;
    while (passed < edited.length && edited[passed] + passed * growth < word.start) passed++;
    const start = word.start - passed * growth;
    const isEdited = edited[passed] === start;
    return { word, isEdited, place: { file: word.file, start, end: start + (isEdited ? oldName : word.name).length } };
  });
}

function clashesAmong(words: readonly AfterEdit[], name: string): ExplainedPlace[] {
  const declared = words.filter(({ isEdited, word }) => isEdited && word.use >= Use.Declaration);
  const [renamed] = (declared[0] ?? words.find(({ isEdited }) => isEdited))?.word.entities ?? [];
  return words.flatMap(({ word, place, isEdited }) => {
    const meanings = distinct([...word.entities, ...word.rivals]);
    const other = meanings.find(({ id }) => id !== renamed?.id);
    if (isEdited) return other ? { ...place, reason: `${name} would be taken for the ${other.kind} of that name` } : [];
    if (!renamed || !mayMean(word, renamed)) return [];
    const reason = word.use >= Use.Declaration ? `${name} is already declared here` : `this ${name} would be captured`;
    return { ...place, reason };
  });
}
