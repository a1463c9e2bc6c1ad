// How well a word in a declaration does as the type, as the declared name, and as a macro. words.ts adds these up.

import { Meaning } from "../../../assembly/shared/layout.ts";
import { Token } from "../../../assembly/shared/tokens.ts";
import type { Parser } from "../parser.ts";
import { Place } from "../places.ts";
import { DefinedAs } from "./definitions.ts";
import { always, oneOf, Rules } from "./rules.ts";
import { here, type Site } from "./site.ts";
import { hasAnnotationSpelling, isMemoryWord, isRegisterType, Spelling } from "./spelling.ts";
import { hasDoubleParentheses, isLikelyType, Likeness, mayBeMisread } from "./word-shapes.ts";

/** So low that any other reading wins, and a mistake such as `int a b;` stays a mistake. */
export const IMPOSSIBLE = -1000;

/** Stands for a score that depends on where the word is: a plain word seldom is a macro, except before a function. */
export const BY_POSITION = 1;

/** `code` and `data` are ordinary names unless more of the declaration follows. */
function isMemorySpace(it: Site): boolean {
  if (it.isCall || !isMemoryWord(it.name)) return false;
  if (it.next !== Token.Identifier) return it.next === Token.Star || it.next === Token.Qualifier;
  return !it.endsLine && !it.following.likeAttribute && it.following.spelling !== Spelling.Reserved;
}

/** As the type. */
export const AS_TYPE = /* @__PURE__ */ new Rules<number, Site>([
  {
    reason: "it is declared as a type",
    example: "typedef int T; API T CALL n;",
    applies: (it) => it.meaning === Meaning.Type,
    answer: 100,
  },
  {
    reason: "it is declared as a value",
    example: "int size; size count_t f(void);",
    applies: (it) => !it.mayBeMacro,
    answer: -200,
  },
  {
    reason: "the caller gives it another role",
    example: "shared T n;",
    roles: { shared: "attribute" },
    applies: (it) => it.given !== undefined,
    answer: IMPOSSIBLE,
  },
  {
    reason: "it is defined as nothing, or as attributes",
    example: "#define LOCAL\nLOCAL open_all(void) { return 0; }",
    applies: (it) => it.isOnlyAttributes,
    answer: IMPOSSIBLE,
  },
  {
    reason: "it is an embedded compiler's type",
    example: "__sfr __banked MODE;",
    applies: (it) => it.spelling === Spelling.Reserved && isRegisterType(it.name),
    answer: 50,
  },
  {
    reason: "it names a memory space, but no other word can be the type",
    example: "BYTE xdata buffer[4];",
    applies: isMemorySpace,
    answer: -10,
  },
  {
    reason: "its other uses show that it is a type",
    example: "API HANDLE n; HANDLE m;",
    applies: (it) => it.isType,
    answer: 50,
  },
  {
    reason: "it is spelled like an annotation, but no other word can be the type",
    example: "_Check_return_ STDAPI Open(void);",
    applies: (it) => it.spelling === Spelling.Reserved && hasAnnotationSpelling(it.name),
    answer: -60,
  },
  {
    reason: "its arguments name no type",
    example: "SINCE(1) HANDLE n;",
    applies: (it) => it.isCall && it.likeness === Likeness.None,
    answer: -25,
  },
  {
    reason: "it has arguments, though it is spelled like an attribute",
    example: "EXPORT(int) f(void);",
    applies: (it) => it.isCall && it.likeAttribute,
    answer: -2,
  },
  {
    reason: "no other word can be the type",
    example: "API HANDLE n;",
    applies: (it) => it.likeAttribute,
    answer: -25,
  },
  {
    reason: "its arguments make a type",
    example: "VECTOR(int) v;",
    applies: (it) => it.isCall,
    answer: 0,
  },
  {
    reason: "it is the ordinary word among macros",
    example: "FAST status f(void);",
    applies: (it) => it.spelling === Spelling.Plain,
    answer: 20,
  },
  {
    reason: "it is the likeliest type among macros",
    example: "HANDLE __cold f(void);",
    applies: (it) => it.spelling === Spelling.Upper,
    answer: 5,
  },
  {
    reason: "it stands before the declared name",
    example: "__word f(void);",
    applies: always,
    answer: 4,
  },
]);

function isTypeOfUnnamedParameter(it: Site): boolean {
  return (
    it.place === Place.Parameter &&
    !it.isCall &&
    it.at(-1) === Token.Identifier &&
    it.names.looksLikeMacro(it.word - 1) &&
    it.isType
  );
}

function isNameOfTypedef(it: Site): boolean {
  return !it.isCall && it.place <= Place.Block && it.tokens.kind(it.parser.itemStart) === Token.Typedef && it.isType;
}

