import type { Span } from "../../ast/nodes.ts";
import type { Found } from "../../search/match/find.ts";
import { matchOf } from "../../search/search.ts";
import { patternOf } from "../call/pattern-flags.ts";
import type { Request } from "../call/request.ts";
import { placeOf } from "../output/diagnostics.ts";
import { lineOf } from "../output/source-line.ts";
import { printable } from "../output/terminal-text.ts";
import type { Findings, Input } from "../run/command.ts";
import { type Haystack, reportOmissions, searchIn } from "../run/haystack.ts";

/** JSON may hold this many characters of matches, or this many times the file's if that is more. */
const ALLOWED = { characters: 64_000_000, factor: 32 };

export function searchCommand(request: Request): (input: Input) => Findings {
  const patterns = [patternOf(request.patterns[0], request)];
  const { flags } = request;
  return (input) => {
    const { haystack, found, unsearched, wantsHeaders } = searchIn(input, patterns);
    const { source, originOf, problems } = haystack;
    const { file, paint } = input;

    function text(): string[] {
      if (found.length === 0) return [];
      if (flags["files-with-matches"]) return [`${paint("file", printable(file))}\n`];
      if (flags.count) return [`${paint("file", `${printable(file)}:`)}${found.length}\n`];
      return found
        .map(haystack.inSource)
        .map((match) => `${paint("file", `${placeOf(originOf(match.start))}:`)} ${lineOf(match, source, paint)}\n`);
    }

    const omissions = reportOmissions({ unsearched }, haystack, input);
    return {
      problems,
      record: () => ({ matches: matchRecords(found, haystack), ...omissions.record() }),
      text,
      remarks: omissions.remarks,
      outcome: { matches: found.length },
      wantsHeaders,
    };
  };
}

function matchRecords(found: Found[], { source, originOf, inSource }: Haystack): object[] {
  const size = found.reduce((sum, { start, end }) => sum + end - start, 0);
  if (size > Math.max(ALLOWED.characters, ALLOWED.factor * source.length))
    throw new Error("the matches hold one another too often for JSON; narrow the pattern, or use --format text");
  const placed = (span: Span & { text: string }) => {
    const { start, end } = inSource(span);
    return { ...originOf(start), start, end, text: span.text };
  };
  return found.map(matchOf).map((match) => ({
    ...placed(match),
    captures: Object.fromEntries(Object.entries(match.captures).map(([name, capture]) => [name, placed(capture)])),
  }));
}
