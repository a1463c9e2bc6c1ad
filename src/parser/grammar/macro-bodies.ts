// `macroBodies: true`: a `#define`'s body is read by the grammar's own productions, and the first to take it all wins.

import { isKeyword, isSpecifierKeyword, isWord, Token, TokenFlag } from "../../../assembly/shared/tokens.ts";
import type { ReplacementContent, TypeName } from "../../ast/nodes.ts";
import type { Tokens } from "../../wasm/tokens.ts";
import { type DirectiveEntry, replacementStart } from "../directives/directives.ts";
import type { Parser } from "../parser.ts";
import { holds } from "../token-shapes.ts";
import { EXTERNAL_ITEMS } from "./declarations.ts";
import { expression } from "./expressions.ts";
import { ELEMENTS } from "./initializers.ts";
import type { ListKind } from "./lists.ts";
import { attemptArgument, blockArgument } from "./macro-arguments.ts";
import { parameterDeclaration } from "./parameters.ts";
import { typeName } from "./specifiers.ts";
import { BLOCK_ITEMS } from "./statements.ts";
import { MEMBERS } from "./tags.ts";

type Reading = (parser: Parser) => ReplacementContent | null;

function items(last: number, list: ListKind): Reading {
  return (parser) => {
    const node = blockArgument(last, list)(parser);
    return node.body.length === 1 && node.body[0].end === node.end ? node.body[0] : node;
  };
}

/** A name that no file-wide guess has made a type is an expression. */
function loneType(parser: Parser): TypeName | null {
  return parser.names.isType(parser.position, null) ? typeName(parser) : null;
}

function readingsOf({ tokens }: Parser, first: number, last: number): Reading[] {
  const kind = tokens.kind(first);
  const lists = [items(last, BLOCK_ITEMS), items(last, EXTERNAL_ITEMS), items(last, MEMBERS)];
  const elements = items(last, ELEMENTS);
  if (holds(tokens, first, last, Token.Semicolon)) return lists;
  if (kind === Token.OpenBrace)
    return holds(tokens, first + 1, last - 1, Token.Semicolon) ? lists : [elements, ...lists];
  if (isSpecifierKeyword(kind)) return [wholeTypeName, ...lists, parameterDeclaration];
  if (kind !== Token.Identifier) return [expression, elements, ...lists];
  return last === first + 1 ? [loneType, expression] : [expression, wholeTypeName, ...lists, elements];
}

/** `static int count` declares, although `count` might be a macro. */
function wholeTypeName(parser: Parser): TypeName | null {
  const node = typeName(parser);
  const final = parser.position - 1;
  const endsInName =
    parser.tokens.kind(final) === Token.Identifier && node.specifiers.at(-1)?.type === "MacroAttribute";
  const isDeclaration =
    (endsInName || (node.declarator !== null && parser.tokens.kind(final) === Token.Identifier)) &&
    !parser.names.looksLikeMacro(final);
  // `f(a b c)` is more likely a call with an odd argument.
  const isCall =
    node.declarator === null && node.specifiers.length === 1 && node.specifiers[0].type === "MacroTypeSpecifier";
  return isDeclaration || isCall ? null : node;
}

/** The symbols of a macro's parameters, which hide what the file says of those words. */
function parametersOf(tokens: Tokens, define: DirectiveEntry, first: number): Set<number> {
  const symbols = new Set<number>();
  for (let at = define.first + 4; at < first; at++) if (isWord(tokens.kind(at))) symbols.add(tokens.symbol(at));
  return symbols;
}

/** The caller takes back all that this does to the parser. */
export function replacementContent(parser: Parser, define: DirectiveEntry): ReplacementContent | null {
  const { tokens } = parser;
  const { last } = define;
  const first = replacementStart(tokens, define);
  if (!tokens.pairBrackets(first, last)) return null;
  const parameters = parametersOf(tokens, define, first);
  for (let at = first; at < last; at++) {
    const isName = isKeyword(tokens.kind(at)) && (parameters.has(tokens.symbol(at)) || parser.names.isSoftName(at));
    if (isName) tokens.setKind(at, Token.Identifier);
    // Its lines are spliced, and say as much as any others.
    if (
      at > first &&
      tokens.start(at) > tokens.end(at - 1) + 1 &&
      /[\r\n]/.test(tokens.source.slice(tokens.end(at - 1), tokens.start(at)))
    ) {
      tokens.mark(at, TokenFlag.LineStart);
    }
  }
  parser.names.enterMacroBody(parameters, first, last);
  parser.position = parser.itemStart = first;
  parser.attempts.remembered.clear();
  let content: ReplacementContent | null = null;
  for (const reading of readingsOf(parser, first, last)) content ??= attemptArgument(parser, last, reading);
  return content;
}
