// `ambiguity: "keep"`: text is parsed both ways, and where both succeed the tree holds both.

import { Limit } from "../../../assembly/shared/layout.ts";
import { isCloser, isOpener, isWord, Token } from "../../../assembly/shared/tokens.ts";
import type {
  AmbiguousCast,
  AmbiguousDeclarator,
  AmbiguousStatement,
  AmbiguousTypeOrExpression,
  Declaration,
  Declarator,
  Expression,
  Punctuator,
  TypeName,
  TypeOrExpression,
} from "../../ast/nodes.ts";
import { punctuatorSpelling } from "../../wasm/spelling.ts";
import { attempt, checkpoint, isFatal, rewind } from "../checkpoint.ts";
import { skipAttributes } from "../lenient/vendor-words.ts";
import { attemptOnce, Memo } from "../memo.ts";
import type { Parser } from "../parser.ts";
import { Naming, Place } from "../places.ts";
import { endsDeclarator, isIncrement, isPointer, skipSuffixes, startsStandardAttribute } from "../token-shapes.ts";
import { declaration } from "./declarations.ts";
import { declarator } from "./declarators.ts";
import { sharedParameters } from "./parameters.ts";
import { readParenthesis } from "./parentheses.ts";
import { expressionStatement } from "./statements.ts";

type Production<Result> = (parser: Parser) => Result | null;

/** Macros could make a type or a declaration of nearly anything, so such a reading must stand without them. */
function withoutMacros<Result>(production: Production<Result>): Production<Result> {
  return (parser) => {
    const { lenient } = parser;
    parser.lenient = false;
    parser.loop.setMode(true, false);
    const result = production(parser);
    parser.lenient = lenient;
    parser.loop.setMode(true, lenient);
    return result;
  };
}

/** Nested attempts take many stack frames each, so past this depth they are made from the inside out. */
const MAX_ATTEMPT_DEPTH = 48;

/** Remembers what each `(` inside the one at `open` can be, so that the attempts to come find it and go no deeper. */
export function readInnermostFirst(parser: Parser, open: number): void {
  if (parser.depth < MAX_ATTEMPT_DEPTH || parser.attempts.goInnermostFirst || parser.failure !== null) return;
  const { tokens, position } = parser;
  const tryAt = (at: number, production: Production<unknown>): void => {
    const before = checkpoint(parser);
    parser.position = at;
    attempt(parser, production);
    if (!isFatal(parser)) rewind(parser, before);
  };
  parser.attempts.goInnermostFirst = true;
  for (let at = tokens.partner(open), depth = parser.depth; at > open && parser.failure === null; at--) {
    depth += Number(isCloser(tokens.kind(at))) - Number(isOpener(tokens.kind(at)));
    if (depth > Limit.Nesting + MAX_ATTEMPT_DEPTH) parser.fail(parser.problemAt("too-deep", position));
    if (tokens.kind(at) !== Token.OpenParen || parser.failure !== null) continue;
    const isOperand = tokens.kind(at - 1) !== Token.Identifier && tokens.kind(at + 1) === Token.Identifier;
    for (const read of parser.lenient ? [withoutMacros, asItIs] : [asItIs]) {
      tryAt(at + 1, read(sharedParameters));
      if (isOperand) tryAt(at, read(readParenthesis));
    }
  }
  parser.attempts.goInnermostFirst = false;
}

function asItIs<Result>(production: Production<Result>): Production<Result> {
  return production;
}

/** Tries two productions at one place, and ends after the second if it succeeds, or else after the first. */
function attemptBoth<First, Second>(
  parser: Parser,
  first: Production<First>,
  second: Production<Second>,
  needsFirst = false,
): [First | null, Second | null] {
  const before = checkpoint(parser);
  const firstResult = attempt(parser, first);
  if (parser.failure !== null || (needsFirst && firstResult === null)) return [null, null];
  const end = parser.position;
  const placed = parser.directives.placed.slice(before.placed);
  rewind(parser, before);
  const secondResult = attempt(parser, second);
  if (secondResult !== null) return [parser.position === end ? firstResult : null, secondResult];
  if (isFatal(parser)) return [null, null];
  parser.position = end;
  for (const entry of placed) parser.directives.placed.push(entry);
  return [firstResult, null];
}

/** `sizeof(a[2])`. Null where neither reading parses; in an attempt that is a failure, so nothing is read again. */
export function bothReadings(
  parser: Parser,
  asType: Production<TypeName>,
  asExpression: Production<Expression>,
  hasParentheses: boolean,
): TypeOrExpression | null {
  const result = attemptOnce(
    parser,
    hasParentheses ? Memo.Parenthesized : Memo.Operand,
    (): TypeOrExpression | null => {
      readInnermostFirst(parser, hasParentheses ? parser.position : parser.position - 1);
      const [typeName, expression] = attemptBoth(parser, withoutMacros(asType), asExpression);
      if (typeName === null || expression === null) return typeName ?? expression;
      return { type: "AmbiguousTypeOrExpression", start: expression.start, end: expression.end, typeName, expression };
    },
  );
  if (result === null && parser.attempts.isUnderWay) parser.fail(parser.unexpected("a type name or an expression"));
  return result;
}

