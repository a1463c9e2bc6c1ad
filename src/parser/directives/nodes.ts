// From a directive's tokens to its node.

import { isWord, Token } from "../../../assembly/shared/tokens.ts";
import type { DefineDirective, Directive, ErrorNode, IncludeDirective, LineDirective } from "../../ast/nodes.ts";
import { withoutSplices } from "../../wasm/spelling.ts";
import type { Tokens } from "../../wasm/tokens.ts";
import type { Parser } from "../parser.ts";
import { type DirectiveEntry, replacementStart } from "./directives.ts";

/** Directives whose text is free. A `#line` is here for when macros compute it. */
const FREE_TEXT = /^(?:error|warning|ident|sccs|assert|unassert|using|region|endregion|line)$/;

export function directiveKeyword(tokens: Tokens, first: number): string {
  if (tokens.kind(first) === Token.ConflictMarker) return tokens.source[tokens.start(first)];
  return isWord(tokens.kind(first + 1)) ? tokens.name(first + 1) : "";
}

export function directiveNode(parser: Parser, entry: DirectiveEntry): Directive | ErrorNode {
  entry.node ??= build(parser, entry);
  return entry.node;
}

function build(parser: Parser, entry: DirectiveEntry): Directive | ErrorNode {
  const { tokens } = parser;
  const { first, last, keyword } = entry;
  if (tokens.kind(first) === Token.ConflictMarker) return parser.textNode<ErrorNode>("ErrorNode", first, last);
  const start = tokens.start(first);
  const end = tokens.end(last - 1);
  const operand = keyword === "" ? first + 1 : first + 2;
  let node: Directive | null = null;
  switch (keyword) {
    case "define":
      node = define(tokens, entry, start, end);
      break;
    case "include":
    case "include_next":
    case "import":
    case "embed":
      node = include(tokens, entry, start, end);
      break;
    case "undef":
      if (isWord(tokens.kind(operand))) node = { type: "UndefDirective", start, end, name: tokens.name(operand) };
      break;
    case "pragma":
      return { type: "PragmaDirective", start, end, text: tokens.textBetween(operand, last) };
    case "line":
    case "":
      node = line(tokens, entry, start, end);
  }
  return node ?? { type: "OtherDirective", start, end, keyword, text: tokens.textBetween(operand, last) };
}

export function isMalformed(node: Directive | ErrorNode): boolean {
  if (node.type === "ConditionalDirective")
    return node.condition?.type === "RawTokens" && /(?:^|[-+*/&|<>=!(])$/.test(node.condition.text);
  return node.type === "OtherDirective" && (node.keyword === "" ? node.text !== "" : !FREE_TEXT.test(node.keyword));
}

function define(tokens: Tokens, entry: DirectiveEntry, start: number, end: number): DefineDirective | null {
  const name = entry.first + 2;
  if (!isWord(tokens.kind(name))) return null;
  const first = replacementStart(tokens, entry);
  if (first > entry.last) return null;
  const parameters: string[] | null = first === name + 1 ? null : [];
  for (let at = name + 2; parameters !== null && at < first - 1; at++) {
    const kind = tokens.kind(at);
    if (isWord(kind))
      parameters.push(tokens.kind(at + 1) === Token.Ellipsis ? `${tokens.name(at++)}...` : tokens.name(at));
    else if (kind === Token.Ellipsis) parameters.push("...");
    else if (kind !== Token.Comma) return null;
  }
  const body: DefineDirective["body"] =
    first === entry.last
      ? null
      : { type: "ReplacementList", start: tokens.start(first), end, text: tokens.textBetween(first, entry.last) };
  return { type: "DefineDirective", start, end, name: tokens.name(name), parameters, body };
}

function include(tokens: Tokens, entry: DirectiveEntry, start: number, end: number): IncludeDirective | null {
  const operand = entry.first + 2;
  const kind = tokens.kind(operand);
  const system = kind === Token.HeaderName;
  const hasPath = system || kind === Token.String;
  if (!hasPath && !isWord(kind)) return null;
  const path = hasPath ? withoutSplices(tokens.text(operand)).slice(1, -1) : null;
  const text = tokens.textBetween(hasPath ? operand + 1 : operand, entry.last);
  return {
    type: "IncludeDirective",
    start,
    end,
    keyword: entry.keyword as IncludeDirective["keyword"],
    path,
    system,
    text,
  };
}

function line(tokens: Tokens, entry: DirectiveEntry, start: number, end: number): LineDirective | null {
  const marker = entry.keyword === "";
  const number = entry.first + (marker ? 1 : 2);
  if (!/^\d+$/.test(tokens.text(number))) return null;
  const hasFile = tokens.kind(number + 1) === Token.String;
  const file = hasFile
    ? tokens
        .text(number + 1)
        .slice(1, -1)
        .replace(/\\(["\\])/g, "$1")
    : null;
  let flags: number[] | null = null;
  for (let at = number + (hasFile ? 2 : 1); at < entry.last; at++) {
    if (!/^\d$/.test(tokens.text(at))) return null;
    flags ??= [];
    flags.push(Number(tokens.text(at)));
  }
  return { type: "LineDirective", start, end, marker, line: Number(tokens.text(number)), file, flags };
}
