import fc from "fast-check";
import { expect, test } from "vitest";
import { parse, print } from "../../src/index.ts";
import { searchFile } from "../../src/search/file-search.ts";
import { compilePattern, rewrite, search } from "../../src/search/index.ts";
import { readCases } from "../parser/support.js";
import { programs } from "../properties/programs.js";
import { runs } from "../properties/runs.js";
import { modelsIn, patternFrom } from "./derived-patterns.js";
import { readPatternCases } from "./support.js";

const written = [...["macros.txt", "as-written.txt"].flatMap(readCases), ...readPatternCases("search.txt")]
  .map(({ source }) => source)
  .filter((source) => parse(source).errors.length === 0);

/** Several programs, or several cases with macros and directives, as one file. */
const files = fc.oneof(
  fc.array(programs, { minLength: 1, maxLength: 3 }),
  fc.array(fc.constantFrom(...written), { minLength: 1, maxLength: 6 }),
);

const spans = (found) => found.map(({ start, end }) => `${start}-${end}`);

function compiledOrNull(text) {
  try {
    return compilePattern(text);
  } catch (error) {
    if (error instanceof SyntaxError) return null;
    throw error;
  }
}

test("leaving out files, items and bodies never changes the matches", () => {
  const matched = { withName: 0, withNone: 0 };
  const agree = (parts, pick, kept) => {
    const source = parts.join("\n");
    const { models, errors } = modelsIn(source);
    if (errors.length > 0 || models.length === 0) return;
    let leaf = 0;
    const pattern = compiledOrNull(patternFrom(models[pick % models.length], source, () => leaf++ === kept));
    if (pattern === null) return;
    const [short, long] = [true, false].map((takesShortCuts) => searchFile(source, pattern, {}, takesShortCuts));
    expect(spans(short.found), pattern.text).toEqual(spans(long.found));
    expect(spans(short.unsearched), pattern.text).toEqual(spans(long.unsearched));
    if (long.found.length > 0) matched[pattern.needs.identifiers.length > 0 ? "withName" : "withNone"]++;
  };
  fc.assert(fc.property(files, fc.nat(9999), fc.integer({ min: -2, max: 2 }), agree), runs(800));
  expect(Math.min(matched.withName, matched.withNone)).toBeGreaterThan(100);
});

const BINARY = ["*", "/", "+", "-", "<<", "<", "==", "&", "|", "&&", "||", ","];

/** Each expression comes with the same one in which `op(x, y)` is expanded, and everything is in parentheses. */
function expressions(operator) {
  const both = (make) => (operands) => ({
    written: make(...operands.map(({ written }) => `(${written})`)),
    meant: make(...operands.map(({ meant }) => `(${meant})`)),
  });
  return fc.letrec((tie) => {
    const operands = (count) => fc.array(tie("any"), { minLength: count, maxLength: count });
    return {
      any: fc.oneof(
        { maxDepth: 4 },
        fc.constantFrom("a", "b", "1").map((text) => ({ written: text, meant: text })),
        operands(2).map((pair) => ({
          written: both((x, y) => `op(${x}, ${y})`)(pair).written,
          meant: both(operator)(pair).meant,
        })),
        fc
          .tuple(fc.constantFrom(...BINARY), operands(2))
          .map(([sign, pair]) => both((x, y) => `${x} ${sign} ${y}`)(pair)),
        fc
          .tuple(fc.constantFrom("-", "&*", "*", "(int)", "sizeof"), operands(1))
          .map(([sign, one]) => both((x) => sign + x)(one)),
        operands(2).map(both((x, y) => `${x}[${y}]`)),
        operands(3).map(both((x, y, z) => `${x} ? ${y} : ${z}`)),
      ),
    };
  }).any;
}

/** The tree of a function that returns the expression, without its parentheses and places. */
function treeOf(source) {
  const { ast, errors } = parse(source, { strict: true });
  expect(errors).toEqual([]);
  const plain = (key, value) => {
    if (key === "start" || key === "end") return undefined;
    return value?.type === "ParenthesizedExpression" ? plain(key, value.expression) : value;
  };
  return JSON.parse(JSON.stringify(ast, plain));
}

test.each([
  ...BINARY.map((sign) => [`$X${sign}$Y`, (x, y) => `${x}${sign}${y}`]),
  ["-$X[$Y]", (x, y) => `-${x}[${y}]`],
  ["$Y ? g($X) : $Y", (x, y) => `${y} ? g(${x}) : ${y}`],
])("rewriting to %s gives the tree that substitution does", (template, operator) => {
  const inFunction = (text) => `int f(int a, int b) { return ${text}; }`;
  const keepsMeaning = ({ written, meant }) => {
    // The printer gives a tree only the parentheses that it needs.
    const source = print(treeOf(inFunction(written)));
    const { code, skipped } = rewrite(source, "op($X, $Y)", template, { unsafe: true });
    expect(skipped).toEqual([]);
    expect(search(code, "op($$$)").matches).toEqual([]);
    expect(treeOf(code)).toEqual(treeOf(inFunction(meant)));
  };
  fc.assert(fc.property(expressions(operator), keepsMeaning), runs(30));
});
