// An outline's entries with what the tree alone lacks: their places, the values that headers give, and what expansion loses.
import type { Target } from "../../analysis/machine/machines.ts";
import { briefOutline, giveConstant, type OutlineEntry, outline } from "../../analysis/outline/outline.ts";
import { analyzeDeclarations } from "../../analysis/scopes/analyze.ts";
import { valuesOf } from "../../analysis/values/values.ts";
import { countWhile } from "../../ast/lines.ts";
import { parse } from "../../parser/index.ts";
import type { PreprocessResult } from "../../preprocess/output/results.ts";
import type { View } from "../compiler/choose-target.ts";
import type { Headers, Input, Unit } from "../run/command.ts";

/** Under its own name, a macro that names itself would be expanded again. */
const STAND_IN = "__ambic_macro_";

/** An entry with the place where it was written. */
export interface Entry extends Omit<OutlineEntry, "origin" | "members" | "start" | "end"> {
  file: string;
  members: Entry[] | null;
}

export function withMembers<Item extends { members: Item[] | null }>(entries: readonly Item[]): Item[] {
  const all = [...entries];
  for (const { members } of all) for (const member of members ?? []) all.push(member);
  return all;
}

/** An enumerator without a value, or a macro that may be a constant once its names are known. */
export function lacksValue({ kind, value, signature }: OutlineEntry): boolean {
  return (
    value === null &&
    (kind === "enumerator" || (kind === "macro" && /^#\s*define \w+ [^"{;]*\b[A-Za-z_][^"{;]*$/.test(signature)))
  );
}

/** The values that a compiler which finds the project's headers would give. Returns the units that they rest on. */
export function giveHeadersValues(found: OutlineEntry[], input: Input, headers: Headers, target: Target): Unit[] {
  const mainOnly = { ...input, request: { ...input.request, flags: { "main-file": true as const } } };
  const { variants } = headers.expand(input, [target as View], { bodies: "skip" });
  const [likely, ...others] = variants.map(([unit]) => {
    const own = outline(unit, target).filter(({ start }) => unit.isInMainFile(start));
    const entries = withWhatExpansionLoses(own, unit, unit.expansion as PreprocessResult, mainOnly, target);
    return new Map(withMembers(entries).map((entry) => [`${entry.name} ${entry.line}`, entry]));
  });
  let isUsed = false;
  for (const entry of withMembers(found).filter(lacksValue)) {
    const key = `${entry.name} ${entry.line}`;
    const { value = null, valueKind, type } = likely.get(key) ?? {};
    if (value === null || others.some((it) => it.get(key)?.value !== value)) continue;
    Object.assign(entry, { value, valueKind, type });
    isUsed = true;
  }
  return isUsed ? variants[0] : [];
}

export function placed(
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
export function withWhatExpansionLoses(
  found: OutlineEntry[],
  unit: Unit,
  expansion: PreprocessResult,
  input: Input,
  target: Target | null,
): Entry[] {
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

  if (target) giveValues(macros, expansion, target);

  // By place and not by name, which a macro may have made.
  function docOf({ kind, start }: OutlineEntry): string | null {
    const { path, offset } = expansion.locate(start);
    const entries = written.get(path)?.get(kind) ?? [];
    const entry = entries[countWhile(entries.length, (index) => entries[index].start <= offset) - 1];
    return entry && offset < entry.end ? entry.doc : null;
  }
  return [...macros, ...found.map((entry) => placed(entry, unit, docOf))];
}

/** A macro may use those of other files, and their types. Each is expanded, and then read as if after the last line. */
function giveValues(macros: Entry[], expansion: PreprocessResult, target: Target): void {
  const defines = macros.map(
    ({ name }, index) => `#define ${STAND_IN}${index} ${expansion.expansionOf(name as string) ?? ""}\n`,
  );
  const { ast } = parse(`${expansion.code}\n${defines.join("")}`, { bodies: "skip" });
  const values = valuesOf(
    analyzeDeclarations(ast, () => false),
    target,
  );
  for (const node of ast.body) {
    if (node.type !== "DefineDirective" || !node.name.startsWith(STAND_IN)) continue;
    giveConstant(macros[Number(node.name.slice(STAND_IN.length))], values.constant(node));
  }
}

/** A text's entries and their members: by kind, and then in source order. */
function writtenEntries(text: string): Map<OutlineEntry["kind"], OutlineEntry[]> {
  const entries = withMembers(briefOutline(parse(text, { comments: true, bodies: "skip" })));
  const kinds = new Map<OutlineEntry["kind"], OutlineEntry[]>(entries.map(({ kind }) => [kind, []]));
  for (const entry of entries.sort((a, b) => a.start - b.start)) kinds.get(entry.kind)?.push(entry);
  return kinds;
}
