// What a statement is that starts with a name which is not a known type: the place where most macros show themselves.

import { Meaning } from "../../../assembly/shared/layout.ts";
import {
  isAssignmentOperator,
  isSpecifierKeyword,
  isStatementKeyword,
  isWord,
  Token,
} from "../../../assembly/shared/tokens.ts";
import type { Parser } from "../parser.ts";
import { Place } from "../places.ts";
import {
  calleeBefore,
  endsDeclarator,
  holds,
  indentation,
  isIncrement,
  isIndentedUnder,
  isPointer,
  skipBalanced,
  skipCall,
} from "../token-shapes.ts";
import { standsForAsm } from "./assembly.ts";
import { DefinedAs, endsInCase } from "./definitions.ts";
import { always, isIdentifier, oneOf, type Rule, Rules } from "./rules.ts";
import { here, type Site } from "./site.ts";
import { hasLoopSpelling } from "./spelling.ts";
import {
  declaresInParentheses,
  declaresPointer,
  hasBracedInitializer,
  isLoop,
  lacksSemicolon,
  standsAside,
  startsDeclarationAt,
  startsDeclarator,
} from "./statement-shapes.ts";
import { standsForKeyword } from "./tags.ts";
import { hasDoubleParentheses, isLikelyType, Likeness, parameterLikeness } from "./word-shapes.ts";

export const enum NameStarts {
  Expression,
  Declaration,
  /** `for_each(p, list) use(p);` */
  Control,
  /** `UNUSED(fd)` with no `;` */
  Statement,
  Label,
  /** `__ASM volatile ("nop");` */
  Asm,
}

/** These come first wherever the name stands. */
const FIRST: readonly Rule<NameStarts, Site>[] = [
  {
    reason: "the caller says that it heads a statement",
    example: "locked(m)\nn++;",
    roles: { locked: "control" },
    applies: (it) => it.given === "control",
    answer: NameStarts.Control,
  },
  {
    reason: "the caller says that it starts a declaration",
    example: "shared(1)\nx = 1;",
    roles: { shared: "attribute" },
    applies: (it) => it.given === "attribute" || it.given === "declaration",
    answer: NameStarts.Declaration,
  },
  {
    reason: "the caller says that it is a statement",
    example: "trace(a) n++;",
    roles: { trace: "statement" },
    applies: (it) => it.given === "statement" && it.next !== Token.Semicolon,
    answer: NameStarts.Statement,
  },
  {
    reason: "it is defined to end in 'case'",
    example: "#define when break; case\nswitch (n) { when 1: ; }",
    applies: (it) => it.names.isDefinedSo(it.word, endsInCase),
    answer: NameStarts.Label,
  },
  {
    reason: "it stands for the keyword of a struct",
    example: "PACKED_UNION { int whole; } word;",
    before: (next) => next === Token.OpenBrace || next === Token.Identifier,
    applies: (it) => standsForKeyword(it.parser, Place.Block) !== null,
    answer: NameStarts.Declaration,
  },
];

const DEFINED: readonly Rule<NameStarts, Site>[] = [
  {
    reason: "it is defined as the head of a statement",
    example: "#define ALWAYS for (;;)\nALWAYS\nstep();",
    applies: (it) => it.body === DefinedAs.Head,
    answer: NameStarts.Control,
  },
  {
    reason: "it is defined as statements",
    example: "#define STEP n++;\nSTEP step();",
    applies: (it) => it.body === DefinedAs.Statement || it.body === DefinedAs.Declarations,
    answer: NameStarts.Statement,
  },
];

function precedesParameters(it: Site): boolean {
  return (
    it.likeMacro &&
    isSpecifierKeyword(it.after(1)) &&
    parameterLikeness(it.parser, it.end) === Likeness.Parameters &&
    endsDeclarator(it.tokens.kind(skipBalanced(it.tokens, it.end))) &&
    it.likeness === Likeness.Mixed
  );
}

function mayFollowDeclarator(next: Token): boolean {
  return next === Token.OpenParen || next === Token.OpenBracket || (endsDeclarator(next) && next !== Token.Semicolon);
}

