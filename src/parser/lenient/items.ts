// Macros that stand for whole declarations or members, or that head a function.

import { isSpecifierKeyword, isWord, Token, TokenFlag } from "../../../assembly/shared/tokens.ts";
import type { Tokens } from "../../wasm/tokens.ts";
import type { Parser } from "../parser.ts";
import { Place } from "../places.ts";
import {
  calleeBefore,
  endsDeclarator,
  holds,
  isPointer,
  isSetApart,
  skipBalanced,
  wordBefore,
} from "../token-shapes.ts";
import { DefinedAs } from "./definitions.ts";
import { always, isIdentifier, oneOf, Rules } from "./rules.ts";
import { here, type Site } from "./site.ts";
import { hasRegionSpelling, Spelling } from "./spelling.ts";
import { startsNextOfSeries } from "./word-runs.ts";
import { declaresParameters, Likeness, MAX_WORDS, skipWords } from "./word-shapes.ts";

/** The name on the next line has a parameter list that it may not be the type of. */
function isCallBelow(it: Site): boolean {
  return it.after(1) === Token.OpenParen && !isPointer(it.after(2));
}

function isInCapitals(it: Site): boolean {
  return it.spelling === Spelling.Upper && !/[a-z]/.test(it.name);
}

function hasPrototypeBelow(it: Site): boolean {
  const below = it.following;
  return (
    isCallBelow(it) && !isInCapitals(below) && below.likeness === Likeness.Parameters && !isSpecifierKeyword(below.next)
  );
}

/** The token after the parameters of the function that the next line starts to declare, or 0. */
function functionBelow({ tokens, end }: Site): number {
  let at = end;
  while (at < end + MAX_WORDS && (isWord(tokens.kind(at)) || tokens.kind(at) === Token.Star)) at++;
  const isFunction = at > end + 1 && tokens.kind(at) === Token.OpenParen && tokens.kind(at - 1) === Token.Identifier;
  return isFunction && /[a-z]/.test(tokens.name(at - 1)) ? skipBalanced(tokens, at) : 0;
}

function hasConstantArguments(it: Site): boolean {
  return (
    it.isCall &&
    (it.at(2) === Token.Integer || it.at(2) === Token.String) &&
    !holds(it.tokens, it.word + 2, it.end, Token.Identifier)
  );
}

function precedesOnlyMacros(it: Site): boolean {
  return (
    (it.endsLine ? it.ending === Token.End || it.ending === Token.Identifier : it.ending === Token.CloseBrace) &&
    it.likeMacro &&
    it.following.likeMacro
  );
}

function hasWrappedParametersBelow(it: Site): boolean {
  return it.after(1) === Token.Identifier && it.after(2) === Token.OpenParen && it.after(3) === Token.OpenParen;
}

