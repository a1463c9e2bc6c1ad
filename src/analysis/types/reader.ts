// Turns specifiers and a declarator inside out into a type.

import type {
  AmbiguousDeclarator,
  Attribute,
  BasicTypeSpecifier,
  BitIntSpecifier,
  Declarator,
  FunctionDeclarator,
  Identifier,
  Node,
  Specifier,
  TypeofSpecifier,
} from "../../ast/nodes.ts";
import { walk } from "../../ast/walk.ts";
import { printLine } from "../../print/index.ts";
import { keywordOf, Storage, storageOf, type Unwound } from "../declarators.ts";
import { implies } from "../scopes/conditions.ts";
import { Agreement, inView, latestInView, type Site } from "../scopes/mentions.ts";
import type { ScopeTable } from "../scopes/table.ts";
import { basic } from "./basic.ts";
import { basicTypeName, normalQualifiers } from "./keywords.ts";
import type { ArrayType, CType, FunctionType } from "./model.ts";

/** Attributes that make another type of the one that the keywords name. */
export const RETYPING = /^(__)?(mode|vector_size|ext_vector_type|neon_vector_type)(__)?$/;

/** Function types in the parameters of function types, through typedefs. */
const MAX_DEPTH = 500;
const MAX_RECURSION = 100;

export class TypeReader {
  readonly #table: ScopeTable;
  readonly #lengthOf: (size: Node) => number | null;
  /** The specifier that each named, tagged or unknown type was read from. */
  readonly #sources = new Map<CType, Specifier | Identifier>();
  readonly #declared = new Map<Node, CType | null>();
  #depth = 0;
  readonly #expanded = new Map<CType, CType>();
  /** What each typedef comes to, once those that it names are followed. */
  readonly #unaliased = new Map<Site, CType>();
  readonly #typedefs = new Agreement(({ node }) => JSON.stringify(this.declared(node)));

  constructor(table: ScopeTable, lengthOf: (size: Node) => number | null) {
    this.#table = table;
    this.#lengthOf = lengthOf;
  }

  sourceOf(type: CType): Specifier | Identifier | undefined {
    return this.#sources.get(type);
  }

  /** The type that a node declares or names; null for other nodes. */
  declared(node: Node): CType | null {
    let type = this.#declared.get(node);
    if (type === undefined) {
      if (this.#depth === MAX_RECURSION) this.#readInnermostFirst(node);
      this.#depth++;
      type = this.read(node);
      this.#depth--;
      this.#declared.set(node, type);
    }
    return type;
  }

  /** Parameters inside parameters would use up the stack, unless each finds those in it read. */
  #readInnermostFirst(root: Node): void {
    this.#depth++;
    walk(root, {
      leave: (node) => {
        if (node !== root && (node.type === "ParameterDeclaration" || node.type === "TypeName")) this.declared(node);
      },
    });
    this.#depth--;
  }

  /** The declared type of what a name stands for. Of several declarations, the last one in view tells most. */
  ofName(node: Node): CType | null {
    const mention = this.#table.mentionOf(node);
    if (!mention) return null;
    const declaration = latestInView(mention) ?? mention.sites[0];
    return declaration ? this.declared(declaration.node) : null;
  }

  /** The type of a typedef name that was parsed as an identifier. */
  protected typedefNamed(name: Identifier): CType {
    const type: CType = { kind: "typedef", qualifiers: [], name: name.name };
    this.#sources.set(type, name);
    return type;
  }

  /** The typedef that a name stands for, unless its `#if` branches disagree. */
  typedefAt(name: Node): Site | undefined {
    const mention = this.#table.mentionOf(name);
    if (mention?.binding.kind !== "typedef" || mention.contested) return undefined;
    // C lets a typedef be repeated only as the same type, so one that is surely in effect speaks for all.
    const sites = inView(mention);
    return sites.find(({ condition }) => implies(mention.condition, condition)) ?? this.#typedefs.first(sites);
  }

  /** Follows typedefs until the type is something else, or one that `typedefAt` does not know. */
  unaliased(type: CType): CType {
    const chain: [typedef: Site, qualifiers: string[]][] = [];
    let plain = type;
    while (plain.kind === "typedef") {
      const name = this.#sources.get(plain);
      const typedef = name && this.typedefAt(name);
      const declared = typedef && this.declared(typedef.node);
      if (!declared) break;
      chain.push([typedef, plain.qualifiers]);
      const known = this.#unaliased.get(typedef);
      plain = known ?? declared;
      if (known) break;
    }
    for (const [typedef, qualifiers] of chain.reverse()) {
      this.#unaliased.set(typedef, plain);
      plain = this.qualified(plain, qualifiers);
    }
    return plain;
  }

