// What a statement is that starts with a name which is not a known type: the place where most macros show themselves.
import { Meaning } from "../../../assembly/shared/layout.ts";
import {
  isAssignmentOperator,
  isSpecifierKeyword,
  isStatementKeyword,
  isWord,
  Token,
} from "../../../assembly/shared/tokens.ts";
import type { MacroControlStatement } from "../../ast/nodes.ts";
import { consequent } from "../grammar/control.ts";
import { secondaryBlock } from "../grammar/statements.ts";
import type { Parser } from "../parser.ts";
import {
  endsDeclarator,
  holds,
  indentation,
  isIncrement,
  isIndentedUnder,
  isPointer,
  skipBalanced,
  skipCall,
} from "../token-shapes.ts";
import { macroUse } from "./arguments.ts";
import { expandsToIf } from "./definitions.ts";
import type { Likelihood } from "./names.ts";
import { hasRegionSpelling } from "./spelling.ts";
import { Likeness, parameterLikeness, skipWords } from "./word-shapes.ts";

export const enum NameStarts {
  Expression,
  Declaration,
  /** `for_each(p, list) use(p);` */
  Control,
  /** `UNUSED(fd)` with no `;` */
  Statement,
  Label,
}

const DECLARES: Likelihood = { role: "type", reason: "a statement 'a * b;' more likely declares" };
const DECLARES_POINTER: Likelihood = { role: "type", reason: "a statement 'a (*b)(c)' more likely declares" };
const CALLS: Likelihood = { role: "value", reason: "a statement 'a(b);' more likely calls" };

function declarationIf(isDeclaration: boolean): NameStarts {
  return isDeclaration ? NameStarts.Declaration : NameStarts.Expression;
}

export function whatNameStarts(parser: Parser): NameStarts {
  const { tokens, names, position } = parser;
  const second = tokens.kind(position + 1);
  if (second === Token.Arrow || second === Token.Assign || second === Token.Dot || !names.mayBeMacro(position))
    return NameStarts.Expression;
  const end = skipCall(tokens, position);
  const next = tokens.kind(end);
  const isCall = end > position + 1;
  const role = names.givenRole(position);
  if (role === "control") return NameStarts.Control;
  if (role === "attribute" || role === "declaration") return NameStarts.Declaration;
  // `CHECK(x); else …`: the macro ends in an `if`.
  if (
    next === Token.Semicolon &&
    tokens.kind(end + 1) === Token.Else &&
    !parser.awaitsElse &&
    names.looksLikeMacro(position)
  )
    return NameStarts.Control;
  if (next === Token.Semicolon) return declarationIf(isCall && declaresInParentheses(parser, end, CALLS));
  if (role === "statement") return NameStarts.Statement;
  if (next === Token.OpenBrace)
    return names.knownRole(position) === "statement" && tokens.startsLine(end)
      ? NameStarts.Statement
      : NameStarts.Control;
  if (next === Token.Colon) return NameStarts.Label;
  if (next === Token.CloseBrace || next === Token.End || next === Token.Else) {
    return end !== parser.argumentEnd && lacksSemicolon(parser) ? NameStarts.Statement : NameStarts.Expression;
  }
  const mayStartStatement = isWord(next) || next === Token.Star || next === Token.OpenParen || isIncrement(next);
  if (mayStartStatement && tokens.startsLine(end)) return beforeNextLine(parser, end);
  if (isWord(next)) return beforeWord(parser, end);
  if (mayStartStatement && isCall && isLoop(parser)) return NameStarts.Control;
  if (isPointer(next)) return declarationIf(declaresPointer(parser, end));
  if (!isCall) return NameStarts.Expression;
  let assign = end;
  while (tokens.kind(assign) === Token.OpenBracket) assign = skipBalanced(tokens, assign);
  if (tokens.kind(assign) === Token.Assign && tokens.kind(assign + 1) === Token.OpenBrace)
    return NameStarts.Declaration;
  return declarationIf(
    (next === Token.OpenParen || next === Token.OpenBracket || endsDeclarator(next)) &&
      declaresInParentheses(parser, end, null),
  );
}

function isLoop({ names, position }: Parser): boolean {
  const role = names.knownRole(position);
  return role === undefined ? names.looksLikeLoop(position) : role === "control";
}

/** Whether the name is a macro that needs no `;`, and not a call that has lost it. */
function lacksSemicolon({ tokens, names, position }: Parser): boolean {
  const role = names.knownRole(position);
  if (role === "value") return false;
  return (
    names.looksLikeMacro(position) || /fall_?thr/i.test(tokens.name(position)) || names.isSeldomTerminated(position)
  );
}

