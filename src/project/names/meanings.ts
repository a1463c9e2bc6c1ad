// What the readings of a written word say that it stands for.
import type { Entity } from "../model.ts";
import { distinct, includes } from "./entities.ts";

export const enum Doubt {
  Undeclared = "no declaration of it is in view",
  Implicit = "it is called with no declaration in view",
  Undefined = "no #define of it is in view",
  UnknownRecord = "the type that it is a member of is not known",
  System = "the system's headers may define it",
  Pragma = "it is in a #pragma",
  Unexpanded = "it is in a call that could not be expanded",
  UnreadUses = "not all uses of its macro were read",
}

export interface Verdict {
  entities: readonly Entity[];
  /** What it stands for in less likely configurations. */
  rivals: readonly Entity[];
  /** Why it may be something else, where it may. */
  doubt: Doubt | null;
}

const NONE: readonly Entity[] = [];

/** For a word that is no name, or surely none of the project's. */
export const NOTHING: Verdict = { entities: NONE, rivals: NONE, doubt: null };

export function sure(entities: readonly Entity[], rivals = NONE): Verdict {
  return {
    entities,
    rivals: rivals.length > 0 ? distinct(rivals).filter((it) => !includes(entities, it)) : NONE,
    doubt: null,
  };
}

export function unsure(doubt: Doubt, rivals = NONE): Verdict {
  return { entities: NONE, rivals, doubt };
}

export const enum Use {
  Other,
  Call,
  Declaration,
  Definition,
}

/** Stronger evidence sets weaker aside. */
export const enum Evidence {
  /** The word is in no tree, and was looked up by its spelling. */
  Spelling,
  /** It is in a macro's body or a dropped argument, read on its own. */
  Apart,
  Code,
}

export interface Meaning extends Verdict {
  use: Use;
  /** For a call, the function that holds it. */
  caller: Entity | null;
  evidence: Evidence;
  /** Whether it is in a macro's body, and takes its meaning from the macro's uses. */
  isOpen: boolean;
}

export function merged(a: Meaning | undefined, b: Meaning): Meaning {
  if (!a) return b;
  const [weak, strong] = a.evidence <= b.evidence ? [a, b] : [b, a];
  const isOpen = a.isOpen || b.isOpen;
  if (weak.evidence < strong.evidence) {
    const isLost = strong.doubt !== null && strong.entities.length === 0 && weak.entities.length > 0;
    return isLost ? { ...weak, isOpen, doubt: strong.doubt } : { ...strong, isOpen };
  }
  const adds = (it: Entity) => !includes(a.entities, it);
  const isSame = !b.entities.some(adds) && b.rivals.length === 0 && (b.doubt === null || a.doubt !== null);
  if (isSame && b.use <= a.use && isOpen === a.isOpen) return a;
  const verdict = sure(distinct([...a.entities, ...b.entities]), [...a.rivals, ...b.rivals]);
  const [doubt, caller] = [a.doubt ?? b.doubt, a.caller ?? b.caller];
  return { ...verdict, doubt, use: Math.max(a.use, b.use), caller, evidence: a.evidence, isOpen };
}

export function mayMean({ entities, rivals }: Verdict, entity: Entity): boolean {
  return includes(entities, entity) || includes(rivals, entity);
}
