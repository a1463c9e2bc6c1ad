// Declarators, with or without a name.

import { Meaning } from "../../../assembly/shared/layout.ts";
import { Token } from "../../../assembly/shared/tokens.ts";
import type {
  AmbiguousDeclarator,
  ArrayDeclarator,
  AsmLabel,
  AttributedDeclarator,
  AttributeLike,
  Declarator,
  FunctionDeclarator,
} from "../../ast/nodes.ts";
import {
  isMacroBeforeSize,
  isMacroInDeclarator,
  makesName,
  precedesSize,
  wrapsParameters,
} from "../lenient/declarators.ts";
import { precedesDeclarator } from "../lenient/parentheses.ts";
import { skipAttributes } from "../lenient/vendor-words.ts";
import { macroReason } from "../lenient/word-scores.ts";
import type { Parser } from "../parser.ts";
import { Naming } from "../places.ts";
import { enclosed, expectCloser } from "../recovery.ts";
import { endsDeclarator, isPointer, startsStandardAttribute } from "../token-shapes.ts";
import { asmLabel } from "./asm.ts";
import { attributeLike, standardAttributes, startsAttribute } from "./attributes.ts";
import { assignmentExpression } from "./expressions.ts";
import { macroUse } from "./macro-arguments.ts";
import { pushTrailingMacros, wrappedParameters } from "./macro-declarations.ts";
import { functionDeclarator } from "./parameters.ts";
import { typeQualifier } from "./specifiers.ts";

/** Pushes the qualifiers and attributes before the next part of a declarator. */
function pushQualifiers(parser: Parser, naming: Naming): void {
  while (true) {
    const kind = parser.kind();
    if (kind === Token.Identifier) {
      if (!parser.lenient || !isMacroInDeclarator(parser, naming)) return;
      parser.push(
        macroUse(
          parser,
          "MacroAttribute",
          "attribute",
          macroReason(parser),
          !precedesDeclarator(parser, parser.position, true, true),
        ),
      );
    } else if (kind === Token.Qualifier || (kind === Token.Atomic && parser.peek(1) !== Token.OpenParen)) {
      parser.push(typeQualifier(parser));
    } else if (startsAttribute(parser, kind)) {
      parser.push(attributeLike(parser));
    } else {
      return;
    }
  }
}

// {* [qualifiers]} direct-declarator
export function declarator(parser: Parser, naming: Naming): Declarator | null {
  const { tokens, position } = parser;
  const kind = tokens.kind(position);
  // Most are `a`, `*a`, `*` or nothing, which need none of the checks for qualifiers, macros and suffixes.
  const name = kind === Token.Star ? position + 1 : position;
  const isNamed = tokens.kind(name) === Token.Identifier;
  if (
    endsDeclarator(tokens.kind(isNamed ? name + 1 : name)) &&
    naming !== (isNamed ? Naming.Abstract : Naming.Required)
  ) {
    parser.position = name;

    const inner = isNamed ? parser.identifier() : null;
    if (name === position) return inner;
    const start = tokens.start(position);
    return { type: "PointerDeclarator", start, end: parser.end(), operator: "*", qualifiers: null, declarator: inner };
  }
  return isPointer(kind) ? pointerDeclarator(parser, kind, naming) : directDeclarator(parser, naming);
}

function pointerDeclarator(parser: Parser, kind: Token, naming: Naming): Declarator {
  const start = parser.start();
  if (kind === Token.Caret) parser.useGnu("a block pointer", parser.position);
  parser.position++;
  const base = parser.top;
  pushQualifiers(parser, naming);
  const qualifiers = parser.takeOrNull<NonNullable<AttributedDeclarator["before"]>[number]>(base);
  parser.descend();
  const inner = declarator(parser, naming);
  parser.depth--;
  return {
    type: "PointerDeclarator",
    start,
    end: parser.end(),
    operator: kind === Token.Star ? "*" : "^",
    qualifiers,
    declarator: inner,
  };
}

/** A declarator after a `(` or a `,`, where attributes may come first: `(__cdecl *f)`. */
export function attributedDeclarator(parser: Parser, naming: Naming): Declarator | null {
  const start = parser.start();
  const base = parser.top;
  pushQualifiers(parser, naming);
  const before = parser.takeOrNull<NonNullable<AttributedDeclarator["before"]>[number]>(base);
  const inner = declarator(parser, naming);
  return before === null
    ? inner
    : { type: "AttributedDeclarator", start, end: parser.end(), before, declarator: inner, after: null };
}

