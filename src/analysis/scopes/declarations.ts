// What each kind of declaration declares, and from which point on.

import { identifierOf, implicitDeclaration } from "../../ambiguity/lone-names.ts";
import type {
  Declaration,
  Enumerator,
  EnumeratorItem,
  EnumSpecifier,
  FunctionDeclarator,
  FunctionDefinition,
  Identifier,
  IfGroup,
  InitDeclarator,
  MemberDeclaration,
  Node,
  ParameterDeclaration,
  Specifier,
  StructOrUnionSpecifier,
} from "../../ast/nodes.ts";
import type { Unwound } from "../declarators.ts";
import { innermostDerivation, Storage, storageOf, unwind } from "../declarators.ts";
import type { Binder } from "./binder.ts";
import type { Site } from "./mentions.ts";
import { inView } from "./mentions.ts";
import type { Binding, BindingKind } from "./model.ts";
import { Mark, type TreeReader } from "./reader.ts";
import { isTypeName, loneName } from "./readings.ts";
import type { EnumeratorSite } from "./table.ts";

/** What a declarator holds besides its name. The parameters of `own` are left to the caller. */
export function readDeclarator(reader: TreeReader, { layers, name }: Unwound, own?: FunctionDeclarator): void {
  if (name?.type === "MacroDeclarator") reader.read(name);
  for (let index = layers.length - 1; index >= 0; index--) {
    const layer = layers[index];
    if (layer.type === "PointerDeclarator") reader.read(layer.qualifiers);
    else if (layer.type === "ArrayDeclarator") {
      reader.read(layer.qualifiers);
      reader.read(layer.size);
    } else if (layer.type === "AttributedDeclarator") {
      reader.read(layer.before);
      reader.read(layer.after);
    } else if (layer.type === "FunctionDeclarator" && layer !== own) {
      reader.binder.open("prototype", layer, false);
      reader.read(layer.parameters);
      reader.binder.close();
    }
  }
}

export function ownParameters(parts: Unwound): FunctionDeclarator | undefined {
  const derivation = innermostDerivation(parts);
  return derivation?.type === "FunctionDeclarator" ? derivation : undefined;
}

/** Declares the name of a declarator, unless a macro makes it. */
function declareName(
  { binder }: TreeReader,
  { name }: Unwound,
  kind: BindingKind,
  node: Node,
  definition = true,
  linkage: Binding["linkage"] = null,
): Site | null {
  if (name?.type !== "Identifier") return null;
  return binder.declare(kind === "member" ? "member" : "ordinary", kind, node, name, definition, linkage);
}

function noteSpecifiers({ binder }: TreeReader, node: Node, site: Site | null, specifiers: readonly Specifier[]): void {
  if (site) site.specifiers = specifiers;
  else binder.table.namelessDeclarators.set(node, specifiers);
}

export function declaration(reader: TreeReader, written: Declaration, areParameters: boolean): void {
  const { binder } = reader;
  const { specifiers, declarators } = written;
  const lone = declarators.length === 0 ? loneName(binder, specifiers) : undefined;
  const implicitInt = lone && implicitDeclaration(written, lone);
  if (implicitInt) {
    reader.ambiguously(() => declaration(reader, implicitInt, areParameters));
    return;
  }
  // `struct list;` hides an outer tag, and `typedef struct list list;` is how an opaque type is declared.
  if (declarators.length === 0 || (binder.isAtFileScope && storageOf(specifiers) & Storage.Typedef)) {
    for (const specifier of specifiers) tagDeclaration(reader, specifier, declarators.length === 0);
  } else reader.read(specifiers);

  for (const node of declarators) {
    const parts = unwind(node.declarator);
    readDeclarator(reader, parts);
    // Declare before the initializer is read: in `int n = sizeof(n);` both are the new n.
    const site = areParameters
      ? declareName(reader, parts, "parameter", node)
      : declareInit(reader, node, parts, specifiers);
    noteSpecifiers(reader, node, site, specifiers);
    reader.read(node.attributes);
    reader.read(node.initializer);
    if (node.initializer?.type === "InitializerList") reader.memberUses.push(node);
  }
}

