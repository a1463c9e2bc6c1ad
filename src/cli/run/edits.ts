// From a file's fixes to its edits, and from those to its diff or its new bytes.
import { relative, sep } from "node:path";
import { nameFromBytes, realPathOf } from "../../batch/file-names.ts";
import type { Edit, Omission } from "../../search/model.ts";
import { applied } from "../../search/rewrite/edits.ts";
import { applyFixes, type Fix } from "../../search/rewrite/rewrite.ts";
import { bySpan } from "../../search/text.ts";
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
  for (const fix of fixes)
    if (!isWritten(fix)) skipped.push({ ...inText(fix), reason: "a macro in it stands for a part of a construct" });
  return {
    edits: edits.map((edit) => ({ ...edit, ...inSource(edit) })),
    skipped: skipped.map((place) => ({ ...place, ...inSource(place) })).sort(bySpan),
  };
}

const inText = ({ found: { start, end } }: Fix) => ({ start, end });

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
  const after = () => applied(before, inBytes, { start: 0, end: before.length });
  if (isFilter) {
    const code = () => applied(source, edits, { start: 0, end: source.length });
    return { text: () => [toTerminal ? cText(code(), true) : withRawBytes(after())] };
  }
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
