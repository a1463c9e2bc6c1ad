// `ambic outline`, as text and as JSON.
import { type Target, UNKNOWN_TARGET } from "../../analysis/machine/machines.ts";
import { briefOutline, type OutlineEntry, outline } from "../../analysis/outline/outline.ts";
import type { Origin } from "../../ast/results.ts";
import { isJson } from "../call/request.ts";
import { readAbi } from "../call/target-flags.ts";
import { assumptionNotes, assumptionsOf } from "../output/assumptions.ts";
import { placeOf } from "../output/diagnostics.ts";
import { abridged, type Paint } from "../output/terminal-text.ts";
import type { Findings, Input, Unit } from "../run/command.ts";
import { otherBranches, readUnit } from "../run/unit.ts";
import { giveHeadersValues, lacksValue, placed, withMembers, withWhatExpansionLoses } from "./outline-entries.ts";

const MAX_SIGNATURE = 200;

export function outlineCommand(input: Input): Findings {
  const unit = readUnit(input, { comments: true, bodies: "skip" });
  const target = isJson(input.request.format) ? targetOf(input) : null;
  const mainOnly = input.request.flags["main-file"] === true;
  const outlineOf = (read: Unit) => (target ? outline(read, target) : briefOutline(read, read.locator));
  const all = outlineOf(unit);
  // One entry may have two heads for its body, or two initializers for its name.
  const keysOf = ({ name, kind, start, end }: OutlineEntry) => [`${kind} ${name} ${start}`, `${kind} ${name} ${end}`];
  for (const ast of otherBranches(unit, input)) {
    const seen = new Set(all.flatMap(keysOf));
    for (const entry of outlineOf({ ...unit, ast }))
      if (entry.name !== null && !keysOf(entry).some((key) => seen.has(key))) all.push(entry);
    all.sort((a, b) => a.start - b.start);
  }
  const found = all.filter(({ start }) => !mainOnly || unit.isInMainFile(start));
  const { problems, expansion } = unit;
  const entries = () =>
    expansion
      ? withWhatExpansionLoses(found, unit, expansion, input, target)
      : found.map((entry) => placed(entry, unit, ({ doc }) => doc));
  const text = () =>
    expansion
      ? lines(entries(), (entry) => entry, input.paint)
      : lines(found, ({ start }) => unit.originOf(start), input.paint);
  const wantsHeaders =
    target !== null && !expansion && /#\s*include/.test(unit.source) && withMembers(found).some(lacksValue);
  const expanded = wantsHeaders && input.headers ? giveHeadersValues(found, input, input.headers, target) : [];
  const assumptions = assumptionsOf([unit, ...expanded], input);
  const unknownTarget = input.preprocessor?.view.unknownTarget;
  const record = () => ({ entries: entries(), unknownTarget, assumptions });
  return { problems, record, text, remarks: () => assumptionNotes(assumptions), wantsHeaders };
}

function targetOf({ request, preprocessor }: Input): Target {
  if (!preprocessor) return { target: request.targets.at(0), ...readAbi(request) };
  const { target, flavour, abiFlags, unknownTarget } = preprocessor.view;
  return { target: unknownTarget ? UNKNOWN_TARGET : target, flavour, abiFlags };
}

type Shown<Self> = Pick<OutlineEntry, "kind" | "signature" | "doc"> & { members: Self[] | null };

function lines<Item extends Shown<Item>>(entries: Item[], originOf: (entry: Item) => Origin, paint: Paint): string[] {
  const shown: string[] = [];
  const add = (entry: Item, indent: string): void => {
    const { kind, signature, doc, members } = entry;
    const text = abridged(withoutKeyword(signature, kind === "macro" ? "#define" : kind), MAX_SIGNATURE);
    const comment = doc ? paint("dim", `  // ${abridged(doc, MAX_SIGNATURE)}`) : "";
    shown.push(
      `${paint("file", `${placeOf(originOf(entry))}:`)} ${indent}${paint("type", kind)}${text && ` ${text}`}${comment}\n`,
    );
    if (members) for (const member of members) add(member, `${indent}  `);
  };
  for (const entry of entries) add(entry, "");
  return [shown.join("")];
}

/** The line starts with the entry's kind, which need not stand twice. */
function withoutKeyword(signature: string, keyword: string): string {
  if (!signature.startsWith(keyword) || /\w/.test(signature.charAt(keyword.length))) return signature;
  return signature.slice(keyword.length + Number(signature[keyword.length] === " "));
}
