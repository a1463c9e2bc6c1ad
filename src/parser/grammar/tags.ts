// Structs, unions and enums.

import { Meaning } from "../../../assembly/shared/layout.ts";
import { isSpecifierKeyword, Token } from "../../../assembly/shared/tokens.ts";
import type {
  AttributeLike,
  EnumeratorItem,
  EnumSpecifier,
  Member,
  MemberDeclarator,
  Specifier,
  StructOrUnionSpecifier,
  TypeName,
} from "../../ast/nodes.ts";
import { isNextEnumerator } from "../lenient/elements.ts";
import { standsAlone, startsMacroDeclaration } from "../lenient/items.ts";
import type { Parser } from "../parser.ts";
import { Naming, Place } from "../places.ts";
import { expectSemicolon } from "../recovery.ts";
import { pragmaOperator, pushAttributes } from "./attributes.ts";
import { emptyDeclaration, hasDeclarators, staticAssertion } from "./declarations.ts";
import { attributedDeclarator, declarator, nameToken, trailingAttributes, withAttributes } from "./declarators.ts";
import { constantExpression } from "./expressions.ts";
import { finishElement, hasTrailingComma, type ListKind, readBraced } from "./lists.ts";
import { nameOrMacro } from "./macro-arguments.ts";
import {
  macroDeclaration,
  macroListItem,
  pushMacroAfterTag,
  pushTagMacros,
  pushTrailingMacros,
} from "./macro-declarations.ts";
import { declarationSpecifiers, Has, pushSpecifiers } from "./specifiers.ts";

export const MEMBERS: ListKind = { item: member, commas: false, closing: "to close the list of members" };
const ENUMERATORS: ListKind = { item: enumerator, commas: true, closing: "to close the list of enumerators" };

type TagHead = Pick<StructOrUnionSpecifier, "name" | "attributes" | "tag">;

// [attributes] [identifier]
function tagHead(parser: Parser): TagHead {
  // Most are `struct tag *`, which needs none of the checks below.
  const next = parser.peek(1);
  if (parser.kind() === Token.Identifier && (next === Token.Star || next === Token.CloseParen)) {
    const tag = parser.identifier();
    return { name: tag.name, attributes: null, tag };
  }
  const base = parser.top;
  pushAttributes(parser);
  const made = parser.lenient ? pushTagMacros(parser) : null;
  const tag = made ?? (parser.kind() === Token.Identifier ? parser.identifier() : null);
  if (tag !== null && parser.lenient && parser.peek(1) === Token.OpenBrace) pushMacroAfterTag(parser);
  const attributes = parser.takeOrNull<AttributeLike>(base);
  if (tag === null && parser.kind() !== Token.OpenBrace && parser.kind() !== Token.Colon)
    parser.fail(parser.unexpected("a tag or '{'"));
  return { name: tag?.name ?? null, attributes, tag };
}

// (struct | union) [attributes] [identifier] [{ {member-declaration} }]
export function structOrUnionSpecifier(parser: Parser): StructOrUnionSpecifier {
  return recordAfterKeyword(parser, parser.start(), parser.word() as StructOrUnionSpecifier["keyword"]);
}

/** `struct tag`, where the caller has seen that nothing else belongs to it. */
export function taggedStruct(parser: Parser): StructOrUnionSpecifier {
  const start = parser.start();
  parser.position++;
  const tag = parser.identifier();
  return {
    type: "StructOrUnionSpecifier",
    start,
    end: tag.end,
    keyword: "struct",
    name: tag.name,
    attributes: null,
    tag,
    members: null,
  };
}

export function recordAfterKeyword(
  parser: Parser,
  start: number,
  keyword: StructOrUnionSpecifier["keyword"],
): StructOrUnionSpecifier {
  const { name, attributes, tag } = tagHead(parser);
  let members: Member[] | null = null;
  if (parser.kind() === Token.OpenBrace) {
    const base = parser.top;
    if (parser.peek(1) === Token.CloseBrace && parser.directives.entries.length === 0)
      parser.useGnu(`an empty ${keyword}`, parser.position);
    readBraced(parser, MEMBERS);
    members = parser.take(base);
  }
  return { type: "StructOrUnionSpecifier", start, end: parser.end(), keyword, name, attributes, tag, members };
}

