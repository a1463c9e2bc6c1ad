// From a pattern's text and options to all that a search needs of them.
import type { CType } from "../../analysis/types/model.ts";
import type { Node, TypeName } from "../../ast/nodes.ts";
import type { OptionRule, ParseOptions } from "../../parser/options.ts";
import { checkOptions, PARSE_OPTION_RULES } from "../../parser/options.ts";
import { TRIPLE_RULE } from "../../targets/targets.ts";
import { type Filter, findsSpans, isSelector, selectorFilter } from "../match/filters.ts";
import { findIn } from "../match/find.ts";
import { branchHead } from "../match/shapes.ts";
import { typeNamed } from "../match/types.ts";
import type { Pattern, PatternOptions } from "../model.ts";
import { Skips } from "../skim/skim.ts";
import { Needs } from "./needs.ts";
import { type Reading, readingsOf } from "./readings.ts";
import { Sketch } from "./sketch.ts";
import { type Term, termsOf } from "./terms.ts";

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
  /** For a type that ends in `*`: how many it has. */
  pointers?: number;
}

function pointersOf({ declarator }: TypeName): number {
  let count = 0;
  let next = declarator;
  for (; next?.type === "PointerDeclarator"; next = next.declarator) count++;
  return next === null ? count : 0;
}

function rootsOf(reading: Reading): Root[] {
  const { nodes, source } = reading;
  const [first] = nodes;
  if (first.type === "TypeName" && first.declarator === null)
    return [{ kind: "specifiers", terms: termsOf(first.specifiers, "specifiers", reading) }];
  const terms = termsOf(first.type === "IfBranch" ? [branchHead(first, source)] : nodes, "body", reading);
  if (first.type === "TypeName") return [{ kind: "node", terms, pointers: pointersOf(first) }];
  if (terms.length > 1) return [{ kind: "items", terms }];
  return (terms[0].kind === "either" ? terms[0].readings : terms).map((term) => ({ kind: "node", terms: [term] }));
}

function isExpression(node: Node): boolean {
  return node.type === "ExpressionStatement" || node.type === "AmbiguousStatement";
}

export class CompiledPattern implements Pattern {
  readonly text: string;
  readonly metavariables: readonly string[];
  readonly options: PatternOptions;
  readonly parseOptions: ParseOptions;
  readonly roots: Root[];
  readonly needs: Needs;
  /** The names that are used more than once. */
  readonly repeated: ReadonlySet<string>;
  readonly isDirective: boolean;
  readonly skips: Skips;
  readonly where: ReadonlyMap<string, Filter[]>;
  readonly types: ReadonlyMap<string, CType>;
  readonly inside: Filter[];
  readonly notInside: Filter[];

  constructor(text: string, options: PatternOptions) {
    const { where = {}, types = {}, target: _, inside = [], notInside = [], ...parseOptions } = options;
    const sketch = new Sketch("pattern", text);
    const holes = [...sketch.holes.values()];
    if (sketch.tokens.length === holes.filter(({ isList }) => isList).length)
      throw sketch.error({ start: 0, end: text.length }, "it has nothing to look for");
    const readings = readingsOf(sketch, parseOptions);
    const names = holes.flatMap(({ name }) => name ?? []);
    this.text = text;
    this.metavariables = [...new Set(names)];
    this.options = options;
    this.parseOptions = parseOptions;
    this.roots = readings.flatMap(rootsOf);
    this.needs = new Needs(
      sketch,
      readings.every(({ kind, nodes }) => kind === "expression" || (nodes.length === 1 && isExpression(nodes[0]))),
    );
    this.repeated = new Set(names.filter((name, index) => names.indexOf(name) < index));
    this.isDirective = sketch.tokens.some(({ type }) => type === "Directive");
    this.where = new Map(Object.entries(where).map(([name, texts]) => [this.known(name), this.filters(texts)]));
    this.types = new Map(
      Object.entries(types).map(([name, type]) => [this.known(name), typeNamed(type, parseOptions)]),
    );
    this.inside = this.filters(inside);
    this.notInside = this.filters(notInside);
    // Code with no lead may still be part of a match of several items, and a selector may ask for any node.
    const isRow = this.roots.some(({ kind }) => kind === "items");
    const mayTakeFunctions =
      isRow &&
      (holes.some(({ isItem, name }) => isItem && name !== null) ||
        readings.some(({ nodes }) => nodes.some(({ type }) => type === "FunctionDefinition")));
    const isNarrowed = this.where.size + this.types.size + this.inside.length + this.notInside.length > 0;
    this.skips = this.isDirective || isNarrowed || mayTakeFunctions ? Skips.Files : isRow ? Skips.Bodies : Skips.Items;
  }

  private known(spelled: string): string {
    const name = spelled.replace(/^\$+/, "");
    if (this.metavariables.includes(name)) return name;
    throw new SyntaxError(`bad condition: the pattern has no $${name}`);
  }

  private filters(texts: string | readonly string[]): Filter[] {
    return [texts].flat().map((text) => {
      if (isSelector(text)) return selectorFilter(text);
      const pattern = new CompiledPattern(text, this.parseOptions);
      return findsSpans((tree) => findIn(tree, pattern).found);
    });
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
  const { where, types, target, inside, notInside, ...parseOptions } = options;
  if (where || types || target || inside || notInside)
    return patternOfCall(pattern.text, { ...pattern.options, ...options });
  return [pattern, { ...pattern.parseOptions, ...parseOptions }];
}
