// `ambic layout`: each struct, union and enum of a file, on one target or several.
import { gapsIn } from "../../analysis/layout/gaps.ts";
import { layoutOf, numbersOf } from "../../analysis/layout/layout-of.ts";
import { listTagged } from "../../analysis/layout/listing.ts";
import { isLayout, isRefusal, type Layout, type MemberLayout, type NoLayout } from "../../analysis/layout/model.ts";
import { ofHeader } from "../../analysis/layout/pack-actions.ts";
import { analyzeDeclarations } from "../../analysis/scopes/analyze.ts";
import { declarationText } from "../../analysis/types/declaration-text.ts";
import { TARGETS, type Triple } from "../../targets/targets.ts";
import { UsageError } from "../call/call.ts";
import type { Request } from "../call/request.ts";
import { readAbi } from "../call/target-flags.ts";
import { hostView, type View } from "../compiler/choose-target.ts";
import { assumptionNotes, assumptionsOf } from "../output/assumptions.ts";
import type { Problems } from "../output/diagnostics.ts";
import { type Compared, layoutTable } from "../output/layout-table.ts";
import type { Findings, Headers, Input, Unit } from "../run/command.ts";
import { readUnit } from "../run/unit.ts";

const ADVICE = "note: --preprocess reads the headers and macros, and chooses among the branches of #if\n";
const WAY_OUT = "; --target names a machine, and --compiler a compiler to ask";

export function layoutCommand(request: Request): (input: Input) => Findings {
  const { preprocess, flags } = request;
  const abi = readAbi(request);
  const named = request.targets.map((target): View => ({ target, ...abi }));
  const asWritten = named.length > 0 || preprocess ? named : [hostView(abi)];
  return (input) => {
    const { preprocessors } = input;
    const views = preprocess ? preprocessors.map(({ view }) => view) : asWritten;
    const [{ unknownTarget }] = views;
    if (unknownTarget) throw new UsageError(`no layout: ${unknownTarget}${request.targets.length > 0 ? "" : WAY_OUT}`);
    const targets = views.map(({ target }) => target as Triple);
    const units = preprocess
      ? preprocessors.map((preprocessor) => readUnit({ ...input, preprocessor }))
      : [readUnit(input)];
    const own = compare(units, views, flags["main-file"] === true);
    const lacksLayout = own.some(({ layouts }) => layouts.some(isRefusal));
    const known = input.headers && (preprocess || lacksLayout) ? withHeaders(own, views, input, input.headers) : null;
    const types = known?.types ?? own;
    const assumptions = types.length > 0 ? assumptionsOf(known?.units ?? units, input) : undefined;
    return {
      problems: problemsOf(units),
      record: () => ({ targets, layouts: types.flatMap((type) => recordsOf(type, views)), assumptions }),
      text: () => layoutTable(types, views, input.paint),
      remarks: () => (!preprocess && !known && lacksLayout ? [ADVICE] : assumptionNotes(assumptions, !preprocess)),
      wantsHeaders: !preprocess && lacksLayout,
    };
  };
}

/**
 * What the text alone left open, as a compiler that finds the project's headers has it. Headers that are equally near
 * must all give the same.
 */
function withHeaders(
  own: Compared[],
  views: readonly View[],
  input: Input,
  headers: Headers,
): { types: Compared[]; units: Unit[] } {
  const isAsWritten = !input.preprocessor;
  const { variants, tied } = headers.expand(input, views);
  const [types, ...others] = variants.map((units) =>
    compare(units, views, isAsWritten || input.request.flags["main-file"] === true),
  );
  const keyOf = ({ kind, name, origin }: Compared) =>
    `${kind} ${name} ${isAsWritten ? "" : origin.file}:${origin.line}`;
  const rivals = others.map((list) => new Map(list.map((type) => [keyOf(type), type])));
  const tie = { reason: `the headers ${tied.join(", ")} are equally near, and disagree; -I chooses` };
  for (const type of types) {
    const differs = (column: number) =>
      rivals.some((it) => summaryOf(it.get(keyOf(type))?.layouts[column]) !== summaryOf(type.layouts[column]));
    type.layouts = type.layouts.map((layout, column) => (differs(column) ? tie : layout));
  }
  if (!isAsWritten) return { types, units: variants[0] };
  // A type in a branch that is not taken stays as the text has it.
  const expanded = new Map(types.toReversed().map((type) => [keyOf(type), type]));
  const better = (type: Compared) => (type.layouts.some(isRefusal) ? (expanded.get(keyOf(type)) ?? type) : type);
  return { types: own.map((type) => ({ ...better(type), origin: type.origin })), units: variants[0] };
}

/** There is a unit for each target, or one for all. */
function compare(units: readonly Unit[], views: readonly View[], mainOnly: boolean): Compared[] {
  const trees = units.map(({ ast }) => ({ listed: listTagged(ast), scopes: analyzeDeclarations(ast, () => true) }));
  const types = new Map<string, Compared>();
  for (const [column, { target, flavour, abiFlags }] of views.entries()) {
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
        layouts: views.map(() => undefined),
        differs: false,
      };
      type.layouts[column] = refusal ?? layoutOf(subject, scopes, { target, flavour, abiFlags });
      types.set(key, type);
    }
  }
  const all = [...types.values()];
  if (views.length > 1) for (const type of all) type.differs = new Set(type.layouts.map(summaryOf)).size > 1;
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

function recordsOf({ origin, layouts, ...names }: Compared, views: readonly View[]): object[] {
  return layouts.flatMap((layout, column) => {
    if (!layout) return [];
    const { target, flavour = TARGETS[target as Triple].flavour, abiFlags = [] } = views[column];
    const head = { ...names, ...origin, target, flavour, abiFlags };
    if (!isLayout(layout)) return { ...head, ...layout };
    return { ...head, ...layout, members: layout.members.map(writable), ...(names.kind !== "enum" && gapsIn(layout)) };
  });
}

function writable(member: MemberLayout): MemberLayout {
  const isEndless = declarationText(member.type, null) === null;
  const type = isEndless ? { kind: "unknown" as const, qualifiers: [], text: "..." } : member.type;
  return { ...member, type, members: member.members?.map(writable) };
}
