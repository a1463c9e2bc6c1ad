// What the file's own `#define`s say of a name.

import {
  isAttributeKeyword,
  isBinaryOperator,
  isKeyword,
  isSpecifierKeyword,
  isStatementKeyword,
  isTypeKeyword,
  isWord,
  Token,
} from "../../../assembly/shared/tokens.ts";
import type { Role } from "../../ast/results.ts";
import type { Tokens } from "../../wasm/tokens.ts";
import { type DirectiveEntry, type Directives, isFunctionLike, replacementStart } from "../directives/directives.ts";
import { calleeBefore, holds, isTagKeyword, skipCall, startsStandardAttribute, wordBefore } from "../token-shapes.ts";
import { always, oneOf, type Rule, Rules } from "./rules.ts";
import { hasAttributeSpelling, hasTypeSpelling, Spelling, spellingOf } from "./spelling.ts";

export const enum DefinedAs {
  Unknown,
  Nothing,
  Attribute,
  Type,
  /** `struct`, `union` or `enum`, with attributes and no tag. */
  TagKeyword,
  Value,
  String,
  /** Several enumerators or initializers. */
  Items,
  Statement,
  /** The head of a loop or an `if`. */
  Head,
  Declarations,
}

export const ROLES: Readonly<Partial<Record<DefinedAs, Role>>> = {
  [DefinedAs.Attribute]: "attribute",
  [DefinedAs.Type]: "type",
  [DefinedAs.Value]: "value",
  [DefinedAs.String]: "string",
  [DefinedAs.Statement]: "statement",
  [DefinedAs.Head]: "control",
  [DefinedAs.Declarations]: "declaration",
};

/** A `#define`'s body, from `first` up to `last`. `next` is its first token's kind. */
export interface Replacement {
  tokens: Tokens;
  first: number;
  last: number;
  next: Token;
  final: Token;
  hasParameters: boolean;
  /** What the name at a token is defined as. */
  bodyOf: (index: number) => DefinedAs;
}

/** Type where the body is specifiers that name one, Attribute or TagKeyword where it is others, or else Unknown. */
function specifiersBody({ tokens, first, last, bodyOf }: Replacement): DefinedAs {
  let body = DefinedAs.Attribute;
  let isSure = true;
  for (let at = first; at < last; at = skipCall(tokens, at)) {
    const kind = tokens.kind(at);
    const named = kind === Token.Identifier ? bodyOf(at) : null;
    if (isTagKeyword(kind) || named === DefinedAs.TagKeyword) body = DefinedAs.TagKeyword;
    else if (isTypeKeyword(kind) || kind === Token.Star || named === DefinedAs.Type) body = DefinedAs.Type;
    else if (named === null ? !isSpecifierKeyword(kind) : named > DefinedAs.Type) return DefinedAs.Unknown;
    else if (named !== DefinedAs.Unknown) continue;
    else if (body !== DefinedAs.TagKeyword) isSure &&= isAttributeKeyword(tokens.kind(first));
    else if (!hasAttributeSpelling(tokens.name(at), spellingOf(tokens.name(at)))) body = DefinedAs.Type;
  }
  return body === DefinedAs.Attribute && !isSure ? DefinedAs.Unknown : body;
}

function endsWithHead({ tokens, first, last, next, final }: Replacement): boolean {
  const head = calleeBefore(tokens, last);
  const kind = tokens.kind(head);
  const endsLoop = kind === Token.While && (next === Token.Do || tokens.kind(head - 1) === Token.CloseBrace);
  return final === Token.Else || (head >= first && kind >= Token.If && kind <= Token.For && !endsLoop);
}

function has({ tokens, first, last }: Replacement, kind: Token): boolean {
  return holds(tokens, first, last, kind);
}

function hasWholeItems(it: Replacement): boolean {
  return has(it, Token.Semicolon) || it.final === Token.CloseBrace;
}

/** What the macro is that the body ends with, if it ends with one. */
function lastMacro({ tokens, first, last, bodyOf }: Replacement): DefinedAs {
  const word = wordBefore(tokens, last);
  return word >= first && tokens.kind(word) === Token.Identifier ? bodyOf(word) : DefinedAs.Unknown;
}

function isListOfItems(it: Replacement): boolean {
  if (has(it, Token.Semicolon) || it.next === Token.Comma) return false;
  return has(it, Token.Comma) || (it.next === Token.Dot && has(it, Token.Assign));
}

