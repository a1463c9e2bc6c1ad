import { describe, expect, test } from "vitest";
import { rewrite, search } from "../../src/search/index.ts";
import { readPatternCases } from "./support.js";

describe.each(["patterns.txt", "search.txt", "rewrite.txt"])("%s", (name) => {
  test.each(readPatternCases(name))("$title", ({ options, pattern, replacement, source, expected, notes }) => {
    const result =
      replacement === undefined ? search(source, pattern, options) : rewrite(source, pattern, replacement, options);
    const shown = ({ start, end }) => source.slice(start, end).replaceAll("\n", "⏎");
    const found = result.matches?.map((match) => `${shown(match)}\n`).join("");
    expect(found ?? result.code).toBe(expected);
    expect([
      ...(result.skipped ?? []).map((place) => `skipped: ${shown(place)}`),
      ...result.unsearched.map((place) => `unsearched: ${shown(place)}`),
    ]).toEqual(notes);
  });
});
