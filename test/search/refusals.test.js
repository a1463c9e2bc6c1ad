import { expect, test } from "vitest";
import { searchFile } from "../../src/search/file-search.ts";
import { compilePattern, rewrite } from "../../src/search/index.ts";
import { changeOf } from "../../src/search/rewrite/change.ts";
import { FileContext } from "../../src/search/rewrite/context/file.ts";
import { REFUSALS, refusalOf } from "../../src/search/rewrite/refusals/index.ts";
import { templatesOf } from "../../src/search/rewrite/templates.ts";

function rulesFor([text, replacement, source]) {
  const pattern = compilePattern(text);
  const templateOf = templatesOf(replacement, pattern);
  const file = new FileContext(source, {});
  return searchFile(source, pattern, {}).found.map(
    (found) => refusalOf(changeOf(found, templateOf(found), file), false)?.rule.name,
  );
}

test.each(REFUSALS)("$name leaves its example", ({ name, example, isRisk = false }) => {
  const [pattern, replacement, source] = example;
  expect(rulesFor(example)).toContain(name);
  expect(rewrite(source, pattern, replacement).skipped).not.toEqual([]);
  expect(rewrite(source, pattern, replacement, { unsafe: true }).skipped.length === 0).toBe(isRisk);
});

test("unsafe must be true or false", () => {
  expect(() => rewrite("", "a", "b", { unsafe: "yes" })).toThrow(/"unsafe" must be/);
});
