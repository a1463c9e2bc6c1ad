// `parse`, knowing the headers.

import { eachChild } from "../ast/fields.ts";
import { LineIndex } from "../ast/lines.ts";
import type { Node, Span } from "../ast/nodes.ts";
import { type ParseResult, parse } from "../parser/index.ts";
import type { ParseOptions } from "../parser/options.ts";
import { type KnownText, knownText } from "./known-text.ts";
import type { ExplainedPlace, Include, ProjectParseResult } from "./model.ts";
import type { Names } from "./names/names.ts";
import { Unit } from "./units/unit.ts";

/** With more errors than this, no name's role is the cause. */
const FEW_ERRORS = 3;

/**
 * Takes no more steps than the errors ask for: the headers' macros, then those of a source that includes the file,
 * which means reading every file, and then the summaries, unless it `wantsRoles` from the start.
 */
export function readKnown({ contexts, library }: Names, file: string, wantsRoles: boolean): KnownText {
  const readIn = (host: string, hasRoles: boolean) => {
    const unit = hasRoles ? contexts.unit(host) : new Unit(library, host);
    const visit = unit.visitOf(file);
    return visit ? [{ host, known: knownText(unit, visit, hasRoles ? contexts.summaries : null) }] : [];
  };
  let [best] = readIn(file, wantsRoles);
  const improve = (host: string, hasRoles: boolean) => {
    for (const other of readIn(host, hasRoles)) if (other.known.errors.length < best.known.errors.length) best = other;
  };
  const mayBeIncluded = !file.endsWith(".c") || library.source(file).includes.length === 0;
  const [host] = best.known.errors.length > 0 && mayBeIncluded ? contexts.hostsOf(file) : [];
  if (host !== undefined) improve(host, wantsRoles);
  if (!wantsRoles && best.known.errors.length > 0 && best.known.errors.length <= FEW_ERRORS) improve(best.host, true);
  return best.known;
}

export function parseFile(names: Names, file: string): ProjectParseResult {
  const known = readKnown(names, file, true);
  const unit = names.contexts.unit(file);
  const result = parseKnown(known, unit.root.source.file.text, names.library.parseOptions);
  return { ...result, includes: includesOf(unit), notes: [...unit.notes, ...expansionNotes(known, file)] };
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