function tagDeclaration(reader: TreeReader, specifier: Specifier, standsAlone: boolean): void {
  const isTag =
    specifier.type === "StructOrUnionSpecifier" && !specifier.members && specifier.tag?.type === "Identifier";
  if (isTag && (standsAlone || !reader.binder.find("tag", specifier.name as string)?.declarations.length)) {
    reader.read(specifier.attributes);
    declareTag(reader, specifier, false);
  } else reader.read(specifier);
}

function declareInit(
  reader: TreeReader,
  node: InitDeclarator,
  parts: Unwound,
  specifiers: readonly Specifier[],
): Site | null {
  const { binder } = reader;
  const storage = storageOf(specifiers);
  const isFunction = declaresFunction(binder, parts, specifiers);
  if (storage & Storage.Typedef) {
    const site = declareName(reader, parts, "typedef", node);
    if (site) {
      site.isFunction = isFunction;
      reader.memberUses.push(site);
    }
    return site;
  }
  const hasLinkage = binder.isAtFileScope || storage & Storage.Extern || (isFunction && !(storage & Storage.Auto));
  const linkage = storage & (Storage.Static | Storage.Constexpr) ? "internal" : "external";
  const definition = !isFunction && (node.initializer !== null || !(storage & Storage.Extern));
  return declareName(
    reader,
    parts,
    isFunction ? "function" : "variable",
    node,
    definition,
    hasLinkage ? linkage : null,
  );
}

/** `handler on_exit;` declares a function where `handler` names a function type. */
function declaresFunction({ table }: Binder, declarator: Unwound, specifiers: readonly Specifier[]): boolean {
  const derivation = innermostDerivation(declarator);
  if (derivation) return derivation.type === "FunctionDeclarator";
  for (const specifier of specifiers) {
    const mention = specifier.type === "TypedefName" ? table.mentions.get(specifier) : undefined;
    if (mention) return mention.seen > 0 && (inView(mention)[0]?.isFunction ?? false);
  }
  return false;
}

export function functionDefinition(reader: TreeReader, node: FunctionDefinition): void {
  const { binder } = reader;
  const parts = unwind(node.declarator);
  const own = ownParameters(parts);
  const linkage = storageOf(node.specifiers) & Storage.Static ? "internal" : "external";
  // A macro that heads a function may declare its parameters: `HANDLER(resize, int width) { … }`.
  const head = !own && parts.name?.type === "MacroDeclarator" ? parts.name : null;
  reader.read(node.specifiers);
  declareName(reader, parts, "function", node, true, binder.isAtFileScope ? linkage : null);
  if (head) binder.referToOrdinary(head, head.name, head.start, true, "macro");
  else readDeclarator(reader, parts, own);

  binder.open("function", node, true);
  reader.read(head?.arguments);
  if (own) for (const it of own.parameters) ownParameter(reader, it);
  reader.read(node.attributes);
  if (node.declarations) for (const it of node.declarations) declaration(reader, it, true);
  reader.pending.stack.push(Mark.CloseScope);
  if (node.body.type === "CompoundStatement" && reader.readsBody(node.body)) reader.later(node.body.body);
}

function ownParameter(reader: TreeReader, node: FunctionDeclarator["parameters"][number]): void {
  const { binder } = reader;
  const isLone = node.type === "ParameterDeclaration" && node.specifiers.length === 1 && !node.declarator;
  const lone = isLone ? loneName(binder, node.specifiers) : undefined;
  if (lone) reader.ambiguously(() => oldStyleParameter(binder, identifierOf(lone)));
  else if (node.type === "Identifier") oldStyleParameter(binder, node);
  else reader.read(node);
}

function oldStyleParameter(binder: Binder, name: Identifier): void {
  binder.declare("ordinary", "parameter", name, name, true);
}