function startsValue({ tokens, first, next }: Replacement): boolean {
  if (next === Token.Identifier) return tokens.kind(first + 1) >= Token.Dot && tokens.kind(first + 1) <= Token.Or;
  return next <= Token.OpenParen || (next >= Token.Tilde && next <= Token.Or) || next === Token.Sizeof;
}

/** `int scan(void)` */
function endsWithParameters({ tokens, first, last }: Replacement): boolean {
  const name = calleeBefore(tokens, last);
  return name > first && tokens.kind(name) === Token.Identifier && spellingOf(tokens.name(name)) === Spelling.Plain;
}

function holdsStatements(it: Replacement): boolean {
  return (
    isStatementKeyword(it.next) ||
    it.next === Token.OpenBrace ||
    hasWholeItems(it) ||
    lastMacro(it) === DefinedAs.Statement
  );
}

function namesType(it: Replacement): boolean {
  if (it.next !== Token.Identifier) return specifiersBody(it) === DefinedAs.Type;
  if (it.final === Token.Star || it.bodyOf(it.first) === DefinedAs.Type) return true;
  return it.first + 1 === it.last && hasTypeSpelling(it.tokens.name(it.first));
}

function startsString(it: Replacement): boolean {
  return it.next === Token.String || (it.next === Token.Identifier && it.bodyOf(it.first) === DefinedAs.String);
}

/** What is a macro, by its body? */
export const DEFINES = /* @__PURE__ */ new Rules<DefinedAs, Replacement>([
  {
    reason: "it is defined as nothing",
    example: "#define M",
    applies: (it) => it.first === it.last && !it.hasParameters,
    answer: DefinedAs.Nothing,
  },
  {
    reason: "it drops its arguments",
    example: "#define M(a)",
    applies: (it) => it.first >= it.last,
    answer: DefinedAs.Unknown,
  },
  {
    reason: "it is defined as the head of a statement",
    example: "#define M for (;;)",
    applies: (it) => endsWithHead(it) || lastMacro(it) === DefinedAs.Head,
    answer: DefinedAs.Head,
  },
  {
    reason: "it is defined as declarations",
    example: "#define M int n;",
    applies: (it) => (isSpecifierKeyword(it.next) ? hasWholeItems(it) : lastMacro(it) === DefinedAs.Declarations),
    answer: DefinedAs.Declarations,
  },
  {
    reason: "it is defined as several items of a list",
    example: "#define M A, B",
    before: (next) => !isKeyword(next),
    applies: (it) => isListOfItems(it) || lastMacro(it) === DefinedAs.Items,
    answer: DefinedAs.Items,
  },
  {
    reason: "it is defined as statements",
    example: "#define M n++;",
    applies: holdsStatements,
    answer: DefinedAs.Statement,
  },
  {
    reason: "it is defined as a standard attribute",
    example: "#define M [[gnu::cold]]",
    applies: (it) => startsStandardAttribute(it.tokens, it.first) && it.final === Token.CloseBracket,
    answer: DefinedAs.Attribute,
  },
  {
    reason: "it is defined as a pragma",
    example: '#define M _Pragma("once")',
    before: oneOf(Token.PragmaOperator),
    applies: always,
    answer: DefinedAs.Unknown,
  },
  {
    reason: "it is defined as the keyword of a struct",
    example: "#define M struct __attribute__((packed))",
    before: isWord,
    applies: (it) => specifiersBody(it) === DefinedAs.TagKeyword,
    answer: DefinedAs.TagKeyword,
  },
  {
    reason: "it is defined as attributes",
    example: "#define M static inline",
    before: isWord,
    applies: (it) => specifiersBody(it) === DefinedAs.Attribute,
    answer: DefinedAs.Attribute,
  },
  {
    reason: "it is defined as the head of a function",
    example: "#define M int scan(void)",
    before: isSpecifierKeyword,
    applies: endsWithParameters,
    answer: DefinedAs.Unknown,
  },
  {
    reason: "it is defined as a type",
    example: "#define M unsigned char",
    before: isWord,
    applies: namesType,
    answer: DefinedAs.Type,
  },
  {
    reason: "it is defined as a string",
    example: '#define M "a"',
    applies: startsString,
    answer: DefinedAs.String,
  },
  {
    reason: "it is defined as a value",
    example: "#define M 1 + 1",
    applies: (it) => startsValue(it) || (it.first + 1 === it.last && lastMacro(it) === DefinedAs.Value),
    answer: DefinedAs.Value,
  },
  {
    reason: "its body does not tell",
    example: "#define M other",
    applies: always,
    answer: DefinedAs.Unknown,
  },
]);