/** For the attributes just read. */
export function withAttributes(
  parser: Parser,
  start: number,
  inner: Declarator | null,
  after: AttributedDeclarator["after"],
): AttributedDeclarator {
  return { type: "AttributedDeclarator", start, end: parser.end(), before: null, declarator: inner, after };
}

/** Where the name may be left out, a `(` starts parameters unless a declarator follows: `int (T)`, `int (*)`. */
function startsNestedDeclarator(parser: Parser, naming: Naming): boolean {
  if (naming === Naming.Required) return true;
  const { tokens } = parser;
  const at = skipAttributes(tokens, parser.position + 1);
  const kind = tokens.kind(at);
  if (kind === Token.OpenBracket) return !startsStandardAttribute(tokens, at);
  if (kind !== Token.Identifier) return isPointer(kind) || kind === Token.OpenParen;
  if (!parser.keep && parser.meaning(at) === Meaning.Type) return false;
  // Parameters cannot be followed by more parameters, so in `int (CALL *f)(void)` the name is a macro.
  const after = tokens.kind(tokens.partner(parser.position) + 1);
  if (parser.lenient && (after === Token.OpenParen || after === Token.OpenBracket)) return true;
  const next = tokens.kind(at + 1);
  if (
    naming === Naming.Abstract ||
    (next !== Token.CloseParen && next !== Token.OpenParen && next !== Token.OpenBracket)
  )
    return false;
  return !parser.lenient || parser.meaning(at) === Meaning.Value || !parser.names.isType(at, null);
}

// (identifier | ( declarator )) {[ size ] | ( parameters )}
function directDeclarator(parser: Parser, naming: Naming): Declarator | null {
  const start = parser.start();
  let kind = parser.kind();

  let node: Declarator | null = null;
  if (kind === Token.Identifier && naming !== Naming.Abstract) {
    const reason = parser.lenient && parser.peek(1) === Token.OpenParen ? makesName(parser) : null;
    node = reason === null ? parser.identifier() : macroUse(parser, "MacroDeclarator", "declaration", reason);
  } else if (kind === Token.OpenParen && startsNestedDeclarator(parser, naming)) {
    node = parenthesizedDeclarator(parser, naming);
  } else if (naming === Naming.Required) {
    parser.fail(parser.unexpected("an identifier or '('"));
  }
  for (kind = parser.kind(); ; kind = parser.kind()) {
    if (kind === Token.OpenParen) {
      node = functionDeclarator(parser, start, node, naming, null);
    } else if (kind === Token.OpenBracket) {
      const after: AttributedDeclarator["after"] = node === null ? null : standardAttributes(parser);
      node = after === null ? arrayDeclarator(parser, start, node) : withAttributes(parser, start, node, after);
    } else if (kind === Token.Identifier && parser.lenient && node !== null && wrapsParameters(parser, node)) {
      node = wrappedParameters(parser, start, node, naming);
    } else if (kind === Token.Identifier && node !== null && precedesSize(parser)) {
      const after = [macroUse(parser, "MacroAttribute", "attribute", "it stands before an array's size")];
      node = withAttributes(parser, start, node, after);
    } else {
      break;
    }
  }

  return node;
}

function parenthesizedDeclarator(parser: Parser, naming: Naming): Declarator | null {
  const start = parser.start();
  parser.position++;
  parser.descend();
  let inner = attributedDeclarator(parser, naming);
  parser.depth--;

  const after = trailingAttributes<AttributeLike>(parser, null, false);
  if (inner === null) parser.fail(parser.unexpected("a declarator"));
  else if (after !== null) inner = withAttributes(parser, inner.start, inner, after);
  expectCloser(parser, Token.CloseParen, "to close the declarator");

  return inner === null ? null : { type: "ParenthesizedDeclarator", start, end: parser.end(), declarator: inner };
}

