// Keep mode reads a name that could be a type as one. These turn it into the declared name, with implicit int,
// where it is no type. Each returns null where the text has no such reading.
import type {
  AmbiguousDeclarator,
  AttributeLike,
  Declaration,
  Declarator,
  FunctionDefinition,
  Identifier,
  InitDeclarator,
  MemberDeclaration,
  MemberDeclarator,
  Node,
  ParameterDeclaration,
  Specifier,
  TypedefName,
} from "../ast/nodes.ts";

const ATTRIBUTES: readonly Node["type"][] = ["AttributeSpecifier", "CallingConvention", "MacroAttribute"];

export function identifierOf({ start, end, name }: TypedefName): Identifier {
  return { type: "Identifier", start, end, name };
}

export function typedefNameOf({ start, end, name }: Identifier): TypedefName {
  return { type: "TypedefName", start, end, name };
}

export function typedefNameIn(specifiers: readonly Specifier[]): TypedefName | undefined {
  for (const specifier of specifiers) if (specifier.type === "TypedefName") return specifier;
  return undefined;
}

/** A declarator and those inside it, outermost first. */
export function layersOf(declarator: Declarator | null): Declarator[] {
  const layers: Declarator[] = [];
  for (let layer = declarator; layer !== null; layer = "declarator" in layer ? layer.declarator : null) {
    layers.push(layer);
  }
  return layers;
}

function isSuffix(layer: Declarator): boolean {
  return layer.type === "ArrayDeclarator" || layer.type === "FunctionDeclarator";
}

/** Puts `core` inside the layers, which then start where it does. */
function around(layers: Declarator[], core: Declarator): Declarator {
  return layers.reduceRight((declarator, layer) => ({ ...layer, start: core.start, declarator }), core);
}

/** The specifiers before the name, and the attributes after it, which follow the declarator once it is one. */
function splitAt(specifiers: Specifier[], name: TypedefName) {
  const index = specifiers.indexOf(name);
  const after = specifiers.slice(index + 1);
  if (!after.every((specifier) => ATTRIBUTES.includes(specifier.type))) return null;
  const attributes = after.length > 0 ? (after as AttributeLike[]) : null;
  return { specifiers: specifiers.slice(0, index), attributes, end: (after.at(-1) ?? name).end };
}

/** The `a` or `a[2]` in the parentheses of `f(a[2]);`, as a parameter whose type is `a`, where the parser kept none. */
function asParameter(inner: Declarator): ParameterDeclaration | null {
  const layers = layersOf(inner);
  const core = layers.pop();
  if (core?.type !== "Identifier" || !layers.every(isSuffix)) return null;
  const { start, end } = core;
  const declarator = layers.reduceRight<Declarator | null>(
    (declarator, layer) => ({ ...layer, start: end, declarator }) as Declarator,
    null,
  );
  const specifiers = [typedefNameOf(core)];
  return { type: "ParameterDeclaration", start, end: inner.end, name: null, specifiers, declarator, attributes: null };
}

/** `f` and `(a)` give `f(a)`. */
function asFunction(name: TypedefName, declarator: Declarator): Declarator | null {
  if (declarator.type === "Identifier" || declarator.type === "PointerDeclarator") return null;
  const layers = layersOf(declarator);
  const depth = layers.findIndex((layer) => !isSuffix(layer));
  const list = layers[depth];
  if (list?.type !== "ParenthesizedDeclarator") return null;
  const parameter = list.parameters?.[0] ?? asParameter(list.declarator);
  if (parameter === null) return null;
  return around(layers.slice(0, depth), {
    type: "FunctionDeclarator",
    start: name.start,
    end: list.end,
    declarator: identifierOf(name),
    macro: null,
    parameters: [parameter],
    variadic: false,
  });
}

/** `static count;`, `static f(a);` */
export function implicitDeclaration(node: Declaration, lone: TypedefName): Declaration | null {
  const first = node.declarators.at(0);
  const called = first === undefined ? null : asFunction(lone, first.declarator);
  const parts = first === undefined || called !== null ? splitAt(node.specifiers, lone) : null;
  if (parts === null) return null;
  const { specifiers, attributes, end } = parts;
  const { start, name } = lone;
  if (first === undefined) {
    const declarator = identifierOf(lone);
    const only: InitDeclarator = {
      type: "InitDeclarator",
      start,
      end,
      name,
      declarator,
      attributes,
      initializer: null,
    };
    return { ...node, specifiers, declarators: [only] };
  }
  if (called === null || attributes !== null) return null;
  return { ...node, specifiers, declarators: node.declarators.with(0, { ...first, start, name, declarator: called }) };
}

/** `static f(a) { … }` */
export function implicitDefinition(node: FunctionDefinition, lone: TypedefName): FunctionDefinition | null {
  const declarator = node.specifiers.at(-1) === lone ? asFunction(lone, node.declarator) : null;
  return declarator && { ...node, name: lone.name, specifiers: node.specifiers.slice(0, -1), declarator };
}

/** `register a`, `const a[]` */
export function implicitParameter(node: ParameterDeclaration, lone: TypedefName): ParameterDeclaration | null {
  const parts = node.name === null ? splitAt(node.specifiers, lone) : null;
  if (parts === null || parts.specifiers.length === 0) return null;
  const abstract = node.declarator?.type === "AmbiguousDeclarator" ? node.declarator.abstract : node.declarator;
  const layers = layersOf(abstract);
  if (!layers.every(isSuffix) || (parts.attributes !== null && abstract !== null)) return null;
  const declarator = around(layers, identifierOf(lone));
  const attributes = parts.attributes ?? node.attributes;
  return { ...node, name: lone.name, specifiers: parts.specifiers, declarator, attributes };
}

/** `const a;`, `const a : 3;` */
export function implicitMember(node: MemberDeclaration, lone: TypedefName): MemberDeclaration | null {
  const parts = node.declarators[0]?.declarator ? null : splitAt(node.specifiers, lone);
  if (parts === null || parts.specifiers.length === 0) return null;
  const { specifiers, attributes, end } = parts;
  const { start, name } = lone;
  const [first, ...rest] = node.declarators;
  if (first !== undefined && attributes !== null) return null;
  const declarator = identifierOf(lone);
  const member: MemberDeclarator = first
    ? { ...first, start, name, declarator }
    : { type: "MemberDeclarator", start, end, name, declarator, width: null, attributes };
  return { ...node, specifiers, declarators: [member, ...rest] };
}

export function declaredIdentifier(declarator: Declarator | AmbiguousDeclarator | null): Identifier | null {
  let core = declarator;
  while (core !== null && core.type !== "Identifier") core = "declarator" in core ? core.declarator : null;
  return core;
}
