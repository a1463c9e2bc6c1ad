// What an undeclared name is, from all its uses in the file. The first row that any use meets decides.
// `resolve` finds its evidence in the tree, and ranks it by the same table.

import {
  isAssignmentOperator,
  isBinaryOperator,
  isSpecifierKeyword,
  isTypeKeyword,
  isWord,
  Token,
} from "../../../assembly/shared/tokens.ts";
import type { Role } from "../../ast/results.ts";
import type { Tokens } from "../../wasm/tokens.ts";
import { isStandardType } from "../standard-names.ts";
import { endsDeclarator, isIncrement, isTagKeyword, onlyStartsOperand } from "../token-shapes.ts";
import { hasTypeSpelling } from "./spelling.ts";

export interface Verdict {
  role: Role;
  reason: string;
  /** The token that decided it. */
  token: number;
}

/** A test sees one use of the name, with the kinds of the tokens on either side. */
type Test = (tokens: Tokens, at: number, before: Token, after: Token) => boolean;

export interface Inference {
  role: Role;
  reason: string;
  /** It stands in a function, where it can. */
  example: string;
  /** Asks one use of the name. A row with no test is one that the place of a use appeals to, where no other applies. */
  test?: Test;
  /** Asks the name's spelling. */
  spelled?: (name: string) => boolean;
  /** Its test may hold for a name before a `(`, as most uses are and few tests do. */
  onCalls?: true;
  /** It tells a cast from an operator by how one use is laid out, where another use may be laid out otherwise. */
  byLayout?: true;
}

const TABLE = {
  named: {
    role: "type",
    reason: "it is followed by the name that it declares",
    example: "n = (a) * p; a b;",
    test: declaresName,
  },
  pointer: {
    role: "type",
    reason: "it is followed by a '*' that has no right operand",
    example: "n = (a) * p; q = (a *) p;",
    test: endsInPointer,
  },
  cast: {
    role: "type",
    reason: "it is in parentheses before an operand",
    example: "n = (a) * p; n = (a) b;",
    test: isCast,
  },
  pointed: {
    role: "type",
    reason: "it starts the declaration of a pointer",
    example: "n = (a) * p; a *b = 0;",
    test: declaresPointer,
  },
  type: {
    role: "type",
    reason: "it stands where only a type can",
    example: "const a *p;",
  },
  specifier: {
    role: "attribute",
    reason: "it stands beside a type keyword",
    example: "n = sizeof(a); char a *p;",
    test: accompaniesType,
  },
  trailing: {
    role: "attribute",
    reason: "it follows the parameters of a prototype",
    example: "n = sizeof(a); int g(void) a;",
    test: followsPrototype,
  },
  value: {
    role: "value",
    reason: "it is an operand",
    example: "n = (a) *p; n = a / 2;",
    test: isOperand,
    onCalls: true,
  },
  standard: {
    role: "type",
    reason: "it is a type of the C library or POSIX",
    example: "n = (FILE) * p;",
    spelled: isStandardType,
  },
  declares: {
    role: "type",
    reason: "a statement 'a * b;' more likely declares",
    example: "a * b;",
    test: startsProductStatement,
  },
  suffix: {
    role: "type",
    reason: "it is spelled like a type",
    example: "n = (tick_t) * p;",
    spelled: hasTypeSpelling,
  },
  declaresFunctionPointer: {
    role: "type",
    reason: "a statement 'a (*b)(c)' more likely declares",
    example: "a (*b)(c);",
  },
  parameter: {
    role: "type",
    reason: "it stands alone in a prototype",
    example: "int g(a);",
  },
  casts: {
    role: "type",
    reason: "a lone name in parentheses is spaced like a cast",
    example: "n = (a) *p;",
    byLayout: true,
  },
  passed: {
    role: "value",
    reason: "it is passed as a buffer",
    example: "n = sizeof(a); memcpy(p, a, n);",
  },
  text: {
    role: "value",
    reason: "one is taken off its size, as off a string's",
    example: "n = sizeof(A) - 1;",
  },
  sized: {
    role: "type",
    reason: "a size is more likely taken of an undeclared type",
    example: "n = sizeof(Node);",
  },
  operates: {
    role: "value",
    reason: "the operator after it is spaced like a binary one",
    example: "n = (a) * p;",
    byLayout: true,
  },
  isCalled: {
    role: "value",
    reason: "it is followed by arguments",
    example: "n = (a)(b, c);",
    byLayout: true,
  },
  calls: {
    role: "value",
    reason: "a statement 'a(b);' more likely calls",
    example: "a(b);",
  },
  nothing: {
    role: "value",
    reason: "it is more likely an object than a type",
    example: "n = sizeof(a[2]);",
  },
} satisfies Record<string, Inference>;

export type Evidence = keyof typeof TABLE;

