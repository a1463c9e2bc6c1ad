// Inline assembly, GNU's and MSVC's.

import { isWord, Token } from "../../../assembly/shared/tokens.ts";
import type {
  AsmLabel,
  AsmOperand,
  AsmStatement,
  CompoundStatement,
  Expression,
  Identifier,
  MsvcAsmStatement,
  Node,
  RawTokens,
} from "../../ast/nodes.ts";
import { attempt } from "../checkpoint.ts";
import { assemblyBlockEnd } from "../lenient/assembly.ts";
import type { Parser } from "../parser.ts";
import { expectCloser, expectSemicolon } from "../recovery.ts";
import { endsEntry, skipBalanced, skipCall } from "../token-shapes.ts";
import { constantExpression, expression } from "./expressions.ts";

// asm ( string-literal )
export function asmLabel(parser: Parser): AsmLabel {
  const start = parser.start();
  const keyword = parser.word();
  parser.expect(Token.OpenParen, `after '${keyword}'`);
  const label = constantExpression(parser);
  expectCloser(parser, Token.CloseParen, "to close the label");
  return { type: "AsmLabel", start, end: parser.end(), keyword, label };
}

function isQualifier(parser: Parser, kind: Token): boolean {
  return (
    kind === Token.Qualifier ||
    kind === Token.FunctionSpecifier ||
    kind === Token.Goto ||
    (kind === Token.Identifier && parser.lenient)
  );
}

export function anyAsmStatement(parser: Parser): AsmStatement | MsvcAsmStatement {
  const blockEnd = parser.lenient ? assemblyBlockEnd(parser.tokens, parser.position) : 0;
  if (blockEnd !== 0) return msvcAsmStatement(parser, blockEnd);
  let distance = 1;
  while (isQualifier(parser, parser.peek(distance)) && distance < 8) distance++;
  const isMsvc =
    parser.peek(distance) !== Token.OpenParen && (parser.peek(1) === Token.OpenBrace || isWord(parser.peek(1)));
  return isMsvc ? msvcAsmStatement(parser, instructionsEnd(parser)) : asmStatement(parser);
}

// asm {qualifier} ( template [: outputs [: inputs [: clobbers [: labels]]]] ) ;
export function asmStatement(parser: Parser): AsmStatement {
  const start = parser.start();
  const keyword = parser.word();
  const qualifiers: string[] = [];
  while (isQualifier(parser, parser.kind())) qualifiers.push(parser.word());
  parser.expect(Token.OpenParen, `after '${keyword}'`);
  const template = constantExpression(parser);
  const outputs = section(parser, operand);
  const inputs = section(parser, operand);
  const clobbers = section(parser, (): Expression | RawTokens => orRaw(parser, constantExpression));
  const labels = section(parser, (): Identifier => parser.identifier());
  expectCloser(parser, Token.CloseParen, "to close the asm statement");
  expectSemicolon(parser, "after the asm statement");
  return {
    type: "AsmStatement",
    start,
    end: parser.end(),
    keyword,
    qualifiers,
    template,
    outputs,
    inputs,
    clobbers,
    labels,
  };
}

function section<Entry extends Node>(parser: Parser, entry: (parser: Parser) => Entry): Entry[] | null {
  if (!parser.eat(Token.Colon)) return null;
  const base = parser.top;
  if (!endsEntry(parser.kind())) {
    do parser.push(entry(parser));
    while (parser.eat(Token.Comma));
  }
  return parser.take(base);
}

function operand(parser: Parser): AsmOperand | Expression | RawTokens {
  const isMacro =
    parser.kind() === Token.Identifier && endsEntry(parser.tokens.kind(skipCall(parser.tokens, parser.position)));
  return orRaw<AsmOperand | Expression>(parser, isMacro && parser.lenient ? constantExpression : asmOperand);
}

// [[ identifier ]] string-literal ( expression )
function asmOperand(parser: Parser): AsmOperand {
  const { tokens } = parser;
  const start = parser.start();
  let symbolicName: string | null = null;
  if (parser.eat(Token.OpenBracket)) {
    symbolicName = parser.identifier().name;
    parser.expect(Token.CloseBracket, "after the operand's name");
  }
  // The constraint would otherwise be read as the callee of a call.
  let open = parser.position;
  while (tokens.kind(open) === Token.String || tokens.kind(open) === Token.Identifier) open++;
  if (open === parser.position || tokens.kind(open) !== Token.OpenParen)
    parser.fail(parser.unexpected("a constraint and an operand"));
  const constraint = parser.failure === null ? parser.upTo(open, constantExpression) : parser.nothing();
  parser.expect(Token.OpenParen, "after the constraint");
  const value = expression(parser);
  expectCloser(parser, Token.CloseParen, "to close the operand");
  return { type: "AsmOperand", start, end: parser.end(), symbolicName, constraint, value };
}

function instructionsEnd({ tokens, position }: Parser): number {
  let end = skipBalanced(tokens, position + 1);
  if (tokens.kind(position + 1) === Token.OpenBrace) return end;
  for (let kind = tokens.kind(end); !tokens.startsLine(end); kind = tokens.kind(++end)) {
    if (kind === Token.End || kind === Token.CloseBrace || kind === Token.Asm) break;
  }
  return end;
}

// __asm { tokens } | __asm tokens-to-the-end-of-the-line | __asm tokens __endasm ;
function msvcAsmStatement(parser: Parser, end: number): MsvcAsmStatement {
  const { position } = parser;
  const start = parser.start();
  const keyword = parser.word();
  if (!parser.settings.dialect.msvc)
    parser.report({ ...parser.problemAt("extension", position, "an asm block"), context: "an MSVC" });
  if (parser.failure === null) parser.position = end;
  const body = parser.textNode<RawTokens>("RawTokens", position + 1, end);
  return { type: "MsvcAsmStatement", start, end: body.end, keyword, body };
}

/** In source as written, macros may make up any part of an entry. */
function orRaw<Entry>(parser: Parser, entry: (parser: Parser) => Entry): Entry | RawTokens {
  const { tokens, position } = parser;
  if (!parser.lenient) return entry(parser);
  let end = position;
  let hasMacro = false;
  for (
    ;
    !endsEntry(tokens.kind(end)) && tokens.kind(end) !== Token.End && tokens.kind(end) !== Token.Semicolon;
    end = skipBalanced(tokens, end)
  ) {
    hasMacro ||= tokens.kind(end) === Token.Identifier;
  }
  if (!hasMacro) return entry(parser);
  const parsed = attempt(parser, () => {
    const node = entry(parser);
    return parser.position === end ? node : null;
  });
  if (parsed !== null || parser.failure !== null)
    return parsed ?? parser.textNode<RawTokens>("RawTokens", position, position);
  parser.position = end;
  return parser.textNode<RawTokens>("RawTokens", position, end);
}

export function assemblyBody(parser: Parser): CompoundStatement {
  const { tokens, position } = parser;
  const close = tokens.partner(position);
  const body = close > position + 1 ? [parser.textNode<RawTokens>("RawTokens", position + 1, close)] : [];
  parser.position = close + 1;
  return { type: "CompoundStatement", start: tokens.start(position), end: parser.end(), body };
}
