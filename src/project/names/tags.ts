// A tag that is only declared is the one that the project defines for it.
import { Token } from "../../../assembly/shared/tokens.ts";
import type { BindingKind } from "../../analysis/scopes/model.ts";
import type { Catalog } from "../files/catalog.ts";
import { nearest } from "../files/nearness.ts";
import type { Entity } from "../model.ts";
import type { Library } from "../units/library.ts";
import { bracketStep } from "../units/source.ts";
import { entityIn } from "./entities.ts";

interface Definer {
  file: string;
  kind: BindingKind;
  isUnconditional: boolean;
}

/** How many words, such as macros for attributes, may stand between `struct` and a tag. */
const MAX_BETWEEN = 3;
/** Of the files that may define a tag, so many are read. */
const MAX_DEFINERS = 64;

export class OpaqueTags {
  readonly #library: Library;
  readonly #catalog: Catalog;
  readonly #definers = new Map<string, Definer[]>();

  constructor(library: Library, catalog: Catalog) {
    this.#library = library;
    this.#catalog = catalog;
  }

  forget(): void {
    this.#definers.clear();
  }

  /**
   * A definition completes the tag where its file includes one of those that `naming` gives. One elsewhere counts only
   * where the tag `isDeclared`, by `struct pool;`: a mere `struct stat` is the system's, whatever a port defines.
   */
  entitiesOf(name: string, user: string, isDeclared: boolean, naming: () => string[]): Entity[] {
    const all = this.#definersOf(name);
    const isHeader = ({ file }: Definer) => !file.endsWith(".c");
    let definers = all;
    if (all.length > 1 || (all.length === 1 && !isDeclared)) {
      const named = new Set(naming());
      const completing = all.filter((it) => it.isUnconditional && this.#catalog.reaches(it.file, named));
      definers = completing.length > 0 || !isDeclared ? completing : all;
      if (all.some(isHeader) && isDeclared && !definers.some(isHeader) && definers.length > 1) definers = all;
      if (definers.some(isHeader)) definers = definers.filter(isHeader);
    }
    const files = nearest(
      user,
      definers.map(({ file }) => file),
    );
    return definers.flatMap(({ file, kind }) =>
      files.includes(file) ? entityIn(file, `${kind} ${name}`, name, kind) : [],
    );
  }

  #definersOf(name: string): Definer[] {
    let definers = this.#definers.get(name);
    if (!definers) {
      definers = this.#catalog
        .mayDefineTag(name)
        .slice(0, MAX_DEFINERS)
        .flatMap((file) => this.#definitionIn(file, name) ?? []);
      this.#definers.set(name, definers);
    }
    return definers;
  }

  #definitionIn(path: string, name: string): Definer | undefined {
    const source = this.#library.source(path);
    const { file } = source;
    for (const index of source.indicesOf(name)) {
      if (source.lineAround(index)) continue;
      const after = source.lineAround(index + 1) ? file.lineEnd(index + 1) + 1 : index + 1;
      if (file.kinds[after] !== Token.OpenBrace) continue;
      for (let before = index - 1, depth = 0, words = 0; before >= 0 && words <= MAX_BETWEEN; before--) {
        const kind = file.name(before);
        depth -= bracketStep(file.kinds[before]);
        if (depth === 0 && (kind === "struct" || kind === "union" || kind === "enum"))
          return { file: path, kind, isUnconditional: !source.lineBefore(index)?.branch };
        if (depth === 0) words++;
      }
    }
    return undefined;
  }
}
