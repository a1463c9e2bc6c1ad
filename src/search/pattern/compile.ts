// From a pattern's text and options to all that a search needs of them.
import { parseSelector } from "../../analysis/query/selector.ts";
import type { Node, TypeName } from "../../ast/nodes.ts";
import type { OptionRule, ParseOptions } from "../../parser/options.ts";
import { BOOLEAN, checkOptions, PARSE_OPTION_RULES } from "../../parser/options.ts";
import { TRIPLE_RULE } from "../../targets/targets.ts";
import { leadsTo } from "../flow/ways.ts";
import { type Filter, inside, isSelector, type Narrowing, not, typed, where, whereNot } from "../match/narrowings.ts";
import { branchHead } from "../match/shapes.ts";
import { typeNamed } from "../match/types.ts";
import type { Pattern, PatternOptions } from "../model.ts";
import { Skips } from "../skim/skim.ts";
import { Needs } from "./needs.ts";
import { type Reading, readingsOf } from "./readings.ts";
import { metavariablesIn, Sketch } from "./sketch.ts";
import { type Term, type TermOptions, termsOf } from "./terms.ts";

/** Only a rule has these. Of several, any will do. */
export interface WayOptions {
  reaches?: string | readonly string[];
  without?: string | readonly string[];
}

const NO_OPTIONS: PatternOptions = {};

const isText = (value: unknown): boolean => typeof value === "string";
const TEXTS: OptionRule = ["a string, or an array of them", (value) => [value].flat().every(isText)];
const TEXT_BY_NAME: OptionRule = [
  "an object whose values are strings",
  (value) => value?.constructor === Object && Object.values(value).every(isText),
];
const TEXTS_BY_NAME: OptionRule = [
  "an object whose values are strings, or arrays of them",
  (value) => value?.constructor === Object && Object.values(value).flat().every(isText),
];

/** One reading of a pattern: a node, items in a row, or the specifiers of a type. */
export interface Root {
  kind: "node" | "items" | "specifiers";
  terms: Term[];
  pattern: CompiledPattern;
  /** For one struct, union or enum, which is a node of its own: the type that is only that. */
  type?: Term;
  /** For a call, or its statement: the name that it must have. */
  callee?: string;
  /** For a type that ends in `*`: how many it has. */
  pointers?: number;
}

function pointersOf({ declarator }: TypeName): number {
  let count = 0;
  let next = declarator;
  for (; next?.type === "PointerDeclarator"; next = next.declarator) count++;
  return next === null ? count : 0;
}

function calleeOf(term: Term, type = "ExpressionStatement"): string | undefined {
  if (term.kind !== "node") return undefined;
  if (type === "Identifier") return term.type === type ? (term.values[0][1] as string) : undefined;
  if (term.type === "CallExpression") return calleeOf(term.children[0][1] as Term, "Identifier");
  return term.type === type ? calleeOf(term.children[0][1] as Term, "CallExpression") : undefined;
}

const alternativesOf = (term: Term): Term[] =>
  term.kind === "either" ? term.readings.flatMap(alternativesOf) : [term];

function rootsOf(reading: Reading, pattern: CompiledPattern, options: TermOptions): Root[] {
  const { nodes, source } = reading;
  const [first] = nodes;
  const terms = termsOf(first.type === "IfBranch" ? [branchHead(first, source)] : nodes, "body", reading, options);
  if (first.type === "TypeName" && first.declarator === null) {
    if (first.specifiers.length > 1 || !("tag" in first.specifiers[0]))
      return [{ kind: "specifiers", terms, pattern, type: terms[0] }];
    return [
      { kind: "node", terms: termsOf(first.specifiers, "specifiers", reading, options), pattern, type: terms[0] },
    ];
  }
  if (first.type === "TypeName") return [{ kind: "node", terms, pattern, pointers: pointersOf(first) }];
  if (terms.length > 1) return [{ kind: "items", terms, pattern }];
  return alternativesOf(terms[0]).map((term) => ({ kind: "node", terms: [term], pattern, callee: calleeOf(term) }));
}