/** `a(b);`, `a (*b)(int)`, `a (*b)[2] = c`. The parentheses end before `end`. */
function declaresInParentheses(parser: Parser, end: number, fallback: Likelihood | null): boolean {
  const { tokens, names, position } = parser;
  const next = tokens.kind(end);
  let name = position + 2;
  // `a (CALL *b)(int)`
  if (next === Token.OpenParen && tokens.kind(name + 1) === Token.Star && names.looksLikeMacro(name)) name++;
  const hasPointer = isPointer(tokens.kind(name));
  while (isPointer(tokens.kind(name)) || tokens.kind(name) === Token.Qualifier) name++;
  if (tokens.kind(name - 1) === Token.Qualifier) return hasPointer;
  const isDeclarator =
    tokens.kind(name) === Token.Identifier &&
    (name + 2 === end || (hasPointer && tokens.kind(name + 1) === Token.OpenBracket));
  if (!isDeclarator || (parser.keep && fallback !== null)) return false;
  if (fallback !== null || !hasPointer) return names.isType(position, fallback);
  if (
    next === Token.OpenParen &&
    parameterLikeness(parser, end) >= Likeness.Mixed &&
    tokens.kind(end + 1) !== Token.CloseParen
  )
    return true;
  return names.isType(position, names.isDeclared(name) ? CALLS : DECLARES_POINTER);
}

/** At the `*` of `a *b …` or `VECTOR(int) *b …`. */
function declaresPointer(parser: Parser, star: number): boolean {
  const { tokens, names, position } = parser;
  let name = star;
  while (isPointer(tokens.kind(name))) name++;
  const kind = tokens.kind(name);
  if (kind === Token.OpenParen)
    return isPointer(tokens.kind(name + 1)) && tokens.kind(tokens.partner(name) + 1) !== Token.Semicolon;
  if (kind !== Token.Identifier) return isSpecifierKeyword(kind);
  const next = tokens.kind(name + 1);
  if (next === Token.Assign || isWord(next) || next === Token.CloseBrace) return true;
  if (next === Token.Star) return names.looksLikeMacro(name) && !names.isDeclared(name + 2);
  if (next !== Token.Semicolon && next !== Token.Comma && next !== Token.OpenBracket && next !== Token.OpenParen)
    return false;
  return star > position + 1 || names.isType(position, DECLARES);
}

/** Whether the word at `at` starts the declarator of a declaration, and not a statement. */
function startsDeclarator(parser: Parser, at: number): boolean {
  const { tokens } = parser;
  const next = tokens.kind(at + 1);
  if (next === Token.OpenParen)
    return parameterLikeness(parser, at + 1) === Likeness.Parameters && tokens.kind(at + 2) !== Token.CloseParen;
  return (
    endsDeclarator(next) ||
    next === Token.OpenBracket ||
    next === Token.Star ||
    isWord(next) ||
    next === Token.CloseBrace
  );
}

/** The name, or its call, is followed on its line by the word at `word`. */
function beforeWord(parser: Parser, word: number): NameStarts {
  const { tokens, names, position } = parser;
  const kind = tokens.kind(word);
  const isCall = word > position + 1;
  const role = names.knownRole(position);
  if (role === "control") return NameStarts.Control;
  if (role === "statement" || role === "declaration") return NameStarts.Statement;
  if (isSpecifierKeyword(kind)) return NameStarts.Declaration;
  const isRepeated = kind === Token.Identifier && tokens.symbol(word) === tokens.symbol(position);
  if (isRepeated && !isCall && names.looksLikeMacro(position)) return NameStarts.Statement;
  const isMacro = isCall || names.looksLikeMacro(position);
  if (kind !== Token.Identifier)
    return !isMacro
      ? NameStarts.Expression
      : kind === Token.Case || kind === Token.Default
        ? NameStarts.Statement
        : NameStarts.Control;
  if (!isMacro || role === "type" || role === "attribute") return NameStarts.Declaration;
  if (!isCall) {
    // `FOREVER n = step();` assigns to a variable that is there already.
    const assigns =
      isAssignmentOperator(tokens.kind(word + 1)) &&
      parser.meaning(word) === Meaning.Value &&
      names.looksLikeLoop(position);
    if (!assigns && startsDeclarator(parser, word)) return NameStarts.Declaration;
    // `UNUSED CLEANUP(close) int fd;`
    const afterMacro = tokens.kind(skipCall(tokens, word));
    if (
      names.looksLikeAttribute(position) &&
      names.looksLikeMacro(word) &&
      isWord(afterMacro) &&
      !isStatementKeyword(afterMacro)
    )
      return NameStarts.Declaration;
    return names.isType(position, null) ? NameStarts.Declaration : NameStarts.Control;
  }
  if (names.looksLikeLoop(position)) return NameStarts.Control;
  if (isRepeated) return NameStarts.Statement;
  if (names.looksLikeAttribute(word) && endsDeclarator(tokens.kind(skipWords(parser, word))))
    return NameStarts.Declaration;
  if (
    startsDeclarator(parser, word) &&
    (parser.meaning(word) !== Meaning.Value || tokens.kind(word + 1) === Token.Semicolon)
  )
    return NameStarts.Declaration;
  return names.looksLikeMacro(position) || holds(tokens, position + 2, word - 1, Token.Comma)
    ? NameStarts.Control
    : NameStarts.Expression;
}

