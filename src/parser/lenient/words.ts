// A run of words in a declaration, such as `API status CALL open_all(int n) NOTHROW`: which one is the type, which
// is the declared name, and which are macros. Each way to cast them gets a score, and the best one wins.
import { Meaning } from "../../../assembly/shared/layout.ts";
import { Token, TokenFlag } from "../../../assembly/shared/tokens.ts";
import { Place } from "../grammar/specifiers.ts";
import type { Parser } from "../parser.ts";
import { endsDeclarator, isPointer, skipCall } from "../token-shapes.ts";
import { Spelling } from "./spelling.ts";
import type { Run } from "./word-runs.ts";
import { Ending, scanRun } from "./word-runs.ts";
import {
  declaresParameters,
  endsPrototype,
  followsBody,
  hasDoubleParentheses,
  isLikelyType,
  Likeness,
  MAX_WORDS,
  mayBeMisread,
  parameterLikeness,
  startsTypedParameter,
} from "./word-shapes.ts";

/** Token indices; 0 for none. Every other word before `end` is a macro. */
export interface WordPlan {
  type: number;
  name: number;
  end: number;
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

function hasOwnParameters(parser: Parser, word: number): boolean {
  return declaresParameters(parser, word) && !parser.names.looksLikeAttribute(word);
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