// [ [static] [qualifiers] [static] [assignment-expression | *] ]
function arrayDeclarator(parser: Parser, start: number, inner: Declarator | null): ArrayDeclarator {
  const { tokens } = parser;
  const open = parser.position++;
  const base = parser.top;
  for (let kind = parser.kind(); ; kind = parser.kind()) {
    const { position } = parser;
    if (kind === Token.Qualifier || kind === Token.Atomic) parser.push(typeQualifier(parser));
    else if (kind === Token.StorageClass)
      parser.push({
        type: "StorageClassSpecifier",
        start: tokens.start(position),
        end: tokens.end(position),
        keyword: parser.word(),
      });
    else if (startsAttribute(parser, kind)) parser.push(attributeLike(parser));
    else if (kind === Token.Identifier && parser.lenient && isMacroBeforeSize(parser))
      parser.push(macroUse(parser, "MacroAttribute", "attribute", "it stands before an array's size"));
    else break;
  }
  const qualifiers = parser.takeOrNull<NonNullable<ArrayDeclarator["qualifiers"]>[number]>(base);
  const star = parser.peek(1) === Token.CloseBracket && parser.eat(Token.Star);
  const hasSize = parser.kind() !== Token.CloseBracket && parser.kind() !== Token.Semicolon;
  parser.descend();
  const size = !hasSize
    ? null
    : parser.position === open + 1
      ? enclosed(parser, assignmentExpression)
      : assignmentExpression(parser);
  parser.depth--;
  expectCloser(parser, Token.CloseBracket, "to close the array's size");
  return { type: "ArrayDeclarator", start, end: parser.end(), declarator: inner, qualifiers, size, star };
}

/** The attributes, macros and, where it may have one, the asm label that follow a whole declarator. */
export function trailingAttributes<Trailing extends AttributeLike | AsmLabel = AttributeLike | AsmLabel>(
  parser: Parser,
  after: Declarator | AmbiguousDeclarator | null,
  mayHaveLabel: boolean,
): Trailing[] | null {
  if (endsDeclarator(parser.kind())) return null;
  const base = parser.top;
  pushTrailingAttributes(parser, after, mayHaveLabel);
  return parser.takeOrNull(base);
}

function pushTrailingAttributes(
  parser: Parser,
  after: Declarator | AmbiguousDeclarator | null,
  mayHaveLabel: boolean,
): void {
  while (true) {
    const kind = parser.kind();
    if (kind === Token.Identifier) {
      if (
        !parser.lenient ||
        !pushTrailingMacros(
          parser,
          after !== null && after.type !== "Identifier" && parser.peek(-1) === Token.CloseParen,
        )
      )
        return;
    } else if (kind === Token.Asm && mayHaveLabel) {
      parser.push(asmLabel(parser));
    } else if (
      startsAttribute(parser, kind) &&
      (kind !== Token.PragmaOperator || !parser.tokens.startsLine(parser.position))
    ) {
      parser.push(attributeLike(parser));
    } else {
      return;
    }
  }
}

/** The token of the name in the declarator just read, which starts at the token `first`; 0 where it has none. */
export function nameToken(
  { tokens, failure }: Parser,
  node: Declarator | AmbiguousDeclarator | null,
  first: number,
): number {
  if (node === null || failure !== null) return 0;

  let inner: Declarator | AmbiguousDeclarator | null = node;
  while (inner !== null && inner.type !== "Identifier" && inner.type !== "MacroDeclarator")
    inner = inner.type === "AmbiguousDeclarator" ? null : inner.declarator;
  if (inner === null) return 0;
  let at = first;
  for (const { start } = inner; tokens.start(at) < start; ) at++;
  return at;
}

/** Strips what does not change the type that a declarator derives. */
function unwrapped(node: Declarator | null): Declarator | null {
  let inner = node;
  while (inner?.type === "ParenthesizedDeclarator" || inner?.type === "AttributedDeclarator") inner = inner.declarator;
  return inner;
}

export function isName(node: Declarator | null): boolean {
  const inner = unwrapped(node);
  return inner?.type === "Identifier" || inner?.type === "MacroDeclarator";
}

/**
 * The function declarator that applies to the name itself: that of `f` in `(*f(int))(char)`. Null for a non-function.
 */
export function ownFunction(node: Declarator): FunctionDeclarator | null {
  let outer = unwrapped(node);
  while (outer !== null && outer.type !== "Identifier" && outer.type !== "MacroDeclarator") {
    if (isName(outer.declarator)) return outer.type === "FunctionDeclarator" ? outer : null;
    outer = unwrapped(outer.declarator);
  }
  return null;
}
