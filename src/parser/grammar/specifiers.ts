// Declaration specifiers and type names.

import { Meaning } from "../../../assembly/shared/layout.ts";
import { isAttributeKeyword, isSpecifierKeyword, isTypeKeyword, Token } from "../../../assembly/shared/tokens.ts";
import type { Specifier, TypeName, TypeQualifier } from "../../ast/nodes.ts";
import type { Tokens } from "../../wasm/tokens.ts";
import { startsAssemblyFunction } from "../lenient/assembly.ts";
import { expandsToTypedef } from "../lenient/definitions.ts";
import { INFERENCES } from "../lenient/inference.ts";
import { standsForKeyword } from "../lenient/tags.ts";
import { macroReason } from "../lenient/word-scores.ts";
import { planWords, type WordPlan } from "../lenient/words.ts";
import type { Parser } from "../parser.ts";
import { Naming, Place } from "../places.ts";
import { expectCloser } from "../recovery.ts";
import { nextStage } from "../stages.ts";
import { endsDeclarator, isPointer, startsStandardAttribute } from "../token-shapes.ts";
import { attributeLike } from "./attributes.ts";
import { declarator } from "./declarators.ts";
import { constantExpression } from "./expressions.ts";
import { mayBeKeptType } from "./kept.ts";
import { macroUse } from "./macro-arguments.ts";
import { macroTagSpecifier } from "./macro-declarations.ts";
import { typeOrExpression } from "./parentheses.ts";
import { enumSpecifier, structOrUnionSpecifier, taggedStruct } from "./tags.ts";

// specifier-qualifier-list [abstract-declarator]
export function typeName(parser: Parser): TypeName {
  if (parser.endsStage()) return nextStage(parser, typeName, typeName);
  const start = parser.start();
  const specifiers = declarationSpecifiers(parser, Place.TypeName);
  if (specifiers.length === 0) parser.fail(parser.unexpected("a type name"));
  const abstract = parser.kind() === Token.CloseParen ? null : declarator(parser, Naming.Abstract);
  return { type: "TypeName", start, end: parser.end(), specifiers, declarator: abstract };
}

export function typeQualifier(parser: Parser): TypeQualifier {
  const start = parser.start();
  const keyword = parser.word();
  return { type: "TypeQualifier", start, end: parser.end(), keyword };
}

/** What a list of specifiers has, as bits. */
export const enum Has {
  Type = 1,
  Typedef = 2,
}

export function declarationSpecifiers(parser: Parser, place: Place): Specifier[] {
  const base = parser.top;
  pushSpecifiers(parser, place);
  return parser.take(base);
}

// {storage-class-specifier | type-specifier | type-qualifier | function-specifier | alignment-specifier}
export function pushSpecifiers(parser: Parser, place: Place): number {
  const { tokens, position } = parser;
  const kind = tokens.kind(position);
  if (kind === Token.Struct && isLoneTag(tokens, position + 1)) {
    parser.push(taggedStruct(parser));
    return Has.Type;
  }
  const isBasic = kind === Token.BasicType;
  if (!isBasic && (kind !== Token.Identifier || parser.keep || parser.meaning(position) !== Meaning.Type))
    return pushSpecifierList(parser, place);
  const next = tokens.kind(position + 1);
  const isAlone =
    next === Token.Star ||
    next === Token.CloseParen ||
    next === Token.Comma ||
    (next === Token.Identifier && place !== Place.TypeName && endsDeclarator(tokens.kind(position + 2)));
  if (!isAlone) return pushSpecifierList(parser, place);
  const start = tokens.start(position);
  const end = tokens.end(position);
  const word = parser.word();
  parser.push(
    isBasic
      ? { type: "BasicTypeSpecifier", start, end, keyword: word }
      : { type: "TypedefName", start, end, name: word },
  );
  return Has.Type;
}