function punctuator<Value extends string>(parser: Parser): Punctuator<Value> {
  const start = parser.start();
  const value = punctuatorSpelling(parser.kind()) as Value;
  parser.position++;
  return { type: "Punctuator", start, end: parser.end(), value };
}

/** After the `(a)` of `(a) ++ * b`: takes the operators, and leaves the operand to the precedence loop. */
export function startAmbiguousCast(parser: Parser, parenthesized: AmbiguousTypeOrExpression): AmbiguousCast {
  const increments: AmbiguousCast["increments"] = [];
  while (isIncrement(parser.kind())) increments.push(punctuator(parser));
  const operator: AmbiguousCast["operator"] = parser.kind() === Token.OpenParen ? null : punctuator(parser);
  const { start, end } = parenthesized;
  return { type: "AmbiguousCast", start, end, parenthesized, increments, operator, operand: parenthesized.expression };
}

/** Whether a parameter's declarator reaches a `(` and a name before it has a name of its own: `*(a)`, `((a[2]))`. */
export function mayBeAmbiguousDeclarator({ tokens, position }: Parser): boolean {
  let at = position;
  let isInParentheses = false;
  for (let kind = tokens.kind(at); isPointer(kind) || kind === Token.Qualifier || kind === Token.OpenParen; ) {
    if (isInParentheses && kind === Token.Qualifier) return false;
    isInParentheses = kind === Token.OpenParen;
    at = skipAttributes(tokens, at + 1);
    kind = tokens.kind(at);
  }
  const after = tokens.kind(at + 1);
  const couldBeName = endsDeclarator(after) || after === Token.OpenParen || after === Token.OpenBracket;
  return isInParentheses && tokens.kind(at) === Token.Identifier && couldBeName;
}

/** `void f(int (a));` */
export function ambiguousDeclarator(parser: Parser): Declarator | AmbiguousDeclarator | null {
  const result = attemptOnce(parser, Memo.Declarator, (): Declarator | AmbiguousDeclarator | null => {
    const [abstract, named] = attemptBoth(
      parser,
      withoutMacros(() => declarator(parser, Naming.Abstract)),
      () => declarator(parser, Naming.Required),
    );
    if (named === null || abstract === null) return named ?? abstract;
    return { type: "AmbiguousDeclarator", start: named.start, end: named.end, named, abstract };
  });
  if (result === null && parser.attempts.isUnderWay) parser.fail(parser.unexpected("a declarator"));
  return result ?? declarator(parser, Naming.Optional);
}

/** `a * b;`, `a(b);`. Null where the text is no declaration. */
export function ambiguousStatement(parser: Parser): AmbiguousStatement | Declaration | null {
  const asDeclaration = withoutMacros((): Declaration | null => {
    const node = declaration(parser, Place.Block);
    return node.type === "Declaration" && node.specifiers.length > 0 ? node : null;
  });
  const [declared, statement] = attemptBoth(parser, asDeclaration, expressionStatement, true);
  if (declared === null || statement === null) return declared;
  return { type: "AmbiguousStatement", start: declared.start, end: declared.end, declaration: declared, statement };
}

/** Keep mode reads a name as a type wherever the rest would parse: `static count;`, but not `static count = 1;`. */
export function mayBeKeptType(parser: Parser, place: Place, hasSpecifiers: boolean): boolean {
  if (place >= Place.Parameter || (place === Place.Member && !hasSpecifiers)) return true;
  const { tokens, position } = parser;
  const next = parser.peek(1);
  if (next === Token.OpenBracket) return startsStandardAttribute(tokens, position + 1);
  if (next !== Token.OpenParen) return next !== Token.Assign && next !== Token.Comma && next !== Token.Asm;
  const name = skipAttributes(tokens, position + 2);
  const inside = tokens.kind(name);
  if (inside !== Token.Identifier) return isPointer(inside) || inside === Token.OpenParen;
  const close = tokens.partner(position + 1);
  const after = tokens.kind(close + 1);
  const hasParameters = tokens.kind(name + 1) === Token.OpenParen;
  if (
    skipAttributes(tokens, skipSuffixes(tokens, name + 1, close)) !== close ||
    (hasParameters && isPointer(tokens.kind(name + 2)))
  )
    return false;
  // `f(a) { … }` and `f(a) int a; { … }` define f, and `T (f(void)) { … }` returns a T.
  if (after === Token.OpenBrace) return hasParameters;
  return !isWord(after) || after === Token.Attribute || after === Token.Asm;
}

/**
 * After the declarator that starts at `open`, in `f(a [2]);`. Where `f` is no type this is a function with implicit
 * int, and its parameter cannot be made out of the declarator, which does not say where its `[` is.
 */
export function keepParameters(parser: Parser, open: number, node: Declarator): void {
  if (node.type !== "ParenthesizedDeclarator" || node.declarator.type === "Identifier") return;
  // In `STATUS (CALL *p);` the word has been taken for a macro.
  if (node.declarator.type === "AttributedDeclarator" && node.declarator.before?.[0].type === "MacroAttribute") return;
  const before = checkpoint(parser);
  parser.position = open + 1;
  const parameters = withoutMacros(sharedParameters)(parser);
  if (parameters !== null && parser.position === parser.tokens.partner(open)) node.parameters = parameters;
  if (!isFatal(parser)) rewind(parser, before);
}
