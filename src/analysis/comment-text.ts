// The text of a run of comments, and whether it is about a declaration at all.

import type { Comment, Span } from "../ast/nodes.ts";
import { copied } from "../ast/strings.ts";

/** One comment, or several that read as one. */
export interface DocComment extends Span {
  /** Without delimiters, margins of stars, and rules. */
  text: string;
}

/** What opens or closes a run of items: Doxygen's `@{`, `\}` and `@cond`, and an editor's folds. */
const GROUP_MARK = /^[ \t]*(?:[@\\][{}]|[@\\](?:end)?cond\b.*|\}\}\}\d?) ?$|^ ?\{\{\{\d?| (?:@[{}]|\{\{\{\d?) ?$/;

/** `clang-format off`, `NOLINTNEXTLINE`, `lint -e715` */
const FOR_A_TOOL =
  /^\/[*/] ?(?:clang-format o|\*INDENT-O|NOLINT|lint\s+[-+!]|cppcheck-suppress|coverity\[|codespell:|LCOV_EXCL|PRQA S|ARGSUSED|VARARGS|USER CODE (?:BEGIN|END))/;

/** Doxygen's commands that give a comment another subject than the next item. */
const OTHER_SUBJECT = /^[ \t]*[@\\](?:file|dir|name|(?:def|addto|weak)group|(?:main)?page)(?:[ \t]+[^-:\s]|$)/m;

const LICENCE = /SPDX-License-Identifier:|\bCopyright\b/;
const TOP_OF_FILE = 256;

const RULE = /^\s*[-=*/#_]{4,}\s*$/;
/** `---- Helpers ----`, `Private types ------` */
const RULE_IN_LINE = /^\/[*/] ?[-=*/#_~]{3}|[-=*/#_~]{4} ?(?:\*\/)?$/;
/** `CALLS`, `Global Settings`, `local function prototypes` */
const TITLE =
  /^(?:[^a-z_]+|(?:[A-Z][A-Za-z\d]*(?: +|$)){1,4}|(?:\w+ ){0,2}(?:function|variable|type|typedef|define|macro|prototype|constant|include|declaration|definition|structure|helper|routine)s:?)$/;
const LONGEST_TITLE = 80;

/** Null where they say nothing about an item. `item` is how the one below them starts. */
export function docFrom(run: readonly Comment[], item: string | null): DocComment | null {
  const own = run.filter(({ text }) => !FOR_A_TOOL.test(text));
  // What stands before a group's mark is about the group, if more follows.
  const comments = own.slice(
    own.findLastIndex(({ text }, at) => at < own.length - 1 && /[@\\][{}][\s*/]*$/.test(text)) + 1,
  );
  if (comments.length === 0) return null;
  const lines: string[] = [];
  for (const comment of comments) for (const line of linesOf(comment)) lines.push(withoutMarks(line));
  const text = (lines.length === 1 ? lines[0] : dedented(lines).join("\n")).trim();
  if (text === "" || OTHER_SUBJECT.test(text) || (comments[0].start < TOP_OF_FILE && LICENCE.test(text))) return null;
  if (item !== null && isBanner(comments, text, item)) return null;
  return { text: copied(text), start: comments[0].start, end: comments[comments.length - 1].end };
}

/** A title between rules, or any words on the line of a rule, head a section, unless they name the item. */
function isBanner(comments: readonly Comment[], text: string, item: string): boolean {
  if (text.length > LONGEST_TITLE || text.includes("\n") || text.endsWith(".")) return false;
  const isRuled = comments.some((comment) => RULE_IN_LINE.test(comment.text));
  if (!isRuled) return false;
  const title = text.replace(/^[-=*/#_~ ]+|[-=*/#_~ ]+$/g, "");
  const isTitle = TITLE.test(title) || (comments.length === 1 && !/[\r\n]/.test(comments[0].text));
  return isTitle && !item.split(/\W+/).includes(title.split(/\W/)[0]);
}

function linesOf({ type, text }: Comment): string[] {
  if (type === "LineComment") return [text.replace(/^\/+!?<?/, "")];
  const start = /^\/\*+!?<?/.exec(text)?.[0].length ?? 0;
  let end = text.endsWith("*/") ? text.length - 1 : text.length;
  while (text[end - 1] === "*") end--;
  const inside = text.slice(start, end);
  if (!/[\r\n]/.test(inside)) return [inside];
  const [first, ...rest] = inside.split(/\r\n?|\n/);
  const hasMargin = rest.every((line) => /^\s*(\*|$)/.test(line));
  return [first.trim(), ...dedented(hasMargin ? rest.map((line) => line.replace(/^\s*\*+/, "")) : rest)];
}

function withoutMarks(line: string): string {
  const rest = line.replace(GROUP_MARK, "");
  return RULE.test(rest) ? "" : rest;
}

function dedented(lines: readonly string[]): string[] {
  const indent = lines.reduce((least, line) => (line.trim() ? Math.min(least, line.search(/\S/)) : least), Infinity);
  return lines.map((line) => line.slice(indent).trimEnd());
}
