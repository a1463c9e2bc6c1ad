// What an argument that is no expression may be instead. grammar/macro-arguments.ts reads it.

import { Meaning } from "../../../assembly/shared/layout.ts";
import { isSpecifierKeyword, isStatementKeyword, isWord, Token, TokenFlag } from "../../../assembly/shared/tokens.ts";
import type { OpenCall } from "../../wasm/loop.ts";
import type { Tokens } from "../../wasm/tokens.ts";
import type { Parser } from "../parser.ts";
import { holds, skipBalanced, skipCall, startsItem } from "../token-shapes.ts";
import { Reading, typeShape } from "../type-shapes.ts";
import { always, oneOf, Rules } from "./rules.ts";
import { isLikelyType } from "./word-shapes.ts";

/** How much an argument may be other than C. */
export const enum Freedom {
  /** The callee is a function, so only a macro word beside an expression: `f(x EXTRA_ARGUMENTS)`. */
  Function,
  /** The callee is undeclared and does not look like a macro: any C, or one token. */
  Undeclared,
  Macro,
}

/** The tokens from `first` up to `last`. `next` is the first one's kind. */
export interface Argument {
  parser: Parser;
  tokens: Tokens;
  first: number;
  last: number;
  next: Token;
  freedom: Freedom;
}

export const enum Holds {
  Nothing,
  Designation,
  /** Statements or members. */
  Items,
  Statements,
  /** A braced list, or else a block. */
  Initializers,
  Type,
  TypeOrDeclaration,
  Declaration,
}

function hasSemicolon({ tokens, first, last }: Argument): boolean {
  return holds(tokens, first, last, Token.Semicolon);
}

function isBlock({ tokens, first, last, next }: Argument): boolean {
  return next === Token.OpenBrace && holds(tokens, first + 1, last - 1, Token.Semicolon);
}

function isShapedAsType({ parser, tokens, first, last }: Argument): boolean {
  return (
    last === first + 1 || parser.meaning(first) === Meaning.Type || typeShape(tokens, first, last) === Reading.Type
  );
}

function isUnknownNameInCall({ parser, first, freedom }: Argument): boolean {
  return freedom === Freedom.Undeclared && parser.meaning(first) === Meaning.Undeclared;
}

/** Which productions are worth a try? */
export const ARGUMENT_HOLDS = /* @__PURE__ */ new Rules<Holds, Argument>([
  {
    reason: "it is a function's, or empty",
    example: "int f(int); f(int);",
    mistake: true,
    applies: (it) => it.freedom === Freedom.Function || it.first === it.last,
    answer: Holds.Nothing,
  },
  {
    reason: "a designator starts it",
    example: "OPTIONS(.size = 1);",
    before: oneOf(Token.Dot, Token.OpenBracket),
    applies: always,
    answer: Holds.Designation,
  },
  {
    reason: "it has a ';'",
    example: "GROUP(a, int n; int m;);",
    applies: hasSemicolon,
    answer: Holds.Items,
  },
  {
    reason: "it is a block",
    example: "LOCKED(m, { n++; });",
    before: oneOf(Token.OpenBrace),
    applies: isBlock,
    answer: Holds.Statements,
  },
  {
    reason: "it is in braces",
    example: "TABLE(v, { 1 });",
    before: oneOf(Token.OpenBrace),
    applies: always,
    answer: Holds.Initializers,
  },
  {
    reason: "a specifier starts it",
    example: "p = NEW(struct node);",
    before: isSpecifierKeyword,
    applies: always,
    answer: Holds.TypeOrDeclaration,
  },
  {
    reason: "a statement's keyword starts it",
    example: "CHECK(p, return 1);",
    before: startsItem,
    applies: always,
    answer: Holds.Statements,
  },
  {
    reason: "it starts with no name that could be a type",
    example: "int n; COMPARE(n <, 1);",
    applies: (it) => it.next !== Token.Identifier || it.parser.meaning(it.first) === Meaning.Value,
    answer: Holds.Nothing,
  },
  {
    reason: "it is shaped as a type, and the callee may be a function",
    example: "p = allocate(node *);",
    applies: (it) => isUnknownNameInCall(it) && isShapedAsType(it),
    answer: Holds.Type,
  },
  {
    reason: "the callee may be a function, so a comma may be missing",
    example: "use(a[0] + 1 b);",
    mistake: true,
    applies: isUnknownNameInCall,
    answer: Holds.Nothing,
  },
  {
    reason: "it is shaped as a type",
    example: "p = NEW(node *);",
    applies: isShapedAsType,
    answer: Holds.TypeOrDeclaration,
  },
  {
    reason: "it may declare a name",
    example: "HOOK(node *(*make)(int) COLD);",
    applies: always,
    answer: Holds.Declaration,
  },
]);

