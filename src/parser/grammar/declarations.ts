// Declarations and function definitions.

import { Meaning } from "../../../assembly/shared/layout.ts";
import { isSpecifierKeyword, isWord, Token, TokenFlag } from "../../../assembly/shared/tokens.ts";
import type {
  CompoundStatement,
  Declaration,
  Declarator,
  EmptyDeclaration,
  ExternalItem,
  FunctionDeclarator,
  FunctionDefinition,
  InitDeclarator,
  MacroDeclaration,
  RawTokens,
  SkippedBody,
  Specifier,
  StaticAssertion,
} from "../../ast/nodes.ts";
import { isAssemblyFunction, startsAssemblyFunction } from "../lenient/assembly.ts";
import { hidesParameters, isMadeByMacro } from "../lenient/declarators.ts";
import {
  closesLinkageBlock,
  endsInMacro,
  headsFunction,
  standsAlone,
  startsMacroDeclaration,
} from "../lenient/items.ts";
import type { Parser } from "../parser.ts";
import { Naming, Place } from "../places.ts";
import { endsFunctionEarly, expectCloser, expectSemicolon } from "../recovery.ts";
import { hasOldStyleDeclarations } from "../token-shapes.ts";
import { asmStatement, assemblyBody } from "./asm.ts";
import { pragmaOperator } from "./attributes.ts";
import { attributedDeclarator, declarator, nameToken, ownFunction, trailingAttributes } from "./declarators.ts";
import { assignmentExpression, constantExpression } from "./expressions.ts";
import { initializer } from "./initializers.ts";
import { keepParameters } from "./kept.ts";
import { type ListKind, readItems } from "./lists.ts";
import { macroBrace } from "./macro-arguments.ts";
import {
  functionInMacro,
  includedInitializer,
  includedRow,
  macroDeclaration,
  macroFunction,
} from "./macro-declarations.ts";
import { Has, pushSpecifiers } from "./specifiers.ts";
import { BLOCK_ITEMS, compoundStatement } from "./statements.ts";

export const EXTERNAL_ITEMS: ListKind = { item: externalItem, commas: false, closing: "" };

type Attributes = InitDeclarator["attributes"];

// function-definition | declaration
export function externalItem(parser: Parser): ExternalItem {
  switch (parser.kind()) {
    case Token.Semicolon:
      return emptyDeclaration(parser);
    case Token.StaticAssert:
      return staticAssertion(parser);
    case Token.Asm:
      if (startsAssemblyFunction(parser)) break;
      return asmStatement(parser);
    case Token.OpenBrace:
      if (parser.tokens.has(parser.position, TokenFlag.Alias)) return functionInMacro(parser);
      break;
    case Token.PragmaOperator:
      return pragmaOperator(parser);
    case Token.CloseBrace:
      if (parser.lenient && closesLinkageBlock(parser))
        return parser.textNode<RawTokens>("RawTokens", parser.position, ++parser.position);
      parser.fail(parser.problemAt("unmatched-brace", parser.position));
      return parser.nothing();
    case Token.Identifier: {
      const alone = parser.lenient ? standsAlone(parser, Place.File) : null;
      if (alone !== null) return macroDeclaration(parser, [], alone);
    }
  }
  return (parser.lenient ? includedRow(parser) : null) ?? declaration(parser, Place.File);
}

export function emptyDeclaration(parser: Parser): EmptyDeclaration {
  const start = parser.start();
  parser.position++;
  return { type: "EmptyDeclaration", start, end: parser.end() };
}

// static_assert ( constant-expression [, string-literal] ) ;
export function staticAssertion(parser: Parser): StaticAssertion {
  const start = parser.start();
  const keyword = parser.word();
  parser.expect(Token.OpenParen, `after '${keyword}'`);
  const condition = constantExpression(parser);
  const message = parser.eat(Token.Comma) ? assignmentExpression(parser) : null;
  expectCloser(parser, Token.CloseParen, "to close the assertion");
  expectSemicolon(parser, "after the assertion");
  return { type: "StaticAssertion", start, end: parser.end(), keyword, condition, message };
}

