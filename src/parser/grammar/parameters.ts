// Parameter lists, new and old.

import { Meaning } from "../../../assembly/shared/layout.ts";
import { Token } from "../../../assembly/shared/tokens.ts";
import type {
  AttributeLike,
  Declarator,
  ErrorNode,
  FunctionDeclarator,
  ParameterDeclaration,
} from "../../ast/nodes.ts";
import { followsAnnotation } from "../lenient/declarators.ts";
import { attemptOnce, Memo } from "../memo.ts";
import type { Parser } from "../parser.ts";
import { Naming, Place } from "../places.ts";
import { enclosed, expectCloser } from "../recovery.ts";
import { nextStage } from "../stages.ts";
import { hasOldStyleDeclarations, isIdentifierList, skipBalanced } from "../token-shapes.ts";
import { declarator, isName, nameToken, trailingAttributes } from "./declarators.ts";
import { ambiguousDeclarator, mayBeAmbiguousDeclarator, readInnermostFirst } from "./kept.ts";
import { declarationSpecifiers } from "./specifiers.ts";

type Parameters = FunctionDeclarator["parameters"];

// ( [parameter-declaration {, parameter-declaration} [, ...] | ... | identifier {, identifier}] )
export function functionDeclarator(
  parser: Parser,
  start: number,
  inner: Declarator | null,
  naming: Naming,
  macro: string | null,
): FunctionDeclarator {
  const scope = parser.scopes.enter();
  const isOwn = naming === Naming.Required && isName(inner);
  parser.expect(Token.OpenParen, "to start the parameters");
  parser.descend();
  let list: Parameters | ErrorNode | null = null;
  if (isOwn && startsIdentifierList(parser)) list = identifierList(parser);
  else if (parser.keep && parser.attempts.isUnderWay) list = sharedParameters(parser);
  else list = enclosed(parser, parameterList);
  if (list === null) parser.fail(parser.unexpected("parameters"));
  parser.depth--;
  const variadic = Array.isArray(list) && parser.peek(-1) === Token.Ellipsis;
  expectCloser(parser, Token.CloseParen, "to close the parameters");
  if (isOwn) parser.scopes.rememberParameters(scope);
  parser.scopes.leave(scope);
  const parameters = Array.isArray(list) ? list : list === null ? [] : [list];
  return { type: "FunctionDeclarator", start, end: parser.end(), declarator: inner, macro, parameters, variadic };
}

/** In keep mode, where two readings may hold the same list. */
export function sharedParameters(parser: Parser): Parameters | null {
  return attemptOnce(parser, Memo.Parameters, () => {
    readInnermostFirst(parser, parser.position - 1);
    return parameterList(parser);
  });
}

function parameterList(parser: Parser): Parameters {
  if (parser.endsStage()) return nextStage(parser, parameterList, parameterList);
  const base = parser.top;
  if (parser.kind() !== Token.CloseParen) {
    do {
      if (parser.eat(Token.Ellipsis)) break;
      parser.push(parameterDeclaration(parser));
      if (parser.kind() === Token.Ellipsis && followsAnnotation(parser)) parser.position++;
    } while (parser.eat(Token.Comma));
  }
  return parser.take(base);
}

// declaration-specifiers [declarator | abstract-declarator]
export function parameterDeclaration(parser: Parser): ParameterDeclaration {
  const { tokens } = parser;
  const start = parser.start();
  const specifiers = declarationSpecifiers(parser, Place.Parameter);
  if (specifiers.length === 0) parser.fail(parser.unexpected("a parameter declaration"));
  const first = parser.position;
  const inner =
    parser.keep && mayBeAmbiguousDeclarator(parser) ? ambiguousDeclarator(parser) : declarator(parser, Naming.Optional);
  const named = nameToken(parser, inner, first);
  if (named !== 0) parser.scopes.declare(tokens.symbol(named), Meaning.Value);
  const attributes = trailingAttributes<AttributeLike>(parser, inner, false);
  const name = named === 0 ? null : tokens.name(named);
  return { type: "ParameterDeclaration", start, end: parser.end(), name, specifiers, declarator: inner, attributes };
}

function startsIdentifierList(parser: Parser): boolean {
  const { tokens, position } = parser;
  if (parser.keep || parser.kind() !== Token.Identifier || !isIdentifierList(tokens, position - 1)) return false;
  const meaning = parser.meaning(position);
  if (!parser.lenient || meaning >= Meaning.Value) return meaning !== Meaning.Type;
  // Only a definition may have one, so in `int f(handle);` the name is a type.
  if (hasOldStyleDeclarations(tokens, position - 1)) return true;
  let after = tokens.partner(position - 1) + 1;
  while (tokens.kind(after) === Token.CloseParen) after = skipBalanced(tokens, after + 1);
  return (
    tokens.kind(after) === Token.OpenBrace &&
    !parser.names.isType(position, null) &&
    !parser.names.looksLikeMacro(position)
  );
}

function identifierList(parser: Parser): Parameters {
  const base = parser.top;
  do {
    parser.scopes.declare(parser.tokens.symbol(parser.position), Meaning.Value);
    parser.push(parser.identifier());
  } while (parser.eat(Token.Comma));
  return parser.take(base);
}