export const INFERENCES: Readonly<Record<Evidence, Inference>> = TABLE;

/** Those that can be asked of any name, in one shape. */
const RULES = /* @__PURE__ */ Object.values(INFERENCES)
  .filter(({ test, spelled }) => test ?? spelled)
  .map(({ role, reason, test, spelled, onCalls }) => ({ role, reason, test, spelled, onCalls }));

/** Preprocessed text has no other undeclared names, so with this it needs no chain of uses. */
export function builtinVerdict(tokens: Tokens, index: number): Verdict | null {
  const isCalled = tokens.kind(index + 1) === Token.OpenParen && tokens.name(index).startsWith("__builtin_");
  return isCalled ? { role: "value", reason: "it is a function that the compiler has built in", token: index } : null;
}

/** Needs `tokens.chainUses`. Null where no rule applies. */
export function infer(tokens: Tokens, index: number): Verdict | null {
  let best = RULES.length;
  let token = 0;
  for (let at = tokens.firstUse(tokens.symbol(index)); at !== 0 && best > 0; at = tokens.nextUse(at)) {
    const before = tokens.kind(at - 1);
    // Members, tags and labels are other name spaces.
    if (before === Token.Dot || before === Token.Arrow || before === Token.Goto || isTagKeyword(before)) continue;
    const after = tokens.kind(at + 1);
    for (let rule = 0; rule < best; rule++) {
      const { onCalls, test } = RULES[rule];
      if (test === undefined || (after === Token.OpenParen && !onCalls) || !test(tokens, at, before, after)) continue;
      best = rule;
      token = at;
    }
  }
  for (let rule = 0; rule < best; rule++) {
    if (!RULES[rule].spelled?.(tokens.name(index))) continue;
    best = rule;
    token = index;
  }
  return best === RULES.length ? null : { role: RULES[best].role, reason: RULES[best].reason, token };
}

function precedesItem(before: Token): boolean {
  return (
    before === Token.Semicolon || before === Token.OpenBrace || before === Token.CloseBrace || before === Token.End
  );
}

/** `static`, `const`, `typedef`, `inline` */
function isPlainSpecifier(kind: Token): boolean {
  return kind >= Token.Qualifier && kind <= Token.FunctionSpecifier;
}

/** Whether the type of a declaration is yet to come at `at`: it is not in `int const a`. */
function awaitsType(tokens: Tokens, at: number): boolean {
  let before = at - 1;
  while (isPlainSpecifier(tokens.kind(before))) before--;
  const kind = tokens.kind(before);
  return precedesItem(kind) || kind === Token.OpenParen || kind === Token.Comma;
}

/** `a b;` on one line. Among arguments, `PREFIX NAME,` is two strings. */
function declaresName(tokens: Tokens, at: number, before: Token, after: Token): boolean {
  if (after !== Token.Identifier || tokens.startsLine(at + 1) || !awaitsType(tokens, at)) return false;
  const next = tokens.kind(at + 2);
  if (next === Token.OpenParen)
    return isPlainSpecifier(before) && tokens.kind(tokens.partner(at + 2) + 1) === Token.OpenBrace;
  if (!endsDeclarator(next) && next !== Token.OpenBracket) return false;
  // `(CALL hook)(int)`
  if (before === Token.OpenParen && next === Token.CloseParen && tokens.kind(at + 3) === Token.OpenParen) return false;
  // `(__force word) x`
  if (
    before === Token.OpenParen &&
    tokens.kind(at - 2) !== Token.Identifier &&
    tokens.kind(at - 2) !== Token.CloseParen
  )
    return false;
  return (before !== Token.OpenParen && before !== Token.Comma) || /[a-z]/.test(tokens.name(at + 1));
}

function afterStars(tokens: Tokens, at: number): number {
  let next = at + 1;
  while (tokens.kind(next) === Token.Star) next++;
  return next;
}

/** `(a *)`, `a *const` */
function endsInPointer(tokens: Tokens, at: number, _before: Token, after: Token): boolean {
  if (after !== Token.Star || !awaitsType(tokens, at)) return false;
  const next = tokens.kind(afterStars(tokens, at));
  return next === Token.CloseParen || next === Token.Comma || next === Token.Qualifier;
}

/** `(a) b`, `(a){ 1 }`, but not `if (a) b` */
function isCast(tokens: Tokens, at: number, before: Token, after: Token): boolean {
  if (before !== Token.OpenParen || after !== Token.CloseParen || tokens.startsLine(at + 2)) return false;
  const outside = tokens.kind(at - 2);
  if (outside === Token.CloseParen || (isWord(outside) && outside !== Token.Return && outside !== Token.Case))
    return false;
  return onlyStartsOperand(tokens.kind(at + 2)) || tokens.kind(at + 2) === Token.OpenBrace;
}

