// Rules made ready for many files: their patterns share one search, whose matches become findings here.
import picomatch from "picomatch";
import { LineIndex } from "../../ast/lines.ts";
import type { Span } from "../../ast/nodes.ts";
import { syntaxErrors } from "../../parser/index.ts";
import type { ParseOptions } from "../../parser/options.ts";
import { tokenize } from "../../parser/tokenize.ts";
import { searchFileForEach } from "../file-search.ts";
import type { Found } from "../match/find.ts";
import type { PatternOptions } from "../model.ts";
import { CompiledPattern } from "../pattern/compile.ts";
import { metavariablesIn } from "../pattern/sketch.ts";
import type { Fix } from "../rewrite/rewrite.ts";
import { type TemplateOf, templatesOf } from "../rewrite/templates.ts";
import { matchOf } from "../search.ts";
import { endsLine, startsLine } from "../text.ts";
import type { Rule } from "./model.ts";

export interface Finding {
  rule: Rule;
  found: Found;
  /** With the text of the captures that it names. */
  message: string;
  fix: Fix | null;
}

const MAX_CAPTURE = 60;
const SILENCE = /\bambic-ignore:\s*([\w./-]+(?:\s*,\s*[\w./-]+)*)/;

/** A bad pattern or fix throws a SyntaxError. */
export class CompiledRule {
  readonly rule: Rule;
  /** Each alternative, with its fix. */
  readonly patterns = new Map<CompiledPattern, TemplateOf | null>();
  readonly appliesTo: (file: string) => boolean;

  constructor(rule: Rule, options: PatternOptions) {
    const { where, whereNot, types, inside, notInside, equivalent, reaches, without, fix, files, ignores } = rule;
    this.rule = rule;
    for (const text of rule.patterns) {
      // A condition on what only another alternative captures is not this one's.
      const own = <Value>(byName: Readonly<Record<string, Value>> = {}) => {
        const isOthers = (name: string) => !has(text, name) && rule.patterns.some((other) => has(other, name));
        return Object.fromEntries(Object.entries(byName).filter(([name]) => !isOthers(name)));
      };
      const conditions = { where: own(where), whereNot: own(whereNot), types: own(types) };
      const places = { inside, notInside, reaches, without };
      const pattern = new CompiledPattern(text, { ...options, ...conditions, ...places, equivalent });
      this.patterns.set(pattern, fix === undefined ? null : templatesOf(fix, pattern));
    }
    const [isListed, isIgnored] = [files, ignores].map((globs) => (globs ? matcherOf([globs].flat()) : null));
    this.appliesTo = (file) => (!isListed || isListed(file)) && !isIgnored?.(file);
  }
}

function has(pattern: string, name: string): boolean {
  return metavariablesIn(pattern).includes(name.replace(/^\$+/, ""));
}

/** As in .gitignore, a glob with no `/` holds at any depth, and one for a folder holds for all in it. */
function matcherOf(globs: readonly string[]): (file: string) => boolean {
  const rooted = globs.map((glob) => (/\/./.test(glob) ? glob.replace(/^\.?\//, "") : `**/${glob}`).replace(/\/$/, ""));
  return picomatch(
    rooted.flatMap((glob) => [glob, `${glob}/**`]),
    { dot: true },
  );
}

export class RuleSet {
  readonly #rules: CompiledRule[];
  readonly #ruleOf = new Map<CompiledPattern, CompiledRule>();

  constructor(rules: readonly Rule[], options: PatternOptions) {
    this.#rules = rules.map((rule) => new CompiledRule(rule, options));
    for (const rule of this.#rules) for (const pattern of rule.patterns.keys()) this.#ruleOf.set(pattern, rule);
  }

  /** `file` is relative to the root. */
  patternsFor(file: string): CompiledPattern[] {
    return this.#rules.flatMap((rule) => (rule.appliesTo(file) ? [...rule.patterns.keys()] : []));
  }

  ruleOf(pattern: CompiledPattern): Rule {
    return (this.#ruleOf.get(pattern) as CompiledRule).rule;
  }

  /** For the matches of one file: one for each rule and place, without those that a comment silences. */
  findings(matches: readonly Found[]): Finding[] {
    const seen = new Set<string>();
    const isSilenced = silencesIn(matches[0]?.tree.source ?? "");
    return matches.flatMap((found) => {
      const { rule, patterns } = this.#ruleOf.get(found.pattern) as CompiledRule;
      const isNew = seen.size < seen.add(`${rule.id} ${found.start} ${found.end}`).size;
      if (!isNew || isSilenced(rule, found)) return [];
      const templateOf = patterns.get(found.pattern);
      return { rule, found, message: messageOf(rule, found), fix: templateOf ? { found, templateOf } : null };
    });
  }
}

function messageOf({ message }: Rule, found: Found): string {
  if (!message.includes("$")) return message.trim();
  const { captures } = matchOf(found);
  return message.trim().replace(/\$+([A-Z][A-Z_\d]*)/g, (word, name) => {
    const text = captures[name]?.text.replace(/\s+/g, " ") ?? word;
    return text.length > MAX_CAPTURE ? `${text.slice(0, MAX_CAPTURE)}...` : text;
  });
}

/** `// ambic-ignore: ID` silences a rule on its own line, and on the next where it stands alone. */
export function silencesIn(source: string): (rule: Rule, place: Span) => boolean {
  if (!source.includes("ambic-ignore:")) return () => false;
  const silenced = new Set<string>();
  const lines = new LineIndex(source);
  for (const { type, text, start, end } of tokenize(source, { comments: true })) {
    const named = type === "Comment" ? SILENCE.exec(text) : null;
    if (!named) continue;
    const silence = (line: number) => {
      for (const id of named[1].split(/\s*,\s*/)) silenced.add(`${id} ${line}`);
    };
    silence(lines.position(start).line);
    if (startsLine(source, start) && endsLine(source, end)) silence(lines.position(end).line + 1);
  }
  return ({ id }, { start }) => silenced.has(`${id} ${lines.position(start).line}`);
}

/** The examples that do not do what their rule says of them. */
export function failedExamples(rule: Rule, options: ParseOptions): { example: string; reason: string }[] {
  const set = new RuleSet([{ ...rule, files: undefined, ignores: undefined }], options);
  return (["match", "clean"] as const).flatMap((kind) =>
    (rule.examples?.[kind] ?? []).flatMap((example) => {
      const inFunction = `void example(void) {\n${example}\n}\n`;
      const isFile = /^\w[^;={]*\)\s*\{|^#\s*define/m.test(example.replace(/^(?:if|for|while|switch)\b/gm, ";"));
      const texts = isFile ? [example, inFunction] : [inFunction, example, `void example(void) {\n${example};\n}\n`];
      const source = texts.find((text) => syntaxErrors(text, options).errors.length === 0);
      if (source === undefined) return { example, reason: "this example is no C" };
      const { found, unsearched } = searchFileForEach(source, set.patternsFor(""), options);
      if (set.findings(found).length > 0)
        return kind === "match" ? [] : { example, reason: "it finds this clean example" };
      return kind === "clean"
        ? []
        : { example, reason: `it misses this example${unsearched[0] ? `, as ${unsearched[0].reason}` : ""}` };
    }),
  );
}
