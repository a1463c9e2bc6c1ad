// The rows of test/cases/ambiguity.tsv; its README explains the columns.
import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { parse } from "../../src/parser/index.ts";
import { keepAndResolve, listNodes } from "./support.js";

const table = readFileSync(new URL("../cases/ambiguity.tsv", import.meta.url), "utf8");
const [, ...rows] = table.trim().split(/\r?\n/);

describe.each(rows.map((row) => row.split("\t")))("%s", (statement, kept, asType, asVariable) => {
  const program = (declaration) => `${declaration} int b, c, x;\nvoid f(void) { ${statement} }`;

  test.each([true, false])(`with strict: %s, keep mode leaves ${kept}`, (strict) => {
    const source = program("");
    const { ast, errors } = parse(source, { strict, ambiguity: "keep" });
    const outermost = listNodes(ast, source).find((node) => node.startsWith("Ambiguous"));
    expect(errors).toEqual([]);
    expect(outermost?.split(":")[0] ?? "-").toBe(kept);
  });

  test.each([
    ["typedef int a;", asType],
    ["int a;", asVariable],
  ])("after `%s` it gives %s", (declaration, expected) => {
    const source = program(declaration);
    const direct = parse(source, { strict: true });
    const resolved = keepAndResolve(source, { strict: true });
    if (expected === "error") {
      expect(direct.errors.map(({ line }) => line)).toEqual([2]);
      expect(resolved.errors.map(({ line }) => line)).toEqual([2]);
      return;
    }
    expect(listNodes(direct.ast, source)).toContain(expected);
    for (const { ast, errors } of [direct, resolved, parse(source), keepAndResolve(source)]) {
      expect(errors).toEqual([]);
      expect(ast).toEqual(direct.ast);
    }
  });
});
