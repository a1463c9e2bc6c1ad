// The files that a call names.
import { nameFromBytes } from "../../batch/file-names.ts";
import { describeSystemError, readSource, readStream, tryStat } from "../../batch/read-source.ts";
import { decodeSource } from "../../parser/decode.ts";
import { UsageError } from "./call.ts";
import type { FlagValues } from "./flags.ts";

export interface FileList {
  files: string[];
  /** Whether the call names one file, rather than something that happens to hold one. */
  single: boolean;
  /** A message for each folder or glob that gave no file, and for each index of git that could not be read. */
  complaints: string[];
  /** Those of the files that a link leads to, out of all that the call names. */
  outside: string[];
}

/** Where the call names nothing, `fallback` stands in, or else the current folder. */
export async function listFiles(paths: string[], flags: FlagValues, fallback?: string[]): Promise<FileList> {
  const from = flags["files-from"];
  if (paths.length === 0 && !from && !fallback) paths.push(".");
  if (from === "-" && paths.includes("-")) throw new UsageError("standard input cannot be both the list and a file");
  const isFile = (path: string) => path === "-" || tryStat(path)?.isDirectory() === false;
  const single = paths.length === 1 && !from && !flags.exclude && isFile(paths[0]);
  if (single) return { files: paths, single, complaints: [], outside: [] };

  const listed = from ? await readList(from) : paths.length === 0 ? fallback : [];
  const { findFiles } = await import("../../batch/find-files.ts");
  const options = { exclude: flags.exclude, gitignore: !flags["no-ignore"] };
  const { files, fruitless, outside, unreadable } = await findFiles(paths, options, listed);
  const complaints = fruitless.map(
    ({ input, ignored }) =>
      `found no C file for '${input}'${ignored ? "; --no-ignore takes what .gitignore lists" : ""}`,
  );
  for (const index of unreadable)
    complaints.push(`cannot read ${index}, so ignored files that git tracks are left out`);
  return { files, single: paths.length === 1 && files[0] === paths[0] && !from, complaints, outside };
}

async function readList(from: string): Promise<string[]> {
  const bytes = Buffer.from(await readNamed(from));
  // PowerShell writes UTF-16. In any other list, a name is the bytes that the system has.
  const isUtf16 =
    /^(fffe|feff)/.test(bytes.toString("hex", 0, 2)) || /^(..00){4}|^(00..){4}/.test(bytes.toString("hex", 0, 8));
  const text = isUtf16 ? decodeSource(bytes) : nameFromBytes(bytes).replace(/^\ufeff/, "");
  return text
    .split(text.includes("\0") ? "\0" : /\r\n?|\n/)
    .filter((path) => path.trim() !== "")
    .map(withoutPadding)
    .map((path) => (path === "-" ? "./-" : path));
}

/** cmd's `echo a.c >list` leaves a blank after the name. A file that does have such a name keeps it. */
function withoutPadding(path: string): string {
  const bare = path.trim();
  return bare !== path && !tryStat(path) && tryStat(bare) ? bare : path;
}

export async function readNamed(name: string): Promise<Uint8Array> {
  try {
    return name === "-" ? await readStream(process.stdin) : readSource(name);
  } catch (error) {
    throw new UsageError(`cannot read ${name === "-" ? "standard input" : name}: ${describeSystemError(error)}`);
  }
}
