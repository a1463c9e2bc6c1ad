import { expect } from "vitest";
import { tokenize } from "../../src/index.ts";
import { preprocess } from "../../src/preprocess/index.ts";

/** A text's tokens, parted by single blanks. */
export function tokens(text) {
  return tokenize(text)
    .map(({ start, end }) => text.slice(start, end))
    .join(" ");
}

export function expectExpansion(source, expected, options) {
  const { code, errors } = preprocess(source, options);
  expect(errors).toEqual([]);
  expect(tokens(code)).toBe(tokens(expected));
}

/** Each as `code@file:line:column`. */
export function places(errors) {
  return errors.map(({ code, origin }) => `${code}@${origin.file}:${origin.line}:${origin.column}`);
}
