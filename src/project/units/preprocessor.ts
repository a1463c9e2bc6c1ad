// The preprocessor, set to read at any point of a unit. It obeys no directive: a name's macro is looked up when it is
// met, so that only the macros that are used cost anything.
import { Token } from "../../../assembly/shared/tokens.ts";
import { evaluate } from "../../preprocess/directives/conditions.ts";
import { Inclusion } from "../../preprocess/directives/inclusion.ts";
import { type HeaderName, headerName, readLine } from "../../preprocess/directives/line.ts";
import { type Macro, readMacro } from "../../preprocess/expansion/macros.ts";
import { DIRECTIVE } from "../../preprocess/input/source-file.ts";
import { END, type Expansion, isPadding, type PpToken, type Word } from "../../preprocess/input/token.ts";
import type { Place } from "../../preprocess/output/diagnostics.ts";
import type { Code } from "../../preprocess/output/messages.ts";
import { Preprocessor } from "../../preprocess/preprocessor.ts";
import { CallAbandoned } from "../../preprocess/setup/limits.ts";
import { KEYWORDS } from "../../wasm/keywords.ts";
import type { Line, Source } from "./source.ts";
import type { MacroChoice, Point, Reached, Visits } from "./visits.ts";

/** How many tokens one call may take to expand. */
const EXPANSION_LIMIT = 200_000;

/** Which of the definitions that are possible at a point replaces a name. */
export type Policy = (name: string, point: Point) => { choice: MacroChoice | null; expanded: Reached | null };

let keywords: Map<string, { kind: Token; isReserved: boolean }> | undefined;

/** The kind that a word has as a keyword, and whether it can be nothing else. */
export function keywordOf(name: string): { kind: Token; isReserved: boolean } | undefined {
  keywords ??= new Map(
    KEYWORDS.filter(({ kind }) => kind !== Token.Identifier).map(({ word, kind, status }) => [
      word,
      { kind, isReserved: status === "reserved" },
    ]),
  );
  return keywords.get(name);
}

export class UnitWord implements Word {
  readonly name: string;
  readonly keyword: ReturnType<typeof keywordOf>;
  poisoned = false;
  /** What `macro` was chosen from, and the definition that it is. */
  choice: MacroChoice | null = null;
  expanded: Reached | null = null;
  readonly #pp: UnitPreprocessor;
  #point: Point | null = null;
  #macro: Macro | null = null;

  constructor(pp: UnitPreprocessor, name: string) {
    this.#pp = pp;
    this.name = name;
    this.keyword = keywordOf(name);
  }

  get macro(): Macro | null {
    const pp = this.#pp;
    if (this.#point !== pp.point) {
      this.#point = pp.point;
      ({ choice: this.choice, expanded: this.expanded } = pp.policy(this.name, pp.point));
      this.#macro = this.expanded && pp.macroOf(this.expanded.line);
    }
    return this.#macro;
  }
}

export class UnitPreprocessor extends Preprocessor {
  /** A new object makes every word look its macro up again. */
  point!: Point;
  policy: Policy;
  /** What went wrong since it was last set to null. */
  failure: Code | null = null;
  readonly #sureOnly: Policy;
  readonly #inclusions = new Map<Source, Inclusion>();
  readonly #macros = new Map<Line, Macro | null>();

  constructor(visits: Visits) {
    const { library } = visits;
    super({ extensions: library.options.extensions, expansionLimit: EXPANSION_LIMIT }, library.noFiles);
    this.#sureOnly = (name, point) => {
      const choice = visits.choose(name, point);
      return { choice, expanded: choice?.sure && !library.oversized.has(choice.sure.line) ? choice.sure : null };
    };
    this.policy = this.#sureOnly;
  }

  get hasPassedLimit(): boolean {
    return (
      this.failure === "expansion-too-large" || this.failure === "too-much-expansion" || this.failure === "too-deep"
    );
  }

  goTo(point: Point): void {
    this.point = point;
    this.input = this.#inclusionOf(point.visit.source);
  }

  #inclusionOf(source: Source): Inclusion {
    let inclusion = this.#inclusions.get(source);
    if (!inclusion) {
      inclusion = new Inclusion(source.file, source.path, source.base, new Array(source.file.symbolCount), null);
      this.#inclusions.set(source, inclusion);
    }
    return inclusion;
  }

  /** Null where the definition is malformed. */
  macroOf(line: Line): Macro | null {
    let macro = this.#macros.get(line);
    if (macro === undefined) {
      const { input, failure } = this;
      this.input = this.#inclusionOf(line.source);
      macro = readMacro(this, line.name, line.hash + 2);
      this.#macros.set(line, macro);
      this.input = input;
      this.failure = failure;
    }
    return macro;
  }

  /** The tokens of the call at an index of the file, after which `input` then stands. Null where it fails. */
  expandCall(index: number): PpToken[] | null {
    this.input.index = index;
    return this.#drain(this.tokenAt(index), () => {});
  }

  /** The same for a list of tokens. With `macro`, they are its replacement. */
  expandList(make: () => readonly PpToken[], macro: Macro | null = null): PpToken[] | null {
    return this.#drain(END, () => this.expander.push(make(), END, macro));
  }

  #drain(name: PpToken, start: () => void): PpToken[] | null {
    const { expander } = this;
    this.failure = null;
    const tokens = expander.limited(name, () => {
      const made: PpToken[] = [];
      start();
      for (let token = expander.next(); token !== END; token = expander.next()) {
        if (!isPadding(token)) made.push(token);
        if (expander.isIdle) break;
      }
      return made;
    });
    return this.failure === "unterminated-call" ? null : tokens;
  }

  /** The value of the condition after `#if`. One that has an error is false. */
  isTrue(point: Point, hash: number): boolean {
    return Boolean(this.#onLine(point, hash, () => evaluate(this)));
  }

  /** The header that macros compute after `#include`. */
  computedHeader(point: Point, hash: number): HeaderName | null {
    return this.#onLine(point, hash, () => headerName(this));
  }

  #onLine<Result>(point: Point, hash: number, read: () => Result): Result | null {
    this.goTo(point);
    this.policy = this.#sureOnly;
    this.expander.forgetSpent();
    return readLine(this, hash + 2, read);
  }

  override word(name: string): UnitWord {
    let word = this.words.get(name) as UnitWord | undefined;
    if (word === undefined) {
      word = new UnitWord(this, name);
      this.words.set(name, word);
    }
    return word;
  }

  override isDefined(name: string): boolean {
    return this.word(name).macro !== null;
  }

  /** A call that has a directive among its arguments is left as it is, so that all its branches are read. */
  override readFromFile(expansion: Expansion | null): PpToken {
    const { input } = this;
    const kind = input.file.kinds[input.index];
    return kind === Token.End || kind === DIRECTIVE ? END : this.tokenAt(input.index++, expansion);
  }

  // The configuration is a guess, so what goes wrong in it is nobody's mistake.

  override error(_place: Place, code: Code, ..._details: unknown[]): null {
    this.failure ??= code;
    return null;
  }

  override expected(found: PpToken): null {
    return this.error(found, "expected-token");
  }

  override fatal(place: Place, code: Code, ..._details: unknown[]): never {
    this.error(place, code);
    throw new CallAbandoned();
  }

  override warn(): void {}
}
