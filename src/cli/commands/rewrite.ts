import { relative, sep } from "node:path";
import { nameFromBytes, realPathOf } from "../../batch/file-names.ts";
import type { Edit } from "../../search/model.ts";
import { applied } from "../../search/rewrite/edits.ts";
import { rewriteFile } from "../../search/rewrite/rewrite.ts";
import { templatesOf } from "../../search/rewrite/templates.ts";
import { patternOf } from "../call/pattern-flags.ts";
import type { Request } from "../call/request.ts";
import { unifiedDiff } from "../output/diff.ts";
import { cText } from "../output/terminal-text.ts";
import type { Findings, Input } from "../run/command.ts";
import { omissionLines, omissionRecords, readHaystack } from "../run/haystack.ts";
import { shownName } from "../run/report.ts";
import { byteEdits } from "../saving/encoding.ts";

const STANDARD_INPUT = shownName("-");

export function rewriteCommand(request: Request): (input: Input) => Findings {
  const pattern = patternOf(request.patterns[0], request);
  const templateOf = templatesOf(request.patterns[1], pattern);
  return (input) => {
    const haystack = readHaystack(input, pattern.needs.names);
    const { source, problems, originOf } = haystack;
    const { code, edits, skipped, unsearched } = rewriteFile(
      source,
      pattern,
      templateOf,
      pattern.parseOptions,
      request.flags.unsafe,
    );
    const isFilter = !!request.flags.write && input.file === STANDARD_INPUT;
    const saved = edits.length > 0 || isFilter ? savedForm(input, source, edits) : null;

    function text(): string[] {
      if (saved === null) return [];
      if (isFilter) return [request.toTerminal ? cText(code, true) : withRawBytes(saved.after)];
      if (request.flags.write) return [];
      const { toTerminal } = request;
      const diff = toTerminal
        ? unifiedDiff(pathInDiff(input.file), source, edits, input.paint, (line) => cText(line, true))
        : unifiedDiff(pathInDiff(input.file), saved.before, saved.edits, input.paint, withRawBytes);
      return [diff];
    }

    const content =
      saved && request.flags.write && !isFilter
        ? { before: Buffer.from(saved.before, "latin1"), after: Buffer.from(saved.after, "latin1") }
        : undefined;
    return {
      problems,
      record: () => ({
        edits: edits.map((edit) => ({ ...originOf(edit.start), ...edit })),
        skipped: omissionRecords(skipped, haystack),
        unsearched: omissionRecords(unsearched, haystack),
      }),
      text,
      remarks: () => [
        ...omissionLines("skipped", skipped, haystack, input),
        ...omissionLines("unsearched", unsearched, haystack, input),
      ],
      outcome: { matches: edits.length, skipped: skipped.length, content },
    };
  };
}

/** The file and its edits with a character for each byte. */
function savedForm({ bytes, request }: Input, source: string, edits: Edit[]) {
  const before = Buffer.from(bytes).toString("latin1");
  const inBytes = edits.length === 0 ? [] : byteEdits(bytes, source, edits, request.parse.encoding);
  return { before, edits: inBytes, after: applied(before, inBytes, { start: 0, end: before.length }) };
}

function withRawBytes(bytes: string): string {
  return /[\x80-\xff]/.test(bytes) ? nameFromBytes(Buffer.from(bytes, "latin1")) : bytes;
}

/** `git apply` takes no absolute path, no `./` and no symbolic link. */
function pathInDiff(file: string): string {
  return file === STANDARD_INPUT ? file : relative(realPathOf("."), realPathOf(file)).replaceAll(sep, "/");
}
