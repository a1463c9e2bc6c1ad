// A macro's use, and the arguments of macros and attributes, which are parsed wherever they are C.

import { Token, TokenFlag } from "../../../assembly/shared/tokens.ts";
import type {
  Identifier,
  Item,
  MacroArgument,
  MacroBlockArgument,
  MacroBrace,
  MacroDeclarator,
  MacroUse,
  NodeType,
  RawTokens,
} from "../../ast/nodes.ts";
import type { Role } from "../../ast/results.ts";
import { normalName } from "../../wasm/spelling.ts";
import { attempt, checkpoint, hasOneSlip, isFatal, rewind } from "../checkpoint.ts";
import { isFunctionLike } from "../directives/directives.ts";
import {
  ARGUMENT_HOLDS,
  type Argument,
  endsInName,
  Freedom,
  freedomOf,
  Holds,
  isLoneType,
  isPlainlyCode,
  MAY_BE_RAW,
} from "../lenient/arguments.ts";
import { attemptOnce, Memo } from "../memo.ts";
import type { Parser } from "../parser.ts";
import type { OpenArgument } from "../state.ts";
import { argumentEnd, holds, startsItem } from "../token-shapes.ts";
import { assignmentExpression } from "./expressions.ts";
import { designatedInitializer, initializerList } from "./initializers.ts";
import { type ListKind, readItems } from "./lists.ts";
import { parameterDeclaration } from "./parameters.ts";
import { typeName } from "./specifiers.ts";
import { BLOCK_ITEMS } from "./statements.ts";
import { MEMBERS } from "./tags.ts";

type Production = (parser: Parser) => MacroArgument | null;

/** A macro's name and, where it `takesArguments` and has some, those. */
export function macroUse<Type extends NodeType>(
  parser: Parser,
  type: Type,
  role: Role,
  reason: string,
  takesArguments = true,
): MacroUse & { type: Type } {
  const start = parser.start();
  parser.names.note(parser.position, role, reason);
  const name = parser.word();
  const list = takesArguments && parser.kind() === Token.OpenParen ? macroArguments(parser) : null;
  return { type, start, end: parser.end(), name, arguments: list };
}

function macroArguments(parser: Parser): MacroArgument[] {
  return argumentList(parser, macroArgument);
}

/** For a member, an enumerator or a label, where a `(` can only mean that a macro makes the name. */
export function nameOrMacro(parser: Parser): Identifier | MacroDeclarator {
  const isMacro = parser.lenient && parser.kind() === Token.Identifier && parser.peek(1) === Token.OpenParen;
  return isMacro
    ? macroUse(parser, "MacroDeclarator", "declaration", "it is called where only a name can stand")
    : parser.identifier();
}

/** The `T` of `mode(T)` or `cleanup(T)` is the attribute's own word, whatever T means outside. */
export function attributeArguments(parser: Parser): MacroArgument[] {
  return argumentList(parser, (_, last) =>
    last === parser.position + 1 && parser.kind() === Token.Identifier
      ? parser.identifier()
      : macroArgument(parser, last),
  );
}

function argumentList(parser: Parser, argument: (parser: Parser, last: number) => MacroArgument): MacroArgument[] {
  const { tokens } = parser;
  const close = tokens.partner(parser.position++);
  const base = parser.top;
  parser.descend();
  if (parser.kind() !== Token.CloseParen && parser.failure === null) {
    do
      parser.push(
        close === 0 ? assignmentExpression(parser) : argument(parser, argumentEnd(tokens, parser.position, close)),
      );
    while (parser.eat(Token.Comma));
  }
  parser.depth--;
  parser.expect(Token.CloseParen, "to close the arguments");
  return parser.take(base);
}

/** Tries a production that must take every token up to `last`. */
export function attemptArgument<Result>(
  parser: Parser,
  last: number,
  production: (parser: Parser) => Result | null,
): Result | null {
  const scope = parser.scopes.enter();
  const argument = attempt(parser, () => {
    const node = production(parser);
    return parser.position === last ? node : null;
  });
  // What `FOO(int n)` declares may or may not outlive it.
  parser.scopes.leave(scope);
  return argument;
}

function macroArgument(parser: Parser, last: number): MacroArgument {
  const { position } = parser;
  const kind = parser.kind();
  // Most arguments are one name or constant, which needs no checkpoint.
  if (last === position + 1 && (kind === Token.Integer || kind === Token.String)) return assignmentExpression(parser);
  if (last === position + 1 && kind === Token.Identifier && !isLoneType(parser, position)) return parser.identifier();
  const isExpression =
    last > position + 1 && !startsItem(kind) && !holds(parser.tokens, position, last, Token.Semicolon);
  const argument = readArgument(
    parser,
    last,
    Freedom.Macro,
    isExpression || (last === position + 1 && kind !== Token.Identifier),
  );
  if (argument === null) parser.fail(parser.unexpected("an argument"));
  return argument ?? parser.nothing();
}

function readingsOf(it: Argument): Production[] {
  const { parser, last } = it;
  const statements = blockArgument(last, BLOCK_ITEMS);
  switch (ARGUMENT_HOLDS.decide(it).answer) {
    case Holds.Designation:
      return [designatedInitializer];
    case Holds.Items:
      return [statements, blockArgument(last, MEMBERS)];
    case Holds.Statements:
      return [statements];
    case Holds.Initializers:
      return [initializerList, statements];
    case Holds.Type:
      return [typeName];
    case Holds.TypeOrDeclaration:
      return endsInName(parser, last)
        ? [parameterDeclaration, typeName, statements]
        : [typeName, parameterDeclaration, statements];
    case Holds.Declaration:
      return [parameterDeclaration, statements];
    default:
      return [];
  }
}

