// The arguments of macros and attributes, which are parsed wherever they are C.

import { Meaning } from "../../../assembly/shared/layout.ts";
import { isSpecifierKeyword, isStatementKeyword, isWord, Token, TokenFlag } from "../../../assembly/shared/tokens.ts";
import type {
  Identifier,
  Item,
  MacroArgument,
  MacroBlockArgument,
  MacroDeclarator,
  MacroUse,
  NodeType,
  RawTokens,
} from "../../ast/nodes.ts";
import type { Role } from "../../ast/results.ts";
import type { OpenCall } from "../../wasm/loop.ts";
import { attempt, attemptOnce, checkpoint, hasOneSlip, isFatal, Memo, rewind } from "../checkpoint.ts";
import { assignmentExpression } from "../grammar/expressions.ts";
import { designatedInitializer, initializerList } from "../grammar/initializers.ts";
import { parameterDeclaration } from "../grammar/parameters.ts";
import { typeName } from "../grammar/specifiers.ts";
import { BLOCK_ITEMS } from "../grammar/statements.ts";
import { MEMBERS } from "../grammar/tags.ts";
import { Reading, typeShape } from "../grammar/type-shapes.ts";
import { type ListKind, readItems } from "../lists.ts";
import type { Parser } from "../parser.ts";
import { argumentEnd, holds, skipBalanced, skipCall, startsItem } from "../token-shapes.ts";
import { isLikelyType } from "./word-shapes.ts";

/** How much an argument may be other than C. */
const enum Freedom {
  /** The callee is a function, so only a macro word beside an expression: `f(x EXTRA_ARGUMENTS)`. */
  Function,
  /** The callee is undeclared and does not look like a macro: any C, or one token. */
  Undeclared,
  Macro,
}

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