function startsDeclarationAt(parser: Parser, name: number): boolean {
  const { tokens } = parser;
  const next = tokens.kind(name + 1);
  if (next === Token.Identifier) return !tokens.startsLine(name + 1);
  return parser.meaning(name) === Meaning.Type || (next === Token.Star && parser.meaning(name) !== Meaning.Value);
}

/** A macro that opens a region, or stands at the margin like a directive, has no part in the code's indentation. */
function standsAside(parser: Parser, isCall: boolean): boolean {
  const { tokens, position } = parser;
  if (isLoop(parser)) return false;
  if (!isCall && hasRegionSpelling(tokens.name(position))) return true;
  return (
    indentation(tokens, position) === 0 &&
    (indentation(tokens, position - 1) > 0 || (!isCall && parser.peek(-1) === Token.OpenBrace))
  );
}

/** The name, or its call, ends its line, and the token at `next` could start a statement. */
function beforeNextLine(parser: Parser, next: number): NameStarts {
  const { tokens, names, position } = parser;
  const kind = tokens.kind(next);
  const isCall = next > position + 1;
  const role = names.knownRole(position);
  if (role === "control") return NameStarts.Control;
  if (role === "statement" || role === "declaration") return NameStarts.Statement;
  const isIndented = isIndentedUnder(tokens, next, position);
  if (isCall && kind === Token.OpenParen && isIndented && !isLoop(parser))
    return declarationIf(declaresInParentheses(parser, next, null));
  if (!isCall && kind === Token.OpenParen && (isIndented || !names.looksLikeMacro(position)))
    return NameStarts.Expression;
  if (!isCall && kind === Token.Star && !names.looksLikeMacro(position))
    return declarationIf(declaresPointer(parser, next));
  if (isSpecifierKeyword(kind) && names.looksLikeAttribute(position)) return NameStarts.Declaration;
  if (kind === Token.Identifier && !names.isDeclared(next)) {
    const after = tokens.kind(next + 1);
    const isDeclared = after === Token.Comma || (after === Token.Semicolon && !names.looksLikeMacro(next));
    if ((isDeclared && !isLoop(parser)) || (startsDeclarator(parser, next) && !isCall && names.isType(position, null)))
      return NameStarts.Declaration;
  }
  const isDeclaration = isSpecifierKeyword(kind) || (kind === Token.Identifier && startsDeclarationAt(parser, next));
  const startsBody = !isDeclaration && kind !== Token.Case && kind !== Token.Default;
  if (startsBody && isIndented && !standsAside(parser, isCall) && (isCall || names.looksLikeMacro(position)))
    return NameStarts.Control;
  if (
    startsBody &&
    isCall &&
    isLoop(parser) &&
    (isStatementKeyword(kind) || !names.looksLikeMacro(position) || names.looksLikeLoop(next))
  )
    return NameStarts.Control;
  return lacksSemicolon(parser) ? NameStarts.Statement : NameStarts.Expression;
}

export function macroControlStatement(parser: Parser): MacroControlStatement {
  const isIf = parser.names.isDefinedSo(parser.position, expandsToIf);
  const scope = parser.scopes.enter();
  const { start, name, arguments: list } = macroUse(parser, "MacroStatement", "control");
  const body = isIf ? consequent(parser) : secondaryBlock(parser);
  // An `else` that no `if` is waiting for can only be the macro's.
  const alternate = (isIf || !parser.awaitsElse) && parser.eat(Token.Else) ? secondaryBlock(parser) : null;
  parser.scopes.leave(scope);
  return { type: "MacroControlStatement", start, end: (alternate ?? body).end, name, arguments: list, body, alternate };
}
