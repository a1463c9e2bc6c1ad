// From a replacement to each match's template. They differ where a function gives the text, and where a capture is a
// part of a new name, as in `new_$F`.

import type { Span } from "../../ast/nodes.ts";
import { tokenize } from "../../parser/tokenize.ts";
import { cached } from "../cached.ts";
import { bindingNamed } from "../match/bindings.ts";
import type { Found } from "../match/find.ts";
import type { Replacement } from "../model.ts";
import type { CompiledPattern } from "../pattern/compile.ts";
import { patternError } from "../pattern/sketch.ts";
import { matchOf } from "../search.ts";
import { applied } from "../text.ts";
import { isWord } from "./context/words.ts";
import { Template } from "./template.ts";

/** Gives why the match must stay, where it lacks a capture or its captures make no name. */
export type TemplateOf = (found: Found) => Template | string;

interface Part extends Span {
  name: string;
}

/** The metavariables inside longer words. The longest name of the pattern's is meant: `$F_impl` has `$F`. */
function partsOfNames(text: string, { metavariables }: CompiledPattern): Part[] {
  const names = metavariables.toSorted((a, b) => b.length - a.length);
  return tokenize(text).flatMap(({ type, text: word, start }) => {
    if (type !== "Identifier" || word.startsWith("$$") || names.includes(word.replace(/^\$/, ""))) return [];
    return [...word.matchAll(/\$([A-Z][A-Z_\d]*)/g)].flatMap(({ 1: spelled, index }) => {
      const name = names.find(
        (each) => spelled.startsWith(each) && !/^[A-Z\d](?![a-z])/.test(spelled.slice(each.length)),
      );
      if (name) return { start: start + index, end: start + index + name.length + 1, name };
      if (index === 0) return [];
      const span = { start: start + index, end: start + index + spelled.length + 1 };
      throw patternError("replacement", text, span, `the pattern has no $${spelled}`);
    });
  });
}

function templatesOfText(given: string, pattern: CompiledPattern): TemplateOf {
  if (typeof given !== "string") throw new TypeError("replacement must be a string, or a function that returns one");
  const text = given.trim();
  const parts = partsOfNames(text, pattern);
  const joined = parts.map(({ name }) => name);
  const withWords = (wordOf: (part: Part) => string): string =>
    applied(
      text,
      parts.map((part) => ({ ...part, text: wordOf(part) })),
    );
  const plain = new Template(
    withWords(({ name }) => `_${name}`),
    pattern,
    joined,
  );
  const used = [...plain.metavariables, ...joined];
  const known = new Map<string, Template | string>();
  return (found) => {
    // A narrowing may capture it for only some matches.
    const lacked = used.find((name) => !bindingNamed(name, found.bindings));
    if (lacked) return `$${lacked} stands for no one thing here`;
    if (parts.length === 0) return plain;
    const { captures } = matchOf(found);
    const unfit = parts.find(({ name, start }) => {
      const word = captures[name].text;
      const isFirst = !/\w/.test(text[start - 1] ?? "");
      return word === "" || word.includes("$") || !isWord(isFirst ? word : `_${word}`);
    });
    if (unfit) return `$${unfit.name} is no plain name, so it cannot be a part of a new one`;
    const filled = withWords(({ name }) => captures[name].text);
    const keywordsIn = (code: string): number => tokenize(code).filter(({ type }) => type === "Keyword").length;
    return cached(known, filled, () =>
      keywordsIn(filled) > keywordsIn(plain.text)
        ? "the new name would be a keyword"
        : new Template(filled, pattern, joined),
    );
  };
}

/** A template that is given as text is read at once, so that a bad one throws whether or not anything matches. */
export function templatesOf(replacement: Replacement, pattern: CompiledPattern): TemplateOf {
  if (typeof replacement !== "function") return templatesOfText(replacement, pattern);
  return (found) => templatesOfText(replacement(matchOf(found)), pattern)(found);
}
