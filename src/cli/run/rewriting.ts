// The main thread's part of a rewrite.
import { statSync } from "node:fs";
import { realPathOf, systemPath } from "../../batch/file-names.ts";
import type { FileResult } from "../../batch/job.ts";
import type { Request } from "../call/request.ts";
import { guardSignals, standardError, standardOutput } from "../output/output.ts";
import { amount, type Tally } from "../output/progress.ts";
import type { ReportWriter } from "../output/report-writer.ts";
import { commitFiles, prepareFiles, SaveError } from "../saving/save-files.ts";
import { failureReport, type Report } from "./report.ts";

type Results = AsyncIterable<FileResult<Report>>;

/** A file with two names would be rewritten twice. A diff needs each hard link, though: `git apply` parts them. */
export function eachFileOnce(files: string[], writes: boolean): string[] {
  const identityOf = (file: string): string => {
    try {
      const { dev, ino, nlink } = statSync(systemPath(file), { bigint: true });
      return ino === 0n || (nlink > 1n && !writes) ? realPathOf(file) : `\0${dev} ${ino}`;
    } catch {
      // Reading it will tell why.
      return file;
    }
  };
  const seen = new Set<string>();
  return files.filter((file) => seen.size < seen.add(identityOf(file)).size);
}

async function* saved(results: Results, request: Request, outside: Set<string>, onFailure: () => void): Results {
  guardSignals();
  for await (const result of results) {
    const content = result.ok ? result.value.outcome?.content : undefined;
    let outcome = result;
    try {
      if (content) commitFiles(prepareFiles([{ file: result.file, ...content }], outside));
    } catch (error) {
      if (!(error instanceof SaveError)) throw error;
      onFailure();
      const { message } = error;
      const value = failureReport({ file: result.file, failure: { code: "unwritten", message } }, request);
      outcome = { ...result, ok: true, value };
    }
    yield outcome;
  }
}

/** Writes the diffs or the files, and says what that came to. */
export async function finishRewrite(
  results: Results,
  request: Request,
  writer: ReportWriter,
  tally: Tally,
  outside: string[],
): Promise<void> {
  const { flags, format, toTerminal } = request;
  const found = tally.found as NonNullable<Tally["found"]>;
  standardOutput.hasRawBytes = format === "text" && !toTerminal;
  await writer.writeAll(flags.write ? saved(results, request, new Set(outside), () => found.unwritten++) : results);
  const isSilent = format === "text" && (flags.write || found.count === 0);
  if (isSilent && !flags.quiet && !writer.hasShownSummary)
    await standardError.write([`${amount(found.count, found.noun, found.files)}\n`]);
}
