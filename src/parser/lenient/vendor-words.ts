// The words of embedded compilers that take an operand without parentheses, and Cosmic's words that start with `@`.
// All are ordinary names wherever C could have one.

import { isAttributeKeyword, isCloser, isWord, Token, TokenFlag } from "../../../assembly/shared/tokens.ts";
import type { Tokens } from "../../wasm/tokens.ts";
import { startsObjectiveC } from "../foreign.ts";
import { anyOf } from "../patterns.ts";
import { skipBalanced, skipCall } from "../token-shapes.ts";
import { awaitsOperand } from "./definitions.ts";

/** Cosmic's. After any other `@`, a name is an address. */
const MODIFIERS = /* @__PURE__ */ anyOf(
  "",
  /^@(?:far|near|tiny|eeprom|port|dir|packed|gpage|paged)$/,
  /^@(?:interrupt|inline|nosvf|svlreg|svpage|nosvc|nostack|stack|fast|builtin|regsafe)$/,
);

export function isModifier(tokens: Tokens, at: number): boolean {
  return isWord(tokens.kind(at + 1)) && MODIFIERS.test(tokens.textBetween(at, at + 2));
}

function followsDeclarator(tokens: Tokens, at: number): boolean {
  return tokens.kind(at - 1) === Token.Identifier || isCloser(tokens.kind(at - 1));
}

/** IAR, Cosmic, CodeWarrior and XC8: `@ 0x20`, `@ ".noinit"`, `@ (BASE + 1)` */
function startsAddress(tokens: Tokens, at: number): boolean {
  const next = tokens.kind(at + 1);
  if (!followsDeclarator(tokens, at) || startsObjectiveC(tokens, at)) return false;
  return next === Token.Integer || next === Token.String || next === Token.Identifier || next === Token.OpenParen;
}

/** Keil, SDCC, CodeWarrior and older IAR: `interrupt 1`, `using 2`, `_at_ BASE`, `__at (0x80)`, `interrupt [TIMER]` */
function hasOperand(tokens: Tokens, at: number): boolean {
  const name = tokens.name(at);
  const next = tokens.kind(at + 1);
  if (!/at|interrupt|using|task|priority/.test(name) || tokens.startsLine(at + 1)) return false;
  if (next === Token.Integer) return true;
  const isAddress = name === "__at" || name === "_at_";
  const isTrailing = tokens.kind(at - 1) === Token.CloseParen || tokens.kind(at - 2) === Token.VendorWord;
  if (next === Token.OpenParen) return isAddress || (name[0] === "_" && isTrailing);
  if (next === Token.OpenBracket) return name === "interrupt" && tokens.kind(at + 4) === Token.BasicType;
  if (next !== Token.Identifier || name === "at") return false;
  if (isAddress) return true;
  const after = tokens.kind(at + 2);
  if (isTrailing) return after !== Token.OpenParen && after !== Token.Assign;
  // In `void interrupt on_timer(void)` the name is the function's.
  const precedesName = after === Token.Identifier && tokens.kind(at - 1) === Token.BasicType;
  return name.endsWith("interrupt") && (after === Token.BasicType || precedesName);
}

/** `listed` are the uses that the lexer has noted. */
export function markVendorWords(tokens: Tokens, listed: readonly number[]): void {
  for (const at of listed) {
    const kind = tokens.kind(at);
    const isVendors =
      kind === Token.Stray
        ? isModifier(tokens, at) || startsAddress(tokens, at)
        : kind === Token.Identifier && hasOperand(tokens, at);
    if (isVendors) tokens.setKind(at, Token.VendorWord);
  }
}

/** The index after a vendor's word and its operand, which a declarator may follow with nothing between. */
export function skipVendorWord(tokens: Tokens, word: number): number {
  if (isModifier(tokens, word)) return word + 2;
  let at = word;
  do {
    at++;
    const isCall = tokens.kind(at) === Token.Identifier && !tokens.has(at + 1, TokenFlag.Spaced);
    if (tokens.kind(at) === Token.End) break;
    at = isCall ? skipCall(tokens, at) : skipBalanced(tokens, at);
  } while (tokens.kind(at) === Token.Star ? tokens.kind(at + 1) === Token.Integer : awaitsOperand(tokens.kind(at)));
  return at;
}

/** The index after the attribute that starts with the word at `at`. */
export function skipAttribute(tokens: Tokens, at: number): number {
  const kind = tokens.kind(at);
  return kind === Token.CallingConvention
    ? at + 1
    : kind === Token.VendorWord
      ? skipVendorWord(tokens, at)
      : skipCall(tokens, at);
}

export function skipAttributes(tokens: Tokens, from: number): number {
  let at = from;
  while (isAttributeKeyword(tokens.kind(at))) at = skipAttribute(tokens, at);
  return at;
}