/** The `tag` of `struct tag *`, which is how most declarations start. */
function isLoneTag(tokens: Tokens, tag: number): boolean {
  const next = tokens.kind(tag + 1);
  return tokens.kind(tag) === Token.Identifier && (next === Token.Star || next === Token.CloseParen);
}

function pushSpecifierList(parser: Parser, place: Place): number {
  const { tokens } = parser;
  const first = parser.position;
  const base = parser.top;
  let hasType = false;
  /** A tag or a typedef name, to which no other type can be added. */
  let hasWholeType = false;
  let hasTypedef = false;
  let plan: WordPlan | null = null;
  while (true) {
    const { position } = parser;
    const kind = tokens.kind(position);
    const start = tokens.start(position);
    const end = tokens.end(position);
    if (kind === Token.Identifier) {
      const isKeyword = parser.lenient && !hasType ? standsForKeyword(parser, place) : null;
      if (isKeyword !== null) {
        hasType = hasWholeType = true;
        plan = null;
        parser.push(macroTagSpecifier(parser, place, isKeyword));
        continue;
      }
      let isType = !hasType;
      if (plan !== null && position >= plan.end) plan = null;
      if (parser.lenient) plan ??= planWords(parser, hasType, place, hasTypedef);
      if (plan === null) {
        if (hasType || !isTypedefName(parser, place, parser.top > base)) break;
      } else if (position === plan.name) {
        break;
      } else {
        isType = position === plan.type;
      }
      if (!isType) {
        hasTypedef ||= parser.names.isDefinedSo(position, expandsToTypedef);
        parser.push(macroUse(parser, "MacroAttribute", "attribute", macroReason(parser), position + 1 !== plan?.end));
        continue;
      }
      hasType = hasWholeType = true;
      if (plan !== null && position + 1 !== plan.end && tokens.kind(position + 1) === Token.OpenParen) {
        parser.push(macroUse(parser, "MacroTypeSpecifier", "type", plan.reason));
        continue;
      }
      if (parser.lenient && parser.meaning(position) === Meaning.Undeclared)
        parser.names.note(position, "type", plan?.reason ?? INFERENCES.type.reason);
      parser.push({ type: "TypedefName", start, end, name: parser.word() });
    } else if (kind === Token.BasicType) {
      if (hasWholeType) break;
      hasType = true;
      parser.push({ type: "BasicTypeSpecifier", start, end, keyword: parser.word() });
    } else if (isTypeKeyword(kind) || (kind === Token.Atomic && parser.peek(1) === Token.OpenParen)) {
      if (hasWholeType) break;
      hasType = true;
      hasWholeType = kind <= Token.Enum;
      parser.push(
        kind === Token.Struct || kind === Token.Union ? structOrUnionSpecifier(parser) : otherType(parser, kind, place),
      );
      if (
        parser.recovery.errorToken === parser.position ||
        (parser.peek(-1) === Token.CloseBrace && startsNextDeclaration(parser))
      )
        break;
    } else if (kind === Token.Qualifier || kind === Token.Atomic) {
      parser.push(typeQualifier(parser));
    } else if (kind === Token.StorageClass || kind === Token.Typedef) {
      hasTypedef ||= kind === Token.Typedef;
      if (place === Place.Member || (place === Place.TypeName && isInCast(parser, first))) {
        const context = place === Place.Member ? "a member" : "a type name";
        parser.report({ ...parser.problemAt("misplaced-storage-class", position, tokens.name(position)), context });
        if (parser.failure !== null) break;
      }
      parser.push({ type: "StorageClassSpecifier", start, end, keyword: parser.word() });
    } else if (
      kind === Token.FunctionSpecifier ||
      (kind === Token.Asm && place === Place.File && startsAssemblyFunction(parser))
    ) {
      parser.push({ type: "FunctionSpecifier", start, end, keyword: parser.word() });
    } else if (kind === Token.Extension && !hasType) {
      parser.push({ type: "ExtensionSpecifier", start, end, keyword: parser.word() });
    } else if (kind === Token.Alignas) {
      const keyword = parser.word();
      const argument = parenthesized(parser, keyword, typeOperand);
      parser.push({ type: "AlignmentSpecifier", start, end: parser.end(), keyword, argument });
    } else if (isAttributeKeyword(kind) || (kind === Token.OpenBracket && startsStandardAttribute(tokens, position))) {
      parser.push(attributeLike(parser));
    } else {
      break;
    }
  }
  return (hasType ? Has.Type : 0) | (hasTypedef ? Has.Typedef : 0);
}

