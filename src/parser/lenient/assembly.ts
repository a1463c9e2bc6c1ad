// Assembly that stands in C without quotes: SDCC's blocks, and whole functions.

import { isSpecifierKeyword, Token } from "../../../assembly/shared/tokens.ts";
import type { Specifier } from "../../ast/nodes.ts";
import type { Tokens } from "../../wasm/tokens.ts";
import type { Parser } from "../parser.ts";
import { skipCall } from "../token-shapes.ts";

/** The index after the `__endasm;` that closes the `__asm` at `keyword`, or 0. */
export function assemblyBlockEnd(tokens: Tokens, keyword: number): number {
  if (tokens.kind(keyword + 1) === Token.OpenParen || tokens.kind(keyword + 1) === Token.OpenBrace) return 0;
  for (let at = keyword + 1; tokens.kind(at) !== Token.End && tokens.kind(at) !== Token.Asm; at++) {
    if (tokens.kind(at) !== Token.Identifier || !/^__?endasm$/.test(tokens.name(at))) continue;
    return tokens.kind(at + 1) === Token.Semicolon && !tokens.startsLine(at + 1) ? at + 2 : at + 1;
  }
  return 0;
}

/** Whether the `asm` here is a specifier, as in Arm's and CodeWarrior's `asm void jump(int to) { … }`. */
export function startsAssemblyFunction(parser: Parser): boolean {
  const { tokens, position, lenient } = parser;
  const next = tokens.kind(position + 1);
  if (!lenient || !parser.atFileScope() || tokens.kind(position + 2) === Token.OpenParen) return false;
  return next === Token.Identifier || isSpecifierKeyword(next);
}

/**
 * Whether a word before the offset `end` is `asm`, or a macro named so. `STATIC_ASM` counts only if the body does not
 * end as C's do.
 */
function hasAssemblyWord({ tokens, itemStart, position }: Parser, end: number): boolean {
  for (let at = itemStart; at < position && tokens.start(at) < end; at = skipCall(tokens, at)) {
    if (tokens.kind(at) === Token.Asm) return true;
    const last = tokens.kind(at) === Token.Identifier ? tokens.source[tokens.end(at) - 1] : "";
    if (last !== "M" && last !== "m" && last !== "_") continue;
    const ending = tokens.kind(tokens.partner(position) - 1);
    const mayBeC = ending === Token.Semicolon || ending === Token.CloseBrace;
    if ((mayBeC ? /^_*asm_*$/i : /(?:^|_)asm_*$/i).test(tokens.name(at))) return true;
  }
  return false;
}

/** Whether the body of this function is assembly, by a specifier or by Renesas's `#pragma inline_asm`. */
export function isAssemblyFunction(parser: Parser, name: string, specifiers: readonly Specifier[]): boolean {
  const { assemblyFunctions } = parser.directives;
  if (assemblyFunctions.size > 0 && assemblyFunctions.has(name)) return true;
  return specifiers.length > 1 && hasAssemblyWord(parser, specifiers[specifiers.length - 1].end);
}

/** Whether the undefined macro at `word` stands for `asm`: `__ASM volatile ("nop")`, `ASM("in %0" : "=r"(n))`. */
export function standsForAsm(tokens: Tokens, word: number): boolean {
  const isQualified = tokens.kind(word + 1) === Token.Qualifier;
  let at = word + (isQualified ? 3 : 2);
  if (tokens.kind(at - 1) !== Token.OpenParen || tokens.kind(at) !== Token.String) return false;
  while (tokens.kind(at) === Token.String) at++;
  return isQualified || tokens.kind(at) === Token.Colon;
}