  /** Follows typedefs at every level. */
  expanded(type: CType, depth = 0): CType {
    if (depth > MAX_DEPTH) return type;
    const spine: [written: CType, plain: CType][] = [];
    let next: CType | null = type;
    while (next && !this.#expanded.has(next)) {
      const plain = this.unaliased(next);
      spine.push([next, plain]);
      next = derivedFrom(plain);
    }
    let result = (next && this.#expanded.get(next)) as CType;
    for (const [written, plain] of spine.reverse()) {
      if (plain.kind === "function") {
        const parameters = plain.parameters?.map(({ name, type }) => ({ name, type: this.expanded(type, depth + 1) }));
        result = { ...plain, returns: result, parameters: parameters ?? null };
      } else if (plain.kind === "array") result = { ...plain, of: result };
      else result = "to" in plain ? { ...plain, to: result } : plain;
      this.#expanded.set(written, result);
    }
    return result;
  }

  protected read(node: Node): CType | null {
    switch (node.type) {
      case "InitDeclarator":
      case "MemberDeclarator": {
        const specifiers = this.#table.specifiersOf(node);
        return specifiers ? this.#build(specifiers, node.declarator, node.attributes) : null;
      }
      case "FunctionDefinition":
      case "ParameterDeclaration":
        return this.#build(node.specifiers, node.declarator, node.attributes);
      case "TypeName":
        return this.#build(node.specifiers, node.declarator, null);
      case "Declaration":
      case "MemberDeclaration":
        if (node.declarators.length > 1) return null;
        return this.#build(node.specifiers, node.declarators[0]?.declarator ?? null, node.declarators[0]?.attributes);
      case "StructOrUnionSpecifier":
      case "EnumSpecifier":
      case "TypedefName":
        return this.#base([node], []);
      default:
        return null;
    }
  }

  #build(
    specifiers: readonly Specifier[],
    declarator: Declarator | AmbiguousDeclarator | null,
    attributes: readonly Node[] | null | undefined,
  ): CType {
    const { layers, name } = this.#table.unwind(declarator);
    // `TEST(a, b) { … }` says nothing of what the macro declares.
    if (name?.type === "MacroDeclarator" && layers.length === 0 && specifiers.length === 0)
      return this.#unknown([name]);
    return layers.reduce((type, layer) => this.#derive(type, layer), this.#base(specifiers, attributes ?? []));
  }

  #base(specifiers: readonly Specifier[], attributes: readonly Node[]): CType {
    if (
      specifiers.length === 1 &&
      attributes.length === 0 &&
      specifiers[0].type !== "TypeQualifier" &&
      specifiers[0].type !== "AttributeSpecifier"
    )
      return this.#unqualified(specifiers);
    const retyping = specifiers.concat(attributes as Specifier[]).filter((node) => this.retypes(node, specifiers));
    let type = this.#unqualified(specifiers);
    if (retyping.length > 0) {
      const written = specifiers.filter((it) => it.type === "BasicTypeSpecifier" || it.type === "TypedefName");
      const all = retyping.flatMap((node) => (node.type === "AttributeSpecifier" ? node.attributes : []));
      type = this.retyped(this.#unknown([...written, ...retyping]), type, all.filter(isRetyping));
    }
    return this.qualified(type, qualifiersIn(specifiers));
  }

  /** Whether a specifier or an attribute makes another type of the one that the specifiers name. */
  protected retypes(node: Specifier, _specifiers: readonly Specifier[]): boolean {
    return node.type === "AttributeSpecifier" && node.attributes.some(isRetyping);
  }

  /** What attributes make of `base`. It takes a machine to know, as do the next three. */
  protected retyped(unknown: CType, _base: CType, _attributes: readonly Attribute[]): CType {
    return unknown;
  }

  /** The type that `typeof` names. */
  protected typeOfOperand(_specifier: TypeofSpecifier): CType | null {
    return null;
  }

  /** Whether a keyword means what it does in C. */
  protected isKeyword(_specifier: BasicTypeSpecifier): boolean {
    return true;
  }

  /** The keyword that `_BitInt(N)` comes to. */
  protected bitIntKeyword(specifier: BitIntSpecifier): string {
    return printLine(specifier);
  }

  #unqualified(specifiers: readonly Specifier[]): CType {
    const keywords: string[] = [];
    for (const specifier of specifiers) {
      if (specifier.type === "BasicTypeSpecifier") {
        if (!this.isKeyword(specifier)) return this.#unknown([specifier]);
        keywords.push(specifier.keyword);
      } else if (specifier.type === "BitIntSpecifier") keywords.push(this.bitIntKeyword(specifier));
      else if (specifier.type === "AtomicTypeSpecifier") {
        return this.qualified(this.declared(specifier.typeName) as CType, ["_Atomic"]);
      } else {
        const deduced = specifier.type === "TypeofSpecifier" && this.typeOfOperand(specifier);
        if (deduced) return deduced;
        const type = this.#named(specifier);
        if (!type) continue;
        this.#sources.set(type, specifier);
        return type;
      }
    }
    if (keywords.includes("__auto_type") || (keywords.length === 0 && storageOf(specifiers) & Storage.Auto)) {
      return { kind: "unknown", qualifiers: [], text: "auto" };
    }
    const macros = specifiers.filter(({ type }) => type === "MacroAttribute");
    if (keywords.length === 0 && macros.length > 0) return this.#unknown(macros);
    return basic(basicTypeName(keywords));
  }

