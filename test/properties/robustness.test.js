import { readdirSync, readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { resolve } from "../../src/ambiguity/resolve.ts";
import { visitorKeys } from "../../src/ast/visitor-keys.ts";
import {
  parse,
  parseDeclaration,
  parseEach,
  parseExpression,
  parseStatement,
  parseTypeName,
  tokenize,
} from "../../src/index.ts";
import { firstDifference, misplacedChild } from "./invariants.js";
import { programs } from "./programs.js";
import { runs } from "./runs.js";

const MODES = [
  {},
  { strict: true },
  { ambiguity: "keep" },
  { strict: true, ambiguity: "keep" },
  { bodies: "skip", comments: true },
  { macroBodies: true },
  { strict: true, standard: "c89", extensions: [] },
];

const WORDS = `( ( ) ) [ ] { } ; ; , , : ? . -> ... * & && + - ++ = ^ # ## < > <% %> [[ ]] :: a a b T X size_t 1 0x 1.e+ 'c' "s" L" ' "
  /* */ // \\ @ é 😀 \\u00e9 int void unsigned const static typedef struct union enum sizeof typeof _Atomic _Alignas
  _Generic _Static_assert _BitInt if else for while do switch case default goto return asm __asm __attribute__
  __declspec __extension__ __builtin_va_arg __builtin_offsetof __label__ __try __except _Pragma bool auto defined`;
const LINES = ["#if A", "#if 0", "#ifdef A", "#ifndef A", "#elif", "#else", "#endif", "#define X", "#define a(b)", "#"];
const pieces = fc.constantFrom(
  ...WORDS.split(/\s+/),
  ...[...LINES, "#include <a>", '# 1 "a"', "#pragma a", "=======", "\\", ""].map((line) => `\n${line}\n`),
);

function samples() {
  const read = (path) => readFileSync(new URL(path, import.meta.url), "utf8");
  const cases = ["syntax.txt", "as-written.txt"].flatMap((name) => read(`../cases/${name}`).split(/^===.*\n/m));
  const examples = readdirSync(new URL("../../examples", import.meta.url)).filter((name) => /\.[ch]$/.test(name));
  return [...cases.map((text) => text.split(/^---$/m)[0]), ...examples.map((name) => read(`../../examples/${name}`))];
}

const edits = fc.array(fc.tuple(fc.nat(), fc.constantFrom(0, 1, 1, 3, 20, 1e6), fc.option(pieces, { freq: 2 })), {
  maxLength: 4,
});

function edited([text, changes]) {
  return changes.reduce((source, [place, length, piece]) => {
    const at = place % (source.length + 1);
    return source.slice(0, at) + (piece === null ? "" : ` ${piece} `) + source.slice(at + length);
  }, text);
}

const TEXTS = {
  "any characters": fc.string({ unit: fc.oneof(fc.string({ unit: "binary-ascii", maxLength: 3 }), pieces) }),
  "any tokens": fc
    .tuple(fc.constantFrom("", "void f(void) {", "struct s {", "int v[] = {"), fc.array(pieces, { size: "medium" }))
    .map(([head, list]) => `${head} ${list.join(" ")}`),
  "C that is cut or changed": fc.tuple(fc.constantFrom(...samples()), edits).map(edited),
  "generated C that is cut or changed": fc.tuple(programs, edits).map(edited),
};

function expectSound({ ast, errors, guesses }, source) {
  expect(misplacedChild(ast, visitorKeys)).toBeNull();
  const isOutside = ({ start, end }) => !(start >= 0 && start <= end && end <= source.length);
  expect([ast, ...errors, ...guesses].filter(isOutside)).toEqual([]);
  expect(new Set(guesses.map(({ name }) => name)).size).toBe(guesses.length);
}

describe.each(Object.entries(TEXTS))("on %s", (_, texts) => {
  const holds = (count, check) => fc.assert(fc.property(texts, fc.constantFrom(...MODES), check), runs(count));

  test("parse and resolve end with a tree whose children lie in order inside their parents", () => {
    holds(600, (source, options) => {
      const result = parse(source, options);
      expectSound(result, source);
      if (options.ambiguity === "keep") expectSound(resolve(result.ast, { strict: options.strict, source }), source);
    });
  });

  test("so do the fragment parsers", () => {
    holds(100, (source, options) => {
      for (const parser of [parseExpression, parseTypeName, parseDeclaration, parseStatement]) {
        expectSound(parser(source, options), source);
      }
    });
  });

  test("parseEach gives the items and errors that parse gives", () => {
    holds(200, (source, options) => {
      const whole = parse(source, options);
      const steps = [...parseEach(source, options)];
      const items = steps.map(({ ast }) => ast);
      expect(firstDifference(items, whole.ast.body)).toBeNull();
      // A verdict on the whole file replaces errors that parseEach has already given out.
      if (whole.errors.some(({ code }) => code === "cplusplus")) return;
      expect(steps.flatMap(({ errors }) => errors)).toEqual(whole.errors);
    });
  });

  test("tokens are in order, and none is empty", () => {
    holds(100, (source) => {
      const tokens = tokenize(source);
      const isMisplaced = ({ start, end }, index) => start < (tokens[index - 1]?.end ?? 0) || end <= start;
      expect(tokens.filter(isMisplaced)).toEqual([]);
      expect(tokens.at(-1)?.end ?? 0).toBeLessThanOrEqual(source.length);
    });
  });
});

test("any bytes parse", () => {
  const marks = fc.constantFrom([], [0xef, 0xbb, 0xbf], [0xff, 0xfe], [0xfe, 0xff]);
  const check = (mark, bytes) => {
    const result = parse(Uint8Array.from([...mark, ...bytes]));
    expectSound(result, result.source);
  };
  fc.assert(fc.property(marks, fc.uint8Array({ size: "medium" }), check), runs(300));
});

test("no call leaves anything behind for the next", () => {
  const texts = TEXTS["C that is cut or changed"];
  const check = (source, between, options) => {
    const before = parse(source);
    parse(between, options);
    expect(firstDifference(parse(source), before)).toBeNull();
  };
  fc.assert(fc.property(texts, texts, fc.constantFrom(...MODES), check), runs(200));
});
