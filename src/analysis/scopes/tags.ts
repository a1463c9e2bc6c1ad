// Structs, unions and enums: their tags, the scopes of members, and what each enumerator counts on from.

import { close } from "../../ambiguity/scope-rules.ts";
import type {
  Enumerator,
  EnumeratorItem,
  EnumSpecifier,
  Identifier,
  IfGroup,
  Specifier,
  StructOrUnionSpecifier,
} from "../../ast/nodes.ts";
import { itemsOf, keywordOf, type Tagged } from "../declarators.ts";
import type { Enumeration, TreeReader } from "./reader.ts";

/** A specifier of a declaration that may declare a tag without a body. */
export function tagDeclaration(reader: TreeReader, specifier: Specifier, standsAlone: boolean): void {
  const isTag =
    specifier.type === "StructOrUnionSpecifier" && !specifier.members && specifier.tag?.type === "Identifier";
  if (isTag && (standsAlone || !reader.binder.find("tag", specifier.name as string)?.declarations.length)) {
    reader.parts(specifier.attributes);
    reader.step(() => declareTag(reader, specifier, false));
  } else reader.part(specifier);
}

function declareTag({ binder }: TreeReader, node: Tagged, definition: boolean): void {
  binder.declare("tag", keywordOf(node), node, node.tag as Identifier, definition);
}

function readTag(reader: TreeReader, node: Tagged): void {
  const { tag } = node;
  if (tag?.type !== "Identifier") reader.part(tag);
  else if (itemsOf(node)) declareTag(reader, node, true);
  else reader.binder.referAhead("tag", tag);
}

function head(reader: TreeReader, node: Tagged): void {
  reader.parts(node.attributes);
  if (node.attributes) reader.step(readTag);
  else readTag(reader, node);
}

export function structOrUnion(reader: TreeReader, node: StructOrUnionSpecifier): void {
  head(reader, node);
  if (node.members) reader.step(members);
}

function members(reader: TreeReader, node: StructOrUnionSpecifier): void {
  reader.binder.open("members", node, true);
  reader.parts(node.members);
  reader.step(close);
}

export function enumeration(reader: TreeReader, node: EnumSpecifier): void {
  head(reader, node);
  reader.field(node.underlyingType);
  if (node.enumerators) reader.step(enumerators);
}

function enumerators(reader: TreeReader, owner: EnumSpecifier): void {
  const list: Enumeration = { owner, previous: "start", count: 0 };
  reader.enumerations.push(list);
  items(reader, list, owner.enumerators ?? []);
  reader.step(() => reader.enumerations.pop());
}

function items(reader: TreeReader, list: Enumeration, nodes: readonly EnumeratorItem[]): void {
  for (const node of nodes) {
    if (node.type === "IfGroup") {
      reader.step(() => group(reader, list, node));
      continue;
    }
    reader.part(node);
    if (node.type === "Enumerator" || (node.type.endsWith("Directive") && node.type !== "IncludeDirective")) continue;
    reader.step(() => {
      list.previous = "unknown";
      list.count++;
    });
  }
}

function group(reader: TreeReader, list: Enumeration, node: IfGroup<EnumeratorItem>): void {
  const { previous, count } = list;
  reader.branches(node, (body) => {
    list.previous = previous;
    items(reader, list, body);
  });
  reader.step(() => {
    list.previous = list.count === count ? previous : "unknown";
  });
}

export function declareEnumerator(reader: TreeReader, node: Enumerator): void {
  const { binder } = reader;
  const { table } = binder;
  const list = reader.enumerations.at(-1);
  if (list) {
    const { owner, previous } = list;
    const isCut = table.isCut({ start: typeof previous === "string" ? owner.start : previous.end, end: node.start });
    table.enumerators.push({ node, owner, previous: isCut ? "unknown" : previous });
    // A name that is a macro may stand for any number of enumerators.
    const macro = binder.macro(node.name)?.declarations[0].node;
    list.previous = macro?.type === "DefineDirective" && macro.body?.text.includes(",") ? "unknown" : node;
    list.count++;
  }
  if (node.identifier.type === "Identifier") binder.declare("ordinary", "enumerator", node, node.identifier, true);
  else reader.part(node.identifier);
}
