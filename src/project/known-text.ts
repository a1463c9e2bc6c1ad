// A file as the parser should read it, knowing the headers. Where a macro stands for something that no tree has a place
// for, such as half a declaration, its calls are expanded: as few macros as will do.
import { Token } from "../../assembly/shared/tokens.ts";
import { countWhile } from "../ast/lines.ts";
import type { Role } from "../ast/results.ts";
import { syntaxErrors } from "../parser/index.ts";
import type { ParseOptions } from "../parser/options.ts";
import { DIRECTIVE } from "../preprocess/input/source-file.ts";
import type { Summaries } from "./names/summaries.ts";
import { likelyPolicy } from "./units/policy.ts";
import type { UnitWord } from "./units/preprocessor.ts";
import { bracketStep, type Line } from "./units/source.ts";
import type { Unit } from "./units/unit.ts";
import type { Point, Visit } from "./units/visits.ts";

/** A call in the source. */
export interface Spliced {
  name: string;
  start: number;
  end: number;
  replacement: string;
  /** Whether its brackets do not pair. */
  isLopsided: boolean;
}

export class KnownText {
  readonly text: string;
  readonly roles: ReadonlyMap<string, Role>;
  readonly calls: readonly Spliced[];
  /** The length of `text` without the `#define`s that follow it, which tell the parser what the headers' macros are. */
  readonly length: number;
  /** Offsets in the source. */
  readonly errors: number[];
  /** Where each replacement starts. */
  readonly #starts: number[] = [];

  constructor(
    source: string,
    options: ParseOptions,
    roles: ReadonlyMap<string, Role>,
    calls: readonly Spliced[],
    defines = "",
  ) {
    let [text, from] = ["", 0];
    for (const { start, end, replacement } of calls) {
      text += source.slice(from, start);
      this.#starts.push(text.length);
      text += replacement;
      from = end;
    }
    text += source.slice(from);
    this.length = text.length;
    this.text = text + defines;
    this.roles = roles;
    this.calls = calls;
    this.errors = syntaxErrors(this.text, { ...options, roles }).errors.map(({ start }) => this.inSource(start));
  }

