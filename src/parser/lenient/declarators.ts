import { isTypeKeyword, Token, TokenFlag } from "../../../assembly/shared/tokens.ts";
import type { Declarator } from "../../ast/nodes.ts";
import { Naming } from "../grammar/declarators.ts";
import { hasOldStyleDeclarations } from "../grammar/parameters.ts";
import { Place } from "../grammar/specifiers.ts";
import type { Parser } from "../parser.ts";
import { endsDeclarator, isIndentedUnder, isPointer, skipCall, startsStandardAttribute } from "../token-shapes.ts";
import { macroUse } from "./arguments.ts";
import { Spelling } from "./spelling.ts";
import {
  endsPrototype,
  hasDoubleParentheses,
  isPlain,
  Likeness,
  MAX_WORDS,
  mayBeMisread,
  parameterLikeness,
  skipWords,
  startsTypedParameter,
} from "./word-shapes.ts";
import { planWords } from "./words.ts";

/** For a name after the `*` or `(` of a declarator: `char *__user p`, `(CALLBACK *hook)`. */
export function isMacroInDeclarator(parser: Parser, naming: Naming): boolean {
  const place =
    naming === Naming.Abstract
      ? Place.TypeName
      : naming === Naming.Optional
        ? Place.Parameter
        : parser.atFileScope()
          ? Place.File
          : Place.Block;
  const plan = planWords(parser, true, place, true);
  return (
    plan !== null && plan.name !== parser.position && (plan.name !== 0 || !isTypeKeyword(parser.tokens.kind(plan.end)))
  );
}

/** For a name and `(` where a declared name belongs: whether they are a macro that makes one, `int PREFIXED(open)(void)`. */
export function isMacroName(parser: Parser, word: number): boolean {
  const { tokens, names } = parser;
  const close = tokens.partner(word + 1);
  const after = tokens.kind(close + 1);
  const isPrototype = endsPrototype(after) && startsTypedParameter(parser, word + 2);
  if (close === 0 || (isPrototype && !names.isKnownMacro(word)) || !names.mayBeMacro(word)) return false;
  if (after === Token.OpenParen || after === Token.Assign)
    return !tokens.startsLine(close + 1) || names.looksLikeMacro(word);
  if (after === Token.OpenBracket) return !startsStandardAttribute(tokens, close + 1);
  if (names.spelling(word) === Spelling.Plain && tokens.kind(word + 2) !== Token.Identifier) return false;
  if (!names.looksLikeMacro(word)) return false;
  // `int NOTHROW(f(void))`
  if (tokens.kind(word + 2) === Token.Identifier && skipCall(tokens, word + 2) === close && close > word + 3)
    return true;
  const likeness = parameterLikeness(parser, word + 1);
  return (
    likeness === Likeness.None ||
    (likeness === Likeness.Names &&
      names.spelling(word) === Spelling.Upper &&
      !hasOldStyleDeclarations(tokens, word + 1))
  );
}

/** At the `OF` of `int f OF((int));` */
export function wrapsParameters(parser: Parser, inner: Declarator): boolean {
  const { tokens, position } = parser;
  if (!hasDoubleParentheses(tokens, position) || inner.type === "FunctionDeclarator") return false;
  const likeness = parameterLikeness(parser, position + 2);
  return likeness >= Likeness.Mixed || (likeness === Likeness.Names && !parser.names.looksLikeAttribute(position));
}

function isTrailingMacro(parser: Parser, afterFunction: boolean): boolean {
  const { tokens, names, position } = parser;
  if (parser.kind() !== Token.Identifier) return false;
  if (!names.mayBeMacro(position)) return !tokens.startsLine(position) && mayBeMisread(parser, position);
  const ending = tokens.kind(skipWords(parser, position));
  if (!tokens.startsLine(position))
    return !isPlain(parser, position) || (afterFunction && (endsDeclarator(ending) || ending === Token.OpenBrace));
  // On a line of its own it must look like a part of this declaration, and not like the start of the next.
  const isIndented = isIndentedUnder(tokens, position, parser.itemStart);
  if (ending === Token.OpenBrace)
    return afterFunction && (isIndented || !isPlain(parser, position) || parser.peek(1) === Token.OpenBrace);
  if (
    parser.peek(1) === Token.Semicolon &&
    parser.atFileScope() &&
    ((isIndented && afterFunction) || !isPlain(parser, position))
  )
    return true;
  if (isPlain(parser, position) || !(endsDeclarator(ending) || ending === Token.Asm)) return false;
  if (isIndented || ending === Token.CloseParen) return true;
  return (
    names.spelling(position) === Spelling.Reserved ||
    (afterFunction && (parser.peek(1) !== Token.OpenParen || names.looksLikeAttribute(position)))
  );
}

/** Pushes the macros after a declarator or an enumerator, and says whether there were any. */
export function pushTrailingMacros(parser: Parser, afterFunction: boolean): boolean {
  const { position } = parser;
  while (isTrailingMacro(parser, afterFunction)) parser.push(macroUse(parser, "MacroAttribute", "attribute"));
  return parser.position !== position;
}

/** After `struct`: where the tag starts, past any macros, and whether a macro makes it. `struct PACKED s { … }` */
export function tagWord(parser: Parser): { start: number; isCall: boolean } | null {
  const { tokens, names, position } = parser;
  const next = parser.peek(1);
  if (next === Token.Identifier && parser.peek(2) === Token.OpenBrace && names.mayBeMacro(position))
    return { start: position + 1, isCall: false };
  if (next === Token.Star || next === Token.Semicolon || !names.looksLikeMacro(position)) return null;
  let last = position;
  let end = skipCall(tokens, last);
  for (
    let count = 0;
    count < MAX_WORDS && tokens.kind(end) === Token.Identifier && names.looksLikeMacro(last);
    count++
  ) {
    last = end;
    end = skipCall(tokens, last);
  }
  const isCall = (word: number): boolean =>
    tokens.kind(word + 1) === Token.OpenParen &&
    !tokens.has(word + 1, TokenFlag.Spaced) &&
    !isPointer(tokens.kind(word + 2));
  if (tokens.kind(end) === Token.OpenBrace && last > position && end === last + 1)
    return { start: last, isCall: false };
  // With no tag at all: `struct __packed { … }`
  const isAnonymous =
    tokens.kind(end) === Token.OpenBrace &&
    last === position &&
    /^_*packed_*$|^__\w*(?:packed|align)/i.test(tokens.name(position));
  return isAnonymous ? { start: end, isCall: false } : { start: position, isCall: isCall(position) };
}
