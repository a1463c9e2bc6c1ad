// A file as the parser should read it, knowing the headers. Where a macro stands for something that no tree has a place
// for, such as half a declaration, its calls are expanded: as few macros as will do.
import { Token } from "../../assembly/shared/tokens.ts";
import { countWhile } from "../ast/lines.ts";
import type { Span } from "../ast/nodes.ts";
import type { Role } from "../ast/results.ts";
import { syntaxErrors } from "../parser/index.ts";
import type { ParseOptions } from "../parser/options.ts";
import { DIRECTIVE } from "../preprocess/input/source-file.ts";
import { entriesOf } from "../preprocess/setup/options.ts";
import type { Summaries } from "./names/summaries.ts";
import { likelyPolicy } from "./units/policy.ts";
import type { UnitWord } from "./units/preprocessor.ts";
import { bracketStep, type Line } from "./units/source.ts";
import type { Unit } from "./units/unit.ts";
import { gateOf, isForeign, type MacroChoice, type Point, type Visit } from "./units/visits.ts";
import { MADE_UP } from "./units/writer.ts";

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
  /** Where the source starts. The `#define`s before it tell the parser what the headers' macros are. */
  readonly start: number;
  /** Offsets in the source. */
  readonly errors: number[];
  /** The replacement of each call. */
  readonly #spans: Span[] = [];

  constructor(
    source: string,
    options: ParseOptions,
    roles: KnownText["roles"],
    calls: readonly Spliced[],
    defines = "",
  ) {
    let [text, from] = [defines, 0];
    for (const { start, end, replacement } of calls) {
      text += source.slice(from, start);
      this.#spans.push({ start: text.length, end: text.length + replacement.length });
      text += replacement;
      from = end;
    }
    this.text = text + source.slice(from);
    this.start = defines.length;
    this.roles = roles;
    this.calls = calls;
    this.errors = syntaxErrors(this.text, { ...options, roles }).errors.map((error) => this.inSource(error).start);
  }

  /** What a call was replaced by has the span of the call. */
  inSource(span: Span): Span {
    const start = this.#offset(span.start, false);
    return { start, end: Math.max(start, this.#offset(span.end, true)) };
  }

  #offset(offset: number, isEnd: boolean): number {
    const index = countWhile(this.#spans.length, (it) => this.#spans[it].start + Number(isEnd) <= offset) - 1;
    if (index < 0) return Math.max(0, offset - this.start);
    const { start, end } = this.calls[index];
    const past = offset - this.#spans[index].end;
    return past >= 0 ? end + past : isEnd ? end : start;
  }

  /** Whether all of a span, or some, stands in the source as it is. */
  written({ start, end }: Span): "all" | "some" | "none" {
    if (start < this.start) return "none";
    const made = this.#spans[countWhile(this.#spans.length, (index) => this.#spans[index].end <= start)];
    return !made || made.start >= end ? "all" : made.start <= start && end <= made.end ? "none" : "some";
  }
}

/** For each error, so many of the macros around it are tried. */
const MAX_SUSPECTS = 6;
const MAX_ROUNDS = 16;
/** How far after an error its cause may stand. */
const REACH = 80;

/** Without `summaries`, only the headers' macros are known. */
export function knownText(unit: Unit, visit: Visit, summaries: Summaries | null): KnownText {
  const options = unit.library.parseOptions;
  const source = visit.source.file.text;
  const { uses, words, defines } = macrosIn(unit, visit, summaries);
  const roles = summaries?.roles(unit, words) ?? new Map(entriesOf(options.roles));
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
  const plain = new KnownText(source, options, new Map(entriesOf(options.roles)), []);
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
  summaries: Summaries | null,
): { uses: MacroUse[]; words: Set<UnitWord>; defines: string } {
  const { pp } = unit;
  const { source } = visit;
  const { kinds, last } = source.file;
  const uses: MacroUse[] = [];
  const words = new Set<UnitWord>();
  const macros = new Map<Line, MacroChoice>();
  const note = ({ macro, expanded, choice, keyword }: UnitWord) => {
    if (macro && expanded && choice && !keyword) macros.set(expanded.line, choice);
  };
  pp.policy = likelyPolicy(unit.visits, (name) => summaries?.declares(unit, name) ?? false, false);
  pp.expander.forgetSpent();
  pp.goTo({ visit, line: null });
  for (let index = 0; index < last; index++) {
    if (kinds[index] === DIRECTIVE) {
      pp.goTo({ visit, line: source.lineBefore(index) as Line });
      index = source.file.lineEnd(index);
    } else if (kinds[index] === Token.Identifier) {
      const word = pp.wordAt(pp.input, index) as UnitWord;
      const { macro } = word;
      if (!macro || (macro.parameters !== null && kinds[index + 1] !== Token.OpenParen)) words.add(word);
      else uses.push({ point: pp.point, index });
      note(word);
    }
  }
  // What a macro is may depend on those in its body.
  for (const line of macros.keys()) {
    const { file } = line.source;
    for (let index = line.hash + 3; file.kinds[index] !== Token.End; index++)
      if (file.name(index) !== "") note(pp.word(file.name(index)));
  }
  const foreign = [...macros].filter(([line]) => !source.definitions.has(line.name));
  return { uses, words, defines: foreign.map(([line, choice]) => definitionText(line, choice)).join("") };
}

/** Where the configuration decides, that is written out too, so that no type or value is taken to be sure. */
function definitionText(likely: Line, { sure, others }: MacroChoice): string {
  const textOf = ({ source, hash }: Line) => `#${source.file.lineText(hash + 1)}\n\n`;
  const other = others.find((it) => !isForeign(gateOf(it)) && textOf(it.line) !== textOf(likely));
  if (sure && !other) return textOf(likely);
  return `#ifdef ${MADE_UP}${likely.name}\n${textOf(likely)}${other ? `#else\n${textOf(other.line)}` : ""}#endif\n`;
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
