// What the tokens after the name that starts a statement look like.

import { Meaning } from "../../../assembly/shared/layout.ts";
import { isSpecifierKeyword, isWord, Token } from "../../../assembly/shared/tokens.ts";
import type { Parser } from "../parser.ts";
import { endsDeclarator, indentation, isPointer, skipBalanced } from "../token-shapes.ts";
import type { Evidence } from "./inference.ts";
import { here, type Site } from "./site.ts";
import { hasLoopSpelling, hasRegionSpelling } from "./spelling.ts";
import { Likeness, parameterLikeness, startsTypedParameter } from "./word-shapes.ts";

/** `a(b);`, `a (*b)(int)`, `a (*b)[2] = c`. The parentheses end before `end`. */
export function declaresInParentheses(parser: Parser, end: number, fallback: Evidence | null): boolean {
  const { tokens, names, position } = parser;
  const next = tokens.kind(end);
  let name = position + 2;
  // `a (CALL *b)(int)`
  if (next === Token.OpenParen && tokens.kind(name + 1) === Token.Star && names.looksLikeMacro(name)) name++;
  const hasPointer = isPointer(tokens.kind(name));
  while (isPointer(tokens.kind(name)) || tokens.kind(name) === Token.Qualifier) name++;
  if (tokens.kind(name - 1) === Token.Qualifier) return hasPointer;
  // `a (*CALL b)(int)`
  if (hasPointer && next === Token.OpenParen && name + 3 === end && tokens.kind(name + 1) === Token.Identifier) name++;
  const isDeclarator =
    tokens.kind(name) === Token.Identifier &&
    (name + 2 === end || (hasPointer && tokens.kind(name + 1) === Token.OpenBracket));
  if (!isDeclarator || (parser.keep && fallback !== null)) return false;
  // `PREFIXED(open)(name);`
  if (
    !hasPointer &&
    next === Token.OpenParen &&
    names.looksLikeMacro(position) &&
    !startsTypedParameter(parser, end + 1)
  )
    return false;
  if (fallback !== null || !hasPointer) return names.isType(position, fallback);
  if (
    next === Token.OpenParen &&
    parameterLikeness(parser, end) >= Likeness.Mixed &&
    tokens.kind(end + 1) !== Token.CloseParen
  )
    return true;
  return names.isType(position, names.isDeclared(name) ? "calls" : "declaresFunctionPointer");
}

/** At the `*` of `a *b …` or `VECTOR(int) *b …`. */
export function declaresPointer(parser: Parser, star: number): boolean {
  const { tokens, names, position } = parser;
  let name = star;
  while (isPointer(tokens.kind(name))) name++;
  const kind = tokens.kind(name);
  if (kind === Token.OpenParen) {
    const first = tokens.kind(name + 1);
    const after = tokens.kind(tokens.partner(name) + 1);
    // `T *(CALL *b)(int)`
    const hasConvention =
      (first === Token.CallingConvention || first === Token.Identifier) && tokens.kind(name + 2) === Token.Star;
    return hasConvention ? after === Token.OpenParen : isPointer(first) && after !== Token.Semicolon;
  }
  if (kind !== Token.Identifier) return isSpecifierKeyword(kind);
  const next = tokens.kind(name + 1);
  if (next === Token.Assign || isWord(next) || next === Token.CloseBrace) return true;
  if (next === Token.Star) return names.looksLikeMacro(name) && !names.isDeclared(name + 2);
  if (next !== Token.Semicolon && next !== Token.Comma && next !== Token.OpenBracket && next !== Token.OpenParen)
    return false;
  return star > position + 1 || names.isType(position, "declares");
}

/** Whether the word at `at` starts the declarator of a declaration, and not a statement. */
export function startsDeclarator(parser: Parser, at: number): boolean {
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

export function startsDeclarationAt(parser: Parser, name: number): boolean {
  const { tokens } = parser;
  const next = tokens.kind(name + 1);
  if (next === Token.Identifier) return !tokens.startsLine(name + 1);
  return parser.meaning(name) === Meaning.Type || (next === Token.Star && parser.meaning(name) !== Meaning.Value);
}

/** A macro that opens a region, or stands at the margin like a directive, has no part in the code's indentation. */
export function standsAside(parser: Parser, isCall: boolean): boolean {
  const { tokens, position } = parser;
  if (isLoop(here(parser))) return false;
  if (!isCall && hasRegionSpelling(tokens.name(position))) return true;
  return (
    indentation(tokens, position) === 0 &&
    (indentation(tokens, position - 1) > 0 || (!isCall && parser.peek(-1) === Token.OpenBrace))
  );
}

export function isLoop(it: Site): boolean {
  return it.known === undefined ? hasLoopSpelling(it.name) : it.known === "control";
}

/** Whether the name is a macro that needs no `;`, and not a call that has lost it. */
export function lacksSemicolon(it: Site): boolean {
  return it.known !== "value" && (it.likeMacro || /fall_?thr/i.test(it.name) || it.names.isSeldomTerminated(it.word));
}

/** `= {` follows, maybe after an array's sizes. */
export function hasBracedInitializer({ tokens, end }: Site): boolean {
  let assign = end;
  while (tokens.kind(assign) === Token.OpenBracket) assign = skipBalanced(tokens, assign);
  return tokens.kind(assign) === Token.Assign && tokens.kind(assign + 1) === Token.OpenBrace;
}
