// From a name as a person writes it to the entities that it may mean.

import type { CType } from "../../analysis/types/model.ts";
import { derivedFrom } from "../../analysis/types/reader.ts";
import type { Entity } from "../model.ts";
import { distinct, entityIn, homeOf, isLocal, isTag } from "../names/entities.ts";
import { Use } from "../names/meanings.ts";
import { type Names, Users } from "../names/names.ts";
import { Unanswerable } from "../unanswerable.ts";
import { pastedPlaces } from "./pastes.ts";
import { declarationsNamed, declarationsOf } from "./references.ts";

const WORD = String.raw`[\p{ID_Start}_$][\p{ID_Continue}$]*`;
export const IDENTIFIER = new RegExp(`^${WORD}$`, "u");
const NAME = new RegExp(String.raw`^(?:(struct|union|enum)\s+)?(${WORD}(?:\.${WORD})*)$`, "u");

export function find(names: Names, written: string): Entity[] {
  const [, keyword, dotted] = NAME.exec(written.trim().replaceAll("->", ".")) ?? [];
  if (!dotted) throw new Unanswerable(`"${written}" is no name; one is written as total, struct node or node.next`);
  const [head, ...path] = dotted.split(".");
  if (path.length === 0 && !keyword) return named(names, head);
  const tags = definedTags(names, head).filter(({ kind }) => kind === (keyword ?? kind));
  if (path.length === 0) return tags.length > 0 ? tags : named(names, head).filter(({ kind }) => kind === keyword);
  const ofTags = tags.flatMap((tag) => membersOf(names, tag, path));
  if (ofTags.length > 0 || keyword) return distinct(ofTags);
  const others = named(names, head).filter(({ kind }) => kind === "typedef" || kind === "variable");
  return distinct(others.flatMap((it) => membersOf(names, it, path)));
}

function named(names: Names, name: string): Entity[] {
  const { catalog } = names;
  const written = declarationsNamed(names, name, catalog.files);
  const places = written.length > 0 ? written : pastedPlaces(names, name, catalog.files, true);
  const declared = places.flatMap(({ entities, rivals }) => (entities.length > 0 ? entities : rivals.slice(0, 1)));
  const global = distinct(declared.filter((it) => !isLocal(it)));
  if (global.length > 0 || declared.length > 0) return global;
  return catalog.filesWith([name]).length > 0 ? [entityIn(null, name, name, "undeclared")] : [];
}

function definedTags(names: Names, name: string): Entity[] {
  const written = names.catalog.mayDefineTag(name).flatMap((file) => names.written(file, new Set([name]), Users.None));
  const defined = written.flatMap(({ use, entities }) => (use === Use.Definition ? entities : []));
  return distinct(defined.filter((it) => isTag(it) && !isLocal(it)));
}

function membersOf(names: Names, outer: Entity, path: readonly string[]): Entity[] {
  const file = homeOf(outer) ?? declarationsOf(names, outer)[0]?.file;
  const found: Entity[] = [];
  for (const reading of file === undefined ? [] : names.readings(file, new Set())) {
    const { table } = reading.analysis;
    const { types, members } = reading.semantics;
    const pointee = (type: CType): CType => {
      const plain = types.resolved(type);
      return plain.kind === "pointer" || plain.kind === "array" ? pointee(derivedFrom(plain) as CType) : type;
    };
    const binding = table.file.bindings.find(({ name, kind }) => name === outer.name && kind === outer.kind);
    let nodes = binding?.declarations.map(({ node }) => node) ?? [];
    for (const name of path) {
      const records = nodes.flatMap((node) => types.declared(node) ?? []);
      nodes = records.flatMap((type) => members.named(pointee(type), name).map(({ field }) => field));
    }
    found.push(...nodes.flatMap((field) => reading.memberAt(field)?.entity ?? []));
  }
  return found;
}
