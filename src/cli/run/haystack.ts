// A file as a search takes it: its text, and where each offset was written.
import { LineIndex } from "../../ast/lines.ts";
import type { Span } from "../../ast/nodes.ts";
import type { Origin } from "../../ast/results.ts";
import { decodeSource } from "../../parser/decode.ts";
import { wideLabel } from "../../parser/encodings/labels.ts";
import type { ParseOptions } from "../../parser/options.ts";
import type { KnownText } from "../../project/known-text.ts";
import { searchFileForEach } from "../../search/file-search.ts";
import type { Found, Undecided } from "../../search/match/find.ts";
import type { Omission } from "../../search/model.ts";
import type { CompiledPattern } from "../../search/pattern/compile.ts";
import { mayHaveName } from "../../wasm/spelling.ts";
import { type Problems, remarkLine } from "../output/diagnostics.ts";
import { painter } from "../output/terminal-text.ts";
import type { Input } from "./command.ts";

export interface Haystack {
  source: string;
  /** What is searched: the source, or what the headers make of it. */
  text: string;
  known: KnownText | null;
  options: ParseOptions;
  /** For a span of `text`. */
  inSource(span: Span): Span;
  /** A search has no syntax errors to report, but the preprocessor may have its own. */
  problems: Problems;
  originOf(offset: number): Origin;
  isInMainFile(offset: number): boolean;
}

const BACKSLASH = 0x5c;
const MAX_SPLICE = 256;

/** As `mayHaveName`, before the bytes are decoded. */
function mayHold(bytes: Buffer, name: string): boolean {
  // Only the end of the word is tested: the byte before it may be the second of a character.
  for (let at = bytes.indexOf(name, 0, "latin1"); at >= 0; at = bytes.indexOf(name, at + 1, "latin1"))
    if (!/\w/.test(String.fromCharCode(bytes[at + name.length]))) return true;
  for (let at = bytes.indexOf(BACKSLASH, 1); at > 0; at = bytes.indexOf(BACKSLASH, at + 1)) {
    if (bytes[at + 1] > 0x20 || !name.includes(String.fromCharCode(bytes[at - 1]))) continue;
    // From the character before the splice to the one after it.
    if (mayHaveName(bytes.toString("latin1", at - 1, at + MAX_SPLICE), name)) return true;
  }
  return false;
}

/** The matches have the spans of the haystack's text, and the other places those of its source. */
export function searchIn(
  input: Input,
  patterns: readonly CompiledPattern[],
): { haystack: Haystack; found: Found[]; unsearched: Undecided[]; wantsHeaders: boolean } {
  const read = readFile(input, patterns.length === 1 ? patterns[0].needs.names : []);
  const headers = input.preprocessor ? undefined : input.headers;
  // A pattern cannot find the call of a macro that has been expanded.
  const isSought = ({ name }: { name: string }) => patterns.some(({ text }) => mayHaveName(text, name));
  const known = headers && !headers.known.calls.some(isSought) ? headers.known : null;
  const parseOptions = patterns[0]?.parseOptions ?? {};
  const options = known ? { ...parseOptions, roles: known.roles } : parseOptions;
  const haystack = {
    ...read,
    text: known?.text ?? read.source,
    known,
    options,
    inSource: (span: Span) => known?.inSource(span) ?? span,
  };
  const all = searchFileForEach(haystack.text, patterns, options, true, headers?.outside);
  const isShown = (span: Span): boolean =>
    known ? known.written(span) !== "none" : !input.request.flags["main-file"] || read.isInMainFile(span.start);
  const unsearched = all.unsearched.filter(isShown).map((place) => ({ ...place, ...known?.inSource(place) }));
  return {
    haystack,
    found: all.found.filter(isShown),
    unsearched,
    // A way may pass a call that only a header says does not return.
    wantsHeaders: unsearched.some(({ isOpen }) => isOpen) || all.found.some(({ reached }) => reached),
  };
}

/** A file that lacks one of the names counts as empty. */
function readFile(
  { file, bytes, request, preprocessor }: Input,
  names: readonly string[],
): Pick<Haystack, "source" | "problems" | "originOf" | "isInMainFile"> {
  if (preprocessor) {
    const expansion = preprocessor.expand(request.parse);
    return {
      source: expansion.code,
      problems: preprocessor.problemsOf(expansion),
      originOf(offset) {
        const { file, line, column } = expansion.locate(offset);
        return preprocessor.shown({ file, line, column });
      },
      isInMainFile: (offset) => expansion.locate(offset).main,
    };
  }
  const { encoding } = request.parse;
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const mayBeWide = encoding !== undefined || wideLabel(bytes, false) !== undefined;
  const source = mayBeWide || names.every((name) => mayHold(buffer, name)) ? decodeSource(bytes, encoding) : "";
  const lines = new LineIndex(source);
  return {
    source,
    problems: { errors: [], source },
    originOf: (offset) => ({ file, ...lines.position(offset) }),
    isInMainFile: () => true,
  };
}

/** Each list has its label for a key: the field in a record, and the word in a remark. */
export function reportOmissions(
  lists: { skipped?: Omission[]; unsearched: Omission[] },
  { originOf }: Haystack,
  { request }: Input,
): { record(): object; remarks(): string[] } {
  const labelled = Object.entries(lists);
  const placed = ({ start, end, reason }: Omission) => ({ ...originOf(start), start, end, reason });
  return {
    record: () => Object.fromEntries(labelled.map(([label, places]) => [label, places.map(placed)])),
    remarks() {
      const paint = painter(request.color.messages);
      return labelled.flatMap(([label, places]) =>
        places.map(({ start, reason }) => remarkLine(originOf(start), label, reason, paint)),
      );
    },
  };
}