// declaration-specifiers [init-declarator {, init-declarator}] ; | declaration-specifiers declarator function-body
export function declaration(parser: Parser, place: Place): Declaration | FunctionDefinition | MacroDeclaration {
  const { tokens } = parser;
  const start = parser.start();
  const base = parser.top;
  const has = pushSpecifiers(parser, place);
  const specifiers = parser.take<Specifier>(base);
  const declares = parser.lenient && !(has & Has.Type) ? startsMacroDeclaration(parser, place) : null;
  if (declares !== null) {
    return place === Place.File && headsFunction(parser)
      ? macroFunction(parser, start, specifiers, declares)
      : macroDeclaration(parser, specifiers, declares);
  }
  const kind = parser.kind();
  if (specifiers.length === 0 && kind !== Token.Identifier && kind !== Token.Star && kind !== Token.OpenParen) {
    parser.fail(parser.unexpected("a declaration"));
  }
  if (hasDeclarators(parser)) {
    do {
      const isFirst = parser.top === base;
      const first = parser.position;
      const inner = isFirst ? declarator(parser, Naming.Required) : attributedDeclarator(parser, Naming.Required);
      const named = nameToken(parser, inner, first);
      if (inner === null || named === 0) break;
      const name = tokens.name(named);
      if (parser.keep && isFirst && mayHaveImplicitInt(parser, place, specifiers)) keepParameters(parser, first, inner);
      // Declare before the initializer is read: in `int T = sizeof(T);` the second T is the variable.
      if (tokens.kind(named + 1) !== Token.OpenParen || !parser.lenient || !isMadeByMacro(inner)) {
        parser.scopes.declare(tokens.symbol(named), has & Has.Typedef ? Meaning.Type : Meaning.Value);
      }
      if (isFirst && isWord(parser.kind()) && startsOldStyleDeclarations(parser, inner, named)) {
        return functionDefinition(parser, start, name, specifiers, inner, null);
      }
      const attributes = trailingAttributes(parser, inner, true);
      if (isFirst && parser.kind() === Token.OpenBrace && mayHaveBody(parser, inner, named, attributes)) {
        return functionDefinition(parser, start, name, specifiers, inner, attributes);
      }
      const value = parser.eat(Token.Assign) ? (includedInitializer(parser) ?? initializer(parser)) : null;
      parser.push({
        type: "InitDeclarator",
        start: tokens.start(first),
        end: value === null ? parser.end() : Math.max(value.end, parser.end()),
        name,
        declarator: inner,
        attributes,
        initializer: value,
      });
    } while (parser.eat(Token.Comma));
  }
  if (parser.kind() === Token.Semicolon || !parser.lenient || !endsInMacro(parser))
    expectSemicolon(parser, "after the declaration");
  return { type: "Declaration", start, end: parser.end(), specifiers, declarators: parser.take(base) };
}

/** Whether the last specifier may be the name of a function: `f(a);` at file scope, `extern f(a);` anywhere. */
function mayHaveImplicitInt({ failure }: Parser, place: Place, specifiers: Specifier[]): boolean {
  return (
    failure === null && specifiers.at(-1)?.type === "TypedefName" && (place === Place.File || specifiers.length > 1)
  );
}

/** After specifiers. A struct that lacks its `;`, or its `};`, is followed by the next declaration instead. */
export function hasDeclarators(parser: Parser): boolean {
  const kind = parser.kind();
  if (kind === Token.Semicolon || parser.recovery.errorToken === parser.position) return false;
  return parser.peek(-1) !== Token.CloseBrace || (kind !== Token.End && !isSpecifierKeyword(kind));
}

function mayHaveBody(parser: Parser, inner: Declarator, named: number, attributes: Attributes): boolean {
  return ownFunction(inner) !== null || (parser.lenient && hidesParameters(parser, inner, named, attributes));
}

