// A run of words in a declaration, such as `API status CALL open_all(int n) NOTHROW`: which one is the type, which
// is the declared name, and which are macros. Each way to cast them gets a score, and the best one wins.
import { Meaning } from "../../../assembly/shared/layout.ts";
import {
  isAttributeKeyword,
  isSpecifierKeyword,
  isTypeKeyword,
  isWord,
  Token,
  TokenFlag,
} from "../../../assembly/shared/tokens.ts";
import type { Declarator } from "../../ast/nodes.ts";
import type { Tokens } from "../../wasm/tokens.ts";
import { Naming } from "../grammar/declarators.ts";
import { hasOldStyleDeclarations } from "../grammar/parameters.ts";
import { Place } from "../grammar/specifiers.ts";
import type { Parser } from "../parser.ts";
import {
  argumentEnd,
  endsDeclarator,
  holds,
  isIndentedUnder,
  isPointer,
  skipBalanced,
  skipCall,
  startsStandardAttribute,
} from "../token-shapes.ts";
import { macroUse } from "./arguments.ts";
import { hasTypeSpelling, Spelling } from "./spelling.ts";

/** Token indices; 0 for none. Every other word before `end` is a macro. */
export interface WordPlan {
  type: number;
  name: number;
  end: number;
}

const MAX_WORDS = 12;

/** How much what a `(` holds looks like parameters. */
export const enum Likeness {
  /** `(1, 2)`, `((x))` */
  None,
  /** `(a, b)` */
  Names,
  /** `(int, a)` */
  Mixed,
  /** `()`, `(void)`, `(T a, U *b)` */
  Parameters,
}

export function parameterLikeness(parser: Parser, open: number): Likeness {
  const { tokens } = parser;
  const close = tokens.partner(open);
  let sure = 0;
  let unsure = 0;
  for (let at = open + 1; at < close; at = argumentEnd(tokens, at, close) + 1) {
    const kind = tokens.kind(at);
    if (isSpecifierKeyword(kind) || kind === Token.Ellipsis || startsStandardAttribute(tokens, at)) {
      sure++;
      continue;
    }
    if (kind !== Token.Identifier) return Likeness.None;
    const end = skipCall(tokens, at);
    const next = tokens.kind(end);
    const isPointerParameter =
      next === Token.Star && tokens.kind(end + 1) !== Token.Integer && parser.meaning(at) !== Meaning.Value;
    if (isWord(next) || isPointerParameter || next === Token.OpenParen || isLikelyType(parser, at)) sure++;
    else if (next === Token.Comma || next === Token.CloseParen || next === Token.OpenBracket) unsure++;
    else return Likeness.None;
  }
  return unsure === 0 ? Likeness.Parameters : sure === 0 ? Likeness.Names : Likeness.Mixed;
}

export function isLikelyType(parser: Parser, word: number): boolean {
  const meaning = parser.meaning(word);
  return meaning === Meaning.Undeclared ? hasTypeSpelling(parser.tokens.name(word)) : meaning !== Meaning.Value;
}

/** Whether the `(` after a word starts a declarator, as in `T (*f)(int)` and `T (f)(int)`, and not the word's arguments. */
export function precedesDeclarator(parser: Parser, word: number, mayBeName: boolean, hasType: boolean): boolean {
  const { tokens } = parser;
  const open = word + 1;
  if (tokens.kind(open) !== Token.OpenParen) return false;
  const close = tokens.partner(open);
  if (isPointer(tokens.kind(open + 1)) || tokens.kind(open + 1) === Token.CallingConvention) return true;
  // `int NOTHROW (f (void))`
  const wrapsFunction = tokens.kind(open + 1) === Token.Identifier && skipCall(tokens, open + 1) === close;
  if (hasType && wrapsFunction && parser.names.looksLikeMacro(word) && declaresParameters(parser, open + 1))
    return true;
  const after = tokens.kind(close + 1);
  const wrapsList =
    after === Token.Identifier &&
    tokens.kind(close + 3) === Token.OpenParen &&
    tokens.kind(close + 2) === Token.OpenParen &&
    parameterLikeness(parser, close + 3) >= Likeness.Mixed &&
    !parser.names.looksLikeAttribute(close + 1);
  if (after !== Token.OpenParen && after !== Token.OpenBracket && !wrapsList) return false;
  if (holds(tokens, open + 1, close, Token.Comma) || isTypeKeyword(tokens.kind(open + 1))) return false;
  // `EXPORT(T) (*f)(int)`
  if (after === Token.OpenParen && isPointer(tokens.kind(close + 2))) return false;
  if (holds(tokens, open + 1, close, Token.Star)) return !wrapsList || tokens.has(open, TokenFlag.Spaced);
  // `int CALL (f)(int)`, but `int PREFIXED (f)(int)`
  if (hasType && parser.names.looksLikeMacro(word) && !parser.names.looksLikeAttribute(word)) return false;
  return !wrapsList && (!mayBeName || tokens.has(open, TokenFlag.Spaced));
}