/** Macros that are defined through more others than this are not followed. */
const MAX_DEPTH = 32;

export interface Definition {
  body: DefinedAs;
  reason: string;
  /** The name in the `#define` that decided. */
  token: number;
  /** Whether every `#define` of the name is nothing or attributes. */
  isOnlyAttributes: boolean;
}

/** What the file's `#define`s make of each name, worked out when it is first asked for. */
export class Definitions {
  private readonly tokens: Tokens;
  private readonly directives: Directives;
  private readonly known: Map<number, Definition> = new Map();
  private depth = 0;

  constructor(tokens: Tokens, directives: Directives) {
    this.tokens = tokens;
    this.directives = directives;
  }

  of(symbol: number): Definition | undefined {
    const defines = this.directives.definitions.get(symbol);
    const known = this.known.get(symbol);
    if (defines === undefined || known !== undefined || this.depth > MAX_DEPTH) return known;
    // A macro that refers to itself finds this.
    let found: Definition = { body: DefinedAs.Unknown, reason: "", token: 0, isOnlyAttributes: false };
    this.known.set(symbol, found);
    let isOnlyAttributes = true;
    this.depth++;
    for (const define of defines) {
      const { answer: body, reason } = this.classify(define);
      isOnlyAttributes &&= body === DefinedAs.Nothing || body === DefinedAs.Attribute;
      // A name that is defined now as an expression and now as a statement may lack its `;`.
      const tellsMore =
        found.body <= DefinedAs.Nothing
          ? body > found.body
          : found.body === DefinedAs.Value && body === DefinedAs.Statement;
      if (tellsMore) found = { body, reason, token: define.first + 2, isOnlyAttributes };
    }
    this.depth--;
    found.isOnlyAttributes = isOnlyAttributes;
    this.known.set(symbol, found);
    return found;
  }

  private classify(define: DirectiveEntry): Rule<DefinedAs, Replacement> {
    const { tokens } = this;
    const { last } = define;
    const first = replacementStart(tokens, define);
    if (first < last) tokens.pairBrackets(first, last);
    const bodyOf = (index: number): DefinedAs => {
      const symbol = tokens.symbol(index);
      for (let at = define.first + 4; at < first; at++)
        if (isWord(tokens.kind(at)) && tokens.symbol(at) === symbol) return DefinedAs.Unknown;
      return this.of(symbol)?.body ?? DefinedAs.Unknown;
    };
    const hasParameters = first > define.first + 3;
    return DEFINES.decide({
      tokens,
      first,
      last,
      next: tokens.kind(first),
      final: tokens.kind(last - 1),
      hasParameters,
      bodyOf,
    });
  }
}

export function expandsToIf(tokens: Tokens, define: DirectiveEntry): boolean {
  return (
    tokens.kind(replacementStart(tokens, define)) === Token.If && tokens.kind(define.last - 1) === Token.CloseParen
  );
}

export function expandsToTypedef(tokens: Tokens, define: DirectiveEntry): boolean {
  return tokens.kind(define.last - 1) === Token.Typedef;
}

export function endsInCase(tokens: Tokens, define: DirectiveEntry): boolean {
  return tokens.kind(define.last - 1) === Token.Case && !isFunctionLike(tokens, define);
}

export function awaitsOperand(kind: Token): boolean {
  return (isBinaryOperator(kind) && kind !== Token.Star) || kind === Token.Colon;
}

/** Whether the body is a cast, or ends in an operator. */
export function leavesOperandOpen(tokens: Tokens, define: DirectiveEntry): boolean {
  const first = replacementStart(tokens, define);
  const final = define.last - 1;
  if (first >= final) return false;
  if (tokens.kind(final) !== Token.CloseParen) return awaitsOperand(tokens.kind(final));
  const inside = tokens.kind(final - 1);
  return (
    tokens.kind(first) === Token.OpenParen &&
    (inside === Token.Star || isWord(inside)) &&
    (inside !== Token.Identifier || final - first <= 3)
  );
}

/** Whether the body starts with what only an operand can precede: `* 7 / 4`, `, 0`. */
export function followsOperand(tokens: Tokens, define: DirectiveEntry): boolean {
  const first = replacementStart(tokens, define);
  const kind = tokens.kind(first);
  if (first + 1 >= define.last) return false;
  if (kind === Token.Star) return tokens.kind(first + 1) === Token.Integer;
  return (
    kind === Token.Comma ||
    (isBinaryOperator(kind) && kind !== Token.Minus && kind !== Token.Plus && kind !== Token.Ampersand)
  );
}
