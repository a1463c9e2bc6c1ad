// What stood at a metavariable, and how it is written.
import { unwind } from "../../analysis/declarators.ts";
import type { CType } from "../../analysis/types/model.ts";
import type { Node, Span, TypeName } from "../../ast/nodes.ts";
import type { Hole } from "../pattern/sketch.ts";
import { skipBlanks } from "../text.ts";
import { isTypeSpecifier, spansOfLayers } from "./declarations.ts";

/** Code with a place for a declarator in it: `char (*` and `)[4]`. All but such types have nothing `after`. */
export interface Spelling {
  before: string;
  after: string;
}

/** What stood at one use of a metavariable: the items from `from` up to `to`. */
export interface Binding extends Span {
  hole: Hole;
  items: readonly Node[];
  from: number;
  to: number;
  /** It is a type's specifiers. */
  isSpecifiers: boolean;
  /** The type of a declaration, without its storage class and its name. Its parts need not stand in a row. */
  typeName?: TypeName;
  /** The type that `P:$T *` has found, which is written nowhere. */
  type?: CType;
  /** For a capture that is no part of the match, and so has an empty span. */
  spelling?: Spelling;
}

export function nodesOf({ items, from, to }: Binding): Node[] {
  return items.slice(from, to);
}

export function bindingNamed(name: string | null, bindings: readonly Binding[]): Binding | undefined {
  return name === null ? undefined : bindings.find(({ hole }) => hole.name === name);
}

export function typeNameOf({ typeName, items, from, to }: Binding): TypeName | undefined {
  const node = items[from];
  return typeName ?? (to === from + 1 && node.type === "TypeName" ? node : undefined);
}

/** Spans that follow one another keep what is between them. */
function joined(spans: Span[], source: string, textOf: (span: Span) => string): string {
  const rows: Span[] = [];
  for (const { start, end } of spans) {
    const last = rows.at(-1);
    if (last && skipBlanks(source, last.end) === start) last.end = end;
    else rows.push({ start, end });
  }
  return rows.map(textOf).reduce((all, text) => (all === "" || /^[)[]/.test(text) ? all + text : `${all} ${text}`), "");
}

/** `textOf` lets a rewrite make its changes inside the capture. */
export function spellingOf(
  binding: Binding,
  source: string,
  textOf = ({ start, end }: Span): string => source.slice(start, end),
): Spelling {
  const typeName = typeNameOf(binding);
  if (binding.spelling || !typeName) return binding.spelling ?? { before: textOf(binding), after: "" };
  const { before, after } = spansOfLayers(unwind(typeName.declarator).layers);
  const written = joined([...typeName.specifiers, ...before], source, textOf);
  const isImplicit = !typeName.specifiers.some(isTypeSpecifier);
  return { before: isImplicit ? `int ${written}`.trimEnd() : written, after: joined(after, source, textOf) };
}

/** As a cast would have it: `char (*)[4]`. */
export function wholeText({ before, after }: Spelling): string {
  return /[\w$]$/.test(before) && /^[([]/.test(after) ? `${before} ${after}` : before + after;
}