interface Run {
  words: number[];
  /** Words before this one stand before a keyword, so none of them is the name. */
  firstName: number;
  end: number;
  /** What ends it: a type keyword, the rest of a declarator, or neither. */
  ending: Ending;
}

const enum Ending {
  Type,
  Declarator,
  Other,
}

function isPlain(parser: Parser, word: number): boolean {
  return !parser.names.looksLikeMacro(word) && !parser.names.looksLikeAttribute(word);
}

/** After `int x` at the end of a line, the `;` is more likely missing than the declaration goes on. */
function continuesOnNextLine(parser: Parser, at: number, place: Place): boolean {
  const { tokens } = parser;
  const kind = tokens.kind(at);
  const isDeclarator = kind === Token.Star || (kind === Token.Identifier && endsDeclarator(tokens.kind(at + 1)));
  if (isDeclarator && isIndentedUnder(tokens, at, parser.itemStart)) return true;
  if (kind !== Token.Identifier) return isAttributeKeyword(kind) || kind === Token.OpenParen;
  return !isPlain(parser, at) || (place === Place.File && tokens.kind(at + 1) === Token.OpenParen);
}

function scanRun(parser: Parser, hasType: boolean, place: Place): Run {
  const { tokens } = parser;
  const run: Run = { words: [], firstName: 0, end: parser.position, ending: Ending.Other };
  const { words } = run;
  let hasLikelyName = false;
  for (let at = run.end; words.length < MAX_WORDS; run.end = at) {
    const kind = tokens.kind(at);
    if (hasLikelyName && tokens.startsLine(at) && !continuesOnNextLine(parser, at, place)) break;
    if (kind === Token.Identifier) {
      const mayBeName = hasType || words.length > 0;
      words.push(at);
      if (precedesDeclarator(parser, at, mayBeName, hasType)) return { ...run, end: at + 1, ending: Ending.Declarator };
      const word = at;
      at = skipCall(tokens, word);
      if (at > word + 1 && hasOldStyleDeclarations(tokens, word + 1))
        return { ...run, firstName: words.length - 1, end: at };
      if (!mayBeName) continue;
      const isFunction = at > word + 1 && parameterLikeness(parser, word + 1) >= Likeness.Mixed;
      const isPlainWord = isPlain(parser, word);
      if (isFunction && isPlainWord && !isPointer(tokens.kind(at)))
        return { ...run, firstName: words.length - 1, end: at };
      // In `API const status` the first word was no type, so this one is no name.
      if (
        !hasType &&
        words.length === 2 &&
        parser.names.looksLikeMacro(words[0]) &&
        (run.firstName > 0 || parser.names.looksLikeAttribute(words[0]))
      )
        continue;
      hasLikelyName ||=
        isPlainWord ||
        (isFunction &&
          !parser.names.looksLikeAttribute(word) &&
          tokens.startsLine(at) &&
          isTypeKeyword(tokens.kind(at)));
    } else if (isAttributeKeyword(kind)) {
      at = kind === Token.CallingConvention ? at + 1 : skipCall(tokens, at);
    } else if (isTypeKeyword(kind)) {
      if (!hasType || !hasLikelyName) run.ending = Ending.Type;
      break;
    } else if (isSpecifierKeyword(kind)) {
      run.firstName = words.length;
      at = kind === Token.Alignas ? skipCall(tokens, at) : at + 1;
    } else if (startsStandardAttribute(tokens, at)) {
      at = skipBalanced(tokens, at);
    } else {
      if (isPointer(kind) || (kind === Token.OpenParen && isPointer(tokens.kind(at + 1))))
        run.ending = Ending.Declarator;
      break;
    }
  }
  return run;
}

/** So low that any other reading wins, and a mistake such as `int a b;` stays a mistake. */
const IMPOSSIBLE = -1000;

function hasArguments(parser: Parser, run: Run, word: number): boolean {
  return word + 1 !== run.end && parser.tokens.kind(word + 1) === Token.OpenParen;
}

function typeScore(parser: Parser, run: Run, word: number): number {
  const { names } = parser;
  if (parser.meaning(word) === Meaning.Type) return 100;
  if (!names.mayBeMacro(word)) return -200;
  if (names.givenRole(word) !== undefined) return IMPOSSIBLE;
  if (names.isType(word, null)) return 50;
  const isCall = hasArguments(parser, run, word);
  if (isCall && parameterLikeness(parser, word + 1) === Likeness.None) return -25;
  if (names.looksLikeAttribute(word)) return isCall ? -2 : -25;
  return isCall ? 0 : names.spelling(word) === Spelling.Plain ? 20 : names.spelling(word) === Spelling.Upper ? 5 : 4;
}