  #named(specifier: Specifier): CType | null {
    switch (specifier.type) {
      case "TypedefName":
        return { kind: "typedef", qualifiers: [], name: specifier.name };
      case "StructOrUnionSpecifier":
      case "EnumSpecifier":
        return { kind: keywordOf(specifier), qualifiers: [], name: specifier.name };
      case "TypeofSpecifier":
      case "MacroTypeSpecifier":
        return this.#unknown([specifier]);
      default:
        return null;
    }
  }

  #unknown(nodes: readonly Node[]): CType {
    return { kind: "unknown", qualifiers: [], text: nodes.map(printLine).join(" ") };
  }

  #derive(type: CType, layer: Unwound["layers"][number]): CType {
    switch (layer.type) {
      case "PointerDeclarator":
        return {
          kind: layer.operator === "*" ? "pointer" : "block",
          qualifiers: qualifiersIn(layer.qualifiers),
          to: type,
        };
      case "ArrayDeclarator": {
        const size = layer.star ? "*" : layer.size && printLine(layer.size);
        const length = layer.size && !this.#table.isCut(layer) ? this.#lengthOf(layer.size) : null;
        return { kind: "array", qualifiers: qualifiersIn(layer.qualifiers), of: type, size, length };
      }
      case "FunctionDeclarator":
        return {
          kind: "function",
          qualifiers: [],
          returns: type,
          parameters: this.#parameters(layer),
          variadic: layer.variadic,
        };
      default:
        return type;
    }
  }

  #parameters({ parameters, variadic }: FunctionDeclarator): FunctionType["parameters"] {
    if (parameters.length === 0) return variadic ? [] : null;
    const list = parameters.map((node) => {
      if (node.type === "ErrorNode") return { name: null, type: this.#unknown([node]) };
      if (node.type === "Identifier") return { name: node.name, type: this.#oldStyleParameter(node) };
      return {
        name: node.name ?? this.#table.mentions.get(node)?.binding.name ?? null,
        type: this.declared(node) as CType,
      };
    });
    const only = list.length === 1 && list[0].name === null ? this.unaliased(list[0].type) : null;
    return only?.kind === "basic" && only.name === "void" ? [] : list;
  }

  /** The name in the list is the first declaration; the type is in the second, or else it is int. */
  #oldStyleParameter(name: Identifier): CType {
    const declaration = this.#table.mentionOf(name)?.sites[1];
    return (declaration && this.declared(declaration.node)) ?? basic("int");
  }

  /** Qualifying an array qualifies its elements. */
  qualified(type: CType, qualifiers: readonly string[]): CType {
    if (qualifiers.length === 0) return type;
    if (type.kind === "array") {
      const arrays: ArrayType[] = [];
      let element: CType = type;
      for (; element.kind === "array"; element = element.of) arrays.push(element);
      return arrays.reduceRight((of, array) => ({ ...array, of }), this.qualified(element, qualifiers));
    }
    return this.withQualifiers(type, normalQualifiers([...type.qualifiers, ...qualifiers]));
  }

  /** A copy that has these qualifiers and no others, and still knows its specifier. */
  withQualifiers(type: CType, qualifiers: string[]): CType {
    const copy = { ...type, qualifiers };
    const source = this.#sources.get(type);
    if (source) this.#sources.set(copy, source);
    return copy;
  }
}

/** What a pointer points to, an array holds or a function returns. */
export function derivedFrom(type: CType): CType | null {
  if (type.kind === "array") return type.of;
  if (type.kind === "function") return type.returns;
  return "to" in type ? type.to : null;
}

function isRetyping({ name }: Attribute): boolean {
  return RETYPING.test(name);
}

function qualifiersIn(nodes: readonly Node[] | null): string[] {
  const keywords = nodes?.filter((node) => node.type === "TypeQualifier").map(({ keyword }) => keyword) ?? [];
  return keywords.length > 0 ? normalQualifiers(keywords) : keywords;
}
