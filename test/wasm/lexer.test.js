import fc from "fast-check";
import { expect, test } from "vitest";
import { tokenize } from "../../src/parser/tokenize.ts";

const texts = (source) => tokenize(source).map(({ text }) => text);

test.each([
  ["IntegerConstant", "0 017 0x1F 0b10 1'000 1u 1LLU 1ull 3wb 3uWB 1i64 1ui8 2i"],
  ["FloatingConstant", "1. .5 1e9 1E-9f 09.5 0x1p3 0x.8P+1L 1.0f16 1.0df 2.0if 1'0.0'1"],
  ["CharacterConstant", "'a' '\\'' L'\\\\' u8'a' U'ab'"],
  ["StringLiteral", '"" "\\"" u8"a" L"/*" "\\\\"'],
  ["Identifier", "a $ _1 größe caf\\u00e9 L u8 R aaaaaaaaaaaaaaaa aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa"],
  ["Invalid", "08 0x 0b2 1e 1.2.3 1lL 1uu 0x1.8 0x1E+1 1f 12ab '' ` \\"],
])("%s: %s", (type, list) => {
  expect(tokenize(list).map((token) => [token.type, token.text])).toEqual(list.split(" ").map((text) => [type, text]));
});

test.each([
  ["a+++++b", "a ++ ++ + b"],
  ["a>>=b<<=c->d", "a >>= b <<= c -> d"],
  ["a..b...c", "a . . b ... c"],
  ["a<::><%%>%:%:%:", "a <: :> <% %> %:%: %:"],
  ["a/**/b/*/c*/d//e", "a b d"],
  ["a??=b", "a ? ? = b"],
])("%s is %s", (source, spaced) => expect(texts(source)).toEqual(spaced.split(" ")));

test("a splice may stand anywhere, and is part of a token only inside it", () => {
  expect(texts('a\\\nb\\\n +\\\r\n+ "s\\\nt" /\\\n* c *\\\n/ 1\\\n2')).toEqual([
    "a\\\nb",
    "+\\\r\n+",
    '"s\\\nt"',
    "1\\\n2",
  ]);
});

// In a directive the general rules read every token, and outside one the fast path reads most.
test("both ways of lexing agree, wherever a token lies in the window", () => {
  const pieces = [
    ..."+-*/%&|^<>=!.()[]{};,~?@$_ \t'\"0189eExpLu",
    "é",
    "bool",
    "a".repeat(15),
    "b".repeat(70),
    " ".repeat(50),
    "0x1",
    "1e",
  ];
  const line = fc
    .array(fc.constantFrom(...pieces), { maxLength: 60 })
    .map((parts) => parts.join("").replaceAll("/*", "/ *"));
  const shown = (tokens) => tokens.map(({ type, text }) => (text === "bool" ? text : `${type} ${text}`));
  fc.assert(
    fc.property(line, (text) => {
      expect(shown(tokenize(`; ${text}`).slice(1))).toEqual(shown(tokenize(`#define A ${text}`).slice(3)));
    }),
    { seed: 1, numRuns: 2000 },
  );
});
