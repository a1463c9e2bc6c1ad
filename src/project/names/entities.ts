// The ids of entities. An id spells out what makes the entity one, so that no table of them is needed:
//
//   total                      external linkage
//   setup@src/a.c              static, a typedef or an enumerator
//   struct node@list.h         a tag; without a file where the project does not define it
//   struct node.next@list.h    a member
//   #DEPTH@config.h            a macro; `#DEPTH+1` after the file has ended its first one
//   length:52@src/job.c        a local, by an offset
import type { BindingKind } from "../../analysis/scopes/model.ts";
import type { Entity } from "../model.ts";
import { holds, type Line, Role } from "../units/source.ts";

export function entityIn(file: string | null, label: string, name: string, kind: BindingKind): Entity {
  return { id: file === null ? label : `${label}@${file}`, name, kind };
}

export function localEntity(place: { file: string; start: number }, name: string, kind: BindingKind): Entity {
  return entityIn(place.file, `${name}:${place.start}`, name, kind);
}

/** `line` is one of its `#define`s or `#undef`s. */
export function macroEntity({ source, name, hash }: Line): Entity {
  let generation = 0;
  let first: Line | null = null;
  let hasEnded = false;
  for (const line of source.definitions.get(name) as Line[]) {
    if (line.hash > hash) break;
    if (line.role === Role.Undef) hasEnded ||= first !== null && holds(line.branch, first.hash);
    else if (hasEnded) [generation, first, hasEnded] = [generation + 1, line, false];
    else first ??= line;
  }
  return entityIn(source.path, generation === 0 ? `#${name}` : `#${name}+${generation}`, name, "macro");
}

/** The file that it belongs to, if one. */
export function homeOf({ id }: Entity): string | null {
  const at = id.indexOf("@");
  return at < 0 ? null : id.slice(at + 1);
}

function labelOf({ id }: Entity): string {
  return id.split("@", 1)[0];
}

export function isLocal(entity: Entity): boolean {
  return labelOf(entity).includes(":");
}

/** As `find` takes it: `total`, `struct node`, `node.next`. */
export function qualifiedName(entity: Entity): string {
  if (entity.kind === "member") return labelOf(entity).replace(/^\w+ |:\d+/g, "");
  return isTag(entity) ? `${entity.kind} ${entity.name}` : entity.name;
}

export function isTag({ kind }: Entity): boolean {
  return kind === "struct" || kind === "union" || kind === "enum";
}

export function memberOfTag(tag: Entity, name: string): Entity {
  return entityIn(homeOf(tag), `${labelOf(tag)}.${name}`, name, "member");
}

export function includes(entities: readonly Entity[], entity: Entity): boolean {
  return entities.some(({ id }) => id === entity.id);
}

export function distinct(entities: readonly Entity[]): Entity[] {
  return entities.length < 2 ? [...entities] : [...new Map(entities.map((it) => [it.id, it])).values()];
}
