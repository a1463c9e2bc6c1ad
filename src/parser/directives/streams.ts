// Copies the tokens into streams without directives. See directives.ts for what those are.

import { Token, TokenFlag } from "../../../assembly/shared/tokens.ts";
import { markAliases } from "../lenient/aliases.ts";
import { markBraceMacros } from "../lenient/braces.ts";
import type { Problem } from "../messages.ts";
import { TreeUse } from "../options.ts";
import type { Parser } from "../parser.ts";
import { findAssembly } from "./assembly.ts";
import { chooseBranches, findGroups } from "./branches.ts";
import type { DirectiveEntry, Stream } from "./directives.ts";
import { directiveKeyword } from "./nodes.ts";
import { steer } from "./steer.ts";

/** End tokens before the first stream, so that it is safe to look back. */
const MARGIN = 4;
const MANY_DIRECTIVES = 64;

/** The run of code that follows a directive ends here. */
export function runEnd(parser: Parser, entry: DirectiveEntry): number {
  return parser.directives.entries[entry.index + 1]?.first ?? parser.tokens.last;
}

/** Gives each directive its streams. Until they are laid out, a stream's `last` is its length. */
function assignStreams(parser: Parser): Stream[] {
  const { entries, main } = parser.directives;
  const streams = [main];
  const hosts: Stream[] = [];
  const branches: number[] = [];
  let current = main;
  main.last = entries[0].first - parser.tokens.first;
  for (const entry of entries) {
    const { group } = entry;
    if (group?.entries[0] === entry) {
      hosts.push(current);
      branches.push(0);
    }
    entry.conditional = hosts.length > 0;
    entry.host = group === null ? current : hosts[hosts.length - 1];
    entry.position = entry.host.last;
    current = entry.host;
    if (group !== null) {
      const branch = branches[branches.length - 1]++;
      if (branch === group.entries.length - 1) {
        hosts.pop();
        branches.pop();
      } else if (branch !== group.primary) {
        current = { first: 0, last: 0, owner: entry, dead: entry.dead || current.dead, balanced: true };
        streams.push(current);
      }
    }
    entry.stream = entry.inAssembly ? { first: 0, last: 0, owner: entry, dead: true, balanced: true } : current;
    if (entry.inAssembly) streams.push(entry.stream);
    entry.stream.last += runEnd(parser, entry) - entry.last - 1;
  }
  return streams;
}

function layOut(parser: Parser, streams: Stream[]): void {
  const { tokens, directives } = parser;
  let next = tokens.spareTokens();
  for (let index = 0; index < MARGIN; index++) tokens.writeEnd(next++, 0);
  // Dead streams go last: prose is no evidence of what a name is.
  for (const dead of [false, true]) {
    for (const stream of streams) {
      if (stream.dead !== dead) continue;
      stream.first = next;
      stream.last += next;
      next = stream.last + 1;
      tokens.writeEnd(stream.last, tokens.start(stream.owner === null ? tokens.last : stream.owner.last));
    }
    if (!dead) directives.liveEnd = next;
  }
  for (let index = 0; index < MARGIN; index++) tokens.writeEnd(next++, 0);
}

function copyRuns(parser: Parser): void {
  const { tokens } = parser;
  const { entries, main, before } = parser.directives;
  tokens.copy(tokens.first, entries[0].first, main.first);
  for (const entry of entries) {
    entry.position += entry.host.first;
    const end = runEnd(parser, entry);
    if (end > entry.last + 1)
      tokens.copy(entry.last + 1, end, entry.stream === entry.host ? entry.position : entry.stream.first);
  }
  for (let index = entries.length - 1; index >= 0; index--) {
    const entry = entries[index];
    // Most directives stand in a row, of which only the first need be found by its position.
    if (index + 1 < entries.length && entries[index + 1].position === entry.position) entry.next = entries[index + 1];
    else if (tokens.has(entry.position, TokenFlag.AfterDirective)) entry.next = before.get(entry.position) ?? null;
    if (index > 0 && entries[index - 1].position === entry.position) continue;
    before.set(entry.position, entry);
    tokens.mark(entry.position, TokenFlag.AfterDirective);
  }
}

function noteDefinitions(parser: Parser): void {
  const { tokens } = parser;
  const { entries, definitions } = parser.directives;
  for (const entry of entries) {
    if (entry.keyword !== "define" || entry.host.dead || tokens.kind(entry.first + 2) !== Token.Identifier) continue;
    const earlier = definitions.get(tokens.symbol(entry.first + 2));
    if (earlier === undefined) definitions.set(tokens.symbol(entry.first + 2), [entry]);
    else earlier.push(entry);
  }
}

/** Gives each directive an entry, with no node and no stream yet. */
export function listDirectives(parser: Parser): void {
  const { tokens, directives } = parser;
  const { main } = directives;
  if (tokens.directiveCount === 0) return;
  if (parser.settings.use === TreeUse.Nothing && tokens.directiveCount > MANY_DIRECTIVES)
    tokens.mergeUnusedDefinitions();
  directives.entries = tokens.directiveLines((first, last, depth, index) => ({
    first,
    last,
    depth,
    index,
    keyword: directiveKeyword(tokens, first),
    group: null,
    conditional: false,
    dead: false,
    inAssembly: false,
    host: main,
    position: 0,
    stream: main,
    next: null,
    node: null,
    inTree: false,
  }));
  if (parser.lenient) findAssembly(parser);
}

/** Makes the streams, pairs their brackets, and puts the parser at the start of the main one. */
export function prepareStreams(parser: Parser, problems: Problem[]): void {
  const { tokens, directives } = parser;
  const { main } = directives;
  if (tokens.directiveCount === 0) {
    main.first = tokens.first;
    main.last = tokens.last;
    directives.liveEnd = tokens.last;
  } else {
    const groups = findGroups(parser, problems);
    const { throughBranches } = parser.settings;
    if (throughBranches.length > 0) steer(parser, groups, throughBranches);
    else chooseBranches(parser, groups);
    const streams = assignStreams(parser);
    layOut(parser, streams);
    copyRuns(parser);
    noteDefinitions(parser);
    if (parser.lenient) {
      markBraceMacros(parser, streams);
      markAliases(parser);
    }
    for (const stream of streams.slice(1)) stream.balanced = tokens.pairBrackets(stream.first, stream.last);
  }
  tokens.pairBrackets(main.first, main.last);
  parser.recovery.strayBraces = tokens.strayBraces();
  parser.position = main.first;
}
