// Macros that the file defines to open or close a block. They become braces only where all braces then pair.

import { Token, TokenFlag } from "../../../assembly/shared/tokens.ts";
import type { FunctionDefinition } from "../../ast/declarations.ts";
import type { MacroBrace, MacroDeclarator } from "../../ast/macros.ts";
import { normalName } from "../../wasm/spelling.ts";
import type { Tokens } from "../../wasm/tokens.ts";
import type { DirectiveEntry, Stream } from "../directives/directives.ts";
import { isFunctionLike, replacementStart } from "../directives/nodes.ts";
import { functionDefinition } from "../grammar/declarations.ts";
import type { Parser } from "../parser.ts";
import { makeAlias } from "./aliases.ts";
import { macroArguments } from "./arguments.ts";

const enum Brace {
  None,
  OpensBlock,
  /** That of a table or a struct, or one in parentheses. It stays a macro, and so does what closes it. */
  OpensOther,
  Closes,
}

function braceDefined(tokens: Tokens, define: DirectiveEntry): Brace {
  const first = replacementStart(tokens, define);
  let braces = 0;
  let parentheses = 0;
  let opener = first;
  for (let at = first; at < define.last; at++) {
    const kind = tokens.kind(at);
    if (kind === Token.OpenBrace && braces++ === 0) opener = at;
    else if (kind === Token.CloseBrace) braces--;
    parentheses += Number(kind === Token.OpenParen) - Number(kind === Token.CloseParen);
  }
  if (braces <= 0) return braces === 0 ? Brace.None : Brace.Closes;
  const before = opener === first ? Token.Semicolon : tokens.kind(opener - 1);
  const isBlock =
    before === Token.Semicolon || before === Token.CloseParen || before === Token.CloseBrace || before === Token.Do;
  return isBlock && parentheses === 0 ? Brace.OpensBlock : Brace.OpensOther;
}

/** The uses in a stream that stand for braces, each with whether it opens. None where they do not pair. */
function pairedUses(tokens: Tokens, { first, last }: Stream, macros: ReadonlyMap<number, Brace>): [number, boolean][] {
  const uses: [number, boolean][] = [];
  const open: number[] = [];
  const braceAt = (at: number): Brace | undefined =>
    tokens.kind(at) === Token.Identifier ? macros.get(tokens.symbol(at)) : undefined;
  for (let at = first; at < last; at++) {
    const brace = braceAt(at);
    if (tokens.kind(at) === Token.OpenBrace || brace === Brace.OpensBlock || brace === Brace.OpensOther) open.push(at);
    if (tokens.kind(at) !== Token.CloseBrace && brace !== Brace.Closes) continue;
    const opener = open.pop();
    if (opener === undefined) return [];
    if (braceAt(opener) === Brace.OpensOther) continue;
    if (braceAt(opener) === Brace.OpensBlock) uses.push([opener, true]);
    if (brace === Brace.Closes) uses.push([at, false]);
  }
  return open.length === 0 ? uses : [];
}

export function markBraceMacros({ tokens, directives }: Parser, streams: readonly Stream[]): void {
  const macros = new Map<number, Brace>();
  for (const entry of directives.entries) {
    if (!tokens.has(entry.last, TokenFlag.Unbalanced) || entry.keyword !== "define" || entry.host.dead) continue;
    const brace = tokens.kind(entry.first + 2) === Token.Identifier ? braceDefined(tokens, entry) : Brace.None;
    if (brace !== Brace.None) macros.set(tokens.symbol(entry.first + 2), brace);
  }
  if (macros.size === 0) return;
  for (const stream of streams) {
    for (const [at, opens] of stream.dead ? [] : pairedUses(tokens, stream, macros))
      makeAlias(tokens, at, opens ? Token.OpenBrace : Token.CloseBrace);
  }
}

/** At a macro that has become a brace. A brace has a partner where a name has its symbol, so the text names it. */
export function macroBrace(parser: Parser): MacroBrace {
  const { tokens, position, directives } = parser;
  const start = parser.start();
  const name = normalName(tokens.text(position));
  const brace = parser.kind() === Token.OpenBrace ? "{" : "}";
  const isCall = directives.definitions.get(tokens.findSymbol(name))?.some((define) => isFunctionLike(tokens, define));
  parser.position++;
  const list = isCall && parser.kind() === Token.OpenParen ? macroArguments(parser) : null;
  return { type: "MacroBrace", start, end: parser.end(), brace, name, arguments: list };
}

/** At file scope, a macro that opens a block brings the head of a function too. */
export function functionInMacro(parser: Parser): FunctionDefinition {
  const { position } = parser;
  const { start, end, name, arguments: list } = macroBrace(parser);
  const head: MacroDeclarator = { type: "MacroDeclarator", start, end, name: name ?? "", arguments: list };
  if (parser.failure === null) parser.position = position;
  parser.scopes.rememberParameters(parser.scopes.enter());
  const node = functionDefinition(parser, start, head.name, [], head, null);
  node.body.start = end;
  if (node.body.type === "CompoundStatement")
    node.body.body[0] = { type: "MacroBrace", start: end, end, brace: "{", name: null, arguments: null };
  return node;
}
