import fc from "fast-check";
import { expect, test } from "vitest";
import { resolve } from "../../src/ambiguity/resolve.ts";
import { walk } from "../../src/ast/walk.ts";
import { parse } from "../../src/parser/index.ts";
import { firstDifference } from "./invariants.js";
import { programs } from "./programs.js";
import { runs } from "./runs.js";

const strict = { strict: true };
const keep = { strict: true, ambiguity: "keep" };

test("resolving the kept tree gives the strict tree, and leaves the kept one as it was", () => {
  const found = new Set();
  const law = (source) => {
    const direct = parse(source, strict);
    const kept = parse(source, keep);
    const resolved = resolve(kept.ast, strict);
    expect([...direct.errors, ...kept.errors, ...resolved.errors]).toEqual([]);
    expect(firstDifference(resolved.ast, direct.ast)).toBeNull();
    expect(firstDifference(kept.ast, parse(source, keep).ast)).toBeNull();
    walk(kept.ast, { enter: (node) => found.add(node.type) });
  };
  fc.assert(fc.property(programs, law), runs(500));
  expect([...found].filter((type) => type.startsWith("Ambiguous"))).toHaveLength(4);
});

test("where one name is swapped for another, both ways agree on whether that is still C", () => {
  const verdicts = new Set();
  const agree = (program, place, name) => {
    const uses = [...program.matchAll(/\b[a-dTx]\b/g)];
    const { index } = uses[place % uses.length];
    const source = program.slice(0, index) + name + program.slice(index + 1);
    const direct = parse(source, strict);
    const kept = parse(source, keep);
    const resolved = resolve(kept.ast, strict);
    const isC = direct.errors.length === 0;
    expect(kept.errors.length + resolved.errors.length === 0, source).toBe(isC);
    if (isC) expect(firstDifference(resolved.ast, direct.ast), source).toBeNull();
    verdicts.add(isC);
  };
  fc.assert(fc.property(programs, fc.nat(), fc.constantFrom("T", "x", "a"), agree), runs(500));
  expect(verdicts.size).toBe(2);
});