/** The name, or its call, is followed by a punctuator, or by `else`. */
export const BEFORE_PUNCTUATOR = /* @__PURE__ */ new Rules<NameStarts, Site>([
  ...FIRST,
  {
    reason: "a template and operands follow it",
    example: 'ASM("in %0" : "=r"(n));',
    before: oneOf(Token.Semicolon),
    applies: (it) => standsForAsm(it.tokens, it.word),
    answer: NameStarts.Asm,
  },
  {
    reason: "an 'else' follows that no 'if' awaits",
    example: "CHECK(x); else fail();",
    before: oneOf(Token.Semicolon),
    applies: (it) => it.after(1) === Token.Else && !it.parser.awaitsElse && it.likeMacro,
    answer: NameStarts.Control,
  },
  {
    reason: "it is a type, with a declarator in parentheses",
    example: "size_t (n);",
    before: oneOf(Token.Semicolon),
    applies: (it) => it.isCall && declaresInParentheses(it.parser, it.end, "calls"),
    answer: NameStarts.Declaration,
  },
  {
    reason: "it is defined as a statement, and ends its line",
    example: "#define STEP do n++; while (0);\nSTEP\n{ }",
    before: oneOf(Token.OpenBrace),
    applies: (it) => it.known === "statement" && it.endsLine,
    answer: NameStarts.Statement,
  },
  {
    reason: "a block follows it",
    example: "each(p, list) { }",
    before: oneOf(Token.OpenBrace),
    applies: always,
    answer: NameStarts.Control,
  },
  {
    reason: "a ':' follows it",
    example: "TARGET(add): n++;",
    before: oneOf(Token.Colon),
    applies: always,
    answer: NameStarts.Label,
  },
  {
    reason: "an 'else' that no 'if' awaits follows it directly",
    example: "DECODE(16) else DECODE(8)",
    before: oneOf(Token.Else),
    applies: (it) => !it.parser.awaitsElse && it.likeMacro,
    answer: NameStarts.Control,
  },
  {
    reason: "it ends a block with no ';'",
    example: "{ UNUSED(fd) }",
    before: oneOf(Token.CloseBrace, Token.End, Token.Else),
    applies: (it) => it.end !== it.parser.argument?.end && lacksSemicolon(it),
    answer: NameStarts.Statement,
  },
  {
    reason: "it is a loop, with its body on its line",
    example: "for_each(p, list) *p = 0;",
    before: mayStartStatement,
    applies: (it) => it.isCall && isLoop(it),
    answer: NameStarts.Control,
  },
  {
    reason: "a pointer's declarator follows it",
    example: "VECTOR(int) *v = 0;",
    before: isPointer,
    applies: (it) => declaresPointer(it.parser, it.end),
    answer: NameStarts.Declaration,
  },
  {
    reason: "a braced initializer follows it",
    example: "BITMAP(seen, 8) = { 0 };",
    before: oneOf(Token.Assign, Token.OpenBracket),
    applies: (it) => it.isCall && hasBracedInitializer(it),
    answer: NameStarts.Declaration,
  },
  {
    reason: "parameters follow its arguments",
    example: "P2FUNC(void, CODE, hook)(void) = 0;",
    before: oneOf(Token.OpenParen),
    applies: precedesParameters,
    answer: NameStarts.Declaration,
  },
  {
    reason: "it is the type of a declarator in parentheses",
    example: "status (*hook)(int);",
    before: mayFollowDeclarator,
    applies: (it) => it.isCall && declaresInParentheses(it.parser, it.end, null),
    answer: NameStarts.Declaration,
  },
  {
    reason: "it is an operand",
    example: "count++;",
    applies: always,
    answer: NameStarts.Expression,
  },
]);

function assignsToVariable(it: Site): boolean {
  return isAssignmentOperator(it.after(1)) && it.following.meaning === Meaning.Value;
}

function precedesSpecifiers(it: Site): boolean {
  const { likeMacro, next } = it.following;
  return it.likeAttribute && likeMacro && isWord(next) && !isStatementKeyword(next);
}

