import { type OutlineEntry, outline } from "../../analysis/index.ts";
import { countWhile } from "../../ast/lines.ts";
import { parse } from "../../parser/index.ts";
import type { PreprocessResult } from "../../preprocess/results.ts";
import type { Findings, Input } from "../command.ts";
import { placeOf } from "../diagnostics.ts";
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
  const paths = request.flags["main-file"] ? [mainPath] : [mainPath, ...expansion.includes.map(({ path }) => path)];
  const written = new Map(paths.map((path) => [path, writtenEntries(expansion.sources.get(path) ?? "")]));

  const macros = [...written].flatMap(([path, kinds]) =>
    (kinds.get("macro") ?? []).flatMap((entry) => {
      const origin = entry.origin ?? { file: path, line: entry.line, column: entry.column };
      const live = expansion.macros.get(entry.name as string);
      if (live?.line !== origin.line || live.file !== origin.file) return [];
      return placed(entry, { originOf: () => preprocessor?.shown(origin) ?? origin }, ({ doc }) => doc);
    }),
  );

  // By place and not by name, which a macro may have made.
  function docOf({ kind, start }: OutlineEntry): string | null {
    const { path, offset } = expansion.locate(start);
    const entries = written.get(path)?.get(kind) ?? [];
    const entry = entries[countWhile(entries.length, (index) => entries[index].start <= offset) - 1];
    return entry && offset < entry.end ? entry.doc : null;
  }
  return [...macros, ...found.map((entry) => placed(entry, unit, docOf))];
}

/** A text's entries and their members: by kind, and then in source order. */
function writtenEntries(text: string): Map<OutlineEntry["kind"], OutlineEntry[]> {
  const entries = outline(parse(text, { comments: true, bodies: "skip" }));
  for (const { members } of entries) for (const member of members ?? []) entries.push(member);
  const kinds = new Map<OutlineEntry["kind"], OutlineEntry[]>(entries.map(({ kind }) => [kind, []]));
  for (const entry of entries.sort((a, b) => a.start - b.start)) kinds.get(entry.kind)?.push(entry);
  return kinds;
}

function* lines(entries: Entry[], indent: string, paint: Paint): Generator<string> {
  for (const entry of entries) {
    const { kind, signature, doc, members } = entry;
    const text = abridged(signature.replace(new RegExp(`^(${kind}|#define)\\b ?`), ""), MAX_SIGNATURE);
    const comment = doc ? paint("dim", `  // ${abridged(doc, MAX_SIGNATURE)}`) : "";
    yield `${paint("file", `${placeOf(entry)}:`)} ${indent}${paint("type", kind)}${text && ` ${text}`}${comment}\n`;
    if (members) yield* lines(members, `${indent}  `, paint);
  }
}
