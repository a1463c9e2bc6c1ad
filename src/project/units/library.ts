// The lexed files of a project, and the macros of all its headers by name.
import { countWhile } from "../../ast/lines.ts";
import { decodeSource } from "../../parser/decode.ts";
import { PARSE_OPTION_RULES, type ParseOptions } from "../../parser/options.ts";
import { predefinedText } from "../../preprocess/expansion/builtins.ts";
import { Files } from "../../preprocess/input/files.ts";
import { lexFile, type SourceFile } from "../../preprocess/input/source-file.ts";
import { message } from "../../preprocess/output/messages.ts";
import { definitionLine } from "../../preprocess/run.ts";
import { emulatedTarget, entriesOf } from "../../preprocess/setup/options.ts";
import { BUILT_IN_FOLDER, builtInHeader } from "../../preprocess/target/headers.ts";
import { type BuildFlags, Builds } from "../files/builds.ts";
import { HeaderFinder } from "../files/finder.ts";
import type { FileStore } from "../files/store.ts";
import type { ProjectOptions } from "../options.ts";
import { type Line, Source } from "./source.ts";

/** Decides only which branches are the likely ones. */
export const DEFAULT_TARGET = "x86_64-linux-gnu";

export class Library {
  readonly options: ProjectOptions;
  /** Those of the options that `parse` takes. */
  readonly parseOptions: ParseOptions;
  readonly store: FileStore;
  readonly finder: HeaderFinder;
  readonly builds: Builds;
  /** The preprocessor wants these, though it is never asked to include a file. */
  readonly noFiles = new Files({}, decodeSource);
  /** The `#define`s and `#undef`s of the headers that have been read. */
  readonly definitions = new Map<string, Line[]>();
  /** Macros whose expansion has passed the limit. */
  readonly oversized = new Set<Line>();
  /** The length of the headers' texts. */
  size = 0;
  readonly #headers = new Map<string, Source>();
  /** The last file that was read and is no header. */
  #latest: Source | undefined;
  /** Every text that has been lexed, so that a position is one number. */
  readonly #ranges: { base: number; path: string }[] = [];
  readonly #bases = new Map<string, number>();
  #nextBase = 0;

  constructor(options: ProjectOptions, store: FileStore) {
    this.options = options;
    this.parseOptions = Object.fromEntries(Object.entries(options).filter(([name]) => name in PARSE_OPTION_RULES));
    this.store = store;
    this.finder = new HeaderFinder(store);
    this.builds = new Builds(options, store);
  }

  /** A file that nothing includes is not kept. One that cannot be read is empty. */
  source(path: string): Source {
    const known = this.#headers.get(path) ?? (this.#latest?.path === path ? this.#latest : undefined);
    if (known) return known;
    this.#latest = this.#lex(path, this.store.text(path));
    return this.#latest;
  }

  header(path: string): Source {
    return this.#headers.get(path) ?? this.#keep(this.source(path));
  }

  isHeader(source: Source): boolean {
    return this.#headers.get(source.path) === source;
  }

  /** One of the freestanding headers, which the standard fixes. */
  builtIn(name: string): Source | null {
    const path = `${BUILT_IN_FOLDER}/${name}`;
    const known = this.#headers.get(path);
    if (known) return known;
    const machine = emulatedTarget({ target: this.options.target ?? DEFAULT_TARGET });
    const text = machine && builtInHeader(name, machine);
    return text === undefined ? null : this.#keep(this.#lex(path, text));
  }

  /** The macros that the compiler and the flags give. */
  predefined({ defines }: BuildFlags): Source[] {
    const { target = DEFAULT_TARGET, compiler, standard = "c17", extensions } = this.options;
    const flags = entriesOf(defines).map(([name, value]) => `${definitionLine(name, value)}\n\n`);
    const made = (path: string, text: () => string) => this.#headers.get(path) ?? this.#keep(this.#lex(path, text()));
    return [
      made(BUILT_IN_FOLDER, () => predefinedText({ target, compiler, standard, extensions })),
      made(`<command line> ${flags.join("")}`, () => flags.join("")),
    ];
  }

  placeOf(position: number): { file: string; start: number } {
    const ranges = this.#ranges;
    const { base, path } = ranges[countWhile(ranges.length, (index) => ranges[index].base <= position) - 1];
    return { file: path, start: position - base };
  }

  /** After its text has changed. Returns the header that it was. */
  forget(path: string): Source | undefined {
    if (this.#latest?.path === path) this.#latest = undefined;
    this.#bases.delete(path);
    const header = this.#headers.get(path);
    if (!header) return undefined;
    this.#headers.delete(path);
    this.size -= header.file.text.length;
    for (const name of header.definitions.keys()) {
      const others = (this.definitions.get(name) as Line[]).filter(({ source }) => source !== header);
      this.definitions.set(name, others);
    }
    return header;
  }

  forgetHeaders(): void {
    this.#headers.clear();
    this.definitions.clear();
    this.oversized.clear();
    this.size = 0;
  }

  #lex(path: string, text: string): Source {
    const lexed = lexFile(text);
    if (typeof lexed === "string") this.store.failures.set(path, message(lexed, []));
    const file = typeof lexed === "string" ? (lexFile("") as SourceFile) : lexed;
    let base = this.#bases.get(path);
    if (base === undefined) {
      base = this.#nextBase;
      this.#bases.set(path, base);
      this.#ranges.push({ base, path });
      this.#nextBase += text.length + 1;
    }
    return new Source(path, file, base);
  }

  #keep(source: Source): Source {
    this.#headers.set(source.path, source);
    this.size += source.file.text.length;
    for (const [name, lines] of source.definitions) {
      const all = this.definitions.get(name);
      if (!all) this.definitions.set(name, [...lines]);
      else for (const line of lines) all.push(line);
    }
    return source;
  }
}
