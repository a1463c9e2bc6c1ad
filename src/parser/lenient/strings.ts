// Macros among the pieces of a string: `"%" PRIu64 "\n"`.

import { Token } from "../../../assembly/shared/tokens.ts";
import type { Parser } from "../parser.ts";
import { indentation, wordBefore } from "../token-shapes.ts";
import { always, Rules } from "./rules.ts";
import { here, type Site } from "./site.ts";
import { skipWords } from "./word-shapes.ts";

function followsString(it: Site): boolean {
  return it.at(-1) === Token.String;
}

function isUnderLastPiece(it: Site): boolean {
  const { tokens, word } = it;
  const last = wordBefore(tokens, word);
  return (
    last !== it.parser.itemStart && tokens.startsLine(last) && indentation(tokens, last) === indentation(tokens, word)
  );
}

function endsOnLaterLine({ parser, tokens, word, ending }: Site): boolean {
  return (ending === Token.Colon || ending === Token.Semicolon) && tokens.startsLine(skipWords(parser, word));
}

/** Is the name after a piece of a string another piece, and not what follows a missing `,` or `;`? */
export const CONTINUES_STRING = /* @__PURE__ */ new Rules<boolean, Site>([
  {
    reason: "it is known as a string",
    example: '#define end(n) "."\ns = "a"\nend(1);',
    applies: (it) => it.known === "string",
    answer: true,
  },
  {
    reason: "its first argument is empty, so it brings a comma",
    example: 'f("a" MORE(, n));',
    applies: (it) => it.at(1) === Token.OpenParen && it.at(2) === Token.Comma,
    answer: false,
  },
  {
    reason: "it is an ordinary word with no string on either side",
    example: 's = "a" SUFFIX n;',
    mistake: true,
    applies: (it) => !followsString(it) && it.ending !== Token.String && !it.likeMacro,
    answer: false,
  },
  {
    reason: "it stands among the pieces of a string",
    example: 's = "%" width;',
    applies: (it) => !it.startsLine,
    answer: true,
  },
  {
    reason: "no statement could start with it",
    example: 'f("a"\nsuffix);',
    applies: (it) => it.ending === Token.String || it.ending === Token.CloseParen || it.ending === Token.Comma,
    answer: true,
  },
  {
    reason: "it wraps the last string of a list",
    example: 'char *v[] = { "a"\ntext("b") };',
    applies: (it) => it.ending === Token.CloseBrace && followsString(it) && it.at(2) === Token.String,
    answer: true,
  },
  {
    reason: "what ends the string has a line of its own",
    example: 's = "a"\nsuffix\n;',
    applies: endsOnLaterLine,
    answer: true,
  },
  {
    reason: "it is a macro in line with the piece above",
    example: "s =\nPREFIX(1)\nSUFFIX(2);",
    applies: (it) => it.likeMacro && (isUnderLastPiece(it) || (followsString(it) && it.at(1) === Token.Semicolon)),
    answer: true,
  },
  {
    reason: "it is indented under its statement",
    example: 's = "a"\n  suffix(1);',
    applies: (it) => it.isIndented,
    answer: true,
  },
  {
    reason: "it starts the next statement",
    example: 's = "a"\nstep();',
    mistake: true,
    applies: always,
    answer: false,
  },
]);

export function continuesString(parser: Parser): string | null {
  const mayBeMacro = parser.lenient && parser.kind() === Token.Identifier && parser.names.mayBeMacro(parser.position);
  return mayBeMacro ? CONTINUES_STRING.why(here(parser)) : null;
}
