// Words that are keywords in young code and names in old: `typedef int bool;`, `enum { false, true };`.
// One use that only a name can have makes the word a name in the whole file. No scope is asked, so every mode agrees.
import { isAssignmentOperator, isKeyword, isSpecifierKeyword, isWord, Token } from "../../assembly/shared/tokens.ts";
import type { Tokens } from "../wasm/tokens.ts";
import { isTagKeyword, startsStandardAttribute } from "./token-shapes.ts";

/** How far the start or end of a list is looked for. */
const MAX_LIST_TOKENS = 64;

function isEnumerator(tokens: Tokens, index: number): boolean {
  const before = tokens.kind(index - 1);
  if (before !== Token.OpenBrace && before !== Token.Comma) return false;
  for (let at = index - 1; at > index - MAX_LIST_TOKENS; at--) {
    const kind = tokens.kind(at);
    if (kind === Token.OpenBrace) return tokens.kind(at - 1) === Token.Enum || tokens.kind(at - 2) === Token.Enum;
    if (kind === Token.OpenParen || kind === Token.Semicolon || kind === Token.CloseBrace || kind === Token.End) break;
  }
  return false;
}

/** Whether a whole type stands before the word, so that a second one cannot follow. */
function followsType(tokens: Tokens, index: number): boolean {
  if (tokens.kind(index - 1) !== Token.BasicType) return false;
  return !/signed|complex|imaginary/i.test(tokens.name(index - 1));
}

/** `int a, nullptr, b;` */
function isInListOfNames(tokens: Tokens, index: number): boolean {
  let first = index;
  while (tokens.kind(first - 1) === Token.Comma && index - first < MAX_LIST_TOKENS) first -= 2;
  let last = index;
  while (tokens.kind(last + 1) === Token.Comma && last - index < MAX_LIST_TOKENS) last += 2;
  return first < last && tokens.kind(first - 1) === Token.BasicType && tokens.kind(last + 1) === Token.Semicolon;
}

function isUsedAsName(tokens: Tokens, index: number): boolean {
  const kind = tokens.kind(index);
  const before = tokens.kind(index - 1);
  const after = tokens.kind(index + 1);
  if (before === Token.Dot || before === Token.Arrow || before === Token.Goto) return true;
  if (after === Token.Dot || after === Token.Arrow || isAssignmentOperator(after)) return true;
  if (isTagKeyword(before) && kind !== Token.Declspec && kind !== Token.Alignas) return true;
  if (isInListOfNames(tokens, index)) return true;
  switch (kind) {
    case Token.Predefined:
      if (before === Token.Star && tokens.name(index) === "nullptr") return true;
      return followsType(tokens, index) || isEnumerator(tokens, index);
    case Token.Typeof:
    case Token.Alignof:
    case Token.StaticAssert:
      return after !== Token.OpenParen || followsType(tokens, index);
    case Token.Alignas:
    case Token.Declspec:
    case Token.PragmaOperator:
    case Token.Except:
      return after !== Token.OpenParen;
    case Token.Asm:
      return after !== Token.OpenParen && after !== Token.OpenBrace && !isWord(after);
    case Token.Try:
    case Token.Finally:
      return after !== Token.OpenBrace;
    case Token.Leave:
      return after !== Token.Semicolon || before === Token.Star || before === Token.BasicType;
    case Token.ComplexPart:
      return after === Token.Semicolon || after === Token.Comma || after === Token.CloseParen;
    case Token.BasicType:
      // The `:` is that of `enum e : bool;`.
      return after === Token.Semicolon ? before !== Token.Colon : followsType(tokens, index) || before === Token.Star;
    default:
      if (after === Token.Semicolon) return true;
      if (kind === Token.StorageClass && after === Token.OpenParen && !isSpecifierKeyword(before)) return true;
      if (kind !== Token.Qualifier && after === Token.OpenBracket) return !startsStandardAttribute(tokens, index + 1);
      if (!followsType(tokens, index) && (before !== Token.Star || kind === Token.Qualifier)) return false;
      return after === Token.Comma || after === Token.CloseParen || startsParameters(tokens, index + 1);
  }
}

function startsParameters(tokens: Tokens, open: number): boolean {
  return tokens.kind(open) === Token.OpenParen && tokens.kind(open + 1) === Token.BasicType;
}

/**
 * Runs before directives are taken out. An attribute's name, as in `__declspec(restrict)`, does not count. Returns the
 * symbols that are names.
 */
export function settleSoftKeywords(tokens: Tokens, listed: readonly number[]): Set<number> {
  const uses = listed.filter((index) => isKeyword(tokens.kind(index)));
  const names = new Set<number>();
  for (const index of uses) {
    const isAttribute = tokens.kind(index - 2) === Token.Declspec || tokens.kind(index - 3) === Token.Attribute;
    if (!isAttribute && isUsedAsName(tokens, index)) names.add(tokens.symbol(index));
  }
  if (names.size === 0) return names;
  for (const index of uses) if (names.has(tokens.symbol(index))) tokens.setKind(index, Token.Identifier);
  return names;
}
