// Whether the `(` after a word in a declaration starts a declarator, as in `T (*f)(int)`, or the word's arguments.

import { isTypeKeyword, isWord, Token, TokenFlag } from "../../../assembly/shared/tokens.ts";
import type { Parser } from "../parser.ts";
import { Place } from "../places.ts";
import { holds, isPointer, skipCall } from "../token-shapes.ts";
import { always, isIdentifier, oneOf, Rules } from "./rules.ts";
import { Site } from "./site.ts";
import { hasAnnotationSpelling, Spelling } from "./spelling.ts";
import { declaresParameters, Likeness, parameterLikeness } from "./word-shapes.ts";

interface Word {
  it: Site;
  next: Token;
  mayBeName: boolean;
  /** Whether the declaration has its type already. */
  hasType: boolean;
}

function hasInside(it: Site, kind: Token): boolean {
  return holds(it.tokens, it.word + 2, it.end - 1, kind);
}

function isSpaced(it: Site): boolean {
  return it.tokens.has(it.word + 1, TokenFlag.Spaced);
}

function wrapsFunction(it: Site): boolean {
  const inner = it.word + 2;
  return (
    it.at(2) === Token.Identifier && skipCall(it.tokens, inner) === it.end - 1 && declaresParameters(it.parser, inner)
  );
}

/** `OF((int))` follows. */
function precedesWrappedParameters(it: Site): boolean {
  if (it.after(1) !== Token.OpenParen || it.after(2) !== Token.OpenParen) return false;
  return parameterLikeness(it.parser, it.end + 2) >= Likeness.Mixed && !it.following.likeAttribute;
}

/** Does the `(` start a declarator? */
export const OPENS_DECLARATOR = /* @__PURE__ */ new Rules<boolean, Word>([
  {
    reason: "it belongs to an annotation",
    example: "void f(_Out_writes_(*n) BYTE *out);",
    before: isWord,
    applies: ({ it }) => it.spelling === Spelling.Reserved && hasAnnotationSpelling(it.name),
    answer: false,
  },
  {
    reason: "a '*' or a calling convention starts it",
    example: "API status (*hook);",
    applies: ({ it }) => isPointer(it.at(2)) || it.at(2) === Token.CallingConvention,
    answer: true,
  },
  {
    reason: "it holds a whole function after a macro",
    example: "int NOTHROW (f(void));",
    applies: ({ it, hasType }) => hasType && it.likeMacro && wrapsFunction(it),
    answer: true,
  },
  {
    reason: "it holds a list or a type",
    example: "const ALIGNED(WIDE, int, table)[2];",
    applies: ({ it }) => hasInside(it, Token.Comma) || isTypeKeyword(it.at(2)),
    answer: false,
  },
  {
    reason: "it holds a pointer, and wrapped parameters follow",
    example: "status (CALL *hook) OF((int));",
    before: isIdentifier,
    applies: ({ it }) => isSpaced(it) && hasInside(it, Token.Star) && precedesWrappedParameters(it),
    answer: true,
  },
  {
    reason: "no parameters or size follow it",
    example: "EXPORT(status) f(void);",
    before: (next) => next !== Token.OpenParen && next !== Token.OpenBracket,
    applies: always,
    answer: false,
  },
  {
    reason: "the declarator follows it",
    example: "EXPORT(status) (*hook)(int);",
    before: oneOf(Token.OpenParen),
    applies: ({ it }) => isPointer(it.after(1)),
    answer: false,
  },
  {
    reason: "it holds a pointer",
    example: "API status(CALL *hook)(int);",
    applies: ({ it }) => hasInside(it, Token.Star),
    answer: true,
  },
  {
    reason: "a member cannot be a function",
    example: "struct s { METHOD(close)(void); };",
    before: oneOf(Token.OpenParen),
    applies: ({ it }) => it.place === Place.Member && it.likeMacro,
    answer: false,
  },
  {
    reason: "a macro makes the name from it",
    example: "int FAST PREFIXED (f)(int);",
    applies: ({ it, hasType }) => hasType && it.likeMacro && !it.likeAttribute,
    answer: false,
  },
  {
    reason: "the word is the type, or is set off from it",
    example: "status (f)(int);",
    applies: ({ it, mayBeName }) => !mayBeName || isSpaced(it),
    answer: true,
  },
  {
    reason: "the word makes a name from it",
    example: "API status prefixed(f)(int);",
    applies: always,
    answer: false,
  },
]);

export function precedesDeclarator(
  parser: Parser,
  word: number,
  mayBeName: boolean,
  hasType: boolean,
  place: Place = Place.Block,
): boolean {
  if (parser.tokens.kind(word + 1) !== Token.OpenParen) return false;
  const it = new Site(parser, word, place);
  return OPENS_DECLARATOR.decide({ it, next: it.next, mayBeName, hasType }).answer;
}
