import { type OutlineEntry, outline } from "../../analysis/index.ts";
import { parse } from "../../parser/index.ts";
import type { PreprocessResult } from "../../preprocess/results.ts";
import { placeOf } from "../diagnostics.ts";
import type { Findings, Input } from "../report.ts";
import { abridged, type Paint } from "../terminal-text.ts";
import { readUnit, type Unit } from "../unit.ts";

const MAX_SIGNATURE = 200;

/** An entry with the place where it was written. */
interface Entry extends Omit<OutlineEntry, "origin" | "members" | "start" | "end"> {
  file: string;
  members: Entry[] | null;
}

export function outlineCommand(input: Input): Findings {
  const unit = readUnit(input, { comments: true });
  const mainOnly = input.request.flags["main-file"] === true;
  const found = outline(unit).filter(({ start }) => !mainOnly || unit.isInMainFile(start));
  const entries = unit.expansion
    ? withWhatExpansionLoses(found, unit, unit.expansion, input)
    : found.map((entry) => placed(entry, unit, ({ doc }) => doc));
  return { problems: unit.problems, record: () => ({ entries }), text: () => lines(entries, "", input.paint) };
}

function placed(
  entry: OutlineEntry,
  unit: Pick<Unit, "originOf">,
  docOf: (entry: OutlineEntry) => string | null,
): Entry {
  const { origin: _, start, end: __, members, ...rest } = entry;
  return {
    ...rest,
    ...unit.originOf(start),
    doc: docOf(entry),
    members: members?.map((member) => placed(member, unit, docOf)) ?? null,
  };
}

/** Expanded text has no comments and no macros, so those come from the outline of each file as it was written. */
function withWhatExpansionLoses(found: OutlineEntry[], unit: Unit, expansion: PreprocessResult, input: Input): Entry[] {
  const { request, preprocessor } = input;
  const [mainPath] = expansion.sources.keys();
  const docs = new Map<string, string | null>();
  const macros: Entry[] = [];
  const keyOf = (path: string, line: number, { name, kind }: OutlineEntry) => `${path}\0${line}\0${kind}\0${name}`;

  for (const [path, text] of expansion.sources) {
    if (request.flags["main-file"] && path !== mainPath) continue;
    const pending = outline(parse(text, { comments: true, bodies: "skip" }));
    for (const entry of pending) {
      for (const member of entry.members ?? []) pending.push(member);
      docs.set(keyOf(path, entry.line, entry), entry.doc);
      const live = entry.kind === "macro" ? expansion.macros.get(entry.name as string) : undefined;
      const written = entry.origin ?? { file: path, line: entry.line };
      if (!live || !preprocessor || live.line !== written.line || live.file !== written.file) continue;
      const origin = preprocessor.shown({ file: live.file, line: live.line, column: entry.column });
      macros.push(placed(entry, { originOf: () => origin }, ({ doc }) => doc));
    }
  }

  function docOf(entry: OutlineEntry): string | null {
    const { path, line } = expansion.locate(entry.start);
    return docs.get(keyOf(path, line, entry)) ?? null;
  }
  return [...macros, ...found.map((entry) => placed(entry, unit, docOf))];
}

function* lines(entries: Entry[], indent: string, paint: Paint): Generator<string> {
  for (const entry of entries) {
    const { kind, signature, doc, members } = entry;
    const comment = doc ? paint("dim", `  // ${abridged(doc, MAX_SIGNATURE)}`) : "";
    const place = paint("file", `${placeOf(entry)}:`);
    yield `${place} ${indent}${paint("type", kind)} ${abridged(signature, MAX_SIGNATURE)}${comment}\n`;
    if (members) yield* lines(members, `${indent}  `, paint);
  }
}
