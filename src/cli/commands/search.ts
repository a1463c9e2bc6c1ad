import type { Span } from "../../ast/nodes.ts";
import { searchFile } from "../../search/file-search.ts";
import type { Found } from "../../search/match/find.ts";
import { matchOf } from "../../search/search.ts";
import { patternOf } from "../call/pattern-flags.ts";
import type { Request } from "../call/request.ts";
import { placeOf } from "../output/diagnostics.ts";
import { abridged, type Paint, printable } from "../output/terminal-text.ts";
import type { Findings, Input } from "../run/command.ts";
import { type Haystack, omissionLines, omissionRecords, readHaystack } from "../run/haystack.ts";

const MAX_MATCH = 200;
const MAX_BESIDE = 80;
/** JSON may hold this many characters of matches, or this many times the file's if that is more. */
const ALLOWED = { characters: 64_000_000, factor: 32 };

export function searchCommand(request: Request): (input: Input) => Findings {
  const pattern = patternOf(request.patterns[0], request);
  const { flags } = request;
  return (input) => {
    const haystack = readHaystack(input, pattern.needs.names);
    const { source, originOf, problems } = haystack;
    const isShown = ({ start }: Span): boolean => !flags["main-file"] || haystack.isInMainFile(start);
    const all = searchFile(source, pattern, pattern.parseOptions);
    const found = all.found.filter(isShown);
    const unsearched = all.unsearched.filter(isShown);
    const { file, paint } = input;

    function text(): string[] {
      if (found.length === 0) return [];
      if (flags["files-with-matches"]) return [`${paint("file", printable(file))}\n`];
      if (flags.count) return [`${paint("file", `${printable(file)}:`)}${found.length}\n`];
      return found.map(
        (match) => `${paint("file", `${placeOf(originOf(match.start))}:`)} ${lineOf(match, source, paint)}\n`,
      );
    }

    return {
      problems,
      record: () => ({ matches: matchRecords(found, haystack), unsearched: omissionRecords(unsearched, haystack) }),
      text,
      remarks: () => omissionLines("unsearched", unsearched, haystack, input),
      outcome: { matches: found.length },
    };
  };
}

/** A match with the rest of its first and last lines, as one line. */
function lineOf({ start, end }: Span, source: string, paint: Paint): string {
  const from = Math.max(0, start - MAX_BESIDE);
  const lead = source.slice(from, start).split(/[\r\n]/);
  const cut = lead.length === 1 && from > 0 ? "…" : "";
  const before = (lead.at(-1) as string).replace(/^[\s\udc00-\udfff]+/, "");
  const [after] = source.slice(end, end + MAX_BESIDE + 1).split(/[\r\n]/, 1);
  const match = paint("match", abridged(source.slice(start, end), MAX_MATCH));
  return cut + abridged(before, MAX_BESIDE) + match + abridged(after.trimEnd(), MAX_BESIDE);
}

function matchRecords(found: Found[], { source, originOf }: Haystack): object[] {
  const size = found.reduce((sum, { start, end }) => sum + end - start, 0);
  if (size > Math.max(ALLOWED.characters, ALLOWED.factor * source.length))
    throw new Error("the matches hold one another too often for JSON; narrow the pattern, or use --format text");
  const placed = ({ start, end, text }: Span & { text: string }) => ({ ...originOf(start), start, end, text });
  return found.map(matchOf).map((match) => ({
    ...placed(match),
    captures: Object.fromEntries(Object.entries(match.captures).map(([name, capture]) => [name, placed(capture)])),
  }));
}