/** Keep mode reads each name in `f(a, b)` as a type. */
function isLoneName(parameter: FunctionDeclarator["parameters"][number]): boolean {
  if (parameter.type !== "ParameterDeclaration") return parameter.type === "Identifier";
  return (
    parameter.declarator === null && parameter.specifiers.length === 1 && parameter.specifiers[0].type === "TypedefName"
  );
}

function startsOldStyleDeclarations(parser: Parser, inner: Declarator, named: number): boolean {
  const kind = parser.kind();
  if (kind === Token.Attribute || (kind !== Token.Identifier && !isSpecifierKeyword(kind))) return false;
  const own = ownFunction(inner);
  if (own === null || own.parameters.length === 0 || !own.parameters.every(isLoneName)) return false;
  if (!parser.lenient) return parser.keep || own.parameters[0].type === "Identifier";
  return hasOldStyleDeclarations(parser.tokens, named + 1);
}

// {declaration} compound-statement
export function functionDefinition(
  parser: Parser,
  start: number,
  name: string,
  specifiers: Specifier[],
  inner: Declarator,
  attributes: Attributes,
): FunctionDefinition {
  const scope = parser.scopes.enter();
  parser.scopes.declareParameters();
  const base = parser.top;
  parser.descend();
  while (isWord(parser.kind())) {
    const first = parser.position;
    const parameters = declaration(parser, Place.Block);
    // After a missing `;`, a declaration may take no token at all.
    if (parameters.type !== "Declaration" || parser.position === first)
      parser.fail(parser.unexpected("a parameter's declaration"));
    parser.push(parameters);
  }
  parser.depth--;
  const declarations = parser.takeOrNull<Declaration>(base);
  const body = functionBody(parser, parser.lenient && isAssemblyFunction(parser, name, specifiers));
  parser.scopes.leave(scope);
  return {
    type: "FunctionDefinition",
    start,
    end: body.end,
    name,
    specifiers,
    declarator: inner,
    attributes,
    declarations,
    body,
  };
}

function isOutOfFocus({ tokens, position, focus, depth, names, itemStart }: Parser): boolean {
  if (focus === null || depth > 0 || names.macroBodyEnd > 0 || tokens.kind(position) !== Token.OpenBrace) return false;
  const close = tokens.partner(position);
  return close !== 0 && !focus.wantsFunction({ start: tokens.start(itemStart), end: tokens.end(close) });
}

function functionBody(parser: Parser, isAssembly: boolean): CompoundStatement | SkippedBody {
  const { tokens, position, itemStart } = parser;
  const start = parser.start();
  const skips = parser.settings.skipBodies || isOutOfFocus(parser);
  if (skips && parser.kind() === Token.OpenBrace && tokens.partner(position) !== 0) {
    const close = tokens.partner(position);
    parser.position = close;
    if (tokens.has(close, TokenFlag.Alias)) macroBrace(parser);
    else parser.position++;
    if (!endsFunctionEarly(parser, itemStart)) return { type: "SkippedBody", start, end: parser.end() };
    parser.position = position;
  }
  if (isAssembly && parser.kind() === Token.OpenBrace && tokens.partner(position) !== 0) return assemblyBody(parser);
  const placed = parser.directives.placed.length;
  const body = compoundStatement(parser);
  while (parser.failure === null && endsFunctionEarly(parser, itemStart)) continueBody(parser, body);
  if (!skips) return body;
  // Its braces do not pair, so only parsing could find its end.
  parser.directives.placed.length = placed;
  return { type: "SkippedBody", start, end: body.end };
}

/** After a `}` that lacks its `{`: what follows is still the function's. */
function continueBody(parser: Parser, body: CompoundStatement): void {
  parser.recovery.strayBraces--;
  parser.recovery.isUnderWay = false;
  parser.report(parser.problemAt("unmatched-brace", parser.position - 1));
  const base = parser.top;
  parser.push(parser.textNode("ErrorNode", parser.position - 1, parser.position));
  parser.depth++;
  readItems(parser, BLOCK_ITEMS, 0);
  parser.depth--;
  parser.eat(Token.CloseBrace);
  body.body = body.body.concat(parser.take(base));
  body.end = parser.end();
}
