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
import { hasStorageClass, innermostDerivation, type Unwound, unwind } from "../declarators.ts";
import type { Binder } from "./binder.ts";
import type { Binding, BindingKind } from "./model.ts";
import { isTypeName, loneName } from "./readings.ts";
import { ambiguous, branchSteps, type Step, scoped } from "./steps.ts";
import type { EnumeratorSite } from "./table.ts";

/** What a declarator holds besides its name. The parameters of `own` are left to the caller. */
export function declaratorSteps(binder: Binder, { layers, name }: Unwound, own?: FunctionDeclarator): Step[] {
  const steps = layers.toReversed().map((layer): Step => {
    if (layer.type === "PointerDeclarator") return layer.qualifiers;
    if (layer.type === "ArrayDeclarator") return [layer.qualifiers, layer.size];
    if (layer.type === "AttributedDeclarator") return [layer.before, layer.after];
    if (layer.type === "ParenthesizedDeclarator" || layer === own) return null;
    return scoped(binder, "prototype", layer, layer.parameters);
  });
  return [name?.type === "MacroDeclarator" ? name : null, steps];
}

/** Declares the name of a declarator, unless a macro makes it. */
function declareName(
  binder: Binder,
  { name }: Unwound,
  kind: BindingKind,
  node: Node,
  definition = true,
  linkage: Binding["linkage"] = null,
): void {
  if (name?.type !== "Identifier") return;
  binder.declare(kind === "member" ? "member" : "ordinary", kind, { node, identifier: name, definition }, linkage);
}

export function declaration(binder: Binder, written: Declaration, areParameters = false): Step {
  const { specifiers, declarators } = written;
  const lone = declarators.length === 0 ? loneName(binder, specifiers) : undefined;
  const implicitInt = lone && implicitDeclaration(written, lone);
  if (implicitInt) return ambiguous(binder, () => declaration(binder, implicitInt, areParameters));
  // `struct list;` hides an outer tag, and `typedef struct list list;` is how an opaque type is declared.
  const declaresTag = declarators.length === 0 || (hasStorageClass(specifiers, "typedef") && binder.isAtFileScope);
  const specifierStep = (specifier: Specifier): Step => {
    const isTag = specifier.type === "StructOrUnionSpecifier" && !specifier.members;
    if (!isTag || !declaresTag || specifier.tag?.type !== "Identifier") return specifier;
    const known = binder.find("tag", specifier.tag.name);
    if (declarators.length > 0 && known && known.kind !== "undeclared") return specifier;
    return [specifier.attributes, () => declareTag(binder, specifier, false)];
  };
  return [
    specifiers.map(specifierStep),
    declarators.map((node): Step => {
      binder.table.specifiers.set(node, specifiers);
      const parts = unwind(node.declarator);
      const declare = () =>
        areParameters ? declareName(binder, parts, "parameter", node) : declareInit(binder, node, parts, specifiers);
      // Declare before the initializer is read: in `int n = sizeof(n);` both are the new n.
      return [declaratorSteps(binder, parts), declare, node.attributes, node.initializer];
    }),
  ];
}

function declareInit(binder: Binder, node: InitDeclarator, parts: Unwound, specifiers: readonly Specifier[]): void {
  const has = (keyword: string) => hasStorageClass(specifiers, keyword);
  const isFunction = declaresFunction(binder, parts, specifiers);
  if (has("typedef")) declareName(binder, parts, "typedef", node);
  else {
    const hasLinkage = binder.isAtFileScope || has("extern") || (isFunction && !has("auto"));
    const linkage = has("static") || has("constexpr") ? "internal" : "external";
    const definition = !isFunction && (node.initializer !== null || !has("extern"));
    declareName(binder, parts, isFunction ? "function" : "variable", node, definition, hasLinkage ? linkage : null);
  }
}

/** `handler on_exit;` declares a function where `handler` names a function type. */
function declaresFunction(binder: Binder, declarator: Unwound, written: readonly Specifier[]): boolean {
  const { table } = binder;
  let derivation = innermostDerivation(declarator);
  for (let specifiers = written; !derivation; ) {
    const name = specifiers.find((specifier) => specifier.type === "TypedefName");
    const mention = name && table.mentions.get(name);
    const typedef = mention && table.declarationsAt(mention)[0]?.node;
    if (typedef?.type !== "InitDeclarator") return false;
    derivation = innermostDerivation(unwind(typedef.declarator));
    specifiers = table.specifiers.get(typedef) ?? [];
  }
  return derivation.type === "FunctionDeclarator";
}