function nameScore(parser: Parser, run: Run, word: number): number {
  const { tokens, names } = parser;
  if (names.givenRole(word) === "attribute") return IMPOSSIBLE;
  const isPlainName = names.spelling(word) === Spelling.Plain;
  const next = tokens.kind(skipCall(tokens, word));
  if (next === Token.OpenBracket || next === Token.OpenParen) return 70;
  const penalty = names.looksLikeAttribute(word) ? (isPlainName ? 15 : 20) : 0;
  if (!hasArguments(parser, run, word))
    return (
      (isPlainName ? 30 : 8) -
      penalty -
      ((isPlainName ? parser.meaning(word) === Meaning.Type : names.isType(word, null)) ? 20 : 0)
    );
  const likeness = parameterLikeness(parser, word + 1);
  if (likeness >= Likeness.Mixed) return (isPlainName ? 70 : 60) - penalty / 2;
  // `int RENAMED(f, (void), f64)`
  if (likeness === Likeness.None && tokens.kind(word + 3) === Token.Comma && tokens.kind(word + 4) === Token.OpenParen)
    return 40;
  return (likeness === Likeness.Names ? (isPlainName ? 40 : 10) : -10) - penalty;
}

function mayBeMisread(parser: Parser, word: number): boolean {
  const spelling = parser.names.spelling(word);
  return spelling === Spelling.Reserved || (spelling === Spelling.Upper && parser.meaning(word) === Meaning.Value);
}

function declaresParameters(parser: Parser, word: number): boolean {
  const { tokens } = parser;
  return (
    tokens.kind(word + 1) === Token.OpenParen &&
    tokens.partner(word + 1) > word + 2 &&
    parameterLikeness(parser, word + 1) === Likeness.Parameters
  );
}

function hasOwnParameters(parser: Parser, word: number): boolean {
  return declaresParameters(parser, word) && !parser.names.looksLikeAttribute(word);
}

/** `OF((int))` */
function hasDoubleParentheses(tokens: Tokens, word: number): boolean {
  return (
    tokens.kind(word + 1) === Token.OpenParen &&
    tokens.kind(word + 2) === Token.OpenParen &&
    tokens.partner(word + 2) + 1 === tokens.partner(word + 1)
  );
}

/** For a word that is neither the type nor the name. A plain word seldom is a macro, except before a function or `*`. */
function macroScore(parser: Parser, word: number, plainScore: number): number {
  const { tokens, names } = parser;
  // A word such as `__cold` that the file seems to declare was more likely misread there.
  if (!names.mayBeMacro(word)) return mayBeMisread(parser, word) ? -20 : Math.min(plainScore, -200);
  if (names.looksLikeAttribute(word) || hasDoubleParentheses(tokens, word)) return 5;
  // `unsigned WIDE_INT n;`
  if (
    parser.tokens.kind(word - 1) === Token.BasicType &&
    /signed|long/.test(parser.tokens.name(word - 1)) &&
    names.looksLikeMacro(word)
  )
    return 0;
  if (isLikelyType(parser, word)) return names.looksLikeMacro(word) ? -60 : Math.min(plainScore, -60);
  return names.looksLikeMacro(word) ? 0 : plainScore;
}

/** The score of leaving the name out. */
function namelessScore(parser: Parser, run: Run, place: Place, needsName: boolean): number {
  if (run.ending === Ending.Declarator || place >= Place.Parameter || run.firstName === run.words.length) return 0;
  // `struct s { … } __packed;`
  if (needsName || !followsBody(parser))
    return place === Place.Member && parser.tokens.kind(run.end) === Token.Colon ? -10 : -100;
  return place === Place.File && parser.names.spelling(parser.position) === Spelling.Reserved ? 10 : 0;
}

function followsBody({ tokens, position }: Parser): boolean {
  return tokens.kind(position - 1) === Token.CloseBrace;
}

