// How parsing goes on after an error: how much is skipped, and which missing tokens are taken as written.
import { isCloser, isSpecifierKeyword, isStatementKeyword, isWord, Token } from "../../assembly/shared/tokens.ts";
import type { ErrorNode } from "../ast/nodes.ts";
import type { Tokens } from "../wasm/tokens.ts";
import { isFatal } from "./checkpoint.ts";
import type { Parser } from "./parser.ts";
import { indentation, isSetApart, skipBalanced, skipCall } from "./token-shapes.ts";

/** Where an item started, and the heights of the stacks there. */
export interface ItemStart {
  position: number;
  top: number;
  placed: number;
}

/** How many tokens a function's head may have before its parameters, when one is looked for. */
const MAX_HEAD_TOKENS = 16;

function mayRecover(parser: Parser): boolean {
  return !parser.attempts.isUnderWay && (!isFatal(parser) || parser.depth === 0);
}

/** Reports the failure, and makes the tokens from the item's start up to `end` an ErrorNode. */
function skipTo(parser: Parser, from: ItemStart, end: number): ErrorNode {
  if (parser.failure !== null && (!parser.recovery.isUnderWay || isFatal(parser))) parser.problems.push(parser.failure);
  parser.failure = null;
  parser.recovery.isUnderWay = true;
  parser.top = from.top;
  parser.directives.placed.length = from.placed;
  parser.position = end;
  return parser.textNode<ErrorNode>("ErrorNode", from.position, end);
}

/** Called for an item that failed or took no token. */
export function recoverItem(parser: Parser, from: ItemStart, commas: boolean): ErrorNode {
  if (parser.failure === null) parser.fail(parser.unexpected("an item"));
  if (!mayRecover(parser)) return parser.nothing();
  return skipTo(parser, from, itemEnd(parser, from.position, commas));
}

function itemEnd(parser: Parser, start: number, commas: boolean): number {
  const { tokens } = parser;
  const { errorToken } = parser.recovery;
  const margin = indentation(tokens, start);
  for (let at = start; ; at = skipBalanced(tokens, at)) {
    const kind = tokens.kind(at);
    if (kind === Token.End) return at;
    if (at < errorToken) continue;
    if (kind === (commas ? Token.Comma : Token.Semicolon)) return at + 1;
    if (at === start) continue;
    if (kind === Token.Semicolon || (kind === Token.CloseBrace && tokens.partner(at) !== 0)) return at;
    if (commas) continue;
    // The block after a broken head is still worth reading.
    if (
      kind === Token.OpenBrace &&
      !parser.atFileScope() &&
      tokens.kind(at - 1) === Token.CloseParen &&
      tokens.startsLine(at + 1)
    )
      return at;
    if (isWord(kind) && kind !== Token.Else && tokens.startsLine(at) && indentation(tokens, at) <= margin) return at;
  }
}

/** Reads what the bracket before the next token holds. A failure there costs only that, if the bracket is closed. */
export function enclosed<Result>(parser: Parser, production: (parser: Parser) => Result): Result | ErrorNode {
  if (parser.failure !== null) return parser.nothing();
  const { position, top } = parser;
  const placed = parser.directives.placed.length;
  const close = parser.tokens.partner(position - 1);
  const result = production(parser);
  if (parser.position === close || close === 0) return result;
  if (parser.failure === null) parser.fail(parser.missing(parser.tokens.kind(close), ""));
  if (parser.attempts.isUnderWay || isFatal(parser) || parser.recovery.errorToken > close) return result;
  return skipTo(parser, { position, top, placed }, close);
}

/** Whether the next token so plainly starts something else that the missing closer can be taken as written. */
export function endsConstruct(parser: Parser): boolean {
  const kind = parser.kind();
  if (kind === Token.Semicolon || kind === Token.OpenBrace || kind === Token.End || isCloser(kind)) return true;
  return (
    isStatementKeyword(kind) || (parser.tokens.startsLine(parser.position) && (isWord(kind) || kind === Token.Star))
  );
}

/** Takes a `)` or `]`. */
export function expectCloser(parser: Parser, kind: Token, context: string): void {
  if (parser.eat(kind)) return;
  const problem = parser.missing(kind, context);
  if (endsConstruct(parser)) parser.report(problem);
  else parser.fail(problem);
}

export function expectSemicolon(parser: Parser, context: string): void {
  if (parser.eat(Token.Semicolon)) return;
  const { tokens, position } = parser;
  if (position === parser.argument?.end) {
    parser.argument.isOpen = true;
    return;
  }
  const kind = tokens.kind(position);
  const problem = parser.missing(Token.Semicolon, context);
  const isPlain = kind === Token.CloseBrace || kind === Token.End || kind === Token.Else || isStatementKeyword(kind);
  const startsNext =
    tokens.startsLine(position) && !isCloser(kind) && (kind !== Token.OpenBrace || !parser.atFileScope());
  if (isPlain || startsNext) parser.report(problem);
  else parser.fail(problem);
}

function startsFunctionDefinition(tokens: Tokens, index: number): boolean {
  for (let at = index; at < index + MAX_HEAD_TOKENS; at++) {
    const kind = tokens.kind(at);
    if (kind === Token.OpenParen) return at > index + 1 && tokens.kind(skipBalanced(tokens, at)) === Token.OpenBrace;
    if (kind !== Token.Identifier && kind !== Token.Star && !isSpecifierKeyword(kind)) break;
  }
  return false;
}

/** Where a `}` is known to be missing: whether the layout says that it belongs before the next token. */
export function closesByIndentation({ tokens, position }: Parser, owner: number, firstItem: number): boolean {
  if (!tokens.startsLine(position)) return false;
  const kind = tokens.kind(position);
  const margin = indentation(tokens, owner);
  const width = indentation(tokens, position);
  if (kind === Token.CloseBrace) return width < margin;
  if (width > margin) return false;
  if (kind === Token.Else || startsFunctionDefinition(tokens, position)) return true;
  const isLabel =
    kind === Token.Case || kind === Token.Default || tokens.kind(skipCall(tokens, position)) === Token.Colon;
  if (isLabel || (tokens.startsLine(firstItem) && indentation(tokens, firstItem) <= margin)) return false;
  // A statement that was left at the margin does not end a function.
  return width > 0 || isSetApart(tokens, position);
}

/** Whether the `}` just taken, which would end a function, more likely lacks its `{`. */
export function endsFunctionEarly({ tokens, position, recovery }: Parser, functionStart: number): boolean {
  if (recovery.strayBraces === 0) return false;
  const margin = indentation(tokens, functionStart);
  if (!tokens.startsLine(position - 1) || indentation(tokens, position - 1) <= margin) return false;
  return (
    tokens.kind(position) === Token.CloseBrace ||
    indentation(tokens, position) > margin ||
    tokens.kind(position + 1) === Token.Colon
  );
}