/** As the declared name, before the penalty for the spelling of an attribute. */
export const AS_NAME = /* @__PURE__ */ new Rules<number, Site>([
  {
    reason: "the caller says that it is an attribute",
    example: "int N shared;",
    roles: { shared: "attribute" },
    applies: (it) => it.given === "attribute",
    answer: IMPOSSIBLE,
  },
  {
    reason: "it is defined as attributes",
    example: "#define ALIGNED [[gnu::aligned(8)]]\nint v ALIGNED[2];",
    applies: (it) => it.body === DefinedAs.Attribute && it.isOnlyAttributes,
    answer: -100,
  },
  {
    reason: "an array's size or parameters follow it",
    example: "int FAST TABLE[2];",
    before: oneOf(Token.OpenBracket, Token.OpenParen),
    applies: always,
    answer: 70,
  },
  {
    reason: "it ends a declarator in parentheses before its parameters",
    example: "typedef void (API_POINTER EXPORT_PROC)(int);",
    before: oneOf(Token.CloseParen),
    applies: (it) => it.after(1) === Token.OpenParen && it.at(-2) === Token.OpenParen,
    answer: 70,
  },
  {
    reason: "it names a memory space",
    example: "char xdata COUNT;",
    applies: isMemorySpace,
    answer: 5,
  },
  {
    reason: "it is a type after a macro, where no name is needed",
    example: "void f(EXTRA size_t);",
    applies: isTypeOfUnnamedParameter,
    answer: -80,
  },
  {
    reason: "it is an ordinary word that is declared as a type",
    example: "typedef int t; int FAST t;",
    applies: (it) => !it.isCall && it.spelling === Spelling.Plain && it.meaning === Meaning.Type,
    answer: 10,
  },
  {
    reason: "it is an ordinary word",
    example: "int FAST n;",
    applies: (it) => !it.isCall && it.spelling === Spelling.Plain,
    answer: 30,
  },
  {
    reason: "it ends a typedef, and its other uses show that it is a type",
    example: "typedef long WIDE COUNT; COUNT n;",
    before: oneOf(Token.Semicolon),
    applies: isNameOfTypedef,
    answer: 20,
  },
  {
    reason: "its other uses show that it is a type",
    example: "HANDLE m; API HANDLE N;",
    applies: (it) => !it.isCall && it.isType,
    answer: -12,
  },
  {
    reason: "it is spelled like a macro",
    example: "int N FAST;",
    applies: (it) => !it.isCall,
    answer: 8,
  },
  {
    reason: "it is an ordinary word with parameters",
    example: "int FAST f(void) NOTHROW;",
    applies: (it) => it.likeness >= Likeness.Mixed && it.spelling === Spelling.Plain,
    answer: 70,
  },
  {
    reason: "it has parameters",
    example: "int FAST F(void);",
    applies: (it) => it.likeness >= Likeness.Mixed,
    answer: 60,
  },
  {
    reason: "its arguments are a name and parameters",
    example: "int FAST RENAMED(f, (void), f64);",
    applies: (it) => it.likeness === Likeness.None && it.at(3) === Token.Comma && it.at(4) === Token.OpenParen,
    answer: 40,
  },
  {
    reason: "it is an ordinary word with names in parentheses",
    example: "int FAST f(handle);",
    applies: (it) => it.likeness === Likeness.Names && it.spelling === Spelling.Plain,
    answer: 40,
  },
  {
    reason: "it has names in parentheses",
    example: "int FAST F(handle);",
    applies: (it) => it.likeness === Likeness.Names,
    answer: 10,
  },
  {
    reason: "its arguments are no parameters",
    example: "int SINCE(1) n;",
    applies: always,
    answer: -10,
  },
]);

export function nameScore(it: Site): number {
  const score = AS_NAME.decide(it).answer;
  if (
    !it.likeAttribute ||
    it.next === Token.OpenBracket ||
    it.next === Token.OpenParen ||
    (score === 40 && it.spelling !== Spelling.Plain)
  )
    return score;
  const penalty = it.spelling === Spelling.Plain ? 15 : 20;
  return score - (score >= 60 ? penalty / 2 : penalty);
}

function followsSign(it: Site): boolean {
  return it.at(-1) === Token.BasicType && /signed|long/.test(it.tokens.name(it.word - 1));
}

/** As a macro that is neither. */
export const AS_MACRO = /* @__PURE__ */ new Rules<number, Site>([
  {
    reason: "it names a memory space",
    example: "int data; char data n;",
    applies: isMemorySpace,
    answer: 4,
  },
  {
    reason: "the file seems to declare it, but more likely misread it there",
    example: "int __cold; int __cold f(void);",
    applies: (it) => !it.mayBeMacro && mayBeMisread(it.parser, it.word),
    answer: -20,
  },
  {
    reason: "it is declared, but can be nothing else here",
    example: "int fast; int fast f(void);",
    applies: (it) => !it.mayBeMacro,
    answer: -200,
  },
  {
    reason: "it has two pairs of parentheses",
    example: "int TAGGED((cold)) n;",
    applies: (it) => hasDoubleParentheses(it.tokens, it.word),
    answer: 5,
  },
  {
    reason: "it is known or spelled as an attribute",
    example: "int LIB_API n;",
    applies: (it) => it.likeAttribute,
    answer: 5,
  },
  {
    reason: "it is named as the integer type that it completes",
    example: "typedef unsigned INT64 COUNT;",
    applies: (it) => followsSign(it) && it.likeMacro && /INT|LONG|SHORT|CHAR/.test(it.name),
    answer: 2,
  },
  {
    reason: "it completes a type",
    example: "WORD a; unsigned WORD n;",
    applies: (it) => followsSign(it) && it.likeMacro,
    answer: 0,
  },
  {
    reason: "it is like a type, but another word is the type",
    example: "count_t f(void) NOTHROW;",
    applies: (it) => isLikelyType(it.parser, it.word),
    answer: -60,
  },
  {
    reason: "it is spelled like a macro, and is neither the type nor the name",
    example: "int FAST n;",
    applies: (it) => it.likeMacro,
    answer: 0,
  },
  {
    reason: "it is neither the type nor the name",
    example: "int fast f(void);",
    applies: always,
    answer: BY_POSITION,
  },
]);

/** Why the name here, which is neither the type nor the declared name, is a macro. */
export function macroReason(parser: Parser): string {
  return parser.names.isSettled(parser.position) ? "" : AS_MACRO.decide(here(parser)).reason;
}
