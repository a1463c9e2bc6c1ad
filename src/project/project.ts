// The Project: checks its arguments, and gives the answers of names/ and queries/ their public shapes.

import { checkInteger } from "../analysis/arguments.ts";
import { checkOptions } from "../parser/options.ts";
import { type Disk, FileStore } from "./files/store.ts";
import type {
  Callers,
  DeclarationPlace,
  Entity,
  Implementations,
  Name,
  Place,
  Project,
  ProjectParseResult,
  References,
  RenameOptions,
  Renaming,
} from "./model.ts";
import { Use } from "./names/meanings.ts";
import { Names, Users, type Written } from "./names/names.ts";
import { type ProjectOptions, projectRules } from "./options.ts";
import { parseFile } from "./parse-file.ts";
import { callersOf, storedIn } from "./queries/calls.ts";
import { find } from "./queries/find.ts";
import { declarationsOf, finished, occurrencesOf } from "./queries/references.ts";
import { rename } from "./queries/rename.ts";
import { Unanswerable } from "./unanswerable.ts";
import { Library } from "./units/library.ts";

export class OpenProject implements Project {
  /** These two are for the command and the language server. */
  readonly model: Names;
  readonly store: FileStore;
  /** What `declarations` has found, by id. */
  readonly #declarations = new Map<string, { name: string; places: DeclarationPlace[] }>();

  constructor(options: ProjectOptions, diskAt: (root: string) => Disk) {
    checkOptions(options, projectRules());
    const { root = options.files ? undefined : "." } = options;
    this.store = new FileStore(options, root === undefined ? null : diskAt(root));
    this.model = new Names(new Library(options, this.store));
  }

  /** The project's name for a file that it can read. */
  located(path: string): string {
    if (typeof path !== "string") throw new TypeError("file must be a string");
    const file = this.store.locate(path);
    if (file === null) throw new Unanswerable(`the project has no file "${path}"`);
    this.model.library.source(file);
    const failure = this.store.failures.get(file);
    if (failure !== undefined) throw new Unanswerable(`cannot read "${path}": ${failure}`);
    return file;
  }

  parse(file: string): ProjectParseResult {
    return parseFile(this.model, this.located(file));
  }

  names(file: string): Name[] {
    const written = this.model.written(this.located(file), null, Users.Few);
    return written.map(({ start, end, name, entities }) => ({ start, end, name, entities: [...entities] }));
  }

  entitiesAt(path: string, offset: number): Entity[] {
    const word = this.wordAt(path, offset);
    return [...(word?.entities.length ? word.entities : (word?.rivals ?? []))];
  }

  wordAt(path: string, offset: number): Written | undefined {
    checkInteger(offset, "offset");
    const file = this.located(path);
    const { file: lexed } = this.model.library.source(file);
    // A cursor may stand just after the name.
    const index = [offset, offset - 1]
      .map((at) => lexed.tokenAt(at))
      .find((it) => lexed.name(it) !== "" && lexed.starts[it] <= offset);
    if (index === undefined) return undefined;
    const start = lexed.starts[index];
    return this.model.written(file, this.model.focusAt(file, lexed.name(index), start), Users.Few, start)[0];
  }

  find(name: string): Entity[] {
    if (typeof name !== "string") throw new TypeError("name must be a string");
    return find(this.model, name);
  }

  declarations(entity: Entity): DeclarationPlace[] {
    const { id, name } = checked(entity);
    const places =
      this.#declarations.get(id)?.places ??
      declarationsOf(this.model, entity).map((it) => ({ ...placeOf(it), definition: it.use === Use.Definition }));
    this.#declarations.set(id, { name, places });
    return places.map((place) => ({ ...place }));
  }

  /** The definitions, or the other declarations; all where there is none of that sort. */
  preferredDeclarations(entity: Entity, wantsDefinition: boolean): DeclarationPlace[] {
    const all = this.declarations(entity);
    const wanted = all.filter(({ definition }) => definition === wantsDefinition);
    return wanted.length > 0 ? wanted : all;
  }

  references(entity: Entity): References {
    return finished(this.referencesInSteps(entity));
  }

  /** Pauses after each file, so that a server can hear of a cancellation. */
  *referencesInSteps(entity: Entity): Generator<void, References> {
    const { written, pasted, unsure } = yield* occurrencesOf(this.model, checked(entity), Users.Many);
    const made = pasted.map((it) => ({ ...placeOf(it), reason: `${entity.name} is pasted together here` }));
    return { references: written.map(placeOf), unsure: [...unsure, ...made] };
  }

  callers(entity: Entity): Callers {
    return callersOf(this.model, checked(entity));
  }

  implementations(entity: Entity): Implementations {
    const isFunction = checked(entity).kind === "function";
    const { functions, unsure } = isFunction ? { functions: [entity], unsure: [] } : storedIn(this.model, entity);
    const implementations = functions.flatMap((it) =>
      this.preferredDeclarations(it, true).map((place) => ({ ...placeOf(place), entity: it })),
    );
    return { implementations, unsure };
  }

  rename(entity: Entity, name: string, options: RenameOptions = {}): Renaming {
    return rename(this.model, checked(entity), name, options.unsafe === true);
  }

  update(path: string, text: string | null): void {
    if (typeof path !== "string" || (text !== null && typeof text !== "string"))
      throw new TypeError("update takes a file, and its text or null");
    const file = this.store.realNameOf(path);
    const isSame = text !== null && text === this.store.text(file) && this.store.locate(file) !== null;
    // An editor opens a file with the text that it has.
    if (isSame) return void this.store.update(file, text);
    const reachesOthers = this.model.update(file, text);
    const now = this.store.text(file);
    for (const [id, { name, places }] of this.#declarations)
      if (reachesOthers || places.some((it) => it.file === file) || now.includes(name)) this.#declarations.delete(id);
  }
}

function placeOf({ file, start, end }: Place): Place {
  return { file, start, end };
}

function checked(entity: Entity): Entity {
  const isEntity =
    typeof entity?.id === "string" && typeof entity.name === "string" && /^[^\s()[\]|*+?.\\^{}]+$/.test(entity.name);
  if (!isEntity) throw new TypeError("entity must be one that names, entitiesAt or find gave");
  return entity;
}
