// The definitions whose names hold some text, in any case.
import { listTags, type Tag } from "../../analysis/outline/tags.ts";
import type { BindingKind } from "../../analysis/scopes/model.ts";
import { parse } from "../../parser/index.ts";
import type { Place } from "../model.ts";
import type { Names } from "../names/names.ts";

const KINDS: Readonly<Record<Tag["kind"], BindingKind>> = {
  d: "macro",
  e: "enumerator",
  f: "function",
  g: "enum",
  m: "member",
  s: "struct",
  t: "typedef",
  u: "union",
  v: "variable",
};

/** Gives each file's in turn. */
export function* symbolsLike(
  { catalog, library }: Names,
  part: string,
): Generator<(Place & { name: string; kind: BindingKind })[]> {
  if (!/^[\w$\x80-\uffff]*$/.test(part)) return;
  const pattern = new RegExp(part.replaceAll("$", "\\$"), "i");
  for (const file of [...catalog.files]) {
    const text = library.store.text(file);
    if (!pattern.test(text)) continue;
    yield listTags(parse(text, { bodies: "skip" }).ast).flatMap(({ name, kind, offset }) => {
      // A macro's offset is that of its `#`.
      const start = kind === "d" ? text.indexOf(name, text.indexOf("define", offset) + "define".length) : offset;
      return pattern.test(name) ? { file, start, end: start + name.length, name, kind: KINDS[kind] } : [];
    });
  }
}
