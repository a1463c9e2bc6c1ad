// The written names of a file with their meanings. A word in a macro's body is what the macro's uses make of it.
import { Token } from "../../../assembly/shared/tokens.ts";
import { Catalog } from "../files/catalog.ts";
import { byNearness } from "../files/nearness.ts";
import { interfaceOf } from "../units/bodies.ts";
import type { Library } from "../units/library.ts";
import { keywordOf } from "../units/preprocessor.ts";
import { Role, type Source } from "../units/source.ts";
import { type Focus, writeOut } from "../units/writer.ts";
import { Contexts } from "./contexts.ts";
import { Lookup } from "./lookup.ts";
import { Doubt, Evidence, type Meaning, merged, Use, unsure } from "./meanings.ts";
import { Reading } from "./reading.ts";
import { type Resolution, resolve } from "./resolution.ts";
import { OpaqueTags } from "./tags.ts";

export interface Written extends Meaning {
  file: string;
  start: number;
  end: number;
  name: string;
  /** Whether `##` joins it to something. */
  isPiece: boolean;
  /** The macro that makes a string of just this word. */
  quotedBy: string | null;
  /** The macro whose body it is in. */
  inMacro: string | null;
}

/** How many of the files that use a macro are read for the words of its body. */
export const enum Users {
  None = 0,
  Few = 12,
  Many = 400,
  /** Also for the words that mean something on their own, which a use may yet capture. */
  All = 1_000_000,
}

/** A table is read in so many of the files that include it, unless more users are asked for. */
const FEW_HOSTS = 16;
const KEPT_RESOLUTIONS = 8;
/** How many macros may stand between a use and the macro that is asked about. */
const MAX_INDIRECTION = 4;
const UNREAD: Meaning = {
  ...unsure(Doubt.Unexpanded),
  use: Use.Other,
  caller: null,
  evidence: Evidence.Spelling,
  isOpen: false,
};

export class Names {
  readonly library: Library;
  readonly catalog: Catalog;
  readonly contexts: Contexts;
  readonly #tags: OpaqueTags;
  /** By file and focus, the latest last. */
  readonly #resolutions = new Map<string, { file: string; maxHosts: number; resolutions: Resolution[] }>();

  constructor(library: Library) {
    this.library = library;
    this.catalog = new Catalog(library.store, library.finder, library.builds);
    this.contexts = new Contexts(library, this.catalog);
    this.#tags = new OpaqueTags(library, this.catalog);
  }

