import { query } from "../../analysis/index.ts";
import { parseSelector } from "../../analysis/query/selector.ts";
import { UsageError } from "../call.ts";
import type { Findings, Input } from "../command.ts";
import { placeOf } from "../diagnostics.ts";
import { refuseBlowUp } from "../repetition.ts";
import { abridged } from "../terminal-text.ts";
import { readUnit } from "../unit.ts";

const MAX_TEXT = 120;

export function checkedSelector(selector: string | undefined): string {
  if (!selector) throw new UsageError("'ambic query' needs a selector, and then the files");
  try {
    parseSelector(selector);
  } catch (error) {
    throw new UsageError((error as Error).message);
  }
  return selector;
}

export function queryCommand(input: Input): Findings {
  const { request, paint } = input;
  const { ast, source, problems, originOf, isInMainFile } = readUnit(input);
  const nodes = query(ast, request.selector).filter(({ start }) => !request.flags["main-file"] || isInMainFile(start));

  function record(): object {
    refuseBlowUp(nodes, "the matches hold one another; narrow the selector, or use --format text");
    return {
      matches: nodes.map((node) => ({ ...originOf(node.start), text: source.slice(node.start, node.end), node })),
    };
  }

  function* text(): Generator<string> {
    for (const { start, end } of nodes) {
      yield `${paint("file", `${placeOf(originOf(start))}:`)} ${abridged(source.slice(start, end), MAX_TEXT)}\n`;
    }
  }

  return { problems, record, text };
}