export function functionDefinition(binder: Binder, node: FunctionDefinition): Step {
  const parts = unwind(node.declarator);
  const derivation = innermostDerivation(parts);
  const own = derivation?.type === "FunctionDeclarator" ? derivation : undefined;
  const linkage = hasStorageClass(node.specifiers, "static") ? "internal" : "external";
  // A macro that heads a function may declare its parameters: `HANDLER(resize, int width) { … }`.
  const head = !own && parts.name?.type === "MacroDeclarator" ? parts.name : null;
  const oldStyle = (identifier: Identifier) => () =>
    binder.declare("ordinary", "parameter", { node: identifier, identifier, definition: true });
  const parameterStep = (it: FunctionDeclarator["parameters"][number]): Step => {
    if (it.type !== "ParameterDeclaration") return it.type === "Identifier" ? oldStyle(it) : it;
    const lone = it.specifiers.length === 1 && !it.declarator ? loneName(binder, it.specifiers) : undefined;
    return lone ? () => ambiguous(binder, oldStyle(identifierOf(lone))) : it;
  };
  return [
    node.specifiers,
    () => declareName(binder, parts, "function", node, true, binder.isAtFileScope ? linkage : null),
    head ? () => binder.referToOrdinary(head, true, "macro") : declaratorSteps(binder, parts, own),
    scoped(binder, "function", node, [
      head?.arguments,
      own?.parameters.map(parameterStep),
      node.attributes,
      node.declarations?.map((it) => () => declaration(binder, it, true)),
      node.body.type === "CompoundStatement" ? node.body.body : null,
    ]),
  ];
}

export function parameter(binder: Binder, node: ParameterDeclaration): Step {
  const parts = unwind(node.declarator, (name) => isTypeName(binder, name) === true);
  const declare = () => declareName(binder, parts, "parameter", node);
  const steps = [node.specifiers, declaratorSteps(binder, parts), declare, node.attributes];
  return node.name === null && node.declarator ? ambiguous(binder, steps) : steps;
}

export function memberDeclaration(binder: Binder, { specifiers, declarators }: MemberDeclaration): Step {
  return [
    specifiers,
    declarators.map((node): Step => {
      binder.table.specifiers.set(node, specifiers);
      const parts = unwind(node.declarator);
      return [
        declaratorSteps(binder, parts),
        () => declareName(binder, parts, "member", node),
        node.width,
        node.attributes,
      ];
    }),
  ];
}

function declareTag(binder: Binder, node: StructOrUnionSpecifier | EnumSpecifier, definition: boolean): void {
  const kind = node.type === "EnumSpecifier" ? "enum" : node.keyword;
  binder.declare("tag", kind, { node, identifier: node.tag as Identifier, definition });
}

function tagStep(binder: Binder, node: StructOrUnionSpecifier | EnumSpecifier, hasBody: boolean): Step {
  const { tag } = node;
  if (tag?.type !== "Identifier") return tag;
  return () => (hasBody ? declareTag(binder, node, true) : binder.referAhead("tag", tag));
}

export function structOrUnion(binder: Binder, node: StructOrUnionSpecifier): Step {
  const { attributes, members } = node;
  return [attributes, tagStep(binder, node, members !== null), members && scoped(binder, "members", node, members)];
}

export function enumeration(binder: Binder, owner: EnumSpecifier): Step {
  const { table } = binder;
  let previous: EnumeratorSite["previous"] = "start";
  let count = 0;

  const enumerator = (node: Enumerator) => {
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
    const { identifier } = node;
    if (identifier.type !== "Identifier") return identifier;
    return binder.declare("ordinary", "enumerator", { node, identifier, definition: true });
  };
  const group = (node: IfGroup<EnumeratorItem>): Step => {
    const before = { previous, count };
    const restart = () => {
      previous = before.previous;
    };
    const rejoin = () => {
      previous = count === before.count ? before.previous : "unknown";
    };
    return [branchSteps(binder, node, (body) => [restart, body.map(item)]), rejoin];
  };
  const item = (node: EnumeratorItem): Step => {
    // An enumerator is not yet in view in its own value.
    if (node.type === "Enumerator") return [node.attributes, node.value, () => enumerator(node)];
    if (node.type === "IfGroup") return () => group(node);
    if (node.type.endsWith("Directive") && node.type !== "IncludeDirective") return node;
    const loseCount = () => {
      previous = "unknown";
      count++;
    };
    return [node, loseCount];
  };
  const { attributes, underlyingType, enumerators } = owner;
  return [attributes, tagStep(binder, owner, enumerators !== null), underlyingType, enumerators?.map(item)];
}
