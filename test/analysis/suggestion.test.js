import { expect, test } from "vitest";
import { suggestion } from "../../src/analysis/suggestion.ts";

const NAMES = ["check", "count", "confine", "skip-missing", "scan", "CallExpression", "CastExpression"];

test.each([
  ["chekc", "check"],
  ["sacn", "scan"],
  ["conf", "confine"],
  ["missing", "skip-missing"],
  ["scanner", "scan"],
  ["castexpresion", "CastExpression"],
])("%s is taken for %s", (word, name) => expect(suggestion(word, NAMES)).toBe(`; did you mean '${name}'?`));

test.each(["c", "", "banana"])("%j is near no name", (word) => expect(suggestion(word, NAMES)).toBe(""));
