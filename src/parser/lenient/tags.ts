// Macros beside or in place of `struct`, `union` and `enum`, and their tags.

import { Token, TokenFlag } from "../../../assembly/shared/tokens.ts";
import type { MacroTypeSpecifier } from "../../ast/nodes.ts";
import { pushAttributes } from "../grammar/attributes.ts";
import type { Parser } from "../parser.ts";
import { isPointer } from "../token-shapes.ts";
import { macroUse } from "./arguments.ts";
import { always, isIdentifier, oneOf, Rules } from "./rules.ts";
import { here, type Site } from "./site.ts";
import { MAX_WORDS } from "./word-shapes.ts";

export const enum TagWord {
  Tag,
  /** A macro whose arguments make the tag. */
  Maker,
  Attribute,
}

/** Whether only macros stand between this one and a tag that has a body. */
function precedesTagAndBody(it: Site): boolean {
  let last = it;
  for (let count = 0; count < MAX_WORDS && last.next === Token.Identifier && last.likeMacro; count++)
    last = last.following;
  return last !== it && !last.isCall && last.next === Token.OpenBrace;
}

/** What is the name after `struct`, or after a macro there? */
// biome-ignore format: two lines for each rule
export const AFTER_KEYWORD: Rules<TagWord> = /* @__PURE__ */ new Rules<TagWord>([
  { reason: "a tag and its body follow it", example: "struct packed s { int n; };",
    before: isIdentifier, applies: (it) => !it.isCall && it.after(1) === Token.OpenBrace && it.mayBeMacro, answer: TagWord.Attribute },
  { reason: "it is a macro before a tag and its body", example: "struct ALIGNED(8) PACKED s { int n; };",
    before: isIdentifier, applies: precedesTagAndBody, answer: TagWord.Attribute },
  { reason: "it is spelled like an attribute, and a body follows it", example: "struct __packed { int n; } s;",
    before: oneOf(Token.OpenBrace), applies: (it) => it.likeMacro && /^_*packed_*$|^__\w*(?:packed|align)/i.test(it.name), answer: TagWord.Attribute },
  { reason: "its arguments make a tag", example: "struct NAMED(list) s;",
    applies: (it) => it.isCall && it.likeMacro && !it.tokens.has(it.word + 1, TokenFlag.Spaced) && !isPointer(it.at(2)), answer: TagWord.Maker },
  { reason: "it is the tag", example: "struct POINT p;",
    applies: always, answer: TagWord.Tag },
]);

/** Pushes the macros between `struct` and its tag. Returns the tag, if a macro makes it. */
export function pushTagMacros(parser: Parser): MacroTypeSpecifier | null {
  while (parser.kind() === Token.Identifier) {
    // Most are `struct tag name` or `struct tag {`.
    const mayHaveMacro = parser.peek(2) === Token.OpenBrace || parser.names.looksLikeMacro(parser.position);
    const rule = mayHaveMacro ? AFTER_KEYWORD.decide(here(parser)) : null;
    if (rule === null || rule.answer === TagWord.Tag) break;
    if (rule.answer === TagWord.Maker) return macroUse(parser, "MacroTypeSpecifier", "type", rule.reason);
    parser.push(macroUse(parser, "MacroAttribute", "attribute", rule.reason));
    pushAttributes(parser);
  }
  return null;
}
