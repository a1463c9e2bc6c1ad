// A file as a search takes it: its text, and where each offset was written.
import { LineIndex } from "../../ast/lines.ts";
import type { Origin } from "../../ast/results.ts";
import { decodeSource } from "../../parser/decode.ts";
import { wideLabel } from "../../parser/encodings/labels.ts";
import type { Omission } from "../../search/model.ts";
import { mayHaveName } from "../../wasm/spelling.ts";
import { type Problems, placeOf } from "../output/diagnostics.ts";
import { painter, printable } from "../output/terminal-text.ts";
import type { Input } from "./command.ts";

export interface Haystack {
  source: string;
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

/** A file that lacks one of the names counts as empty. */
export function readHaystack({ file, bytes, request, preprocessor }: Input, names: readonly string[]): Haystack {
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
  let lines: LineIndex | undefined;
  return {
    source,
    problems: { errors: [], source },
    originOf(offset) {
      lines ??= new LineIndex(source);
      return { file, ...lines.position(offset) };
    },
    isInMainFile: () => true,
  };
}

export function omissionRecords(omissions: Omission[], { originOf }: Haystack): object[] {
  return omissions.map((omission) => ({ ...originOf(omission.start), ...omission }));
}

/** `list.c:4:9: unsearched: it has a syntax error` */
export function omissionLines(
  label: string,
  omissions: Omission[],
  { originOf }: Haystack,
  { request }: Input,
): string[] {
  const paint = painter(request.color.messages);
  return omissions.map(
    ({ start, reason }) =>
      `${paint("bold", `${placeOf(originOf(start))}:`)} ${paint("warning", `${label}:`)} ${printable(reason)}\n`,
  );
}