export function macroArguments(parser: Parser): MacroArgument[] {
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

function isLoneType(parser: Parser, index: number): boolean {
  if (parser.keep) return false;
  return (
    parser.meaning(index) !== Meaning.Value &&
    (parser.meaning(index) !== Meaning.Undeclared ||
      (parser.tokens.name(index).endsWith("_t") && parser.names.isType(index, null)))
  );
}

/** `char *__dest` declares a name, where `char __user` and `__force u32` are types. */
function endsInName(parser: Parser, last: number): boolean {
  const before = parser.tokens.kind(last - 2);
  if (last - 2 < parser.position || parser.tokens.kind(last - 1) !== Token.Identifier) return false;
  if (before !== Token.Star && before !== Token.Qualifier && before !== Token.BasicType && before !== Token.Identifier)
    return false;
  return !isLikelyType(parser, last - 1) && !parser.names.looksLikeAttribute(last - 1);
}

function readingsOf(parser: Parser, last: number, freedom: Freedom): Production[] {
  const { tokens, position } = parser;
  const kind = parser.kind();
  if (freedom === Freedom.Function || position === last) return [];
  if (kind === Token.Dot || kind === Token.OpenBracket) return [designatedInitializer];
  const statements = blockArgument(last, BLOCK_ITEMS);
  if (holds(tokens, position, last, Token.Semicolon)) return [statements, blockArgument(last, MEMBERS)];
  if (kind === Token.OpenBrace)
    return holds(tokens, position + 1, last - 1, Token.Semicolon) ? [statements] : [initializerList, statements];
  const declarations = endsInName(parser, last) ? [parameterDeclaration, typeName] : [typeName, parameterDeclaration];
  if (kind !== Token.Identifier)
    return isSpecifierKeyword(kind) ? [...declarations, statements] : startsItem(kind) ? [statements] : [];
  if (parser.meaning(position) === Meaning.Value) return [];
  const isType =
    last === position + 1 ||
    parser.meaning(position) === Meaning.Type ||
    typeShape(tokens, position, last) === Reading.Type;
  // In `f(a b)` a comma is missing, unless f is a macro.
  if (freedom === Freedom.Undeclared && parser.meaning(position) === Meaning.Undeclared)
    return isType ? [typeName] : [];
  return isType ? [...declarations, statements] : [parameterDeclaration, statements];
}

/** Whether a word that looks like a macro stands directly beside an operand. */
function hasLooseMacro(parser: Parser, last: number): boolean {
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

function mayBeRaw(parser: Parser, last: number, freedom: Freedom): boolean {
  const { tokens, position } = parser;
  for (let at = position; at < last; at++) if (tokens.kind(at) === Token.Unterminated) return false;
  if (freedom === Freedom.Macro) return true;
  // A last argument is more likely not typed yet than left out on purpose, unless a comment stands for it.
  if (position === last)
    return (
      freedom === Freedom.Undeclared &&
      (parser.kind() === Token.Comma || tokens.source.slice(parser.end(), parser.start()).includes("/*"))
    );
  if (freedom === Freedom.Undeclared && last === position + 1 && parser.kind() !== Token.Stray) return true;
  return !holds(tokens, position, last, Token.Semicolon) && hasLooseMacro(parser, last);
}

/** A block, or statements on lines of their own. */
function isPlainlyCode({ tokens, position }: Parser, last: number): boolean {
  const isBlock = tokens.kind(position) === Token.OpenBrace && tokens.partner(position) === last - 1;
  const [first, end] = isBlock ? [position + 1, last - 1] : [position, last];
  if (isBlock && holds(tokens, first, end, Token.Semicolon)) return true;
  const hasStatement = isStatementKeyword(tokens.kind(position)) || holds(tokens, first, end, Token.Semicolon);
  if (tokens.startsLine(position) && hasStatement) return true;
  for (let at = first; at < end; at = skipBalanced(tokens, at)) {
    if (
      tokens.kind(at) === Token.Assign &&
      tokens.startsLine(at - 1) &&
      (isBlock || holds(tokens, first, end, Token.Semicolon))
    )
      return true;
  }
  return false;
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
  const { position } = parser;
  const parsed = attemptOnce(parser, Memo.MacroArgument, () => {
    let node: MacroArgument | null = mayBeExpression ? attemptArgument(parser, last, assignmentExpression) : null;
    if (node !== null) return node;
    for (const production of readingsOf(parser, last, freedom)) node ??= attemptArgument(parser, last, production);
    return node;
  });
  if (parsed !== null || parser.failure !== null) return parsed;
  if (freedom !== Freedom.Function && !parser.speculating && isPlainlyCode(parser, last)) {
    const code = codeWithOneSlip(parser, last);
    if (code !== null || parser.failure !== null) return code;
  }
  if (!mayBeRaw(parser, last, freedom)) return null;
  parser.position = last;
  return parser.textNode<RawTokens>("RawTokens", position, last);
}

export function blockArgument(last: number, list: ListKind): (parser: Parser) => MacroBlockArgument {
  return (parser) => {
    const { argumentEnd: outerEnd, argumentIsOpen: outerIsOpen, itemStart, awaitsElse } = parser;
    const start = parser.start();
    const base = parser.top;
    parser.argumentEnd = last;
    parser.argumentIsOpen = parser.awaitsElse = false;
    parser.descend();
    parser.upTo(last, () => readItems(parser, list, 0));
    parser.depth--;
    const body = parser.take<Item>(base) as MacroBlockArgument["body"];
    // Directives at either end stand outside the argument's tokens.
    const span = {
      start: Math.min(start, body[0]?.start ?? start),
      end: Math.max(parser.end(), body.at(-1)?.end ?? 0),
    };
    const node: MacroBlockArgument = { type: "MacroBlockArgument", ...span, body, open: parser.argumentIsOpen };
    Object.assign(parser, { argumentEnd: outerEnd, argumentIsOpen: outerIsOpen, itemStart, awaitsElse });
    return node;
  };
}

function freedomOf(parser: Parser, { parenthesis }: OpenCall): Freedom {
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
  const { tokens, loop, failure, position, errorToken, recovering } = parser;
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
  Object.assign(parser, { failure, position, errorToken, recovering });
  return false;
}