  /** Returns whether the change can matter to other files. */
  update(file: string, text: string | null): boolean {
    const { library } = this;
    const header = library.forget(file);
    const hasComeOrGone = library.store.update(file, text);
    const movesHeaders = library.builds.forget(file) || hasComeOrGone;
    if (movesHeaders) {
      library.finder.forget();
      this.catalog.forgetIncluders();
    }
    if (this.catalog.update(file)) this.#tags.forget();
    const reachesOthers = header && interfaceOf(header) !== interfaceOf(library.source(file));
    if (movesHeaders || reachesOthers) this.contexts.forgetAll();
    else this.contexts.forget(file, header);
    // A resolution has the positions of its headers' words.
    for (const [key, kept] of this.#resolutions)
      if (header || movesHeaders || kept.file === file) this.#resolutions.delete(key);
    return movesHeaders || reachesOthers === true;
  }

  /** The file's tree with its types, once for each unit that it is read in. */
  *readings(file: string, focus: Focus, maxHosts = FEW_HOSTS): Generator<Reading> {
    for (const { unit, visit } of this.contexts.of(file, maxHosts)) {
      const { summaries } = this.contexts;
      const expanded = writeOut(unit, visit, focus, (name) => summaries.declares(unit, name));
      yield new Reading(new Lookup(unit, visit.source, summaries, this.#tags), expanded);
    }
  }

  resolutions(file: string, focus: Focus, maxHosts = FEW_HOSTS): Resolution[] {
    const kept = this.#resolutions;
    const key = kept.has(file) || focus === null ? file : `${file}\n${[...focus].join()} ${focus.at}`;
    let found = kept.get(key);
    if (!found || (found.resolutions.length === found.maxHosts && found.maxHosts < maxHosts)) {
      const wanted = key === file ? null : focus;
      const resolutions = Array.from(this.readings(file, wanted, maxHosts), (it) => resolve(it, wanted));
      found = { file, maxHosts, resolutions };
    }
    kept.delete(key);
    kept.set(key, found);
    for (const [oldest] of kept) if (kept.size > KEPT_RESOLUTIONS) kept.delete(oldest);
    return found.resolutions;
  }

  /** A name in the function or macro that holds an offset. */
  focusAt(file: string, name: string, offset: number): Focus {
    return Object.assign(new Set([name]), { at: this.library.source(file).base + offset });
  }

  /** With a focus, only those in it. With `offset`, only the one there. */
  written(file: string, focus: Focus, users: Users, offset?: number): Written[] {
    const resolutions = this.resolutions(file, focus, Math.max(FEW_HOSTS, users));
    const source = this.library.source(file);
    const { kinds, starts, ends, last } = source.file;
    const first = offset === undefined ? 0 : source.file.tokenAt(offset);
    const names = new Map<number, Written>();
    for (let index = first; index < (offset === undefined ? last : first + 1); index++) {
      const name = kinds[index] === Token.Identifier ? source.file.name(index) : "";
      if (name === "" || focus?.has(name) === false) continue;
      const position = source.base + starts[index];
      const line = source.lineAround(index);
      const inMacro = line?.role === Role.Define && index > line.hash + 2 ? line.name : null;
      const place = { file, start: starts[index], end: ends[index], name, isPiece: false, quotedBy: null, inMacro };
      const written = resolutions.reduce((it, resolution) => withEvidence(it, resolution, position), {
        ...UNREAD,
        ...place,
      } as Written);
      const isOperand = resolutions.some(({ pieces, quoted }) => pieces.has(position) || quoted.has(position));
      const isRead = resolutions.some(({ meanings }) => meanings.has(position));
      if (isRead || !(line || isOperand || keywordOf(name))) names.set(position, written);
    }
    const asks = (it: Written) => it.isOpen || (users === Users.All && it.entities[0]?.kind !== "parameter");
    const open = [...names].filter(([, it]) => users > Users.None && it.inMacro !== null && asks(it));
    if (open.length > 0) this.#addUsers(file, names, open, users, focus === null);
    return [...names.values()];
  }

  /** `open` are those of the names that take their meanings from the uses of their macros. */
  #addUsers(
    file: string,
    names: Map<number, Written>,
    open: [number, Written][],
    users: Users,
    isWhole: boolean,
  ): void {
    const { macros, files, isAll } = this.usersOf(
      file,
      open.map(([, it]) => it.inMacro as string),
      users,
    );
    const focus = new Set([...macros, ...open.map(([, { name }]) => name)]);
    for (const user of files) {
      if (user === file && isWhole) continue;
      for (const resolution of this.resolutions(user, focus))
        for (const [position] of open)
          names.set(position, withEvidence(names.get(position) as Written, resolution, position));
    }
    if (isAll) return;
    // A macro that lists members declares one for each struct that has it.
    const isMember = ({ use, entities }: Written) =>
      use === Use.Definition && entities.some(({ kind }) => kind === "member");
    const members = users === Users.Few ? open.filter(([position]) => isMember(names.get(position) as Written)) : [];
    if (members.length > 0) this.#addUsers(file, names, members, Users.Many, isWhole);
    for (const [position] of open.filter((it) => !members.includes(it)))
      (names.get(position) as Written).doubt ??= Doubt.UnreadUses;
  }

  /** The other files that may use a file's macros, and the macros through which they do. */
  usersOf(
    file: string,
    names: readonly string[],
    limit: number,
  ): { macros: Set<string>; files: string[]; isAll: boolean } {
    const { catalog } = this;
    const macros = new Set(names);
    const files = new Set<string>();
    const within = file.endsWith(".c") ? [...catalog.seeing([file]), ...catalog.includedBy(file)] : catalog.files;
    let isAll = true;
    let added = [...macros];
    for (let level = 0; added.length > 0 && level < MAX_INDIRECTION; level++) {
      const next: string[] = [];
      for (const macro of added) {
        const spelling = byNearness(file, catalog.filesWith([macro], within));
        const room = Math.min(limit, limit * MAX_INDIRECTION - files.size);
        isAll &&= spelling.length <= room + 1;
        for (const user of spelling.slice(0, Math.max(0, room + 1))) {
          files.add(user);
          for (const outer of macrosWith(this.library.source(user), macro))
            if (macros.size < macros.add(outer).size) next.push(outer);
        }
      }
      added = next;
    }
    return { macros, files: [...files], isAll: isAll && added.length === 0 };
  }
}

function withEvidence(written: Written, { meanings, pieces, quoted }: Resolution, position: number): Written {
  const meaning = meanings.get(position);
  const isFirst = written.doubt === UNREAD.doubt;
  return {
    ...written,
    ...(meaning && (isFirst ? meaning : merged(written, meaning))),
    isPiece: written.isPiece || pieces.has(position),
    quotedBy: written.quotedBy ?? quoted.get(position) ?? null,
  };
}

/** The macros of a file whose bodies have a word. */
export function macrosWith(source: Source, word: string): string[] {
  const names: string[] = [];
  for (const index of source.indicesOf(word)) {
    const line = source.lineAround(index);
    if (line?.role === Role.Define && index > line.hash + 2) names.push(line.name);
  }
  return names;
}
