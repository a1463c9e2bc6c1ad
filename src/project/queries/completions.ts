// What may be written at a place in half-typed code.
import type { BindingKind, Scope } from "../../analysis/scopes/model.ts";
import { declarationText } from "../../analysis/types/declaration-text.ts";
import { readMemberUses } from "../../analysis/types/member-uses.ts";
import type { Names } from "../names/names.ts";
import type { Reading } from "../names/reading.ts";
import { MADE_UP } from "../units/writer.ts";

export interface Completion {
  name: string;
  kind: BindingKind;
  /** A member's declaration. */
  detail?: string;
}

/** Stands for the word that is being typed. */
const HERE = `${MADE_UP}here`;
const CLOSERS: Readonly<Record<string, string>> = { "(": ")", "[": "]" };

/** The nearest come first. */
export function completionsAt(names: Names, file: string, offset: number): Completion[] {
  const { store } = names.library;
  const text = store.text(file);
  const lineStart = text.lastIndexOf("\n", offset - 1) + 1;
  const [, lead, typed] = /^(.*?)([\w$]*)$/s.exec(text.slice(offset === 0 ? 0 : lineStart, offset)) as RegExpExecArray;
  const start = offset - typed.length;
  const rest = text.slice(offset).replace(/^[\w$]*/, "");
  const isMember = /(?:\.|->)\s*$/.test(lead);
  const before = store.updated(file);
  try {
    // The line as it is, then cut off here and closed, and then as a designator.
    for (const after of [rest, `${closersOf(lead)};${rest.replace(/^[^\n}]*/, "")}`, ` = 0,${rest}`]) {
      names.update(file, text.slice(0, start) + HERE + after);
      for (const reading of names.readings(file, names.focusAt(file, HERE, start))) {
        const found = isMember ? membersIn(reading) : namesIn(reading, /\b(?:struct|union|enum)\s+$/.test(lead));
        const distinct = new Map(found.toReversed().map((it) => [it.name, it]));
        if (found.length > 0) return found.filter((it) => distinct.get(it.name) === it && startsLike(it.name, typed));
      }
    }
    return [];
  } finally {
    names.update(file, before);
  }
}

function startsLike(name: string, typed: string): boolean {
  return name.slice(0, typed.length).toLowerCase() === typed.toLowerCase() && !name.startsWith(MADE_UP);
}

function closersOf(line: string): string {
  const open: string[] = [];
  for (const [bracket] of line.replace(/"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'/g, "").matchAll(/[()[\]]/g))
    if (bracket in CLOSERS) open.unshift(CLOSERS[bracket]);
    else open.shift();
  // A `for` needs both of its semicolons.
  const missing = /\bfor\s*\(/.test(line) && open.length > 0 ? Math.max(0, 3 - line.split(";").length) : 0;
  return open.slice(0, -1).join("") + ";".repeat(missing) + (open.at(-1) ?? "");
}

function membersIn({ semantics, analysis }: Reading): Completion[] {
  const { members, types } = semantics;
  const found: Completion[] = [];
  readMemberUses(semantics, [...analysis.table.memberUses], {
    wants: (name) => name === HERE,
    use(_, type) {
      for (const record of type ? members.recordsOf(type) : []) {
        for (const [name, [{ field }]] of members.namesIn(record)) {
          const declared = types.declared(field);
          found.push({ name, kind: "member", detail: (declared && declarationText(declared, name)) ?? undefined });
        }
      }
    },
  });
  return found;
}

function namesIn({ analysis, expanded, lookup: { unit, summaries } }: Reading, wantsTags: boolean): Completion[] {
  const { table } = analysis;
  const offset = expanded.words.find(({ name }) => name === HERE)?.offset ?? 0;
  const found: Completion[] = [];
  for (let scope: Scope | null = table.scopeAt(offset); scope?.parent; scope = scope.parent) {
    for (const { name, kind, namespace, declarations } of scope.bindings)
      if (namespace === (wantsTags ? "tag" : "ordinary") && declarations[0].node.start < offset)
        found.push({ name, kind });
  }
  for (const { name, kind, isTag } of [...analysis.declared, ...summaries.of(unit)])
    if (isTag === wantsTags) found.push({ name, kind });
  for (const source of wantsTags ? [] : unit.visits.sources)
    for (const name of source.definitions.keys()) found.push({ name, kind: "macro" });
  return found;
}