/** `T prefixed(1) = 2;` and `T v(1);`, which is C++, have a type before them. */
function precedesCall(it: Site): boolean {
  if (it.isCall ? !it.names.isSeldomTerminated(it.word) : it.likeMacro || isLikelyType(it.parser, it.word))
    return false;
  const call = it.following;
  if (!call.isCall || (call.next !== Token.Semicolon && call.next !== Token.OpenParen) || it.isType) return false;
  return call.likeness === Likeness.None || it.names.isSeldomTerminated(it.word);
}

const ORDINARY_WORD: Rule<NameStarts, Site> = {
  reason: "it is an ordinary word before a name",
  example: "status open(name);",
  before: isIdentifier,
  applies: (it) => !it.isCall && !it.likeMacro,
  answer: NameStarts.Declaration,
};

function vanishesBeforeVariable(it: Site): boolean {
  return it.body === DefinedAs.Nothing && it.following.meaning === Meaning.Value && it.after(1) !== Token.Semicolon;
}

function precedesWrappedPointer(it: Site): boolean {
  return (
    it.isCall &&
    isPointer(it.at(2)) &&
    it.following.isCall &&
    it.following.likeMacro &&
    endsDeclarator(it.following.next) &&
    (it.isType || hasDoubleParentheses(it.tokens, it.end))
  );
}

function precedesDeclarator(it: Site): boolean {
  return (
    startsDeclarator(it.parser, it.end) &&
    (!it.isCall || it.following.meaning !== Meaning.Value || it.after(1) === Token.Semicolon)
  );
}

/** The name, or its call, is followed by a word on its line. */
export const BEFORE_WORD = /* @__PURE__ */ new Rules<NameStarts, Site>([
  ...FIRST,
  ...DEFINED,
  {
    reason: "it is defined as specifiers",
    example: "#define WORD(n) long\nWORD(1) f(a);",
    before: isIdentifier,
    applies: (it) => it.body === DefinedAs.Type || it.body === DefinedAs.Attribute,
    answer: NameStarts.Declaration,
  },
  {
    reason: "'volatile' and a template follow it",
    example: '__ASM volatile ("nop");',
    before: oneOf(Token.Qualifier),
    applies: (it) => standsForAsm(it.tokens, it.word),
    answer: NameStarts.Asm,
  },
  {
    reason: "it is defined as nothing, and a variable follows it",
    example: "#define NOP\nint n; NOP n = 1;",
    before: isIdentifier,
    applies: vanishesBeforeVariable,
    answer: NameStarts.Statement,
  },
  {
    reason: "a specifier follows it",
    example: "SHARED int n;",
    before: isSpecifierKeyword,
    applies: always,
    answer: NameStarts.Declaration,
  },
  {
    reason: "a pointer in parentheses and wrapped parameters follow it",
    example: "status (*hook) OF((int));",
    before: isIdentifier,
    applies: precedesWrappedPointer,
    answer: NameStarts.Declaration,
  },
  {
    reason: "a call follows it, whose arguments are no parameters",
    example: "expect_failure check(a == b);",
    before: isIdentifier,
    applies: precedesCall,
    answer: NameStarts.Control,
  },
  ORDINARY_WORD,
  {
    reason: "it is an ordinary word before a keyword",
    example: "n return;",
    mistake: true,
    applies: (it) => !it.isCall && !it.likeMacro,
    answer: NameStarts.Expression,
  },
  {
    reason: "a label follows it",
    example: "switch (n) { case 1: NO_BREAK case 2: ; }",
    before: oneOf(Token.Case, Token.Default),
    applies: always,
    answer: NameStarts.Statement,
  },
  {
    reason: "a statement follows it on its line",
    example: "WHEN(a) return;",
    before: (next) => next !== Token.Identifier,
    applies: always,
    answer: NameStarts.Control,
  },
  {
    reason: "it is named as a loop",
    example: "for_each(p, list) n = 1;",
    applies: (it) => (it.isCall || assignsToVariable(it)) && hasLoopSpelling(it.name),
    answer: NameStarts.Control,
  },
  {
    reason: "it is used twice in a row",
    example: "STEP STEP\nn++;",
    applies: (it) => it.isRepeated,
    answer: NameStarts.Statement,
  },
  {
    reason: "a declarator follows it",
    example: "VECTOR(int) v;",
    applies: precedesDeclarator,
    answer: NameStarts.Declaration,
  },
  {
    reason: "more specifiers follow it",
    example: "UNUSED CLEANUP(close) int fd;",
    applies: (it) => !it.isCall && precedesSpecifiers(it),
    answer: NameStarts.Declaration,
  },
  {
    reason: "its other uses show that it is a type",
    example: "HANDLE h; HANDLE open(name);",
    applies: (it) => !it.isCall && it.isType,
    answer: NameStarts.Declaration,
  },
  {
    reason: "it is a macro before a statement",
    example: "LOCKED(m) step();",
    applies: (it) => it.likeMacro || holds(it.tokens, it.word + 2, it.end - 1, Token.Comma),
    answer: NameStarts.Control,
  },
  {
    reason: "a ';' is missing after the call",
    example: "start(a) step();",
    mistake: true,
    applies: always,
    answer: NameStarts.Expression,
  },
]);

