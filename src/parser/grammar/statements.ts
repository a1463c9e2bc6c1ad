// Statements, labels and the other items of a block.

import { Meaning } from "../../../assembly/shared/layout.ts";
import {
  isAttributeKeyword,
  isSpecifierKeyword,
  isStatementKeyword,
  Token,
  TokenFlag,
} from "../../../assembly/shared/tokens.ts";
import type {
  AttributedStatement,
  AttributeLike,
  BlockItem,
  CompoundStatement,
  ExpressionStatement,
  Label,
  LocalLabelDeclaration,
  Statement,
  TryStatement,
} from "../../ast/nodes.ts";
import { NameStarts, whatNameStarts } from "../lenient/statements.ts";
import type { Parser } from "../parser.ts";
import { Place } from "../places.ts";
import { expectSemicolon } from "../recovery.ts";
import { isPointer, skipBalanced, skipCall, startsStandardAttribute } from "../token-shapes.ts";
import { anyAsmStatement } from "./asm.ts";
import { pragmaOperator, pushAttributes } from "./attributes.ts";
import { condition, doStatement, forStatement, ifStatement, switchStatement, whileStatement } from "./control.ts";
import { declaration, staticAssertion } from "./declarations.ts";
import { constantExpression, expression } from "./expressions.ts";
import { groupedStatement } from "./groups.ts";
import { ambiguousStatement } from "./kept.ts";
import { guardedItem, type ListKind, readBraced } from "./lists.ts";
import { nameOrMacro } from "./macro-arguments.ts";
import { macroLabel, macroStatement } from "./macro-statements.ts";

export const BLOCK_ITEMS: ListKind = { item: blockItem, commas: false, closing: "to close the block" };

// { {block-item} }
export function compoundStatement(parser: Parser): CompoundStatement {
  const start = parser.start();
  const base = parser.top;
  const scope = parser.scopes.enter();
  readBraced(parser, BLOCK_ITEMS);
  parser.scopes.leave(scope);
  return { type: "CompoundStatement", start, end: parser.end(), body: parser.take(base) };
}

// declaration | unlabeled-statement | label
export function blockItem(parser: Parser): BlockItem {
  const kind = parser.kind();
  if (kind === Token.Identifier) {
    const next = parser.peek(1);
    // The commonest statements, which are expressions unless a type starts them.
    if ((next === Token.Assign || next === Token.Arrow) && parser.meaning(parser.position) !== Meaning.Type)
      return expressionStatement(parser);
    return next === Token.Colon ? label(parser) : itemAtName(parser, true);
  }
  if (kind >= Token.If && kind <= Token.Leave) return unlabeledStatement(parser, kind);
  if (kind === Token.Case || kind === Token.Default) return label(parser);
  if (kind === Token.StaticAssert) return staticAssertion(parser);
  if (kind === Token.PragmaOperator) return pragmaOperator(parser);
  if (kind === Token.LocalLabel) return localLabelDeclaration(parser);
  return startsDeclaration(parser, parser.position) ? blockDeclaration(parser) : unlabeledStatement(parser, kind);
}

/** Looks past attributes and `__extension__`, which may start a statement too. */
export function startsDeclaration(parser: Parser, first: number): boolean {
  const { tokens } = parser;
  let at = first;
  for (let kind = tokens.kind(at); ; kind = tokens.kind(at)) {
    if (kind === Token.Extension) at++;
    else if (kind === Token.Attribute) at = skipCall(tokens, at);
    else if (kind === Token.OpenBracket && startsStandardAttribute(tokens, at)) at = skipBalanced(tokens, at);
    else if (kind !== Token.Identifier) return isSpecifierKeyword(kind);
    else break;
  }
  const next = tokens.kind(at + 1);
  if (next === Token.Colon) return false;
  if (!parser.keep && parser.meaning(at) >= Meaning.Value) return parser.meaning(at) === Meaning.Type;
  if (next === Token.OpenParen) {
    // `__attribute__((unused)) T (*p)(int);`
    const after = tokens.kind(skipCall(tokens, at));
    return isPointer(tokens.kind(at + 2)) && (after === Token.OpenParen || after === Token.OpenBracket);
  }
  return next === Token.Identifier || next === Token.Star || isSpecifierKeyword(next);
}

function blockDeclaration(parser: Parser): BlockItem {
  const { position } = parser;
  const node = declaration(parser, Place.Block);
  if (node.type === "FunctionDefinition") parser.useGnu("a nested function", position);
  return node;
}

