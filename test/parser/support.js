import { expect } from "vitest";
import { outline } from "../../src/analysis/index.ts";
import { walk } from "../../src/ast/walk.ts";
import { parse } from "../../src/parser/index.ts";

export { readCases } from "./read-cases.js";

function nodesOf(ast, type) {
  const nodes = [];
  walk(ast, { [type]: (node) => void nodes.push(node) });
  return nodes;
}

export function textsOf({ ast, source }, type) {
  return nodesOf(ast, type).map(({ start, end }) => source.slice(start, end));
}

function entriesOf(entries) {
  return entries.flatMap((entry) => [entry, ...entriesOf(entry.members ?? [])]);
}

export function expectCase(source, checks, options) {
  const result = parse(source, { ...options, comments: checks.some((check) => check.startsWith("doc ")) });
  const messages = result.errors.map(({ line, message }) => `${line}: ${message}`);
  if (!checks.some((check) => check.startsWith("error: "))) expect(messages).toEqual([]);
  for (const check of checks) {
    const [, head, name, value] = /^(no|(?:doc|value) (\w+):|\w+:) (.*)$/.exec(check);
    if (head === "no") {
      expect(textsOf(result, value)).toEqual([]);
    } else if (head === "functions:") {
      expect(nodesOf(result.ast, "FunctionDefinition").map(({ name }) => name)).toEqual(value.split(" "));
    } else if (head === "declares:") {
      expect(nodesOf(result.ast, "InitDeclarator").map(({ name }) => name)).toEqual(value.split(" "));
    } else if (name !== undefined) {
      const entry = entriesOf(outline(result)).find((entry) => entry.name === name);
      expect(String(entry[head.startsWith("doc") ? "doc" : "value"] ?? "-"), check).toBe(value);
    } else if (head === "error:") {
      const [first, last = first] = value.split("-").map(Number);
      expect(messages).toHaveLength(1);
      expect(result.errors[0].line, messages[0]).toBeGreaterThanOrEqual(first);
      expect(result.errors[0].line, messages[0]).toBeLessThanOrEqual(last);
    } else {
      expect(textsOf(result, head.slice(0, -1))).toContain(value.replaceAll("⏎", "\n"));
    }
  }
}
