// A declaration as a C programmer reads it: specifiers in any order, a type that reaches around the name, and parts
// that a pattern need not name.
import { innermostDerivation, type Unwound, unwind } from "../../analysis/declarators.ts";
import type {
  Declaration,
  Declarator,
  FunctionDefinition,
  Node,
  ParameterDeclaration,
  Span,
  Specifier,
  TypeName,
} from "../../ast/nodes.ts";
import type { NodeTerm } from "../pattern/terms.ts";
import { rawTokens, type Shape } from "./shapes.ts";

type Layer = Unwound["layers"][number];

const TYPE_SPECIFIER = /^(?!StorageClass|Function|Alignment|Extension|Attribute).*Specifier$|^TypedefName$/;

export function isTypeSpecifier({ type }: Node): boolean {
  return TYPE_SPECIFIER.test(type);
}

/** A type specifier or a qualifier, and no storage class or attribute. */
export function isOfType(node: Node): boolean {
  return node.type === "TypeQualifier" || isTypeSpecifier(node);
}

/** One text for `long unsigned int` and `unsigned long` (C23 6.7.3). That of `int` is empty, as that of none is. */
export function basicWords(keywords: readonly string[]): string {
  const isImplied = (word: string): boolean => word === "int" || (word === "signed" && !keywords.includes("char"));
  return `${keywords.filter((word) => !isImplied(word)).sort()}`;
}

export function basicKeywords(specifiers: readonly Node[]): string[] {
  return specifiers.flatMap((node) => (node.type === "BasicTypeSpecifier" ? node.keyword : []));
}

/** One declarator of a declaration, taken apart as a pattern asks. */
export interface Declared {
  /** For the pattern's fields, but for its specifiers. */
  shape: Shape;
  /** The declaration, parameter or function. */
  node: Node;
  /** The node that has the declarator. */
  holder: Node;
  /** What `$T` takes of the declarator, from the outside in. */
  layers: Layer[];
  /** What follows the declarator and is not named: attributes, and an old-style definition's declarations. */
  trailing: Node[];
  /** Its old-style parameters are shown with their types. */
  isRetyped: boolean;
}

/** What a match has of a declaration and the pattern did not name, which a rewrite must keep. */
export interface Unnamed extends Declared {
  specifiers: Node[];
}

const isDerivation = ({ type }: Layer): boolean =>
  type !== "ParenthesizedDeclarator" && type !== "AttributedDeclarator";

/** The layers around the innermost `depth` derivations. */
function layersOutside(declarator: Declarator | null, depth: number): Layer[] {
  const { layers } = unwind(declarator);
  const last = layers.filter(isDerivation).at(-1 - depth);
  return last ? layers.slice(0, layers.indexOf(last) + 1) : [];
}

/** In `(*p)[4]` and `(*f(int))(char)`, the `[4]` and the `(char)` do not say what the name is. */
export function hidesDerivation(node: Node): boolean {
  return node.type === "ParenthesizedDeclarator" && unwind(node).layers.some(isDerivation);
}

/** The text of some layers, on either side of what they hold. */
export function spansOfLayers(layers: readonly Layer[]): { before: Span[]; after: Span[] } {
  const before: Span[] = [];
  const after: Span[] = [];
  for (const layer of layers) {
    const { start, end } = layer;
    if (layer.type === "PointerDeclarator") before.push({ start, end: layer.qualifiers?.at(-1)?.end ?? start + 1 });
    else if (layer.type === "AttributedDeclarator") {
      before.push(...(layer.before ?? []));
      after.unshift(...(layer.after ?? []));
    } else if (layer.type === "ParenthesizedDeclarator") {
      before.push({ start, end: start + 1 });
      after.unshift({ start: end - 1, end });
    } else after.unshift({ start: layer.declarator?.end ?? start, end });
  }
  return { before, after };
}

function around(layers: readonly Layer[], inner: Declarator | null): Declarator | null {
  return layers.reduceRight((declarator, layer) => ({ ...layer, declarator }) as Declarator, inner);
}

export function typeNameFrom(specifiers: readonly Node[], layers: readonly Layer[] = []): TypeName {
  const last = layers.at(-1);
  // With no declarator in it, an array or a function starts at its bracket.
  const start = last?.type === "PointerDeclarator" ? last.start : (last?.declarator?.end ?? last?.start);
  const declarator = last ? around(layers.with(-1, { ...last, start: start as number }), null) : null;
  const end = (layers[0] ?? specifiers.at(-1))?.end ?? 0;
  const first = specifiers[0] ?? layers[0];
  return { type: "TypeName", start: first?.start ?? 0, end, specifiers: specifiers as Specifier[], declarator };
}

