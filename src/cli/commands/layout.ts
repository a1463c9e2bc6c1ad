// `ambic layout`: each struct, union and enum of a file, on one target or several.
import { gapsIn } from "../../analysis/layout/gaps.ts";
import { layoutOf, numbersOf } from "../../analysis/layout/layout-of.ts";
import { type Listed, listTagged } from "../../analysis/layout/listing.ts";
import { isLayout, isRefusal, type Layout, type MemberLayout, type NoLayout } from "../../analysis/layout/model.ts";
import { ofHeader } from "../../analysis/layout/pack-actions.ts";
import { analyzeDeclarations } from "../../analysis/scopes/analyze.ts";
import { declarationText } from "../../analysis/types/declaration-text.ts";
import type { Origin } from "../../ast/results.ts";
import type { Triple } from "../../targets/targets.ts";
import type { Request } from "../call/request.ts";
import { hostTarget } from "../call/target-flags.ts";
import type { Problems } from "../output/diagnostics.ts";
import { layoutTable } from "../output/layout-table.ts";
import type { Findings, Input } from "../run/command.ts";
import { readUnit, type Unit } from "../run/unit.ts";

/** One type, with its layout on each target. A target may lack it, where the preprocessor leaves it out. */
export interface Compared extends Omit<Listed, "start" | "subject"> {
  origin: Origin;
  layouts: (Layout | NoLayout | undefined)[];
  differs: boolean;
}

const ADVICE = "note: --preprocess reads the headers and macros, and chooses among the branches of #if\n";

export function layoutCommand({ targets: given, preprocess }: Request): (input: Input) => Findings {
  const asWritten = given.length > 0 || preprocess ? given : [hostTarget()];
  return (input) => {
    const { preprocessors, request } = input;
    const targets = preprocess ? preprocessors.map(({ target }) => target as Triple) : asWritten;
    const units = preprocess
      ? preprocessors.map((preprocessor) => readUnit({ ...input, preprocessor }))
      : [readUnit(input)];
    const types = compare(units, targets, request.flags["main-file"] === true);
    const whose = given.length > 0 ? "" : request.flags.compiler ? "the compiler's" : "this machine's";
    const source = request.flags["compile-commands"] && whose ? "the build's" : whose;
    const lacksLayout = () => types.some(({ layouts }) => layouts.some(isRefusal));
    return {
      problems: problemsOf(units),
      record: () => ({ targets, layouts: types.flatMap((type) => recordsOf(type, targets)) }),
      text: () => layoutTable(types, targets, source, input.paint),
      remarks: () => (!preprocess && lacksLayout() ? [ADVICE] : []),
    };
  };
}

/** There is a unit for each target, or one for all. */
function compare(units: readonly Unit[], targets: readonly Triple[], mainOnly: boolean): Compared[] {
  const trees = units.map(({ ast }) => ({ listed: listTagged(ast), scopes: analyzeDeclarations(ast, () => true) }));
  const types = new Map<string, Compared>();
  for (const [column, target] of targets.entries()) {
    const index = Math.min(column, units.length - 1);
    const { listed, scopes } = trees[index];
    // It has left no trace in the expanded text.
    const header = units[index].expansion?.missing.find(({ name }) => ofHeader(name));
    const refusal = header && { reason: `the header '${header.name}' is missing, and may pack` };
    const counts = new Map<string, number>();
    for (const { start, subject, ...names } of listed) {
      if (mainOnly && !units[index].isInMainFile(start)) continue;
      // By name and not by place, since each target may have a definition of its own.
      const title = `${names.kind} ${names.hasTag} ${names.name}`;
      const count = (counts.get(title) ?? 0) + 1;
      counts.set(title, count);
      const key = `${title} ${count}`;
      const type = types.get(key) ?? {
        ...names,
        origin: units[index].originOf(start),
        layouts: targets.map(() => undefined),
        differs: false,
      };
      type.layouts[column] = refusal ?? layoutOf(subject, scopes, { target });
      types.set(key, type);
    }
  }
  const all = [...types.values()];
  if (targets.length > 1) for (const type of all) type.differs = new Set(type.layouts.map(summaryOf)).size > 1;
  return all;
}

function summaryOf(layout: Layout | NoLayout | undefined): string | undefined {
  return layout && (isRefusal(layout) ? "" : numbersOf(layout));
}

/** What several targets report is reported once. */
function problemsOf(units: readonly Unit[]): Problems {
  if (units.length === 1) return units[0].problems;
  const all = units.map(({ problems }) => problems);
  return {
    source: all[0].source,
    sources: new Map(all.flatMap(({ sources }) => [...(sources ?? [])])),
    errors: distinct(all.flatMap(({ errors }) => errors)),
    warnings: distinct(all.flatMap(({ warnings = [] }) => warnings)),
    missing: distinct(all.flatMap(({ missing = [] }) => missing)),
  };
}

function distinct<Item>(items: Item[]): Item[] {
  return [...new Map(items.map((item) => [JSON.stringify(item), item])).values()];
}

function recordsOf({ origin, layouts, ...names }: Compared, targets: readonly Triple[]): object[] {
  return layouts.flatMap((layout, column) => {
    if (!layout) return [];
    const head = { ...names, ...origin, target: targets[column] };
    if (!isLayout(layout)) return { ...head, ...layout };
    return { ...head, ...layout, members: layout.members.map(writable), ...(names.kind !== "enum" && gapsIn(layout)) };
  });
}

function writable(member: MemberLayout): MemberLayout {
  const isEndless = declarationText(member.type, null) === null;
  const type = isEndless ? { kind: "unknown" as const, qualifiers: [], text: "..." } : member.type;
  return { ...member, type, members: member.members?.map(writable) };
}