// specifier-qualifier-list [member-declarator {, member-declarator}] ;
function member(parser: Parser): Member {
  const kind = parser.kind();
  if (kind === Token.Semicolon) return emptyDeclaration(parser);
  if (kind === Token.StaticAssert) return staticAssertion(parser);
  if (kind === Token.PragmaOperator) return pragmaOperator(parser);
  const alone = kind === Token.Identifier && parser.lenient ? standsAlone(parser, Place.Member) : null;
  if (alone !== null) return macroDeclaration(parser, [], alone);
  const start = parser.start();
  const base = parser.top;
  const has = pushSpecifiers(parser, Place.Member);
  const specifiers = parser.take<Specifier>(base);
  const declares = parser.lenient && !(has & Has.Type) ? startsMacroDeclaration(parser, Place.Member) : null;
  if (declares !== null) return macroDeclaration(parser, specifiers, declares);
  // In `ALIGNED(16, short, block)[64];` the macro brings the type.
  const isMacro = parser.lenient && parser.kind() === Token.Identifier && parser.peek(1) === Token.OpenParen;
  if (specifiers.length === 0 && !isMacro) parser.fail(parser.unexpected("a member declaration"));
  if (hasDeclarators(parser)) {
    do parser.push(memberDeclarator(parser, parser.top === base));
    while (parser.eat(Token.Comma));
  }
  expectSemicolon(parser, "after the member");
  return { type: "MemberDeclaration", start, end: parser.end(), specifiers, declarators: parser.take(base) };
}

// declarator | [declarator] : constant-expression
function memberDeclarator(parser: Parser, isFirst: boolean): MemberDeclarator {
  const start = parser.start();
  const first = parser.position;
  let inner =
    parser.kind() === Token.Colon ? null : (isFirst ? declarator : attributedDeclarator)(parser, Naming.Required);
  const named = nameToken(parser, inner, first);
  const name = named === 0 ? null : parser.tokens.name(named);
  let attributes = trailingAttributes<AttributeLike>(parser, inner, false);
  let width: MemberDeclarator["width"] = null;
  if (parser.kind() === Token.Colon) {
    if (attributes !== null) inner = withAttributes(parser, start, inner, attributes);
    parser.position++;
    width = constantExpression(parser);
    attributes = trailingAttributes<AttributeLike>(parser, null, false);
  }
  return {
    type: "MemberDeclarator",
    start,
    end: parser.end(),
    name,
    declarator: inner,
    width,
    attributes,
  };
}

/** In `enum color : width;` among members the colon starts a bit-field's width, and in `_Generic` a value. */
function startsUnderlyingType(parser: Parser, place: Place): boolean {
  if (parser.kind() !== Token.Colon) return false;
  if (parser.peek(1) !== Token.Identifier) return isSpecifierKeyword(parser.peek(1));
  return parser.peek(2) === Token.OpenBrace || (parser.peek(2) === Token.Semicolon && place !== Place.Member);
}

// enum [attributes] [identifier] [: specifier-qualifier-list] [{ enumerator {, enumerator} [,] }]
export function enumSpecifier(parser: Parser, place: Place): EnumSpecifier {
  const start = parser.start();
  parser.eat(Token.Enum);
  return enumAfterKeyword(parser, start, place);
}

export function enumAfterKeyword(parser: Parser, start: number, place: Place): EnumSpecifier {
  const { name, attributes, tag } = tagHead(parser);
  let underlyingType: TypeName | null = null;
  if (startsUnderlyingType(parser, place)) {
    parser.position++;
    const typeStart = parser.start();
    parser.descend();
    const specifiers = declarationSpecifiers(parser, Place.TypeName);
    parser.depth--;
    underlyingType = { type: "TypeName", start: typeStart, end: parser.end(), specifiers, declarator: null };
  }
  let enumerators: EnumeratorItem[] | null = null;
  let trailingComma = false;
  if (parser.kind() === Token.OpenBrace) {
    const base = parser.top;
    readBraced(parser, ENUMERATORS);
    enumerators = parser.take(base);
    trailingComma = hasTrailingComma(parser, enumerators, parser.position - 2);
  }
  return {
    type: "EnumSpecifier",
    start,
    end: parser.end(),
    name,
    attributes,
    tag,
    underlyingType,
    enumerators,
    trailingComma,
  };
}

// identifier [attributes] [= constant-expression]
function enumerator(parser: Parser): EnumeratorItem {
  const macro = parser.lenient ? macroListItem(parser, true) : null;
  if (macro !== null) return macro;
  const { position } = parser;
  const identifier = nameOrMacro(parser);
  const base = parser.top;
  pushAttributes(parser);
  if (parser.lenient && parser.kind() === Token.Identifier && !isNextEnumerator(parser, identifier.name))
    pushTrailingMacros(parser, false);
  const attributes = parser.takeOrNull<AttributeLike>(base);
  const value = parser.eat(Token.Assign) ? constantExpression(parser) : null;
  // Declare after the value is read: in `enum { T = (T) + 1 }` the second T is still the type.
  if (parser.failure === null && identifier.type === "Identifier")
    parser.scopes.declare(parser.tokens.symbol(position), Meaning.Value);
  const end = parser.end();
  finishElement(parser, "enumerator");
  return { type: "Enumerator", start: identifier.start, end, name: identifier.name, identifier, attributes, value };
}
