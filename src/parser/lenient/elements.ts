// Macros that stand for enumerators or initializers.

import { Token, TokenFlag } from "../../../assembly/shared/tokens.ts";
import type { Parser } from "../parser.ts";
import { indentation, onlyStartsOperand } from "../token-shapes.ts";
import { DefinedAs } from "./definitions.ts";
import { always, isIdentifier, Rules } from "./rules.ts";
import type { Site } from "./site.ts";
import { hasListSpelling } from "./spelling.ts";

/**
 * At the second word of `COLOR_RED COLOR_GREEN,`: names of one family have lost a comma, and others have an attribute.
 */
export function isNextEnumerator(parser: Parser, previous: string): boolean {
  const family = (name: string): string => name.slice(0, name.indexOf("_") + 1);
  const { tokens, names, position } = parser;
  return (
    parser.peek(1) !== Token.OpenParen &&
    !names.looksLikeAttribute(position) &&
    family(tokens.name(position)) === family(previous)
  );
}

/** Is the name that starts an enumerator a macro that stands for some? */
export const ENUMERATES = /* @__PURE__ */ new Rules<boolean, Site>([
  {
    reason: "it is defined as several items of a list",
    example: "#define MORE B, C\nenum e { A, MORE, D };",
    applies: (it) => it.body === DefinedAs.Items,
    answer: true,
  },
  {
    reason: "it has arguments and no value",
    example: "enum e { CODES(ROW) };",
    applies: (it) => it.isCall && it.next !== Token.Assign,
    answer: true,
  },
  {
    reason: "a directive parts it from the next name",
    example: "enum e { MORE\n#undef ROW\nLAST };",
    before: isIdentifier,
    applies: (it) => it.tokens.has(it.end, TokenFlag.AfterDirective),
    answer: true,
  },
  {
    reason: "it ends its line, and is named as a list",
    example: "enum e { ALL_CODES\nLAST };",
    before: isIdentifier,
    applies: (it) => it.endsLine && hasListSpelling(it.name),
    answer: true,
  },
  {
    reason: "it has a line of its own after another such macro",
    example: "enum e { CODES(ROW)\nEXTRA\nLAST };",
    before: isIdentifier,
    applies: (it) => it.endsLine && it.at(-1) === Token.CloseParen,
    answer: true,
  },
  {
    reason: "it is one enumerator",
    example: "enum e { A = 1 };",
    applies: always,
    answer: false,
  },
]);

/** Whether another initializer seems to follow, with no comma between. */
function precedesInitializer(it: Site): boolean {
  const { tokens, next, end } = it;
  if (next === Token.Dot) return tokens.has(end, TokenFlag.Spaced);
  if (onlyStartsOperand(next) || next === Token.OpenBrace) return true;
  const mayBeOperator = next === Token.OpenBracket || next === Token.OpenParen || next === Token.Ampersand;
  return mayBeOperator && it.endsLine && indentation(tokens, end) === indentation(tokens, it.word);
}

function standsForItems(it: Site): boolean {
  return (
    it.body === DefinedAs.Items && (it.next === Token.Comma || it.next === Token.CloseBrace || precedesInitializer(it))
  );
}

/** Is the name that starts an initializer a macro that stands for some? */
export const INITIALIZES = /* @__PURE__ */ new Rules<boolean, Site>([
  {
    reason: "it is defined as several items of a list",
    example: "#define PAIR 1, 2\nint v[] = { PAIR, 3 };",
    applies: standsForItems,
    answer: true,
  },
  {
    reason: "an expression goes on after it",
    example: "int v[] = { SIZE(a)\n  + 1 };",
    applies: (it) => !precedesInitializer(it),
    answer: false,
  },
  {
    reason: "the caller says that it declares",
    example: 'char *v[] = { head "a" };',
    roles: { head: "declaration" },
    applies: (it) => it.given === "declaration",
    answer: true,
  },
  {
    reason: "it is defined as a value or a string",
    example: '#define TEXT(s) "> " s\nchar *v[] = { TEXT("a")\n"b" };',
    applies: (it) => it.known === "string" || it.known === "value",
    answer: false,
  },
  {
    reason: "it is called on a line of its own",
    example: "int v[] = { rows(a)\n1 };",
    applies: (it) => it.isCall && it.endsLine && it.mayBeMacro,
    answer: true,
  },
  {
    reason: "it is a piece of a string",
    example: 'char *v[] = { PREFIX "b" };',
    applies: (it) => it.ending === Token.String,
    answer: false,
  },
  {
    reason: "the next initializer follows it with no comma",
    example: "struct s v = { HEAD_INIT .size = 1 };",
    applies: (it) => it.likeMacro,
    answer: true,
  },
  {
    reason: "a comma is missing",
    example: "int v[] = { a\n1 };",
    mistake: true,
    applies: always,
    answer: false,
  },
]);