  /** What a call was replaced by has the span of the call. */
  inSource(offset: number, isEnd = false): number {
    const at = Math.min(offset, this.length);
    const index = countWhile(this.#starts.length, (it) => this.#starts[it] + Number(isEnd) <= at) - 1;
    if (index < 0) return at;
    const { start, end, replacement } = this.calls[index];
    const past = at - this.#starts[index] - replacement.length;
    return past >= 0 ? end + past : isEnd ? end : start;
  }
}

/** For each error, so many of the macros around it are tried. */
const MAX_SUSPECTS = 6;
const MAX_ROUNDS = 16;
/** How far after an error its cause may stand. */
const REACH = 80;

export function knownText(unit: Unit, visit: Visit, summaries: Summaries, options: ParseOptions): KnownText {
  const source = visit.source.file.text;
  const { uses, words, defines } = macrosIn(unit, visit, summaries);
  const roles = summaries.roles(unit, words);
  const told = new KnownText(source, options, roles, [], defines);
  if (told.errors.length === 0) return told;
  const calls = uses.flatMap((use) => expanded(unit, use) ?? []);
  const withOnly = (names: ReadonlySet<string> | null) => {
    const outermost: Spliced[] = [];
    for (const call of calls)
      if ((names?.has(call.name) ?? true) && call.start >= (outermost.at(-1)?.end ?? 0)) outermost.push(call);
    return new KnownText(source, options, roles, outermost);
  };
  const whole = withOnly(null);
  const chosen = new Set<string>();
  let best = withOnly(chosen);
  for (let round = 0; round < MAX_ROUNDS && best.errors.length > whole.errors.length; round++) {
    const { errors } = best;
    const error = errors.find((it) => !whole.errors.includes(it)) as number;
    const helps = (names: string[]) => {
      const tried = withOnly(new Set([...chosen, ...names]));
      if (
        tried.errors.length > errors.length ||
        (tried.errors.length === errors.length && tried.errors.includes(error))
      )
        return false;
      for (const name of names) chosen.add(name);
      best = tried;
      return true;
    };
    if (
      !suspectsOf(
        error,
        calls.filter(({ name }) => !chosen.has(name)),
      ).some(helps)
    )
      break;
  }
  const plain = new KnownText(source, options, new Map(), []);
  return [best, plain, whole].reduce((a, b) => (b.errors.length < a.errors.length ? b : a));
}

/** The sets of macros to try: each near one, those that open or close a bracket, and all of these. */
function suspectsOf(error: number, calls: readonly Spliced[]): string[][] {
  const distance = ({ start, end }: Spliced) => (start > error ? (start - error) * 4 : Math.max(0, error - end));
  const near = calls.filter(({ start }) => start < error + REACH).sort((a, b) => distance(a) - distance(b));
  const names = [...new Set(near.map(({ name }) => name))].slice(0, MAX_SUSPECTS);
  const lopsided = [...new Set(calls.flatMap(({ name, isLopsided }) => (isLopsided ? name : [])))];
  return [lopsided, ...names.map((name) => [name]), [...names, ...lopsided]].filter(({ length }) => length > 0);
}

interface MacroUse {
  point: Point;
  index: number;
}

function macrosIn(
  unit: Unit,
  visit: Visit,
  summaries: Summaries,
): { uses: MacroUse[]; words: Set<UnitWord>; defines: string } {
  const { pp } = unit;
  const { source } = visit;
  const { kinds, last } = source.file;
  const uses: MacroUse[] = [];
  const words = new Set<UnitWord>();
  const lines = new Set<Line>();
  pp.policy = likelyPolicy(unit.visits, (name) => summaries.declares(unit, name), false);
  pp.expander.forgetSpent();
  pp.goTo({ visit, line: null });
  for (let index = 0; index < last; index++) {
    if (kinds[index] === DIRECTIVE) {
      pp.goTo({ visit, line: source.lineBefore(index) as Line });
      index = source.file.lineEnd(index);
    } else if (kinds[index] === Token.Identifier) {
      const word = pp.wordAt(pp.input, index) as UnitWord;
      const { macro, expanded } = word;
      if (!macro || (macro.parameters !== null && kinds[index + 1] !== Token.OpenParen)) words.add(word);
      else if (uses.push({ point: pp.point, index }) && expanded && !word.keyword) lines.add(expanded.line);
    }
  }
  // What a macro is may depend on those in its body.
  for (const {
    source: { file },
    hash,
  } of lines) {
    for (let index = hash + 3; file.kinds[index] !== Token.End; index++) {
      const word = file.name(index) === "" ? null : pp.word(file.name(index));
      if (word?.macro && word.expanded && !word.keyword) lines.add(word.expanded.line);
    }
  }
  const foreign = [...lines].filter((line) => !source.definitions.has(line.name));
  return { uses, words, defines: foreign.map(({ source, hash }) => `\n\n#${source.file.lineText(hash + 1)}`).join("") };
}

function expanded(unit: Unit, { point, index }: MacroUse): Spliced | null {
  const { pp } = unit;
  const { file } = point.visit.source;
  pp.goTo(point);
  const tokens = pp.expandCall(index);
  const { line } = pp.word(file.name(index)).expanded ?? {};
  if (line && pp.hasPassedLimit) {
    unit.noteOversized(line);
    pp.goTo({ ...point });
  }
  if (tokens === null || pp.failure === "argument-count") return null;
  return {
    name: file.name(index),
    start: file.starts[index],
    end: file.ends[pp.input.index - 1],
    replacement: ` ${tokens.map(({ text }) => text).join(" ")} `,
    isLopsided: tokens.reduce((depth, { kind }) => depth + bracketStep(kind), 0) !== 0,
  };
}
