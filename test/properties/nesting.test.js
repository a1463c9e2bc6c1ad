// The stated 1,000 levels hold for every shape, on the stack of a main thread and on that of a worker.
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { analyzeScopes, docComments, outline, query } from "../../src/analysis/index.ts";
import { parse, print, resolve } from "../../src/index.ts";
import { root } from "../support/command.js";
import { firstDifference } from "./invariants.js";
import { NESTING_SHAPES } from "./nesting-shapes.js";

const DEPTH = 990;
const SHAPES = Object.entries(NESTING_SHAPES);
const unspaced = (text) => text.replace(/\s+/g, "");

test.each(SHAPES)("%s parse, and the tools take the tree", (name, make) => {
  const source = make(DEPTH);
  const parsed = parse(source, { comments: true, macroBodies: true });
  expect(parsed.errors).toEqual([]);
  expect(unspaced(print(parsed.ast))).toBe(unspaced(source));
  expect(analyzeScopes(parsed.ast).lookup("T", source.length).kind).toBe("typedef");
  expect(query(parsed.ast, 'TranslationUnit > :has([name="g"])')).not.toEqual([]);
  expect(docComments(parsed).size).toBe(0);
  expect(outline(parsed)[0].name).toBe("T");
  if (/macro|branch|group|condition$/.test(name)) return;
  const kept = parse(source, { strict: true, ambiguity: "keep" });
  const resolved = resolve(kept.ast, { strict: true });
  expect([...kept.errors, ...resolved.errors]).toEqual([]);
  expect(firstDifference(resolved.ast, parse(source, { strict: true }).ast)).toBeNull();
});

test("a name that is declared deep inside an item is in view after it", () => {
  const source = `typedef int T; void f(void) { ${"struct { ".repeat(DEPTH)}enum { T } e; ${"} m; ".repeat(DEPTH)} T * x; }`;
  const { ast, errors } = parse(source, { strict: true });
  expect([errors, ast.body[1].body.body[1].type]).toEqual([[], "ExpressionStatement"]);
});

test("a mistake deep inside an item is reported once, at its place", () => {
  const { errors } = parse(`void f(void) { ${"for (;;) { ".repeat(DEPTH)}\ng(1;\n${"}".repeat(DEPTH)} }`);
  expect(errors).toMatchObject([{ line: 2, expected: "')'" }]);
});

test("the command takes them all on workers", () => {
  const folder = mkdtempSync(join(tmpdir(), "ambic-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const [index, [, make]] of SHAPES.entries()) writeFileSync(join(folder, `${index}.c`), make(DEPTH));
  const args = [join(root, "dist/cli/ambic.cjs"), "outline", "--jobs", "2", folder];
  const { status, stdout } = spawnSync(process.execPath, args, { encoding: "utf8", maxBuffer: 2 ** 28 });
  expect([status, stdout.match(/typedef int T$/gm).length]).toEqual([0, SHAPES.length]);
});