/** C that lacks one `;` or `)` has a mistake to report. With more wrong than that, it is another language. */
function codeWithOneSlip(parser: Parser, last: number): MacroBlockArgument | null {
  const before = checkpoint(parser);
  const code = blockArgument(last, BLOCK_ITEMS)(parser);
  if (parser.position === last && hasOneSlip(parser, before)) return code;
  if (!isFatal(parser)) rewind(parser, before);
  return null;
}

/** The argument from here up to `last`, or null where the freedom given allows no reading of it. */
function readArgument(parser: Parser, last: number, freedom: Freedom, mayBeExpression: boolean): MacroArgument | null {
  const { position, tokens } = parser;
  const it: Argument = { parser, tokens, first: position, last, next: parser.kind(), freedom };
  const parsed = attemptOnce(parser, Memo.MacroArgument, () => {
    let node: MacroArgument | null = mayBeExpression ? attemptArgument(parser, last, assignmentExpression) : null;
    if (node !== null) return node;
    for (const production of readingsOf(it)) node ??= attemptArgument(parser, last, production);
    return node;
  });
  if (parsed !== null || parser.failure !== null) return parsed;
  if (freedom !== Freedom.Function && !parser.attempts.isUnderWay && isPlainlyCode(it)) {
    const code = codeWithOneSlip(parser, last);
    if (code !== null || parser.failure !== null) return code;
  }
  if (!MAY_BE_RAW.decide(it).answer) return null;
  parser.position = last;
  return parser.textNode<RawTokens>("RawTokens", position, last);
}

export function blockArgument(last: number, list: ListKind): (parser: Parser) => MacroBlockArgument {
  return (parser) => {
    const { argument: outer, itemStart, awaitsElse } = parser;
    const argument: OpenArgument = { end: last, isOpen: false };
    const start = parser.start();
    const base = parser.top;
    parser.argument = argument;
    parser.awaitsElse = false;
    parser.descend();
    parser.upTo(last, () => readItems(parser, list, 0));
    parser.depth--;
    const body = parser.take<Item>(base) as MacroBlockArgument["body"];
    // Directives at either end stand outside the argument's tokens.
    const span = {
      start: Math.min(start, body[0]?.start ?? start),
      end: Math.max(parser.end(), body.at(-1)?.end ?? 0),
    };
    parser.argument = outer;
    parser.itemStart = itemStart;
    parser.awaitsElse = awaitsElse;
    return { type: "MacroBlockArgument", ...span, body, open: argument.isOpen };
  };
}

/** Takes the entries that lie in a range of the source off the end of a log. */
function takeBack<Entry>(log: Entry[], isInside: (entry: Entry) => boolean): Entry[] {
  let count = log.length;
  while (count > 0 && isInside(log[count - 1])) count--;
  return log.splice(count);
}

/**
 * For an expression that is stuck at `stuck`: reads the argument that it is in as a macro's, trying each open call
 * from the inside out. On success the argument is on the stack and the loop is back in that call.
 */
export function readOddArgument(parser: Parser, base: number, stuck: number, isHint: boolean): boolean {
  const { tokens, loop, failure, position, recovery } = parser;
  const { errorToken, isUnderWay } = recovery;
  if (isFatal(parser)) return false;
  for (let call = loop.enclosingCall(null); call !== null; call = loop.enclosingCall(call)) {
    const close = tokens.partner(call.parenthesis);
    if (close < stuck) break;
    const first = call.argument;
    const last = argumentEnd(tokens, first, close);
    const isLoneName = last === first + 1 && tokens.kind(first) === Token.Identifier;
    const freedom = freedomOf(parser, call);
    if (isHint && isLoneName && (freedom === Freedom.Function || !isLoneType(parser, first))) break;
    const start = tokens.start(first);
    // What holes in the argument have logged so far is void if it is read again.
    const isInside = (offset: number): boolean => offset >= start && offset <= tokens.start(last);
    const problems = takeBack(parser.problems, (problem) => isInside(problem.start));
    const placed = takeBack(parser.directives.placed, (entry) => isInside(tokens.start(entry.first)));
    parser.failure = null;
    parser.position = first;
    const argument = readArgument(parser, last, freedom, false);
    if (isFatal(parser)) return false;
    if (argument !== null && parser.failure === null) {
      while (parser.top > base && parser.stack[parser.top - 1].start >= start) parser.top--;
      parser.push(argument);
      loop.unwindTo(call);
      // The marks tell the loop not to try this argument again, and the builder that the call is a macro's.
      tokens.mark(first, TokenFlag.OddArgument);
      tokens.mark(close, TokenFlag.OddArgument);
      return true;
    }
    for (const problem of problems) parser.problems.push(problem);
    for (const entry of placed) parser.directives.placed.push(entry);
    if (isHint) break;
  }
  parser.failure = failure;
  parser.position = position;
  recovery.errorToken = errorToken;
  recovery.isUnderWay = isUnderWay;
  return false;
}

/** At a macro that has become a brace. A brace has a partner where a name has its symbol, so the text names it. */
export function macroBrace(parser: Parser): MacroBrace {
  const { tokens, position, directives } = parser;
  const start = parser.start();
  const name = normalName(tokens.text(position));
  const brace = parser.kind() === Token.OpenBrace ? "{" : "}";
  const isCall = directives.definitions.get(tokens.findSymbol(name))?.some((define) => isFunctionLike(tokens, define));
  parser.position++;
  const list = isCall && parser.kind() === Token.OpenParen ? macroArguments(parser) : null;
  return { type: "MacroBrace", start, end: parser.end(), brace, name, arguments: list };
}
