import { templatesOf } from "../../search/rewrite/templates.ts";
import { patternOf } from "../call/pattern-flags.ts";
import type { Request } from "../call/request.ts";
import type { Findings, Input } from "../run/command.ts";
import { editedFile, editsFor } from "../run/edits.ts";
import { reportOmissions, searchIn } from "../run/haystack.ts";

export function rewriteCommand(request: Request): (input: Input) => Findings {
  const pattern = patternOf(request.patterns[0], request);
  const templateOf = templatesOf(request.patterns[1], pattern);
  return (input) => {
    const { haystack, found, unsearched, wantsHeaders } = searchIn(input, [pattern]);
    const { source, problems, originOf } = haystack;
    const fixes = found.map((match) => ({ found: match, templateOf }));
    const { edits, skipped } = editsFor(fixes, haystack, request.flags.unsafe);
    const { text, content } = editedFile(input, source, edits);
    const omissions = reportOmissions({ skipped, unsearched }, haystack, input);
    return {
      problems,
      record: () => ({
        edits: edits.map((edit) => ({ ...originOf(edit.start), ...edit })),
        ...omissions.record(),
      }),
      text,
      remarks: omissions.remarks,
      outcome: { matches: edits.length, skipped: skipped.length, content },
      wantsHeaders,
    };
  };
}
