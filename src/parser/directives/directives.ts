// What is known of a file's directives.
//
// The parser never meets one. It reads streams of tokens with the directives taken out: the main stream goes through
// one branch of each `#if` group, its primary, and every other branch is a stream of its own. A list of items picks
// up the directives that stand between its items (grammar/groups.ts); the others go to the translation unit.

import { Token, TokenFlag } from "../../../assembly/shared/tokens.ts";
import type { ConditionalDirective, Directive, ErrorNode } from "../../ast/nodes.ts";
import type { DirectiveLine, Tokens } from "../../wasm/tokens.ts";

export interface Stream {
  first: number;
  /** The index of its End token. */
  last: number;
  /** The directive that starts the branch; null for the main stream. */
  owner: DirectiveEntry | null;
  /** It is known not to be compiled as C, so it need not be C. */
  dead: boolean;
  /** Its braces pair, and it closes no bracket that it did not open. */
  balanced: boolean;
}

export interface Group {
  /** From the `#if` to the `#endif`. */
  entries: DirectiveEntry[];
  /** The index of the branch that its host reads through, or -1. */
  primary: number;
}

export interface DirectiveEntry extends DirectiveLine {
  index: number;
  /** "if", "define", …; "" for a lone `#` or a line marker. */
  keyword: string;
  /** Null but for a conditional directive in a group that nests. */
  group: Group | null;
  /** Whether any group holds it. */
  conditional: boolean;
  /** Whether the branch that it starts is known not to be taken. */
  dead: boolean;
  /** Whether the text after it is assembly. That text is then a dead stream of its own. */
  inAssembly: boolean;
  /** The stream that it stands in, and the token there that it precedes. */
  host: Stream;
  position: number;
  /** The stream that the tokens after it belong to. */
  stream: Stream;
  /** The next directive at the same position. */
  next: DirectiveEntry | null;
  node: Directive | ErrorNode | null;
  inTree: boolean;
}

export interface OpenGroup {
  group: Group;
  /** Identifies the list that it opened in. */
  list: number;
  /** The height of the parser's stack at its `#if`. */
  base: number;
}

export class Directives {
  entries: DirectiveEntry[] = [];
  main: Stream = { first: 0, last: 0, owner: null, dead: false, balanced: true };
  /** Streams that are not dead lie from `main.first` up to here. */
  liveEnd = 0;
  /** The first directive before each token that has any. */
  readonly before: Map<number, DirectiveEntry> = new Map();
  /** Each macro's `#define`s, by symbol. */
  readonly definitions: Map<number, DirectiveEntry[]> = new Map();
  /** The names that `#pragma inline_asm` lists. */
  readonly assemblyFunctions: Set<string> = new Set();
  /** Those that lists have taken since the last top-level item. Backtracking cuts it short. */
  readonly placed: DirectiveEntry[] = [];
  readonly open: OpenGroup[] = [];
  /** How many entries have been accounted for, in the tree or beside it. */
  collected = 0;
  inCondition = false;
}

export function conditionalNode(entry: DirectiveEntry): ConditionalDirective {
  return entry.node as ConditionalDirective;
}

export function isFunctionLike(tokens: Tokens, define: DirectiveEntry): boolean {
  return tokens.kind(define.first + 3) === Token.OpenParen && !tokens.has(define.first + 3, TokenFlag.Spaced);
}

/** The first token of a macro's body; past the directive's End where its parameters are never closed. */
export function replacementStart(tokens: Tokens, define: DirectiveEntry): number {
  let at = define.first + 3;
  if (!isFunctionLike(tokens, define)) return at;
  while (at < define.last && tokens.kind(at) !== Token.CloseParen) at++;
  return at + 1;
}