/** Whether `a * b = …` or `a b` stands here, which no expression statement starts with. */
function isPlainlyDeclaration({ tokens, position }: Parser): boolean {
  let at = position + 1;
  if (tokens.kind(at) === Token.Identifier) return !tokens.startsLine(at);
  while (isPointer(tokens.kind(at))) at++;
  if (tokens.kind(at) === Token.Qualifier) return true;
  return at > position + 1 && tokens.kind(at) === Token.Identifier && tokens.kind(at + 1) === Token.Assign;
}

/** An item that starts with a name: `a * b;` is where C's grammar needs to know what the name means. */
export function itemAtName(parser: Parser, mayDeclare: boolean): BlockItem {
  const { position } = parser;
  const next = parser.peek(1);
  if (parser.keep) {
    const kept = mayDeclare && (isPointer(next) || next === Token.OpenParen) ? ambiguousStatement(parser) : null;
    if (kept !== null) return kept;
  } else if (parser.meaning(position) === Meaning.Type && mayDeclare) {
    return blockDeclaration(parser);
  }
  if (!parser.lenient || (parser.keep && !parser.names.mayBeMacro(position))) {
    const mayBeType = parser.keep || parser.meaning(position) !== Meaning.Value;
    const declares = parser.keep
      ? next === Token.Identifier || isSpecifierKeyword(next) || isPlainlyDeclaration(parser)
      : isPlainlyDeclaration(parser);
    return mayDeclare && mayBeType && declares ? blockDeclaration(parser) : expressionStatement(parser);
  }
  const rule = whatNameStarts(parser);
  if (rule === null || rule.answer === NameStarts.Expression) return expressionStatement(parser);
  if (rule.answer === NameStarts.Declaration)
    return mayDeclare ? blockDeclaration(parser) : expressionStatement(parser);
  return rule.answer === NameStarts.Label ? label(parser) : macroStatement(parser, rule);
}

// identifier : | case constant-expression [... constant-expression] : | default :
function label(parser: Parser): Label {
  const start = parser.start();
  let node: Label;
  if (parser.eat(Token.Default)) {
    node = { type: "DefaultLabel", start, end: start };
  } else if (parser.eat(Token.Case)) {
    const value = constantExpression(parser);
    if (parser.kind() === Token.Ellipsis) parser.useGnu("a range of cases", parser.position);
    node = {
      type: "CaseLabel",
      start,
      end: start,
      value,
      last: parser.eat(Token.Ellipsis) ? constantExpression(parser) : null,
    };
  } else if (parser.peek(1) !== Token.Colon) {
    node = macroLabel(parser);
  } else {
    const identifier = parser.identifier();
    node = { type: "NamedLabel", start, end: start, name: identifier.name, identifier };
  }
  if (!parser.eat(Token.Colon)) {
    const problem = parser.missing(Token.Colon, "after the label");
    if (parser.tokens.startsLine(parser.position) || parser.kind() === Token.Semicolon) parser.report(problem);
    else parser.fail(problem);
  }
  node.end = parser.end();
  return node;
}

export function startsLabel(parser: Parser): boolean {
  const kind = parser.kind();
  if (kind !== Token.Identifier) return kind === Token.Case || kind === Token.Default;
  return (
    parser.tokens.kind(parser.lenient ? skipCall(parser.tokens, parser.position) : parser.position + 1) === Token.Colon
  );
}

// {label} unlabeled-statement
export function statement(parser: Parser): Statement {
  if (!startsLabel(parser)) {
    const kind = parser.kind();
    return kind === Token.Identifier ? (itemAtName(parser, false) as Statement) : unlabeledStatement(parser, kind);
  }
  const start = parser.start();
  const base = parser.top;
  while (startsLabel(parser)) parser.push(label(parser));
  const labels = parser.take<Label>(base);
  const body = statement(parser);
  return { type: "LabeledStatement", start, end: body.end, labels, body };
}

/** The body of an `if` or a loop, which has a scope of its own. */
export function secondaryBlock(parser: Parser): Statement {
  if (parser.failure !== null) return parser.nothing();
  const kind = parser.kind();
  if (kind === Token.OpenBrace) return compoundStatement(parser);
  if (parser.position === parser.names.macroBodyEnd) {
    // `#define EACH(p) for (…)` leaves the body to its user.
    if (parser.argument !== null) parser.argument.isOpen = true;
    return { type: "NullStatement", start: parser.end(), end: parser.end() };
  }
  if (kind === Token.CloseBrace || kind === Token.End) {
    parser.report(parser.unexpected("a statement"));
    return parser.nothing();
  }
  const { itemStart, position } = parser;
  const scope = parser.scopes.enter();
  parser.descend();
  let body = parser.failure === null ? guardedItem(parser, statement, false) : parser.nothing();
  if (parser.tokens.has(position, TokenFlag.AfterDirective)) body = groupedStatement(parser, position, body);
  parser.depth--;
  parser.scopes.leave(scope);
  parser.itemStart = itemStart;
  return body;
}