function bestPlan(parser: Parser, run: Run, hasType: boolean, place: Place, hasTypedef: boolean): WordPlan {
  const { words, end } = run;
  const plan: WordPlan = { type: 0, name: 0, end };
  const followsPointer = parser.peek(-1) === Token.Star;
  let best = Number.NEGATIVE_INFINITY;
  const lastName = run.ending === Ending.Declarator ? run.firstName : words.length;
  // A name at `words.length` stands for none, and so does a type at -1.
  for (let name = run.firstName; name <= words.length; name++) {
    const isNamed = name < words.length;
    if (isNamed && name >= lastName) continue;
    const isFunction = isNamed ? hasArguments(parser, run, words[name]) : run.ending === Ending.Declarator;
    const base = isNamed
      ? nameScore(parser, run, words[name]) - (place === Place.TypeName ? 500 : 0)
      : namelessScore(parser, run, place, hasTypedef || !hasType);
    for (let type = -1; type < (hasType ? 0 : name); type++) {
      let score = base;
      if (type >= 0) score += typeScore(parser, run, words[type]);
      else if (!hasType)
        score -=
          place >= Place.Parameter || !isNamed ? 300 : isFunction && parser.names.looksLikeMacro(words[name]) ? 5 : 45;
      for (let other = 0; other < words.length; other++) {
        if (other === type || other === name) continue;
        const mayBePlain =
          isFunction ||
          (place === Place.Parameter && words.length === 2 && followsPointer) ||
          (other < type && place === Place.File) ||
          (other < name && hasTypedef && followsBody(parser));
        score += macroScore(parser, words[other], mayBePlain ? -40 : other > name ? -100 : IMPOSSIBLE);
        // In `void cold __step(int n)` the word with the parameters is the name.
        if (other > name && place !== Place.Parameter && hasOwnParameters(parser, words[other])) score -= 40;
      }
      if (score < best || (score === best && isNamed && plan.name !== 0 && plan.name !== words[name] && !isFunction))
        continue;
      best = score;
      plan.type = type < 0 ? 0 : words[type];
      plan.name = isNamed ? words[name] : 0;
    }
  }
  return plan;
}

function endsPrototype(kind: Token): boolean {
  return kind === Token.OpenBrace || kind === Token.Semicolon || kind === Token.Attribute || kind === Token.Asm;
}

function startsTypedParameter(parser: Parser, index: number): boolean {
  const kind = parser.tokens.kind(index);
  return kind === Token.Identifier ? parser.meaning(index) === Meaning.Type : isSpecifierKeyword(kind);
}

/** Whether the word here needs no plan: the grammar alone reads it rightly. */
function isEvident(parser: Parser, hasType: boolean, place: Place, hasTypedef: boolean): boolean {
  const { tokens, position, names } = parser;
  const next = tokens.kind(position + 1);
  if (endsDeclarator(next) || next === Token.OpenBracket) {
    const mustBeName = place !== Place.TypeName && (hasTypedef || !followsBody(parser));
    return !hasType || mustBeName || names.spelling(position) === Spelling.Plain;
  }
  const after = next === Token.OpenParen ? tokens.kind(tokens.partner(position + 1) + 1) : tokens.kind(position + 2);
  if (hasType)
    return (
      next === Token.OpenParen &&
      endsPrototype(after) &&
      !followsBody(parser) &&
      (startsTypedParameter(parser, position + 2) ||
        (names.spelling(position) === Spelling.Plain && !isPointer(parser.peek(2))))
    );
  if (parser.meaning(position) === Meaning.Type)
    return (
      next !== Token.OpenParen ||
      isPointer(tokens.kind(position + 2)) ||
      (after !== Token.Identifier && after !== Token.Star)
    );
  if (next === Token.Star) return true;
  // `PUBLISH(f);`
  if (next === Token.OpenParen)
    return (
      after === Token.Semicolon &&
      place === Place.File &&
      !parser.keep &&
      !tokens.has(position + 1, TokenFlag.Spaced) &&
      !isPointer(parser.peek(2)) &&
      !isLikelyType(parser, position)
    );
  return (
    next === Token.Identifier &&
    (endsDeclarator(after) || after === Token.OpenBracket) &&
    names.spelling(position + 1) === Spelling.Plain &&
    !names.isKnownMacro(position) &&
    place !== Place.TypeName
  );
}

/** For the run that starts at the parser's name; null where no macro can be in it. */
export function planWords(parser: Parser, hasType: boolean, place: Place, hasTypedef: boolean): WordPlan | null {
  if (isEvident(parser, hasType, place, hasTypedef)) return null;
  const run = scanRun(parser, hasType, place);
  if (run.ending === Ending.Type) return { type: 0, name: 0, end: run.end };
  if (run.words.length === MAX_WORDS) return { type: 0, name: 0, end: run.words[1] };
  return bestPlan(parser, run, hasType, place, hasTypedef);
}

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

/** The index after the words, with their arguments, that start at `first`. */
export function skipWords({ tokens }: Parser, first: number): number {
  let at = first;
  for (
    let count = 0;
    count < MAX_WORDS && (tokens.kind(at) === Token.Identifier || isAttributeKeyword(tokens.kind(at)));
    count++
  ) {
    at = skipCall(tokens, at);
  }
  return at;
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
