import { isKeyword, isPunctuator, Token } from "../../assembly/shared/tokens.ts";
import type { Span } from "../ast/nodes.ts";
import { lex, type Tokens } from "../wasm/tokens.ts";
import { decodeSource } from "./decode.ts";
import { type ParseOptions, readOptions } from "./options.ts";
import { settleSoftKeywords } from "./soft-keywords.ts";

export type TokenType =
  | "Keyword"
  | "Identifier"
  | "IntegerConstant"
  | "FloatingConstant"
  | "CharacterConstant"
  | "StringLiteral"
  | "Punctuator"
  | "Directive"
  | "HeaderName"
  | "Comment"
  | "Invalid";

/** A directive's `#` and its name are each a "Directive" token. */
export interface SourceToken extends Span {
  type: TokenType;
  text: string;
}

const MAX_TOKENS = 20_000_000;

function typeOf(kind: Token): TokenType {
  switch (kind) {
    case Token.Identifier:
      return "Identifier";
    case Token.Integer:
      return "IntegerConstant";
    case Token.Floating:
      return "FloatingConstant";
    case Token.Character:
      return "CharacterConstant";
    case Token.String:
      return "StringLiteral";
    case Token.HeaderName:
      return "HeaderName";
    default:
      return isKeyword(kind) ? "Keyword" : isPunctuator(kind) ? "Punctuator" : "Invalid";
  }
}

function startsDirective(tokens: Tokens, index: number): boolean {
  return tokens.kind(index) === Token.Hash && tokens.startsLine(index);
}

/**
 * Every token of every branch, in source order; with `comments: true` the comments too. A text past the limits is one
 * "Invalid" token.
 */
export function tokenize(input: string | Uint8Array, options?: ParseOptions): SourceToken[] {
  const { dialect, encoding, comments: withComments } = readOptions(options);
  const source = decodeSource(input, encoding);
  const tokens = lex(source, { dialect, maxTokens: MAX_TOKENS, comments: withComments });
  if (typeof tokens === "string") return [{ type: "Invalid", start: 0, end: source.length, text: source }];
  settleSoftKeywords(tokens, tokens.softKeywords());
  const result: SourceToken[] = [];
  const add = (type: TokenType, start: number, end: number): number =>
    result.push({ type, start, end, text: source.slice(start, end) });
  const comments = tokens.comments();
  let next = 0;
  for (let index = tokens.first; index <= tokens.last; index++) {
    const start = tokens.start(index);
    for (; next < comments.length && comments[next].start < start; next++)
      add("Comment", comments[next].start, comments[next].end);
    if (tokens.kind(index) === Token.End) continue;
    const type = typeOf(tokens.kind(index));
    const isName = (type === "Keyword" || type === "Identifier") && startsDirective(tokens, index - 1);
    add(isName || startsDirective(tokens, index) ? "Directive" : type, start, tokens.end(index));
  }
  tokens.release();
  return result;
}
