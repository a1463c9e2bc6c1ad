// `ambic outline --format ctags`: one file's lines of a tags file.

import { listTags } from "../../analysis/outline/tags.ts";
import { TreeUse } from "../../parser/options.ts";
import { printable } from "../output/terminal-text.ts";
import type { Findings, Input } from "../run/command.ts";
import { otherBranches, readUnit } from "../run/unit.ts";

/** Of a longer line, the pattern has only the start. */
const MAX_PATTERN = 96;
/** What a pattern cannot hold as it is: it ends before the first of these. */
const NOT_PLAIN = /[^\t\x20-\x7e]/;

export function ctagsCommand(input: Input): Findings {
  const unit = readUnit(input, { bodies: "skip" }, TreeUse.Names);
  const mainOnly = input.request.flags["main-file"] === true;

  function text(): string[] {
    const { source } = unit;
    let lines = "";
    const tags = listTags(unit.ast);
    for (const ast of otherBranches(unit, input, TreeUse.Names)) {
      const seen = new Set(tags.map(({ offset }) => offset));
      for (const tag of listTags(ast)) if (!seen.has(tag.offset)) tags.push(tag);
    }
    for (const { name, kind, offset, scope, isStatic } of tags) {
      if (mainOnly && !unit.isInMainFile(offset)) continue;
      const { file, line, column } = unit.originOf(offset);
      // Only a file's own text can be searched for.
      const address = unit.expansion || file !== input.file ? line : pattern(source, offset - column + 1);
      const isLocal = isStatic && !file.endsWith(".h");
      lines += `${name}\t${printable(file)}\t${address};"\t${kind}\tline:${line}${scope ? `\t${scope}` : ""}${isLocal ? "\tfile:" : ""}\n`;
    }
    return [lines];
  }
  return { problems: unit.problems, record: () => ({}), text };
}

function pattern(source: string, start: number): string {
  const head = source.slice(start, start + MAX_PATTERN);
  const end = head.search(NOT_PLAIN);
  const text = end < 0 ? head : head.slice(0, end);
  const isWhole = head[end] === "\n" || start + text.length === source.length;
  return `/^${/[\\/$]/.test(text) ? text.replace(/[\\/]|\$$/g, "\\$&") : text}${isWhole ? "$" : ""}/`;
}
