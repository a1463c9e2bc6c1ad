// The module's exports. A parse goes: `reserveText`, `lex`, `prepareParse`, then any of the rest.

import { linkPartners } from "./brackets";
import { mergeDefinitions } from "./definitions";
import { classifyCharacters, lexText, PADDING } from "./lexer";
import { allocate, allocateZeros, allocationMark, output, releaseTo, WORD } from "./memory";
import { prepareLoop, spareStack } from "./precedence";
import { Output } from "./shared/layout";
import { Token } from "./shared/tokens";
import { finishKeywords, intern, startKeywords, symbolCount, symbolOf } from "./symbols";
import { gather, indexOf, linkAt, TOKEN_SIZE } from "./token-buffer";

export { outputs } from "./memory";
export {
  argumentStart,
  callParenthesis,
  enclosingCall,
  openBracket,
  resetLoop,
  resumeExpression,
  setMode,
  startExpression,
  unwindTo,
} from "./precedence";
export { setKeyword } from "./symbols";

/** Everything above this address belongs to one parse. */
let parseMemory: usize = allocationMark();
let text: usize = 0;
let tokenCount = 0;
let firstUses: usize = 0;
let nextUses: usize = 0;

/** Forgets the last text, and returns room for the next. */
export function reserveText(size: i32): usize {
  releaseTo(parseMemory);
  text = allocate(<usize>size + PADDING);
  return text;
}

/** Takes the reserved text as the keywords, each followed by a space. Called once, first. */
export function defineKeywords(length: i32, random: u32): void {
  classifyCharacters();
  startKeywords(random);
  for (let start = text, at = text; at < text + length; at++) {
    if (load<u8>(at) !== 32) continue;
    intern(start, <i32>(at - start), true);
    start = at + 1;
  }
  finishKeywords();
  parseMemory = allocationMark();
}

/** Returns false where the text has too many tokens. */
export function lex(length: i32, maxTokens: i32, options: i32): bool {
  tokenCount = lexText(text, length, maxTokens, options);
  output(Output.SymbolCount, symbolCount());
  return tokenCount >= 0;
}

/** Allocates all that parsing needs, with room for a copy of `spareTokens` tokens. */
export function prepareParse(spareTokens: i32): void {
  output(Output.SpareTokens, indexOf(allocate(<usize>spareTokens * TOKEN_SIZE)));
  firstUses = allocate(<usize>symbolCount() * WORD);
  nextUses = allocate(<usize>max(tokenCount, spareTokens) * WORD);
  output(Output.FirstUses, firstUses);
  output(Output.NextUses, nextUses);
  output(Output.Traits, allocateZeros(symbolCount()));
  prepareLoop(tokenCount);
}

export function pairBrackets(first: i32, last: i32): bool {
  assert(spareStack() + <usize>(2 * (last - first) + 1) * WORD <= allocationMark(), "no room to pair brackets");
  return linkPartners(first, last, spareStack());
}

/** Chains the uses of each identifier in a run of tokens. The table of next uses counts from `first`. */
export function chainUses(first: i32, last: i32): void {
  memory.fill(firstUses, 0, <usize>symbolCount() * WORD);
  const list = spareStack();
  for (let entry = gather(first, last, Token.Identifier, Token.Identifier, list); entry > list; ) {
    entry -= WORD;
    const index = load<i32>(entry);
    const head = firstUses + <usize>linkAt(index) * WORD;
    store<i32>(nextUses + <usize>(index - first) * WORD, load<i32>(head));
    store<i32>(head, index);
  }
}

/** Room for a name to look up, of some thousands of bytes. */
export function scratch(): usize {
  return spareStack();
}

/** The symbol of the name in `scratch`, or -1 where the text does not have it. */
export function findSymbol(length: i32): i32 {
  assert(scratch() + <usize>length <= allocationMark(), "the name overran its room");
  const record = intern(scratch(), length, false);
  return record === 0 ? -1 : symbolOf(record);
}

/**
 * Makes one directive of each run of `#define`s whose names stand nowhere else, but for the run's first two. For a
 * caller who wants no nodes: generated headers have millions.
 */
export function mergeUnusedDefinitions(define: i32): void {
  mergeDefinitions(define, spareStack());
}