/** The declarator of `f(s) char *s; { }` as that of `f(char *s) { }`. */
function withParameterTypes({ declarator, declarations }: FunctionDefinition): Declarator | null {
  const unwound = unwind(declarator);
  const own = innermostDerivation(unwound);
  if (own?.type !== "FunctionDeclarator" || own.parameters[0]?.type !== "Identifier") return null;
  const declared = (declarations ?? []).flatMap(({ specifiers, declarators }) =>
    declarators.map(({ initializer: _, ...rest }) => ({ ...rest, specifiers })),
  );
  const parameters = own.parameters.map((name) => {
    const undeclared = { ...name, specifiers: [], declarator: name, attributes: null };
    const parameter = declared.find((each) => "name" in name && each.name === name.name) ?? undeclared;
    return { ...parameter, type: "ParameterDeclaration" } as ParameterDeclaration;
  });
  const layers = unwound.layers.map((layer) => (layer === own ? { ...own, parameters } : layer));
  return around(layers, unwound.name);
}

/** The term that has a pattern's one declarator. */
export function holderOf(term: NodeTerm): NodeTerm | null {
  const list = term.children.find(([key]) => key === "declarators")?.[1];
  if (!Array.isArray(list)) return term;
  return list.length === 1 && list[0].kind === "node" ? list[0] : null;
}

/** The ways in which a declaration may be the pattern's: one for each declarator, where the pattern has one. */
export function declaredIn(shape: Shape, term: NodeTerm): Declared[] {
  const node = shape as Node;
  const wanted = holderOf(term);
  if (!wanted) return [{ shape, node, holder: node, layers: [], trailing: [], isRetyped: false }];
  const { depth = null, hasTypedParameters = false } = term.specifiers ?? {};
  const holders = (shape.declarators ?? [shape]) as Shape[];
  return holders.map((holder) => {
    const retyped = hasTypedParameters && node.type === "FunctionDefinition" ? withParameterTypes(node) : null;
    const whole = retyped ?? (holder.declarator as Declarator | null);
    const layers = depth === null ? [] : layersOutside(whole, depth);
    const seen: Shape = { ...holder, declarator: layers.length > 0 ? layers[layers.length - 1].declarator : whole };
    const trailing: Node[] = [];
    for (const [key] of wanted.values)
      if ((key === "attributes" || key === "declarations") && seen[key]) {
        trailing.push(...(seen[key] as Node[]));
        seen[key] = null;
      }
    const one = holder === shape ? seen : { ...shape, declarators: [seen] };
    return { shape: one, node, holder: holder as Node, layers, trailing, isRetyped: retyped !== null };
  });
}

/** Whether a pattern finds a declaration without naming this specifier of it: `static`, `inline`, an attribute. */
export function mayGoUnnamed(specifier: Node, declaration: Node): boolean {
  if (isOfType(specifier) || declaration.type === "TypeName") return false;
  // A parameter's macro tells as much as its type: `IN OUT SIZE n`.
  if (declaration.type === "ParameterDeclaration") return specifier.type !== "MacroAttribute";
  return specifier.type !== "StorageClassSpecifier" || specifier.keyword !== "typedef";
}

/** Those of the specifiers that `$T` takes which are its type. A macro may be one, as `CONST` and `__iomem` are. */
export function specifiersOfType(specifiers: readonly Node[], { holder, layers }: Declared): Node[] {
  const { declarator = null } = holder as { declarator?: Declarator | null };
  const isFunction = innermostDerivation(unwind(declarator))?.type === "FunctionDeclarator";
  const first = specifiers.findIndex(isTypeSpecifier);
  return specifiers.filter((node, index) => {
    if (isOfType(node)) return true;
    if (/^(?:StorageClass|Function|Alignment|Extension)Specifier$/.test(node.type) || first < 0) return false;
    return index < first ? node.type === "MacroAttribute" && !isFunction : !isFunction || layers.length > 0;
  });
}

/** The nodes of a capture that has these. */
export function nodesOfType(specifiers: readonly Node[], layers: readonly Layer[], source: string): Node[] {
  const { before, after } = spansOfLayers(layers);
  return [...specifiers, ...[...before, ...after].map(({ start, end }) => rawTokens(source, start, end))];
}

/** Each declarator as a declaration of its own. */
export function eachDeclarator(node: Declaration): Declaration[] {
  return node.declarators.map((declarator) => ({ ...node, declarators: [declarator] }));
}
