// What `ambic/project` takes and gives.
import type { BindingKind } from "../analysis/scopes/model.ts";
import type { Span } from "../ast/nodes.ts";
import type { ParseResult } from "../parser/index.ts";

/** One thing that names stand for, in whichever files they are written. */
export interface Entity {
  /** The same wherever the entity is met. */
  id: string;
  name: string;
  /** "undeclared" for a name that `find` was asked for, and that the project only uses. */
  kind: BindingKind;
}

/** `file` is relative to the root, with `/`. The offsets are those of `parse`. */
export interface Place extends Span {
  file: string;
}

/** A name as it is written. `entities` is empty where it is not known, and has several where one word is several. */
export interface Name extends Span {
  name: string;
  entities: Entity[];
}

export interface DeclarationPlace extends Place {
  /** False for a prototype, `extern int n;` and `struct list;`. */
  definition: boolean;
}

export interface ExplainedPlace extends Place {
  reason: string;
}

export interface References {
  /** Every place where the entity is written, its declarations too. */
  references: Place[];
  /** The places that have its name, and cannot be told. */
  unsure: ExplainedPlace[];
}

export interface Call extends Place {
  /** The function or macro whose body holds the call. Null outside any. */
  caller: Entity | null;
  callee: Entity;
}

export interface Callers {
  calls: Call[];
  unsure: ExplainedPlace[];
}

export interface Implementations {
  /** Where each function is defined, or else declared. */
  implementations: (Place & { entity: Entity })[];
  /** The places that store something else than a function's name, or that cannot be told. */
  unsure: ExplainedPlace[];
}

export interface RenameEdit extends Place {
  text: string;
}

export interface Renaming {
  /** None where anything is refused. */
  edits: RenameEdit[];
  refused: ExplainedPlace[];
}

export interface RenameOptions {
  /** Gives the edits even so, without those at the places that are refused. */
  unsafe?: boolean;
}

/** What an `#include` was taken to mean. */
export interface Include extends Span {
  /** Without its delimiters. Null where a macro that is not known computes it. */
  name: string | null;
  /** Null where the header is missing. */
  file: string | null;
  /** The other files that are as near. */
  alternatives: string[];
}

export interface ProjectParseResult extends ParseResult {
  includes: Include[];
  /**
   * The calls that had to be expanded, and the limits that were met: 200,000 tokens in the expansion of one call,
   * includes 200 deep or 50,000 in all, and 32 headers that are equally near.
   */
  notes: ExplainedPlace[];
}

export interface Project {
  /** `parse`'s result, knowing the file's headers. */
  parse(file: string): ProjectParseResult;
  /** Each written name of a file, in every branch and macro. */
  names(file: string): Name[];
  /** What the name at an offset stands for. */
  entitiesAt(file: string, offset: number): Entity[];
  /** What a name may mean, outside functions: `total`, `struct node` or `node.next`. */
  find(name: string): Entity[];
  declarations(entity: Entity): DeclarationPlace[];
  references(entity: Entity): References;
  callers(entity: Entity): Callers;
  /** The functions that initializers and assignments store in a member or a variable. */
  implementations(entity: Entity): Implementations;
  /** Changes no file. */
  rename(entity: Entity, name: string, options?: RenameOptions): Renaming;
  /** New text for a file, or null for what is on disk. */
  update(file: string, text: string | null): void;
}
