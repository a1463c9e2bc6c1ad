// Every list of rules, for the test of their examples and for the benchmark of what they earn.
import { ARGUMENT_HOLDS, MAY_BE_RAW } from "../../src/parser/lenient/arguments.ts";
import { MAKES_NAME, TRAILS } from "../../src/parser/lenient/declarators.ts";
import { DEFINES } from "../../src/parser/lenient/definitions.ts";
import { ENUMERATES, INITIALIZES } from "../../src/parser/lenient/elements.ts";
import { DECLARES, STANDS_ALONE } from "../../src/parser/lenient/items.ts";
import { GOES_ON, LEADS } from "../../src/parser/lenient/operands.ts";
import { OPENS_DECLARATOR } from "../../src/parser/lenient/parentheses.ts";
import { BEFORE_LINE, BEFORE_PUNCTUATOR, BEFORE_WORD } from "../../src/parser/lenient/statements.ts";
import { CONTINUES_STRING } from "../../src/parser/lenient/strings.ts";
import { AFTER_KEYWORD, STANDS_FOR_KEYWORD } from "../../src/parser/lenient/tags.ts";
import { AS_MACRO, AS_NAME, AS_TYPE } from "../../src/parser/lenient/word-scores.ts";

export { parse } from "../../src/parser/index.ts";

export const IN_FUNCTION = {
  BEFORE_PUNCTUATOR,
  BEFORE_WORD,
  BEFORE_LINE,
  LEADS,
  GOES_ON,
  CONTINUES_STRING,
  ARGUMENT_HOLDS,
  MAY_BE_RAW,
};

export const LISTS = {
  STANDS_ALONE,
  DECLARES,
  MAKES_NAME,
  TRAILS,
  OPENS_DECLARATOR,
  AS_TYPE,
  AS_NAME,
  AS_MACRO,
  AFTER_KEYWORD,
  STANDS_FOR_KEYWORD,
  DEFINES,
  ENUMERATES,
  INITIALIZES,
  ...IN_FUNCTION,
};

/** Calls `heard(rule, isNeeded)` at each decision. A rule is needed where the rules below it would answer otherwise. */
export function listen(list, heard) {
  list.decide = (subject) => {
    const rule = Object.getPrototypeOf(list).decide.call(list, subject);
    const below = list.rows
      .slice(list.rows.indexOf(rule) + 1)
      .find(({ before, applies }) => (before?.(subject.next) ?? true) && applies(subject));
    heard(rule, below?.answer !== rule.answer);
    return rule;
  };
  return () => delete list.decide;
}
