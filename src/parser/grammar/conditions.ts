// The conditions of `#if` and its kin, which are read before any branch is chosen.

import { isWord, Token } from "../../../assembly/shared/tokens.ts";
import type { ConditionalDirective, ConditionalKeyword, Expression, RawTokens } from "../../ast/nodes.ts";
import { attempt } from "../checkpoint.ts";
import { isConditional } from "../directives/branches.ts";
import type { DirectiveEntry } from "../directives/directives.ts";
import type { Parser } from "../parser.ts";
import { expression } from "./expressions.ts";

/** Gives each conditional directive its node. Nothing is declared yet, so no name in a condition is a type. */
export function readConditions(parser: Parser): void {
  const { directives } = parser;
  directives.inCondition = true;
  for (const entry of directives.entries) if (isConditional(entry)) entry.node = conditional(parser, entry);
  directives.inCondition = false;
}

function conditional(parser: Parser, entry: DirectiveEntry): ConditionalDirective {
  const { tokens } = parser;
  const keyword = entry.keyword as ConditionalKeyword;
  const start = tokens.start(entry.first);
  const end = tokens.end(entry.last - 1);
  const condition = keyword === "else" || keyword === "endif" ? null : parseCondition(parser, entry);
  return { type: "ConditionalDirective", start, end, keyword, condition };
}

function parseCondition(parser: Parser, { keyword, first, last }: DirectiveEntry): Expression | RawTokens {
  const { tokens } = parser;
  parser.position = first + 2;
  // Keywords mean nothing to the preprocessor.
  for (let at = first + 2; at < last; at++) {
    if (isWord(tokens.kind(at))) tokens.setKind(at, tokens.name(at) === "defined" ? Token.Defined : Token.Identifier);
  }
  if (keyword.endsWith("def") && parser.kind() === Token.Identifier) return parser.identifier();
  tokens.pairBrackets(first + 2, last);
  const parsed = attempt(parser, () => {
    const condition = expression(parser);
    return parser.position === last ? condition : null;
  });
  parser.failure = null;
  return parsed ?? parser.textNode<RawTokens>("RawTokens", first + 2, last);
}