/** Not in a compound literal, where C23 allows a storage class, nor in a macro's arguments or body. */
function isInCast({ tokens }: Parser, first: number): boolean {
  const isEnclosed = tokens.kind(first - 1) === Token.OpenParen && tokens.kind(first - 2) !== Token.Identifier;
  return isEnclosed && tokens.kind(tokens.partner(first - 1) + 1) !== Token.OpenBrace;
}

/** After the `}` of a struct: whether its `;` is missing, as in `struct s { … } static int f(void);`. */
function startsNextDeclaration({ tokens, position }: Parser): boolean {
  let at = position;
  while (isSpecifierKeyword(tokens.kind(at)) && !isTypeKeyword(tokens.kind(at))) at++;
  return isTypeKeyword(tokens.kind(at));
}

function typeOperand(parser: Parser): ReturnType<typeof typeOrExpression> {
  return typeOrExpression(parser, Token.CloseParen);
}

function parenthesized<Result>(parser: Parser, keyword: string, production: (parser: Parser) => Result): Result {
  parser.expect(Token.OpenParen, `after '${keyword}'`);
  const result = production(parser);
  expectCloser(parser, Token.CloseParen, `to close '${keyword}'`);
  return result;
}

function otherType(parser: Parser, kind: Token, place: Place): Specifier {
  if (kind === Token.Enum) return enumSpecifier(parser, place);
  const start = parser.start();
  const keyword = parser.word();
  if (kind === Token.Typeof) {
    const argument = parenthesized(parser, keyword, typeOperand);
    return { type: "TypeofSpecifier", start, end: parser.end(), keyword, argument };
  }
  parser.descend();
  const operand = parenthesized(parser, keyword, (): TypeName | ReturnType<typeof constantExpression> =>
    kind === Token.Atomic ? typeName(parser) : constantExpression(parser),
  );
  parser.depth--;
  const end = parser.end();
  return operand.type === "TypeName"
    ? { type: "AtomicTypeSpecifier", start, end, typeName: operand }
    : { type: "BitIntSpecifier", start, end, width: operand };
}

/** For a name where no type has been named yet: whether it is the type, or else the declarator of an implicit int. */
function isTypedefName(parser: Parser, place: Place, hasSpecifiers: boolean): boolean {
  const { tokens, position } = parser;
  if (parser.keep ? mayBeKeptType(parser, place, hasSpecifiers) : parser.meaning(position) === Meaning.Type)
    return true;
  if (parser.keep) return false;
  const next = parser.peek(1);
  const needsType =
    place === Place.TypeName ||
    (place >= Place.Member && !hasSpecifiers) ||
    (place === Place.Parameter && parser.lenient && parser.meaning(position) !== Meaning.Value);
  const isFollowedByDeclarator =
    next === Token.Identifier ||
    next === Token.Qualifier ||
    isPointer(next) ||
    (next === Token.OpenParen && isPointer(parser.peek(2)));
  if (!needsType && !isFollowedByDeclarator) return false;
  if (!parser.lenient || parser.meaning(position) === Meaning.Value) {
    // A macro of the same name may stand for a type; a variable cannot.
    if (!parser.lenient || !parser.names.mayBeMacro(position))
      parser.report(parser.problemAt("unknown-type-name", position, tokens.name(position)));
  }
  return parser.failure === null;
}