/** Is the name that starts a declaration or a member a macro that is a whole item, with no `;` of its own? */
export const STANDS_ALONE = /* @__PURE__ */ new Rules<boolean, Site>([
  {
    reason: "the caller says that it declares",
    example: "globals\nint n;",
    roles: { globals: "declaration" },
    applies: (it) => it.given === "declaration" && it.ending !== Token.OpenBrace,
    answer: true,
  },
  {
    reason: "the caller gives it another role",
    example: "SHARED(1)\n\nint n;",
    roles: { SHARED: "attribute" },
    applies: (it) => it.given !== undefined,
    answer: false,
  },
  {
    reason: "it is defined as declarations",
    example: "#define GLOBALS int n;\nGLOBALS int f(void);",
    before: isWord,
    applies: (it) => it.known === "declaration",
    answer: true,
  },
  {
    reason: "it is defined as specifiers",
    example: "#define WORD long\nWORD\n\nconst n;",
    before: isWord,
    applies: (it) => it.body === DefinedAs.Attribute || it.body === DefinedAs.Type,
    answer: false,
  },
  {
    reason: "nothing follows it",
    example: "struct s { int n; PADDING };",
    before: oneOf(Token.End, Token.CloseBrace),
    applies: (it) => it.isCall || it.likeMacro,
    answer: true,
  },
  {
    reason: "it is alone before a ';'",
    example: "struct s { common; };",
    before: oneOf(Token.Semicolon),
    applies: (it) => !it.isCall && (it.place === Place.Member || it.likeMacro),
    answer: true,
  },
  {
    reason: "a declarator goes on after it",
    example: "struct s { VECTOR(int)\n*v; };",
    before: (next) => !isWord(next),
    applies: always,
    answer: false,
  },
  {
    reason: "it is used twice in a row",
    example: "ROW(a) ROW(b)\nint n;",
    before: isIdentifier,
    applies: (it) => it.isCall && it.isRepeated && !it.endsLine,
    answer: true,
  },
  {
    reason: "only macros follow it up to the end of its list",
    example: "struct s { HEAD TAIL };",
    before: isIdentifier,
    applies: precedesOnlyMacros,
    answer: true,
  },
  {
    reason: "its line goes on",
    example: "SINCE(v1) int n;",
    before: isWord,
    applies: (it) => !it.endsLine,
    answer: false,
  },
  {
    reason: "it heads an old-style definition",
    example: "SUM(a)\nint a; { return a; }",
    before: isWord,
    applies: (it) => it.isOldStyleHead,
    answer: false,
  },
  {
    reason: "the next line has wrapped parameters and no type",
    example: "RESULT(int)\nf OF((int));",
    before: isIdentifier,
    applies: hasWrappedParametersBelow,
    answer: false,
  },
  {
    reason: "the next line has an object and no type",
    example: "VECTOR(int)\nitems;",
    before: isIdentifier,
    applies: (it) => it.after(1) === Token.OpenBracket || (endsDeclarator(it.after(1)) && !it.following.likeMacro),
    answer: false,
  },
  {
    reason: "the next line has an old-style head and no type",
    example: "LOCAL(int)\nsum(a) int a; { return a; }",
    before: isIdentifier,
    applies: (it) => it.following.isOldStyleHead && !(it.isCall && it.standsApart),
    answer: false,
  },
  {
    reason: "the next line has a prototype and no type",
    example: "LOCAL(int)\nopen_all(void);",
    before: isIdentifier,
    applies: hasPrototypeBelow,
    answer: false,
  },
  {
    reason: "it is an ordinary word",
    example: "status\n\nconst n;",
    applies: (it) => !it.isCall && !it.likeMacro,
    answer: false,
  },
  {
    reason: "it is named as the start or end of a region",
    example: "BEGIN_DECLS\nint n;",
    applies: (it) => hasRegionSpelling(it.name),
    answer: true,
  },
  {
    reason: "it is an attribute under a condition",
    example: "#ifdef DLL\nLIB_API\n#endif\nint f(void);",
    applies: (it) => !it.isCall && it.tokens.has(it.end, TokenFlag.AfterDirective) && it.likeAttribute,
    answer: false,
  },
  {
    reason: "a blank line or a directive follows it",
    example: "GLOBALS\n\nint n;",
    applies: (it) => it.standsApart,
    answer: true,
  },
  {
    reason: "it is a call among members, or one of a series",
    example: "struct s { __row(a)\nint n; };",
    applies: (it) => it.isCall && it.spelling === Spelling.Reserved && (it.place === Place.Member || it.isRepeated),
    answer: true,
  },
  {
    reason: "it is spelled like a compiler's word",
    example: "__section(data)\nint n;",
    applies: (it) => it.spelling === Spelling.Reserved,
    answer: false,
  },
  {
    reason: "it is spelled like an attribute",
    example: "ALIGNED(8)\nint n;",
    before: isSpecifierKeyword,
    applies: (it) => it.likeAttribute,
    answer: false,
  },
  {
    reason: "it has only constants, and is directly above a function",
    example: 'NO_CHECK("alignment")\nlong load(void *s) { return 0; }',
    applies: (it) => it.place === Place.File && hasConstantArguments(it) && functionBelow(it) !== 0,
    answer: false,
  },
  {
    reason: "it has a line of its own",
    example: "DEFINE_LIST(jobs)\nint n;",
    applies: (it) => it.isCall || it.place === Place.Member,
    answer: true,
  },
  {
    reason: "it belongs to the next line",
    example: "FAST\nint f(void);",
    applies: always,
    answer: false,
  },
]);

export function standsAlone(parser: Parser, place: Place): string | null {
  const { tokens, names, position } = parser;
  // Most are `T name` or `T *name`.
  const isTyped =
    tokens.kind(position + 1) === Token.Star ||
    (tokens.kind(position + 1) === Token.Identifier &&
      endsDeclarator(tokens.kind(position + 2)) &&
      !tokens.startsLine(position + 1));
  if (isTyped ? !names.isKnownMacro(position) : !names.mayBeMacro(position)) return null;
  return STANDS_ALONE.why(here(parser, place));
}

function hasNamesAndNoBody(it: Site): boolean {
  return it.likeness === Likeness.Names && (it.next !== Token.OpenBrace || startsInitializerList(it.tokens, it.end));
}

