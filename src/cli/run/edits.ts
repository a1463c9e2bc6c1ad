// From a file's fixes to its edits, and from those to its diff or its new bytes.
import { relative, sep } from "node:path";
import { nameFromBytes, realPathOf } from "../../batch/file-names.ts";
import type { Edit, Omission } from "../../search/model.ts";
import { applyFixes, type Fix } from "../../search/rewrite/rewrite.ts";
import { applied, bySpan } from "../../search/text.ts";
import type { Settings } from "../call/request.ts";
import { unifiedDiff } from "../output/diff.ts";
import { cText } from "../output/terminal-text.ts";
import { byteEdits } from "../saving/encoding.ts";
import { type Input, type Outcome, STANDARD_INPUT } from "./command.ts";
import type { Haystack } from "./haystack.ts";

/** With the spans of the source. */
export function editsFor(
  fixes: readonly Fix[],
  haystack: Haystack,
  isUnsafe = false,
): { edits: Edit[]; skipped: Omission[] } {
  const { known, text, options, inSource } = haystack;
  const isWritten = ({ found }: Fix) => !known || known.written(found) === "all";
  const { edits, skipped } = applyFixes(text, fixes.filter(isWritten), options, isUnsafe);
  for (const { found } of fixes.filter((fix) => !isWritten(fix)))
    skipped.push({ start: found.start, end: found.end, reason: "a macro in it stands for a part of a construct" });
  return {
    edits: edits.map((edit) => ({ ...edit, ...inSource(edit) })),
    skipped: skipped.map((place) => ({ ...place, ...inSource(place) })).sort(bySpan),
  };
}

type Edited = Pick<Input, "file" | "bytes" | "paint"> & {
  request: Pick<Settings, "flags" | "parse"> & { toTerminal: boolean };
};

/** The diff, or under `--write` the content to save. Standard input is written to standard output. */
export function editedFile(
  { file, bytes, paint, request: { flags, parse, toTerminal } }: Edited,
  source: string,
  edits: readonly Edit[],
): { text(): string[]; content?: Outcome["content"] } {
  const isFilter = !!flags.write && file === STANDARD_INPUT;
  if (edits.length === 0 && !isFilter) return { text: () => [] };
  // These have a character for each byte.
  const before = Buffer.from(bytes).toString("latin1");
  const inBytes = edits.length === 0 ? [] : byteEdits(bytes, source, edits, parse.encoding);
  const after = () => applied(before, inBytes);
  if (isFilter) return { text: () => [toTerminal ? cText(applied(source, edits), true) : withRawBytes(after())] };
  if (flags.write)
    return { text: () => [], content: { before: Buffer.from(bytes), after: Buffer.from(after(), "latin1") } };
  return {
    text: () => [
      toTerminal
        ? unifiedDiff(pathInDiff(file), source, edits, paint, (line) => cText(line, true))
        : unifiedDiff(pathInDiff(file), before, inBytes, paint, withRawBytes),
    ],
  };
}

function withRawBytes(bytes: string): string {
  return /[\x80-\xff]/.test(bytes) ? nameFromBytes(Buffer.from(bytes, "latin1")) : bytes;
}

/** `git apply` takes no absolute path, no `./` and no symbolic link. */
function pathInDiff(file: string): string {
  return file === STANDARD_INPUT ? file : relative(realPathOf("."), realPathOf(file)).replaceAll(sep, "/");
}
