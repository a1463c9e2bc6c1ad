// Macros beside or in place of `struct`, `union` and `enum`, and their tags.

import { Meaning } from "../../../assembly/shared/layout.ts";
import { isAssignmentOperator, isWord, Token, TokenFlag } from "../../../assembly/shared/tokens.ts";
import type { Tokens } from "../../wasm/tokens.ts";
import { type DirectiveEntry, replacementStart } from "../directives/directives.ts";
import type { Parser } from "../parser.ts";
import { Place } from "../places.ts";
import { holds, isIncrement, isPointer, isTagKeyword, skipBalanced, skipCall } from "../token-shapes.ts";
import { DefinedAs } from "./definitions.ts";
import { always, isIdentifier, oneOf, Rules } from "./rules.ts";
import { here, type Site } from "./site.ts";
import { MAX_WORDS } from "./word-shapes.ts";

export const enum TagWord {
  Tag,
  /** A macro whose arguments make the tag. */
  Maker,
  Attribute,
}

/** Whether only macros stand between this one and a tag that has a body. */
function precedesTagAndBody(it: Site): boolean {
  let last = it;
  for (let count = 0; count < MAX_WORDS && last.next === Token.Identifier && last.likeMacro; count++)
    last = last.following;
  return last !== it && !last.isCall && last.next === Token.OpenBrace;
}

export function isNoName({ body }: Site): boolean {
  return body === DefinedAs.Nothing || body === DefinedAs.Attribute;
}

function hasPackingSpelling(it: Site): boolean {
  return it.likeMacro && /^_*packed_*$|^__\w*(?:packed|align)/i.test(it.name);
}

function precedesTagAndDeclarator(it: Site): boolean {
  if (it.isCall || !it.likeMacro || !it.likeAttribute) return false;
  if (it.after(1) !== Token.Identifier) return it.after(1) === Token.Star;
  return it.following.following.isPlain && !it.tokens.startsLine(it.end + 1);
}

/** What is the name after `struct`, or after a macro there? */
export const AFTER_KEYWORD = /* @__PURE__ */ new Rules<TagWord, Site>([
  {
    reason: "the name between it and the body is defined as an attribute, or as nothing",
    example: "#define ALIGNED\nstruct cell ALIGNED { int n; };",
    before: isIdentifier,
    applies: (it) =>
      !it.isCall && it.after(1) === Token.OpenBrace && isNoName(it.following) && !it.names.isKnownMacro(it.word),
    answer: TagWord.Tag,
  },
  {
    reason: "a tag and its body follow it",
    example: "struct packed s { int n; };",
    before: isIdentifier,
    applies: (it) => !it.isCall && it.after(1) === Token.OpenBrace && it.mayBeMacro,
    answer: TagWord.Attribute,
  },
  {
    reason: "it is a macro before a tag and its body",
    example: "struct ALIGNED(8) PACKED s { int n; };",
    before: isIdentifier,
    applies: precedesTagAndBody,
    answer: TagWord.Attribute,
  },
  {
    reason: "it is spelled like an attribute, and a body follows it",
    example: "struct __packed { int n; } s;",
    before: oneOf(Token.OpenBrace),
    applies: hasPackingSpelling,
    answer: TagWord.Attribute,
  },
  {
    reason: "it is spelled like an attribute, and another and a body follow it",
    example: "struct __packed __aligned(8) { int n; } s;",
    before: isIdentifier,
    applies: (it) => hasPackingSpelling(it) && it.following.next === Token.OpenBrace && it.following.likeAttribute,
    answer: TagWord.Attribute,
  },
  {
    reason: "it is spelled like an attribute, and a tag and a declarator follow it",
    example: "typedef struct __PACKED frame frame_t;",
    before: isIdentifier,
    applies: precedesTagAndDeclarator,
    answer: TagWord.Attribute,
  },
  {
    reason: "its arguments make a tag",
    example: "struct NAMED(list) s;",
    applies: (it) => it.isCall && it.likeMacro && !it.tokens.has(it.word + 1, TokenFlag.Spaced) && !isPointer(it.at(2)),
    answer: TagWord.Maker,
  },
  {
    reason: "it is the tag",
    example: "struct POINT p;",
    applies: always,
    answer: TagWord.Tag,
  },
]);

/** The site of the word before the body, in `MACRO {` or `MACRO tag {`; otherwise null. */
function beforeBody(it: Site): Site | null {
  if (it.next === Token.OpenBrace) return it;
  return it.next === Token.Identifier && it.after(1) === Token.OpenBrace ? it.following : null;
}

/** Whether the braces at `open` hold nothing that only a function's body could. */
function mayHoldMembers(tokens: Tokens, open: number): boolean {
  const close = tokens.partner(open);
  for (let at = open + 1; at < close; at = skipBalanced(tokens, at)) {
    const kind = tokens.kind(at);
    const startsItem = at === open + 1 || tokens.kind(at - 1) === Token.Semicolon;
    if (kind >= Token.If || isAssignmentOperator(kind) || isIncrement(kind)) return false;
    if (
      startsItem &&
      tokens.kind(at + 1) === Token.OpenParen &&
      tokens.kind(skipCall(tokens, at)) === Token.Semicolon &&
      /^[a-z]/.test(tokens.text(at))
    )
      return false;
  }
  return close > open + 1 && holds(tokens, open + 1, close, Token.Semicolon);
}

function hasMembers(it: Site, follows: (tokens: Tokens, after: number) => boolean): boolean {
  const open = beforeBody(it)?.end ?? 0;
  return open !== 0 && follows(it.tokens, it.tokens.partner(open) + 1) && mayHoldMembers(it.tokens, open);
}