/** After specifiers that name no type: is the name a macro that declares, and not the declarator of an implicit int? */
export const DECLARES = /* @__PURE__ */ new Rules<boolean, Site>([
  {
    reason: "it ends the declaration, and is spelled like a macro",
    example: "static GLOBALS;",
    before: oneOf(Token.Semicolon, Token.OpenBrace, Token.End),
    applies: (it) => !it.isCall && it.likeMacro,
    answer: true,
  },
  {
    reason: "it has no arguments",
    example: "static COUNT = 1;",
    applies: (it) => !it.isCall,
    answer: false,
  },
  {
    reason: "it makes the name of a function or an array",
    example: "struct s { ALIGNED(16, short, block)[64]; };",
    before: oneOf(Token.OpenParen, Token.OpenBracket),
    applies: always,
    answer: false,
  },
  {
    reason: "it heads an old-style definition",
    example: "static SUM(a) int a; { return a; }",
    applies: (it) => it.isOldStyleHead,
    answer: false,
  },
  {
    reason: "it is defined as a macro",
    example: "#define counter(t) t n\nstatic counter(int);",
    applies: (it) => it.names.isKnownMacro(it.word),
    answer: true,
  },
  {
    reason: "a member cannot be a function",
    example: "struct s { slot(int); };",
    applies: (it) => it.place === Place.Member,
    answer: true,
  },
  {
    reason: "its arguments are no parameters",
    example: "static slot(int, n);",
    applies: (it) => it.likeness === Likeness.None || it.likeness === Likeness.Mixed,
    answer: true,
  },
  {
    reason: "only a definition could have these names as parameters",
    example: "publish(f);",
    applies: hasNamesAndNoBody,
    answer: true,
  },
  {
    reason: "it is called, and spelled like a macro",
    example: "static SLOT(int);",
    applies: (it) => it.spelling === Spelling.Upper,
    answer: true,
  },
  {
    reason: "it is a function with no type",
    example: "main(void) { }",
    applies: always,
    answer: false,
  },
]);

export function startsMacroDeclaration(parser: Parser, place: Place): string | null {
  const mayBeMacro = parser.kind() === Token.Identifier && parser.names.mayBeMacro(parser.position);
  return mayBeMacro ? DECLARES.why(here(parser, place)) : null;
}

/** A `}` alone in a group, at file scope, closes an `extern "C" {` that another group or a macro opened. */
export function closesLinkageBlock({ directives, position }: Parser): boolean {
  const isConditional = (at: number): boolean => directives.before.get(at)?.conditional ?? false;
  return directives.before.has(position) && isConditional(position + 1);
}

/** After `int f(void) STUB_BODY`, where the file defines the last word as a block. */
export function endsInBodyMacro({ tokens, names, position }: Parser): boolean {
  const word = wordBefore(tokens, position);
  const followsParameters =
    word > 0 && tokens.kind(word) === Token.Identifier && tokens.kind(word - 1) === Token.CloseParen;
  return followsParameters && names.knownRole(word) === "statement";
}

/**
 * Whether a declaration needs no `;` here: it ends in its body, or is one of a series of macros that define functions.
 */
export function endsInMacro(parser: Parser): boolean {
  const { tokens, names, position } = parser;
  if (endsInBodyMacro(parser)) return true;
  const word = calleeBefore(tokens, position);
  if (word <= 0 || tokens.kind(word) !== Token.Identifier || tokens.kind(word - 1) !== Token.Identifier) return false;
  if (
    !parser.atFileScope() ||
    !tokens.startsLine(position) ||
    !names.looksLikeMacro(word) ||
    declaresParameters(parser, word)
  )
    return false;
  return startsNextOfSeries(parser, position) || isSetApart(tokens, position);
}

/** Whether a `{` plainly starts initializers, and not a block. */
export function startsInitializerList(tokens: Tokens, open: number): boolean {
  const close = tokens.partner(open);
  if (tokens.kind(open) !== Token.OpenBrace || tokens.kind(close + 1) !== Token.Semicolon) return false;
  if (holds(tokens, open + 1, close, Token.Semicolon)) return false;
  return tokens.kind(open + 1) === Token.Dot || holds(tokens, open + 1, close, Token.Comma);
}

export function headsFunction(parser: Parser): boolean {
  const end = skipWords(parser, parser.position);
  return parser.tokens.kind(end) === Token.OpenBrace && !startsInitializerList(parser.tokens, end);
}

/** At the last macro of `TABLE(name) = { … } END_TABLE(name)` */
export function closesTable(parser: Parser): boolean {
  const it = parser.kind() === Token.Identifier ? here(parser) : null;
  return it !== null && hasRegionSpelling(it.name) && (it.likeMacro || it.at(-1) === Token.CloseBrace);
}