/** The names of the metavariables in a pattern or a type. A selector has none. */
function namesIn(text: string): string[] {
  return isSelector(text) ? [] : metavariablesIn(text);
}

/** What may ask about other code than the item that has the match. */
const LOOKS_AROUND = /:(?:has|nth|first|last)|[~+]|TranslationUnit|IfGroup|IfBranch/;

const listOf = (texts: string | readonly string[] = []): string[] => [texts].flat();
const pairsOf = (byName: PatternOptions["where"] = {}): [name: string, text: string][] =>
  Object.entries(byName).flatMap(([name, texts]) =>
    listOf(texts).map((text): [string, string] => [name.replace(/^\$+/, ""), text]),
  );

function isExpression(node: Node): boolean {
  return node.type === "ExpressionStatement" || node.type === "AmbiguousStatement";
}

export class CompiledPattern implements Pattern {
  readonly text: string;
  /** Its own, and those that its narrowings capture. */
  readonly metavariables: string[];
  readonly options: PatternOptions;
  readonly parseOptions: ParseOptions;
  readonly roots: Root[];
  readonly needs: Needs;
  /** The names that are used more than once, in it or in what narrows it. */
  readonly tied: ReadonlySet<string>;
  readonly isDirective: boolean;
  /** Something outside a match decides whether it is one. */
  readonly isPlaced: boolean;
  readonly narrowings: Narrowing[] = [];
  skips: Skips;
  private readonly shared: ReadonlySet<string>;

  /** `outer` is for a pattern that narrows another: the names that they may share. */
  constructor(text: string, options: PatternOptions & WayOptions, outer: ReadonlySet<string> = new Set()) {
    const {
      where,
      whereNot,
      types,
      target: _,
      inside,
      notInside,
      equivalent = false,
      reaches,
      without,
      ...parseOptions
    } = options;
    const sketch = new Sketch("pattern", text);
    const holes = [...sketch.holes.values()];
    if (sketch.tokens.length === holes.filter(({ isList }) => isList).length)
      throw sketch.error({ start: 0, end: text.length }, "it has nothing to look for");
    const readings = readingsOf(sketch, parseOptions);
    const names = holes.flatMap(({ name }) => name ?? []);
    const conditions = [where, whereNot, types].flatMap((byName) => pairsOf(byName));
    const places = [inside, notInside, reaches, without].flatMap((texts) => listOf(texts));
    const uses = [
      ...new Set(names),
      ...conditions.flatMap(([name, text]) => [name, ...namesIn(text)]),
      ...places.flatMap(namesIn),
    ];
    const repeated = (all: string[]): string[] => all.filter((name, index) => all.indexOf(name) < index);
    this.text = text;
    this.metavariables = [...new Set(names)];
    this.options = options;
    this.parseOptions = parseOptions;
    this.shared = new Set([...outer, ...repeated(uses)]);
    this.tied = new Set([...this.shared, ...repeated(names)]);
    this.roots = readings.flatMap((reading) => rootsOf(reading, this, { shared: this.shared, equivalent }));
    const isOneExpression = readings.every(
      ({ kind, nodes }) => kind === "expression" || (nodes.length === 1 && isExpression(nodes[0])),
    );
    this.needs = new Needs(sketch, isOneExpression, equivalent);
    this.isDirective = sketch.tokens.some(({ type }) => type === "Directive");
    this.isPlaced = places.length > 0;
    // Code with no lead may still be part of a match of several items, and declares what a type is worked out from.
    const isRow = this.roots.some(({ kind }) => kind === "items");
    const mayTakeFunctions =
      isRow &&
      (holes.some(({ isItem, name }) => isItem && name !== null) ||
        readings.some(({ nodes }) => nodes.some(({ type }) => type === "FunctionDefinition")));
    const asksForTypes = equivalent || pairsOf(types).length > 0;
    this.skips =
      this.isDirective || mayTakeFunctions ? Skips.Files : isRow || asksForTypes ? Skips.Bodies : Skips.Items;
    this.narrow(options);
  }

