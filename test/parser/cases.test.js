import { describe, test } from "vitest";
import { expectCase, readCases } from "./support.js";

describe("syntax.txt", () => {
  const cases = readCases("syntax.txt");
  test.each(cases)("strict: $title", ({ source, checks, options }) =>
    expectCase(source, checks, { ...options, strict: true }),
  );
  test.each(cases.filter(({ checks }) => !checks.some((check) => check.startsWith("error"))))(
    "default: $title",
    ({ source, checks, options }) => expectCase(source, checks, options),
  );
});

describe.each(["as-written.txt", "in-the-wild.txt", "macros.txt"])("%s", (name) => {
  test.each(readCases(name))("$title", ({ source, checks, options }) => expectCase(source, checks, options));
});