function hasLoneNameBelow(it: Site): boolean {
  const isLone = it.after(1) === Token.Comma || (it.after(1) === Token.Semicolon && !it.following.likeMacro);
  return isLone && !it.names.isDeclared(it.end) && !isLoop(it);
}

function hasNoStatementBelow(it: Site): boolean {
  const { next } = it;
  if (next === Token.Identifier) return startsDeclarationAt(it.parser, it.end);
  return isSpecifierKeyword(next) || next === Token.Case || next === Token.Default;
}

function hasIndentedBody(it: Site): boolean {
  return (
    (it.isCall || lacksSemicolon(it)) && it.overhangs && !hasNoStatementBelow(it) && !standsAside(it.parser, it.isCall)
  );
}

function leadsBodyOfIf(it: Site): boolean {
  const { tokens, word } = it;
  const keyword = calleeBefore(tokens, word);
  if (keyword <= 0 || tokens.kind(keyword) !== Token.If || !isIndentedUnder(tokens, word, keyword)) return false;
  return indentation(tokens, it.end) === indentation(tokens, word);
}

function loopsOverNextLine(it: Site): boolean {
  if (!it.isCall || !isLoop(it) || hasNoStatementBelow(it)) return false;
  return (
    isStatementKeyword(it.next) || !it.likeMacro || (it.next === Token.Identifier && hasLoopSpelling(it.following.name))
  );
}

function goesOnInParentheses(it: Site): boolean {
  return it.isCall ? it.overhangs && !isLoop(it) : it.overhangs || !it.likeMacro;
}

function hasInitializedNameBelow(it: Site): boolean {
  return (
    !it.isCall &&
    it.overhangs &&
    it.after(1) === Token.Assign &&
    !it.names.isDeclared(it.end) &&
    !isLoop(it) &&
    /[a-z]/.test(it.name)
  );
}