function unlabeledStatement(parser: Parser, kind: Token): Statement {
  const start = parser.start();
  switch (kind) {
    case Token.OpenBrace:
      return compoundStatement(parser);
    case Token.If:
      return ifStatement(parser);
    case Token.Switch:
      return switchStatement(parser);
    case Token.While:
      return whileStatement(parser);
    case Token.Do:
      return doStatement(parser);
    case Token.For:
      return forStatement(parser);
    case Token.Asm:
      return anyAsmStatement(parser);
    case Token.Try:
      return tryStatement(parser);
    case Token.Goto:
      return gotoStatement(parser);
    case Token.Semicolon:
      parser.position++;
      return { type: "NullStatement", start, end: parser.end() };
    case Token.Continue:
    case Token.Break:
    case Token.Leave: {
      parser.position++;
      expectSemicolon(parser, "after the statement");
      const type =
        kind === Token.Break ? "BreakStatement" : kind === Token.Continue ? "ContinueStatement" : "LeaveStatement";
      return { type, start, end: parser.end() };
    }
    case Token.Return: {
      parser.position++;
      const next = parser.kind();
      const isBare =
        next === Token.Semicolon || next === Token.CloseBrace || next === Token.End || isStatementKeyword(next);
      const argument = isBare ? null : expression(parser);
      expectSemicolon(parser, "after the return statement");
      return { type: "ReturnStatement", start, end: parser.end(), argument };
    }
    case Token.Else:
      parser.fail(parser.unexpected("a statement"));
      return parser.nothing();
    default:
      return isAttributeKeyword(kind) || startsStandardAttribute(parser.tokens, parser.position)
        ? attributedStatement(parser)
        : expressionStatement(parser);
  }
}

// expression ;
export function expressionStatement(parser: Parser): ExpressionStatement {
  const start = parser.start();
  const value = expression(parser);
  expectSemicolon(parser, "after the expression");
  return { type: "ExpressionStatement", start, end: parser.end(), expression: value };
}

// attributes (statement | label)
function attributedStatement(parser: Parser): AttributedStatement {
  const start = parser.start();
  const isBlockItem =
    parser.peek(-1) !== Token.CloseParen && parser.peek(-1) !== Token.Else && parser.peek(-1) !== Token.Do;
  const base = parser.top;
  pushAttributes(parser);
  const attributes = parser.take<AttributeLike>(base);
  parser.descend();
  const body = isBlockItem && startsLabel(parser) ? label(parser) : statement(parser);
  parser.depth--;
  return { type: "AttributedStatement", start, end: body.end, attributes, body };
}

// goto identifier ; | goto * expression ;
function gotoStatement(parser: Parser): Statement {
  const start = parser.start();
  parser.position++;
  if (parser.kind() !== Token.Star) {
    const target = nameOrMacro(parser);
    expectSemicolon(parser, "after the goto statement");
    return { type: "GotoStatement", start, end: parser.end(), label: target };
  }
  parser.useGnu("a computed goto", parser.position++);
  const target = expression(parser);
  expectSemicolon(parser, "after the goto statement");
  return { type: "ComputedGotoStatement", start, end: parser.end(), target };
}

// __label__ identifier {, identifier} ;
function localLabelDeclaration(parser: Parser): LocalLabelDeclaration {
  const start = parser.start();
  parser.position++;
  const base = parser.top;
  do parser.push(parser.identifier());
  while (parser.eat(Token.Comma));
  expectSemicolon(parser, "after the labels");
  return { type: "LocalLabelDeclaration", start, end: parser.end(), labels: parser.take(base) };
}

// __try compound-statement (__except ( expression ) | __finally) compound-statement
function tryStatement(parser: Parser): TryStatement {
  const start = parser.start();
  parser.position++;
  const body = compoundStatement(parser);
  const filter = parser.eat(Token.Except) ? condition(parser, "__except") : null;
  if (filter === null && !parser.eat(Token.Finally)) parser.fail(parser.unexpected("'__except' or '__finally'"));
  const handler = compoundStatement(parser);
  return { type: "TryStatement", start, end: handler.end, body, filter, handler };
}