export function parameter(reader: TreeReader, node: ParameterDeclaration): void {
  const { binder } = reader;
  const mayBeAmbiguous = node.name === null && node.declarator !== null;
  const parts = unwind(node.declarator, mayBeAmbiguous ? (name) => isTypeName(binder, name) === true : undefined);
  if (mayBeAmbiguous) binder.ambiguities++;
  reader.read(node.specifiers);
  readDeclarator(reader, parts);
  declareName(reader, parts, "parameter", node);
  reader.read(node.attributes);
  if (mayBeAmbiguous) binder.ambiguities--;
}

export function memberDeclaration(reader: TreeReader, { specifiers, declarators }: MemberDeclaration): void {
  reader.read(specifiers);
  for (const node of declarators) {
    const parts = unwind(node.declarator);
    readDeclarator(reader, parts);
    noteSpecifiers(reader, node, declareName(reader, parts, "member", node), specifiers);
    reader.read(node.width);
    reader.read(node.attributes);
  }
}

function declareTag({ binder }: TreeReader, node: StructOrUnionSpecifier | EnumSpecifier, definition: boolean): void {
  binder.declare(
    "tag",
    node.type === "EnumSpecifier" ? "enum" : node.keyword,
    node,
    node.tag as Identifier,
    definition,
  );
}

function readTag(reader: TreeReader, node: StructOrUnionSpecifier | EnumSpecifier, hasBody: boolean): void {
  const { tag } = node;
  reader.read(node.attributes);
  if (tag?.type !== "Identifier") reader.read(tag);
  else if (hasBody) declareTag(reader, node, true);
  else reader.binder.referAhead("tag", tag);
}

export function structOrUnion(reader: TreeReader, node: StructOrUnionSpecifier): void {
  readTag(reader, node, node.members !== null);
  if (!node.members) return;
  reader.binder.open("members", node, true);
  reader.pending.stack.push(Mark.CloseScope);
  reader.later(node.members);
}

export function enumeration(reader: TreeReader, owner: EnumSpecifier): void {
  const { binder } = reader;
  const { table } = binder;
  readTag(reader, owner, owner.enumerators !== null);
  reader.read(owner.underlyingType);
  let previous: EnumeratorSite["previous"] = "start";
  let count = 0;

  function enumerator(node: Enumerator): void {
    // An enumerator is not yet in view in its own value.
    reader.read(node.attributes);
    reader.read(node.value);
    const since = typeof previous === "string" ? owner.start : previous.end;
    table.enumerators.push({
      node,
      owner,
      previous: table.isCut({ start: since, end: node.start }) ? "unknown" : previous,
    });
    // A name that is a macro may stand for any number of enumerators.
    const macro = binder.macro(node.name)?.declarations[0].node;
    previous = macro?.type === "DefineDirective" && macro.body?.text.includes(",") ? "unknown" : node;
    count++;
    if (node.identifier.type === "Identifier") binder.declare("ordinary", "enumerator", node, node.identifier, true);
    else reader.read(node.identifier);
  }

  function group(node: IfGroup<EnumeratorItem>): void {
    const before = { previous, count };

    reader.pending.stack.push(() => {
      previous = count === before.count ? before.previous : "unknown";
    });
    reader.laterBranches(node, (body) => {
      previous = before.previous;
      items(body);
    });
  }

  function item(node: EnumeratorItem): void {
    if (node.type === "Enumerator") enumerator(node);
    else if (node.type === "IfGroup") group(node);
    else {
      reader.read(node);
      if (node.type.endsWith("Directive") && node.type !== "IncludeDirective") return;
      previous = "unknown";
      count++;
    }
  }

  /** What follows a group waits on the stack until the group has been read. */
  function items(list: readonly EnumeratorItem[], from = 0): void {
    for (let index = from; index < list.length; index++) {
      const isGroup = list[index].type === "IfGroup";
      if (isGroup) reader.pending.stack.push(() => items(list, index + 1));
      item(list[index]);
      if (isGroup) return;
    }
  }

  items(owner.enumerators ?? []);
}
