// What each kind of declaration declares.

import { identifierOf, implicitDeclaration } from "../../ambiguity/lone-names.ts";
import type { Declaring } from "../../ambiguity/scope-reader.ts";
import { SCOPE_RULES } from "../../ambiguity/scope-rules.ts";
import type {
  Declaration,
  FunctionDeclarator,
  Identifier,
  InitDeclarator,
  Node,
  ParameterDeclaration,
  Specifier,
} from "../../ast/nodes.ts";
import { innermostDerivation, Storage, storageOf, type Unwound, unwind } from "../declarators.ts";
import type { Binder } from "./binder.ts";
import { inView, type Site } from "./mentions.ts";
import type { Binding, BindingKind } from "./model.ts";
import type { TreeReader } from "./reader.ts";
import { isTypeName, loneName } from "./readings.ts";
import { declareEnumerator, tagDeclaration } from "./tags.ts";

export function declaration(reader: TreeReader, written: Declaration): void {
  const { binder } = reader;
  const { specifiers, declarators } = written;
  const lone = declarators.length === 0 ? loneName(binder, specifiers) : undefined;
  const implicitInt = lone && implicitDeclaration(written, lone);
  if (implicitInt) {
    reader.path[reader.depth] = implicitInt;
    reader.ambiguously(() => declaration(reader, implicitInt));
    return;
  }
  // `struct list;` hides an outer tag, and `typedef struct list list;` is how an opaque type is declared.
  if (declarators.length === 0 || (binder.isAtFileScope && storageOf(specifiers) & Storage.Typedef)) {
    for (const specifier of specifiers) tagDeclaration(reader, specifier, declarators.length === 0);
  } else reader.parts(specifiers);
  reader.parts(declarators);
}

export function parameter(reader: TreeReader, node: ParameterDeclaration): void {
  if (node.name !== null || node.declarator === null) SCOPE_RULES.ParameterDeclaration(reader, node);
  else reader.ambiguously(() => SCOPE_RULES.ParameterDeclaration(reader, node));
}

export function parameters(reader: TreeReader, list: FunctionDeclarator, owner: Node | null): void {
  const { binder } = reader;
  for (const node of list.parameters) {
    const isLone = node.type === "ParameterDeclaration" && node.declarator === null && node.specifiers.length === 1;
    if (owner?.type !== "FunctionDefinition") reader.part(node);
    else if (node.type === "Identifier") oldStyleParameter(binder, node);
    else {
      const lone = isLone ? loneName(binder, node.specifiers) : undefined;
      if (lone) reader.ambiguously(() => oldStyleParameter(binder, identifierOf(lone)));
      else reader.part(node);
    }
  }
}

function oldStyleParameter(binder: Binder, name: Identifier): void {
  binder.declare("ordinary", "parameter", name, name, true);
}

export function declare(reader: TreeReader, node: Declaring): void {
  const { binder } = reader;
  if (node.type === "ParameterDeclaration") {
    const isType = node.name === null ? ({ name }: { name: string }) => isTypeName(binder, name) === true : undefined;
    if (node.declarator) declareName(reader, unwind(node.declarator, isType), "parameter", node);
  } else if (node.type === "Enumerator") {
    declareEnumerator(reader, node);
  } else if (node.type === "FunctionDefinition") {
    const linkage = storageOf(node.specifiers) & Storage.Static ? "internal" : "external";
    declareName(reader, unwind(node.declarator), "function", node, true, binder.isAtFileScope ? linkage : null);
  } else {
    // A declarator that is the root has none.
    const specifiers = (reader.above(1) as Declaration | undefined)?.specifiers;
    if (specifiers === undefined) return;
    const parts = unwind(node.declarator);
    let site: Site | null;
    if (node.type === "MemberDeclarator") site = declareName(reader, parts, "member", node);
    else if (reader.above(2)?.type === "FunctionDefinition") site = declareName(reader, parts, "parameter", node);
    else site = declareInit(reader, node, parts, specifiers);
    if (site) noteSpecifiers(binder, site, specifiers);
    else binder.table.namelessDeclarators.set(node, specifiers);
  }
}

function noteSpecifiers({ table }: Binder, site: Site, specifiers: readonly Specifier[]): void {
  site.specifiers = specifiers;
  for (const it of specifiers)
    if (it.type === "StructOrUnionSpecifier" && !it.tag && !table.recordOwners.has(it))
      table.recordOwners.set(it, site);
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
    if (site) site.isFunction = isFunction;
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
