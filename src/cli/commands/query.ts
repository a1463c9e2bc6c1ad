import { query } from "../../analysis/index.ts";
import { parseSelector, requiredNames } from "../../analysis/query/selector.ts";
import type { Span } from "../../ast/nodes.ts";
import { decode } from "../../parser/decode.ts";
import { syntaxErrors } from "../../parser/index.ts";
import { TreeUse } from "../../parser/options.ts";
import { mayHaveName } from "../../wasm/spelling.ts";
import { UsageError } from "../call/call.ts";
import type { Request } from "../call/request.ts";
import { placeOf } from "../output/diagnostics.ts";
import { refuseBlowUp } from "../output/repetition.ts";
import { abridged } from "../output/terminal-text.ts";
import type { Findings, Input, Unit } from "../run/command.ts";
import { readUnit } from "../run/unit.ts";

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

export function queryCommand({ selector }: Request): (input: Input) => Findings {
  const names = requiredNames(parseSelector(selector));
  return (input) => {
    if (input.preprocessor || input.headers) return findings(input, readUnit(input));
    const { text: source, problem } = decode(input.bytes, input.request.parse.encoding);
    // The parser reports it only if it gets the bytes.
    if (problem) return findings(input, readUnit(input));
    if (names.every((name) => mayHaveName(source, name)))
      return findings(input, readUnit(input, {}, TreeUse.Whole, source));
    return { problems: syntaxErrors(source, input.request.parse), record: () => ({ matches: [] }), text: () => [] };
  };
}

function findings({ request, paint }: Input, { ast, source, problems, originOf, isInMainFile }: Unit): Findings {
  const nodes = query(ast, request.selector).filter(({ start }) => !request.flags["main-file"] || isInMainFile(start));

  function record(): object {
    refuseBlowUp(nodes, "the matches hold one another; narrow the selector, or use --format text");
    return {
      matches: nodes.map((node) => ({ ...originOf(node.start), text: source.slice(node.start, node.end), node })),
    };
  }

  const line = ({ start, end }: Span) =>
    `${paint("file", `${placeOf(originOf(start))}:`)} ${abridged(source.slice(start, end), MAX_TEXT)}\n`;
  return { problems, record, text: () => nodes.map(line) };
}
