// `parse`, knowing the headers.

import { eachChild } from "../ast/fields.ts";
import { LineIndex } from "../ast/lines.ts";
import type { Node, Span } from "../ast/nodes.ts";
import { type ParseResult, parse } from "../parser/index.ts";
import { PARSE_OPTION_RULES, type ParseOptions } from "../parser/options.ts";
import { type KnownText, knownText } from "./known-text.ts";
import type { ExplainedPlace, Include, ProjectParseResult } from "./model.ts";
import type { Names } from "./names/names.ts";
import type { ProjectOptions } from "./options.ts";
import { Unit } from "./units/unit.ts";
import type { Visit } from "./units/visits.ts";

function parseOptionsOf(options: ProjectOptions): ParseOptions {
  return Object.fromEntries(Object.entries(options).filter(([name]) => name in PARSE_OPTION_RULES));
}

/** The file's own includes mostly do, and finding its includers means reading every file. */
export function readKnown({ contexts, library }: Names, file: string): { known: KnownText; unit: Unit } {
  const options = parseOptionsOf(library.options);
  const own = contexts.unit(file);
  const known = knownText(own, own.root, contexts.summaries, options);
  if (known.errors.length === 0) return { known, unit: own };
  const [{ unit }] = contexts.of(file);
  const included = unit === own ? known : knownText(unit, unit.visitOf(file) as Visit, contexts.summaries, options);
  return { known: included.errors.length < known.errors.length ? included : known, unit: own };
}

export function parseFile(names: Names, file: string): ProjectParseResult {
  const { known, unit } = readKnown(names, file);
  const result = parseKnown(known, unit.root.source.file.text, parseOptionsOf(names.library.options));
  const includes = includesOf(unit);
  return { ...result, includes, notes: [...unit.notes, ...expansionNotes(known, file)] };
}

/** The tree of a known text, with the spans of the source. */
export function parseKnown(known: KnownText, source: string, options: ParseOptions): ParseResult {
  const result = parse(known.text, { ...options, roles: known.roles });
  if (known.text === source) return result;
  const { ast, errors } = result;
  const isOwn = ({ start }: Span) => start >= known.start;
  ast.body = ast.body.filter(isOwn);
  result.guesses = result.guesses.filter(isOwn);
  // Readings share subtrees.
  const spans = new Set<Span>([...errors, ...result.guesses, ...(result.comments ?? [])]);
  const pending: Node[] = [ast];
  for (let node = pending.pop(); node; node = pending.pop())
    if (spans.size < spans.add(node).size) eachChild(node, (child) => pending.push(child));
  for (const span of spans) Object.assign(span, known.inSource(span));
  const lines = new LineIndex(source);
  for (const error of errors) Object.assign(error, lines.position(error.start));
  return Object.assign(result, { source });
}

/** Whether the headers' macros alone make a file parse, which takes no summaries to find out. */
export function parsesWithMacros({ library }: Names, file: string): boolean {
  const unit = new Unit(library, file);
  return knownText(unit, unit.root, null, parseOptionsOf(library.options)).errors.length === 0;
}

function expansionNotes({ calls }: KnownText, file: string): ExplainedPlace[] {
  return calls.map(({ name, start, end }) => ({ file, start, end, reason: `the tree has what ${name} expands to` }));
}

function includesOf({ found }: Unit): Include[] {
  return Array.from(found, ([{ source, hash }, { request, files }]) => ({
    start: source.file.starts[hash],
    end: source.file.ends[source.file.lineEnd(hash) - 1],
    name: request?.name ?? null,
    file: files[0] ?? null,
    alternatives: files.slice(1),
  }));
}