function isDeclaratorOnLine(tokens: Tokens, at: number): boolean {
  return !tokens.startsLine(at) && (tokens.kind(at) === Token.Identifier || tokens.kind(at) === Token.Star);
}

function startsWithTagKeyword(tokens: Tokens, define: DirectiveEntry): boolean {
  const kind = tokens.kind(replacementStart(tokens, define));
  return isTagKeyword(kind);
}

function isSemicolon(tokens: Tokens, at: number): boolean {
  return tokens.kind(at) === Token.Semicolon;
}

function wrapsHeadOfTag(it: Site): boolean {
  const { tokens, word, end } = it;
  const startsWithKeyword = it.isCall && isTagKeyword(it.at(2));
  if (!startsWithKeyword || end > word + 5 || it.at(3) === Token.Comma) return false;
  const afterBody = tokens.partner(end) + 1;
  return isSemicolon(tokens, afterBody) || isDeclaratorOnLine(tokens, afterBody);
}

/** Is the name where a type belongs a macro that stands for `struct`, `union` or `enum`? */
export const STANDS_FOR_KEYWORD = /* @__PURE__ */ new Rules<boolean, Site>([
  {
    reason: "it is defined as the keyword of a struct",
    example: "#define RECORD struct\nRECORD point *p;",
    before: (next) => isWord(next) || next === Token.OpenBrace,
    applies: (it) => it.body === DefinedAs.TagKeyword,
    answer: true,
  },
  {
    reason: "it is defined as a struct with its tag, and the body follows",
    example: "#define FRAME struct frame\nFRAME { int n; };",
    before: oneOf(Token.OpenBrace),
    applies: (it) => it.body === DefinedAs.Type && it.names.isDefinedSo(it.word, startsWithTagKeyword),
    answer: true,
  },
  {
    reason: "it is declared, or defined as something else",
    example: "#define EACH for (;;)\nvoid f(void) { EACH { int n; }; }",
    applies: (it) => !it.mayBeMacro || it.meaning === Meaning.Type || it.known === "control" || it.known === "type",
    answer: false,
  },
  {
    reason: "it has stood for the keyword before",
    example: "typedef record point point;\nrecord point;",
    before: isIdentifier,
    applies: (it) => it.names.hasStoodForKeyword(it.word),
    answer: true,
  },
  {
    reason: "a body follows it among members",
    example: "struct s { ANONYMOUS(parts) { HALVES } _parts_; };",
    before: oneOf(Token.OpenBrace),
    applies: (it) => it.place === Place.Member && it.likeMacro,
    answer: true,
  },
  {
    reason: "it starts a typedef that has a body",
    example: "typedef PACKED_ENUM { A, B } kind;",
    applies: (it) => it.at(-1) === Token.Typedef && beforeBody(it) !== null,
    answer: true,
  },
  {
    reason: "it starts a typedef of a name to itself",
    example: "typedef record point point;",
    before: isIdentifier,
    applies: (it) => it.at(-1) === Token.Typedef && !it.isCall && it.following.isRepeated,
    answer: true,
  },
  {
    reason: "it is COM's keyword before an interface",
    example: "interface IStream;",
    before: isIdentifier,
    applies: (it) => it.name === "interface" && /^I[A-Z]/.test(it.following.name),
    answer: true,
  },
  {
    reason: "its argument starts with the keyword, and a body follows",
    example: "PACKED(enum kind) { A, B };",
    before: oneOf(Token.OpenBrace),
    applies: wrapsHeadOfTag,
    answer: true,
  },
  {
    reason: "members and a declarator follow it",
    example: "PACKED_UNION { int whole; } word;",
    applies: (it) => hasMembers(it, isDeclaratorOnLine),
    answer: true,
  },
  {
    reason: "members and a ';' follow it",
    example: "DECLARE_INTERFACE(IStream) { int size; };",
    applies: (it) => hasMembers(it, isSemicolon),
    answer: true,
  },
  {
    reason: "it is something else",
    example: "TEST(a) { run(); }",
    applies: always,
    answer: false,
  },
]);

/** The reason why the name here stands for the keyword of a struct, or null. */
export function standsForKeyword(parser: Parser, place: Place): string | null {
  const { tokens, names, position } = parser;
  const end = skipCall(tokens, position);
  const mayHaveBody = tokens.kind(end) === Token.OpenBrace || tokens.kind(end + 1) === Token.OpenBrace;
  const isKnown =
    names.isKnownMacro(position) ||
    names.hasStoodForKeyword(position) ||
    (place === Place.File && tokens.name(position) === "interface");
  return mayHaveBody || isKnown || parser.peek(-1) === Token.Typedef
    ? STANDS_FOR_KEYWORD.why(here(parser, place))
    : null;
}

/** By the macro's definition, its argument or its name, or else by what the body holds. */
export function keywordOf({ tokens, names, position }: Parser): Token {
  const end = skipCall(tokens, position);
  const { first, last } = names.definitions(position)?.[0] ?? { first: position, last: end };
  for (let at = first; at < last; at++) if (isTagKeyword(tokens.kind(at))) return tokens.kind(at);
  const open = tokens.kind(end) === Token.OpenBrace ? end : end + 1;
  const isList =
    tokens.kind(open) === Token.OpenBrace && !holds(tokens, open + 1, tokens.partner(open), Token.Semicolon);
  if (isList && !/struct/i.test(tokens.name(position))) return Token.Enum;
  return /union/i.test(tokens.name(position)) ? Token.Union : Token.Struct;
}