/** The name, or its call, ends its line, and the next could start a statement. */
export const BEFORE_LINE = /* @__PURE__ */ new Rules<NameStarts, Site>([
  ...FIRST,
  ...DEFINED,
  {
    reason: "it is the type of a declarator whose parameters follow",
    example: "status (*hook)\n  (int);",
    before: oneOf(Token.OpenParen),
    applies: (it) => it.isCall && goesOnInParentheses(it) && declaresInParentheses(it.parser, it.end, null),
    answer: NameStarts.Declaration,
  },
  {
    reason: "its arguments are on the next line",
    example: "VARIANT(open)\n  (name);",
    before: oneOf(Token.OpenParen),
    applies: goesOnInParentheses,
    answer: NameStarts.Expression,
  },
  {
    reason: "a pointer's declarator is on the next line",
    example: "node\n*next = 0;",
    before: oneOf(Token.Star),
    applies: (it) => !it.isCall && !it.likeMacro && declaresPointer(it.parser, it.end),
    answer: NameStarts.Declaration,
  },
  {
    reason: "the next line has a name and no type",
    example: "VECTOR(int)\n  items;",
    before: isIdentifier,
    applies: hasLoneNameBelow,
    answer: NameStarts.Declaration,
  },
  {
    reason: "it is a type, and the next line has a declarator",
    example: "size_t\ncount = 0;",
    before: isIdentifier,
    applies: (it) => !it.isCall && !it.names.isDeclared(it.end) && startsDeclarator(it.parser, it.end) && it.isType,
    answer: NameStarts.Declaration,
  },
  {
    reason: "a name and its value are indented under it",
    example: "PFN_create\n  create =\n  0;",
    before: isIdentifier,
    applies: hasInitializedNameBelow,
    answer: NameStarts.Declaration,
  },
  {
    reason: "it is spelled like an attribute",
    example: "ALIGNED(8)\nint n;",
    before: isSpecifierKeyword,
    applies: (it) => it.likeAttribute,
    answer: NameStarts.Declaration,
  },
  {
    reason: "a statement is indented under it",
    example: "visit(p, list)\n    use(p);",
    applies: hasIndentedBody,
    answer: NameStarts.Control,
  },
  {
    reason: "it is named as a loop",
    example: "for_each(p, list)\nuse(p);",
    applies: loopsOverNextLine,
    answer: NameStarts.Control,
  },
  {
    reason: "it is the body of an 'if', and the next line is in line with it",
    example: "if (a)\n  SLOW\n  step();\nelse ;",
    applies: (it) => leadsBodyOfIf(it) && !hasNoStatementBelow(it) && lacksSemicolon(it),
    answer: NameStarts.Control,
  },
  {
    reason: "it ends its line with no ';'",
    example: "UNUSED(fd)\nn++;",
    applies: lacksSemicolon,
    answer: NameStarts.Statement,
  },
  {
    reason: "a ';' is missing after the call",
    example: "start(a)\nn++;",
    mistake: true,
    applies: always,
    answer: NameStarts.Expression,
  },
]);

function mayStartStatement(kind: Token): boolean {
  return (isWord(kind) && kind !== Token.Else) || kind === Token.Star || kind === Token.OpenParen || isIncrement(kind);
}

/** Most statements are calls whose arguments cannot be a declarator, or whose callee is no type. */
function isPlainCall(parser: Parser): boolean {
  const { tokens, position } = parser;
  const end = skipCall(tokens, position);
  if (tokens.kind(end) !== Token.Semicolon || tokens.kind(end + 1) === Token.Else) return false;
  const first = tokens.kind(position + 2);
  if (first === Token.String) return !standsForAsm(tokens, position);
  if (end !== position + 4) return !isPointer(first);
  return first !== Token.Identifier || parser.keep || !parser.names.isType(position, "calls");
}

/** `T name;` */
function isPlainDeclaration({ tokens, names, position }: Parser): boolean {
  return (
    endsDeclarator(tokens.kind(position + 2)) && !tokens.startsLine(position + 1) && !names.looksLikeMacro(position)
  );
}

/** Null for what is plainly an expression. */
export function whatNameStarts(parser: Parser): Rule<NameStarts, Site> | null {
  const { tokens, names, position } = parser;
  const second = tokens.kind(position + 1);
  if (second === Token.Arrow || second === Token.Assign || second === Token.Dot || !names.mayBeMacro(position))
    return null;
  if (!names.isKnownMacro(position) && isPlainCall(parser)) return null;
  if (second === Token.Identifier && isPlainDeclaration(parser)) return ORDINARY_WORD;
  const it = here(parser);
  if (!mayStartStatement(it.next)) return BEFORE_PUNCTUATOR.decide(it);
  return (it.endsLine ? BEFORE_LINE : isWord(it.next) ? BEFORE_WORD : BEFORE_PUNCTUATOR).decide(it);
}
