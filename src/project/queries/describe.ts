// What a reader wants to know of an entity: its declaration, its comment, and its value or its size.
import { layoutOf } from "../../analysis/layout/layout-of.ts";
import { isLayout } from "../../analysis/layout/model.ts";
import { briefOutline, giveConstant, type OutlineEntry } from "../../analysis/outline/outline.ts";
import { analyzeDeclarations } from "../../analysis/scopes/analyze.ts";
import { declarationText } from "../../analysis/types/declaration-text.ts";
import { valuesOf } from "../../analysis/values/values.ts";
import type { DefineDirective, Enumerator, Node } from "../../ast/nodes.ts";
import { decodeSource } from "../../parser/decode.ts";
import { parse } from "../../parser/index.ts";
import { run } from "../../preprocess/run.ts";
import type { DeclarationPlace, Entity, Place } from "../model.ts";
import { isLocal } from "../names/entities.ts";
import type { Names } from "../names/names.ts";
import { guessedBuild } from "../units/guessed-build.ts";
import { DEFAULT_TARGET, type Library } from "../units/library.ts";
import { MADE_UP } from "../units/writer.ts";

export interface Description extends Numbers {
  signature: string;
  doc: string | null;
}

/** As a compiler for `target` has them, with no flags but the project's. */
interface Numbers {
  target?: string;
  value?: number | string;
  size?: number;
  offset?: number;
}

/** So many declarations are asked for a comment. */
const MAX_DECLARATIONS = 3;

export function outlineOf({ store }: Library, file: string): OutlineEntry[] {
  return briefOutline(parse(store.text(file), { comments: true, bodies: "skip" }));
}

/** The innermost entry that has a name and holds a place. */
export function entryAt(entries: readonly OutlineEntry[], name: string, start: number): OutlineEntry | undefined {
  const around = entries.filter((entry) => entry.start <= start && start < entry.end);
  const inner = around.flatMap(({ members }) => (members && entryAt(members, name, start)) ?? []);
  return inner[0] ?? around.find((entry) => entry.name === name);
}

export function describe(names: Names, entity: Entity, declarations: readonly DeclarationPlace[]): Description {
  const { name, kind } = entity;
  const places = declarations
    .toSorted((a, b) => Number(b.definition) - Number(a.definition))
    .slice(0, MAX_DECLARATIONS);
  const entries = isLocal(entity)
    ? []
    : places.flatMap((it) => entryAt(outlineOf(names.library, it.file), name, it.start) ?? []);
  const hasNumbers = places.length > 0 && !isLocal(entity) && kind !== "function";
  return {
    signature: entries[0]?.signature ?? (places[0] && declaredAt(names, name, places[0])) ?? name,
    doc: entries.find(({ doc }) => doc)?.doc ?? null,
    ...(hasNumbers && numbersOf(names.library, entity, places[0])),
  };
}

/** For a local, and for what a macro declares. */
function declaredAt(names: Names, name: string, { file, start }: Place): string | null {
  const position = names.library.source(file).base + start;
  for (const { analysis, expanded, semantics } of names.readings(file, names.focusAt(file, name, start))) {
    const declarations = analysis.table.bindings.flatMap((it) => (it.name === name ? it.declarations : []));
    const own = declarations.find(
      ({ identifier }) => identifier && expanded.wordAt(identifier.start)?.spelled === position,
    );
    const type = own && semantics.types.declared(own.node);
    if (type) return declarationText(type, name);
  }
  return null;
}

function numbersOf(library: Library, { name, kind }: Entity, { file, start }: Place): Numbers {
  const { store } = library;
  const { target = DEFAULT_TARGET } = library.options;
  const { options, finderOf, ties } = guessedBuild(library, file);
  const host = { decode: decodeSource, findHeader: finderOf(0) };
  const result = run(store.text(file), { ...options, filename: store.pathOf(file), target }, host);
  if (ties.size > 0) return {};
  const isThisMacro =
    kind === "macro" && result.macros.get(name)?.line === library.source(file).file.lines.position(start).line;
  const { ast } = parse(`${result.code}\n#define ${MADE_UP} ${(isThisMacro && result.expansionOf(name)) || ""}\n`, {
    bodies: "skip",
  });
  const table = analyzeDeclarations(ast, () => false);
  const isHere = (node: Node | null) => {
    const origin = node && result.locate(node.start);
    return origin?.main && origin.offset === start;
  };
  const binding = table.bindings.find(
    (it) => it.name === name && it.declarations.some(({ identifier }) => isHere(identifier)),
  );
  const node =
    kind === "macro" ? ast.body.at(-1) : binding?.declarations.find(({ identifier }) => isHere(identifier))?.node;
  if (!node) return {};
  if (kind === "macro" || kind === "enumerator") {
    const constant: Pick<OutlineEntry, "type" | "value" | "valueKind"> = { type: null, value: null, valueKind: null };
    giveConstant(constant, valuesOf(table, { target }).constant(node as DefineDirective | Enumerator));
    return constant.value === null ? {} : { value: constant.value };
  }
  const layout = layoutOf(kind === "member" && binding ? binding.scope.node : node, table, { target });
  if (!isLayout(layout)) return {};
  const member = layout.members.find((it) => it.name === name);
  return kind === "member" ? { target, size: member?.size, offset: member?.offset } : { target, size: layout.size };
}
