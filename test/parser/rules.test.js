import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { resolve } from "../../src/index.ts";
import { INFERENCES } from "../../src/parser/lenient/inference.ts";
import { IN_FUNCTION, LISTS, listen, parse } from "./rule-lists.js";

const inFunction = (example) => `void function(void) {\n${example}\n}`;

test("every list of rules is tested", () => {
  const folder = new URL("../../src/parser/lenient/", import.meta.url);
  const texts = readdirSync(folder).map((name) => readFileSync(new URL(name, folder), "utf8"));
  const names = texts.flatMap((text) => [...text.matchAll(/const (\w+) = .*new Rules</g)].map(([, name]) => name));
  expect(names.sort()).toEqual(Object.keys(LISTS).sort());
});

/** The rules of a list that its example needs, and the example's errors. */
function run(name, { example, roles }) {
  const needed = new Set();
  const stop = listen(LISTS[name], (rule, isNeeded) => isNeeded && needed.add(rule));
  // A definition is classified when the name is first in doubt.
  const source = name === "DEFINES" ? `${example}\nenum { M };` : name in IN_FUNCTION ? inFunction(example) : example;
  const { errors } = parse(source, { roles });
  stop();
  return { needed, errors };
}

// Some rules stand in several lists, and an example can reach only one of them.
const rules = [...new Set(Object.values(LISTS).flatMap(({ rows }) => rows))].map((rule) => {
  const names = Object.keys(LISTS).filter((name) => LISTS[name].rows.includes(rule));
  return [names[0], rule.reason, rule, names];
});

test.each(rules)("%s: %s", (_name, _reason, rule, names) => {
  const runs = names.map((name) => run(name, rule));
  expect(
    runs.some(({ needed }) => needed.has(rule)),
    "the rule decides its example",
  ).toBe(true);
  expect(runs[0].errors.length > 0, "the example is a mistake").toBe(rule.mistake ?? false);
});

describe("inferences", () => {
  test.each(Object.values(INFERENCES))("$reason", ({ role, reason, example }) => {
    const { errors, guesses } = parse(inFunction(example));
    expect(errors).toEqual([]);
    // Some are what `resolve` falls back on, where a direct parse has the answer from the grammar.
    const resolved = resolve(parse(inFunction(example), { ambiguity: "keep" }).ast);
    expect([...guesses, ...resolved.guesses]).toContainEqual(expect.objectContaining({ role, reason }));
  });
});