/** Whether a word that looks like a macro stands directly beside an operand. */
function hasLooseMacro({ parser, last }: Argument): boolean {
  const { tokens, names } = parser;
  const endsOperand = (kind: Token): boolean =>
    (kind >= Token.Identifier && kind <= Token.String) || kind === Token.CloseParen || kind === Token.CloseBracket;
  for (let at = parser.position; at < last; at = skipBalanced(tokens, at)) {
    if (tokens.kind(at) !== Token.Identifier || !names.looksLikeMacro(at) || names.knownRole(at) === "value") continue;
    const next = skipCall(tokens, at);
    const kind = tokens.kind(next);
    if (at > parser.position && endsOperand(tokens.kind(at - 1))) return true;
    if (next < last && (isWord(kind) || (kind >= Token.Integer && kind <= Token.String))) return true;
  }
  return false;
}

function hasOpenQuote({ tokens, first, last }: Argument): boolean {
  for (let at = first; at < last; at++) if (tokens.kind(at) === Token.Unterminated) return true;
  return false;
}

function hasCommentInstead({ tokens, first }: Argument): boolean {
  return tokens.source.slice(tokens.end(first - 1), tokens.start(first)).includes("/*");
}

function isLeftOutOnPurpose(it: Argument): boolean {
  return (
    it.freedom === Freedom.Undeclared && it.first === it.last && (it.next === Token.Comma || hasCommentInstead(it))
  );
}

/** Where no production reads it: is it a macro's tokens, and not a mistake? */
export const MAY_BE_RAW = /* @__PURE__ */ new Rules<boolean, Argument>([
  {
    reason: "a quote in it is not closed",
    example: 'SAY("a\n);',
    mistake: true,
    applies: hasOpenQuote,
    answer: false,
  },
  {
    reason: "the callee is a macro",
    example: "COMPARE(a, < <, b);",
    applies: (it) => it.freedom === Freedom.Macro,
    answer: true,
  },
  {
    reason: "it is left out before a comma, or a comment stands for it",
    example: "join(a, , b);",
    applies: isLeftOutOnPurpose,
    answer: true,
  },
  {
    reason: "it is one token, and the callee is undeclared",
    example: "compare(a, <, b);",
    applies: (it) => it.freedom === Freedom.Undeclared && it.last === it.first + 1 && it.next !== Token.Stray,
    answer: true,
  },
  {
    reason: "a macro stands beside its expression",
    example: "int f(int, int); f(n EXTRA);",
    applies: (it) => !hasSemicolon(it) && hasLooseMacro(it),
    answer: true,
  },
  {
    reason: "it is not typed yet, or wrong",
    example: "use(a, );",
    mistake: true,
    applies: always,
    answer: false,
  },
]);

function hasAssignmentOnOwnLine(tokens: Tokens, first: number, last: number): boolean {
  for (let at = first; at < last; at = skipBalanced(tokens, at))
    if (tokens.kind(at) === Token.Assign && tokens.startsLine(at - 1)) return true;
  return false;
}

/** A block, or statements on lines of their own: a slip there is worth an error. */
export function isPlainlyCode(it: Argument): boolean {
  const { tokens, first, last, next } = it;
  if (next === Token.OpenBrace && tokens.partner(first) === last - 1)
    return isBlock(it) || hasAssignmentOnOwnLine(tokens, first + 1, last - 1);
  if (!hasSemicolon(it)) return tokens.startsLine(first) && isStatementKeyword(next);
  return tokens.startsLine(first) || hasAssignmentOnOwnLine(tokens, first, last);
}

export function isLoneType(parser: Parser, index: number): boolean {
  if (parser.keep) return false;
  return (
    parser.meaning(index) !== Meaning.Value &&
    (parser.meaning(index) !== Meaning.Undeclared ||
      (parser.tokens.name(index).endsWith("_t") && parser.names.isType(index, null)))
  );
}

/** `char *__dest` declares a name, where `char __user` and `__force u32` are types. */
export function endsInName(parser: Parser, last: number): boolean {
  const before = parser.tokens.kind(last - 2);
  if (last - 2 < parser.position || parser.tokens.kind(last - 1) !== Token.Identifier) return false;
  if (before !== Token.Star && before !== Token.Qualifier && before !== Token.BasicType && before !== Token.Identifier)
    return false;
  return !isLikelyType(parser, last - 1) && !parser.names.looksLikeAttribute(last - 1);
}

export function freedomOf(parser: Parser, { parenthesis }: OpenCall): Freedom {
  const { tokens, names } = parser;
  const callee = parenthesis - 1;
  const before = tokens.kind(callee - 1);
  if (tokens.kind(callee) !== Token.Identifier || before === Token.Dot || before === Token.Arrow)
    return Freedom.Function;
  const hasOddArgument = tokens.has(tokens.partner(parenthesis), TokenFlag.OddArgument) && names.mayBeMacro(callee);
  return hasOddArgument || names.looksLikeMacro(callee)
    ? Freedom.Macro
    : names.mayBeMacro(callee)
      ? Freedom.Undeclared
      : Freedom.Function;
}
