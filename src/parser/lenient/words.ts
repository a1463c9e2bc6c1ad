// A run of words in a declaration, such as `API status CALL open_all(int n) NOTHROW`: which one is the type, which
// is the declared name, and which are macros. Each way to cast them gets a score, and the best one wins.

import { Meaning } from "../../../assembly/shared/layout.ts";
import { Token, TokenFlag } from "../../../assembly/shared/tokens.ts";
import type { Parser } from "../parser.ts";
import { Place } from "../places.ts";
import { endsDeclarator, isPointer } from "../token-shapes.ts";
import { Site } from "./site.ts";
import { Spelling } from "./spelling.ts";
import { Ending, type Run, scanRun } from "./word-runs.ts";
import { AS_MACRO, AS_TYPE, BY_POSITION, IMPOSSIBLE, nameScore } from "./word-scores.ts";
import {
  declaresParameters,
  endsPrototype,
  followsBody,
  isLikelyType,
  MAX_WORDS,
  startsTypedParameter,
} from "./word-shapes.ts";

/** Token indices; 0 for none. Every other word before `end` is a macro. */
export interface WordPlan {
  type: number;
  name: number;
  end: number;
  /** Why the type is that word. */
  reason: string;
}

/** The score of leaving the name out. */
function namelessScore(parser: Parser, run: Run, place: Place, needsName: boolean): number {
  if (run.ending === Ending.Declarator || place >= Place.Parameter || run.firstName === run.words.length) return 0;
  // `struct s { … } __packed;`
  if (needsName || !followsBody(parser) || parser.tokens.kind(run.end) === Token.Assign)
    return place === Place.Member && parser.tokens.kind(run.end) === Token.Colon ? -10 : -100;
  return place === Place.File && parser.names.spelling(parser.position) === Spelling.Reserved ? 10 : 0;
}

/** What the plans for one run share. */
interface Cast {
  sites: Site[];
  asMacro: number[];
  place: Place;
  hasTypedef: boolean;
}

/** The score of having no type: an implicit int, or a macro such as `TEST(a) { … }` that brings its own. */
function typelessScore(name: Site | undefined, place: Place): number {
  if (name === undefined || place >= Place.Parameter) return -300;
  return name.isCall && name.likeMacro ? -5 : -45;
}

/** The score of taking all but two of the words for macros. `type` and `name` are indices of words. */
function macrosScore(
  { sites, asMacro, place, hasTypedef }: Cast,
  type: number,
  name: number,
  isFunction: boolean,
): number {
  const { parser } = sites[0];
  // `char *unused p` in a prototype
  const isOneOfTwo = place === Place.Parameter && sites.length === 2 && sites[0].at(-1) === Token.Star;
  let total = 0;
  for (let other = 0; other < sites.length; other++) {
    if (other === type || other === name) continue;
    const it = sites[other];
    const mayBePlain =
      isFunction ||
      isOneOfTwo ||
      (other < type && place === Place.File) ||
      (other < name && hasTypedef && followsBody(parser));
    const byPosition = mayBePlain ? -40 : other > name ? -100 : IMPOSSIBLE;
    const score = asMacro[other];
    total += score === BY_POSITION ? byPosition : score <= -60 && !it.likeMacro ? Math.min(score, byPosition) : score;
    // In `void cold __step(int n)` the word with the parameters is the name.
    if (other > name && place !== Place.Parameter && declaresParameters(parser, it.word) && !it.likeAttribute)
      total -= 40;
  }
  return total;
}

function bestPlan(parser: Parser, run: Run, hasType: boolean, place: Place, hasTypedef: boolean): WordPlan {
  const { words, end } = run;
  const plan: WordPlan = { type: 0, name: 0, end, reason: "" };
  const sites = words.map((word) => new Site(parser, word, place, word + 1 !== end));
  const cast: Cast = { sites, asMacro: sites.map((it) => AS_MACRO.decide(it).answer), place, hasTypedef };
  const asType = hasType ? [] : sites.map((it) => AS_TYPE.decide(it));
  let best = Number.NEGATIVE_INFINITY;
  // A name at `words.length` stands for none, and so does a type at -1.
  for (let name = run.ending === Ending.Declarator ? words.length : run.firstName; name <= words.length; name++) {
    const named = name < words.length ? sites[name] : undefined;
    const isFunction = named?.isCall ?? run.ending === Ending.Declarator;
    const base =
      named === undefined
        ? namelessScore(parser, run, place, hasTypedef || !hasType)
        : nameScore(named) - (place === Place.TypeName ? 500 : 0);
    for (let type = -1; type < (hasType ? 0 : name); type++) {
      const typeScore = type >= 0 ? asType[type].answer : hasType ? 0 : typelessScore(named, place);
      const score = base + typeScore + macrosScore(cast, type, name, isFunction);
      // Of two objects' names that tie, the first stays.
      const isSecondName = named !== undefined && plan.name !== 0 && plan.name !== named.word && !isFunction;
      if (score < best || (score === best && isSecondName)) continue;
      best = score;
      plan.type = type < 0 ? 0 : words[type];
      plan.reason = type < 0 ? "" : asType[type].reason;
      plan.name = named?.word ?? 0;
    }
  }
  return plan;
}

/** `open_all(int n) {` or `open_all(int n);` */
function headsPlainFunction(parser: Parser, name: number): boolean {
  const { tokens } = parser;
  return (
    startsTypedParameter(parser, name + 2) &&
    endsPrototype(tokens.kind(tokens.partner(name + 1) + 1)) &&
    !parser.names.looksLikeMacro(name)
  );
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
  if (next === Token.Star) return !names.isOnlyAttributes(position);
  if (next === Token.Identifier && after === Token.OpenParen)
    return (
      place === Place.File &&
      parser.meaning(position) !== Meaning.Value &&
      !names.looksLikeMacro(position) &&
      headsPlainFunction(parser, position + 1)
    );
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
    place !== Place.TypeName &&
    !(place === Place.Parameter && names.looksLikeMacro(position) && isLikelyType(parser, position + 1))
  );
}

/** After a type: the first word of `__user *p` or `__init setup(void) {`. */
function isLoneMacro(parser: Parser): boolean {
  const { names, position } = parser;
  if (!names.looksLikeMacro(position) || parser.tokens.startsLine(position + 1)) return false;
  return (
    parser.peek(1) === Token.Star ||
    (parser.peek(1) === Token.Identifier &&
      parser.peek(2) === Token.OpenParen &&
      headsPlainFunction(parser, position + 1))
  );
}

/** For the run that starts at the parser's name; null where no macro can be in it. */
export function planWords(parser: Parser, hasType: boolean, place: Place, hasTypedef: boolean): WordPlan | null {
  if (isEvident(parser, hasType, place, hasTypedef)) return null;
  const { position } = parser;
  if (hasType && isLoneMacro(parser)) return { type: 0, name: 0, end: position + 1, reason: "" };
  const run = scanRun(parser, hasType, place);
  // `IN ...`
  if (!hasType && parser.tokens.kind(run.end) === Token.Ellipsis && parser.names.looksLikeAttribute(parser.position))
    run.ending = Ending.Type;
  if (run.ending === Ending.Type) return { type: 0, name: 0, end: run.end, reason: "" };
  if (run.words.length === MAX_WORDS) return { type: 0, name: 0, end: run.words[1], reason: "" };
  return bestPlan(parser, run, hasType, place, hasTypedef);
}
