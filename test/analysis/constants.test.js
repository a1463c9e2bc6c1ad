import fc from "fast-check";
import { expect, test } from "vitest";
import { decodeCharacter, decodeFloating, decodeInteger, decodeText } from "../../src/analysis/constants.ts";

test.each([
  ["0", 0n, false, ""],
  ["017", 15n, false, ""],
  ["0x1fULL", 31n, true, "ll"],
  ["0b1010'0101lu", 165n, true, "l"],
  ["1ui64", 1n, true, "i64"],
  ["1\\\n2", 12n, false, ""],
  ["340282366920938463463374607431768211455uwb", 2n ** 128n - 1n, true, "wb"],
])("the integer %j", (raw, value, unsigned, size) =>
  expect(decodeInteger(raw)).toMatchObject({ value, unsigned, size }),
);

test.each(["08", "0x", "1uu", "1lll", "12abc", "3i"])("%s is no integer", (raw) =>
  expect(decodeInteger(raw)).toBeNull(),
);

test.each([
  ["1.5e-3", 0.0015],
  [".5", 0.5],
  ["0x1.8p3", 12],
  ["0x1p-1074", Number.MIN_VALUE],
  ["0x1.fffffffffffffp1023", Number.MAX_VALUE],
  ["0.1f", Math.fround(0.1)],
  // Just above the middle of two floats; rounding to double first would land on the middle, and then go down.
  ["1.00000005960464477539062500001f", 1 + 2 ** -23],
  ["1e999999999", Infinity],
  ["1e-999999999", 0],
  ["0e999999999", 0],
  ["2.0i", undefined],
])("the floating constant %s", (raw, value) => expect(decodeFloating(raw)?.value).toBe(value));

test("decimal constants round as JavaScript's do", () => {
  const rounds = (digits, exponent) =>
    decodeFloating(`${digits}e${exponent}`).value === Number(`${digits}e${exponent}`);
  fc.assert(fc.property(fc.bigInt(0n, 10n ** 25n), fc.integer({ min: -350, max: 310 }), rounds), {
    seed: 1,
    numRuns: 2000,
  });
});

test.each([
  ["'a'", 97n],
  ["'\\n'", 10n],
  ["'\\''", 39n],
  ["'\\377'", -1n],
  ["'RIFF'", 0x52494646n],
  ["u'é'", 0xe9n],
  ["U'😀'", 0x1f600n],
  ["u'😀'", undefined],
  ["'\\x100'", undefined],
  ["''", undefined],
])("the character %s", (raw, value) => expect(decodeCharacter(raw)?.value).toBe(value));

test.each([
  [['"a\\0\\1012"'], [97, 0, 65, 50]],
  [
    ['"\\x4"', '"1"'],
    [4, 49],
  ],
  [['"é\\u00e9"'], [0xc3, 0xa9, 0xc3, 0xa9]],
  [
    ['"😀"', 'u"\\xffff"'],
    [0xd83d, 0xde00, 0xffff],
  ],
  [['u"a"', 'U"b"'], undefined],
  [['"\\ud800"'], undefined],
])("the string %j", (pieces, units) => expect(decodeText(pieces)?.units).toEqual(units));