/** `static a *b`, `a *b = …`, and a parameter `a *b` of a function that is defined. */
function declaresPointer(tokens: Tokens, at: number, before: Token, after: Token): boolean {
  if (after !== Token.Star || !awaitsType(tokens, at)) return false;
  if (isPlainSpecifier(before)) return true;
  const name = afterStars(tokens, at);
  if (tokens.kind(name) !== Token.Identifier) return false;
  const next = tokens.kind(name + 1);
  if (next === Token.Assign) return true;
  if (before !== Token.OpenParen && before !== Token.Comma) return false;
  let close = name + 1;
  while (close < name + 64 && tokens.kind(close) !== Token.CloseParen && tokens.kind(close) !== Token.End) close++;
  const callee = tokens.partner(close) - 1;
  const returnType =
    callee > 0 && callee < at && tokens.kind(callee) === Token.Identifier ? tokens.kind(callee - 1) : Token.End;
  const isDefinition = returnType === Token.Star && tokens.kind(close + 1) === Token.OpenBrace;
  return isDefinition || returnType === Token.BasicType || returnType === Token.Identifier;
}

/** `API int f`, `int CALL f(`, `char __user *` */
function accompaniesType(tokens: Tokens, at: number, before: Token, after: Token): boolean {
  if (isTypeKeyword(after) || after === Token.StorageClass)
    return !tokens.startsLine(at + 1) && before !== Token.BasicType;
  const isReserved = (word: number): boolean => tokens.name(word).startsWith("__");
  if (before === Token.Identifier && tokens.kind(at - 2) === Token.BasicType) {
    return (after === Token.Semicolon || after === Token.Assign) && isReserved(at) && !isReserved(at - 1);
  }
  if (before !== Token.BasicType) return false;
  if (after === Token.Identifier && isReserved(at) && !isReserved(at + 1)) return /[a-z]/.test(tokens.name(at + 1));
  if (after === Token.Star) return !tokens.startsLine(at + 1);
  return after === Token.Identifier && tokens.kind(at + 2) === Token.OpenParen && isTypeKeyword(tokens.kind(at + 3));
}

/** `int f(void) NOTHROW;` */
function followsPrototype(tokens: Tokens, at: number, before: Token, after: Token): boolean {
  if (before !== Token.CloseParen || tokens.startsLine(at) || (after !== Token.Semicolon && after !== Token.Identifier))
    return false;
  const open = tokens.partner(at - 1);
  if (open === 0 || tokens.kind(open - 1) !== Token.Identifier || !isSpecifierKeyword(tokens.kind(open + 1)))
    return false;
  return tokens.kind(open - 2) === Token.BasicType || tokens.kind(open - 2) === Token.Star;
}

/** `a / 2`, `a->b`, `a = 1`, `x = a;`, `a[i]`, `a(1)` */
function isOperand(tokens: Tokens, at: number, before: Token, after: Token): boolean {
  if (after === Token.Dot || after === Token.Arrow || after === Token.Question || isIncrement(after)) return true;
  if (isAssignmentOperator(after) || (isBinaryOperator(after) && after !== Token.Star)) return true;
  if (isAssignmentOperator(before) || before === Token.Return || before === Token.Case || before === Token.Question)
    return true;
  if (before >= Token.Increment && before <= Token.Or) return true;
  if (after === Token.Star) return tokens.kind(at + 2) === Token.Integer;
  if (after === Token.OpenBracket) return tokens.kind(at + 2) === Token.Identifier || tokens.text(at + 2) === "0";
  if (after === Token.OpenParen) return tokens.kind(at + 2) >= Token.Integer && tokens.kind(at + 2) <= Token.String;
  return before === Token.OpenBracket && after === Token.CloseBracket;
}

function startsProductStatement(tokens: Tokens, at: number, before: Token, after: Token): boolean {
  if (after !== Token.Star || !precedesItem(before)) return false;
  const name = afterStars(tokens, at);
  return tokens.kind(name) === Token.Identifier && tokens.kind(name + 1) === Token.Semicolon;
}

const SHOW_TYPE: readonly Test[] = [declaresName, endsInPointer, isCast, declaresPointer];

/** Whether the body from `first` up to `last` shows that a macro's parameter is a type, or names it as one. */
export function isTypeParameter(tokens: Tokens, symbol: number, first: number, last: number): boolean {
  for (let at = first; at < last; at++) {
    if (tokens.kind(at) !== Token.Identifier || tokens.symbol(at) !== symbol) continue;
    const before = at === first ? Token.End : tokens.kind(at - 1);
    if (SHOW_TYPE.some((test) => test(tokens, at, before, tokens.kind(at + 1)))) return true;
    if (/^_*(?:type|T|\w+_t)_*$/i.test(tokens.name(at))) return true;
  }
  return false;
}