  /** What captures goes before what denies, which can then use the captures. */
  private narrow(options: PatternOptions & WayOptions): void {
    const { narrowings } = this;
    const capture = (text: string): void => {
      for (const name of namesIn(text)) if (!this.metavariables.includes(name)) this.metavariables.push(name);
    };
    const pending = [
      ...pairsOf(options.where).map(([name, text]) => ({ name, text, make: () => where(name, this.filter(text)) })),
      ...listOf(options.inside).map((text) => ({ name: null, text, make: () => inside(this.filter(text)) })),
      ...(options.reaches ? [{ name: null, text: listOf(options.reaches)[0], make: () => this.way(options) }] : []),
      ...pairsOf(options.types).map(([name, text]) => ({
        name,
        text,
        make: () => typed(name, typeNamed(text, this.parseOptions), namesIn(text)),
      })),
    ];
    while (pending.length > 0) {
      const ready = pending.findIndex(({ name }) => name === null || this.metavariables.includes(name));
      const [{ name, text, make }] = pending.splice(Math.max(ready, 0), 1);
      if (name !== null) this.checkKnown(name);
      narrowings.push(make());
      capture(text);
    }
    for (const [name, text] of pairsOf(options.whereNot))
      narrowings.push(whereNot(this.checkKnown(name), this.filter(text)));
    for (const text of listOf(options.notInside)) narrowings.push(not(inside(this.filter(text))));
  }

  private way({ reaches, without }: WayOptions): Narrowing {
    const [goals, barriers] = [reaches, without].map((texts) => listOf(texts).map((text) => this.filter(text)));
    // Any declaration may say that a call does not return.
    this.skips = Math.min(this.skips, Skips.Bodies);
    return leadsTo(goals, barriers);
  }

  private checkKnown(name: string): string {
    if (this.metavariables.includes(name)) return name;
    throw new SyntaxError(`bad condition: the pattern has no $${name}`);
  }

  /** A parse must keep what the filter looks at too. */
  private filter(text: string): Filter {
    if (isSelector(text)) {
      parseSelector(text);
      if (LOOKS_AROUND.test(text)) this.skips = Skips.Files;
      return text;
    }
    const { target, equivalent } = this.options;
    const pattern = new CompiledPattern(text, { ...this.parseOptions, target, equivalent }, this.shared);
    this.skips = Math.min(this.skips, pattern.skips);
    return pattern;
  }
}

/** A pattern to use on many files. A bad one throws a SyntaxError that has its place. */
export function compilePattern(text: string, options: PatternOptions = {}): Pattern {
  if (typeof text !== "string") throw new TypeError("pattern must be a string, or come from compilePattern");
  checkPatternOptions(options);
  return new CompiledPattern(text, options);
}

function checkPatternOptions(options: PatternOptions): void {
  checkOptions(options, {
    ...PARSE_OPTION_RULES,
    where: TEXTS_BY_NAME,
    whereNot: TEXTS_BY_NAME,
    equivalent: BOOLEAN,
    types: TEXT_BY_NAME,
    target: TRIPLE_RULE,
    inside: TEXTS,
    notInside: TEXTS,
  });
}

/** The pattern of one call, and the options to parse its source with. The call's options go before the pattern's. */
export function patternOfCall(
  pattern: string | Pattern,
  options: PatternOptions = NO_OPTIONS,
): [CompiledPattern, ParseOptions] {
  if (!(pattern instanceof CompiledPattern)) {
    const compiled = compilePattern(pattern as string, options) as CompiledPattern;
    return [compiled, compiled.parseOptions];
  }
  if (options === NO_OPTIONS) return [pattern, pattern.parseOptions];
  checkPatternOptions(options);
  const { where, whereNot, types, target, inside, notInside, equivalent, ...parseOptions } = options;
  if (where || whereNot || types || target || inside || notInside || equivalent !== undefined)
    return patternOfCall(pattern.text, { ...pattern.options, ...options });
  return [pattern, { ...pattern.parseOptions, ...parseOptions }];
}
