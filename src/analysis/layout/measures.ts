// The size and alignment of any type on one machine.
import type { EnumSpecifier, Node } from "../../ast/nodes.ts";
import { printLine } from "../../print/index.ts";
import type { IntegerType } from "../../targets/integers.ts";
import { isTagged, Storage, storageOf, type Tagged } from "../declarators.ts";
import { Memo } from "../machine/memo.ts";
import type { Semantics } from "../machine/semantics.ts";
import { inView } from "../scopes/mentions.ts";
import { isOneInEffect } from "../types/certainty.ts";
import { describeType } from "../types/english.ts";
import type { ArrayType, CType, UnknownType } from "../types/model.ts";
import { Attributes, type Declared } from "./attributes.ts";
import { type Demands, isRefusal, type Measure, plainMeasure, type Refusal } from "./model.ts";
import { measureOfAtomic, measureOfBasic, measureOfScalar, measureOfVector } from "./scalars.ts";
import { surveyOf, titleOf } from "./survey.ts";

const HARMLESS_QUALIFIERS = /^(const|volatile|restrict|_Atomic|_Nonnull|_Null\w+|__[su]ptr|__ptr(32|64)|__w64)$/;

/** Its bits can still be counted exactly. */
export const MAX_SIZE = 2 ** 49;
export const TOO_LARGE: Refusal = { reason: "it is too large" };
export const CIRCULAR: Refusal = { reason: "it holds itself" };

export class Measures {
  readonly attributes: Attributes;
  readonly #semantics: Semantics;
  readonly #types: Memo<CType, Measure | Refusal>;
  readonly #enums: Memo<EnumSpecifier, { integer: IntegerType; aligned: number } | Refusal>;

  constructor(semantics: Semantics) {
    this.#semantics = semantics;
    this.attributes = new Attributes(semantics);
    this.#types = new Memo<CType, Measure | Refusal>(semantics.open, CIRCULAR, (type) => this.#qualified(type));
    this.#enums = new Memo(semantics.open, CIRCULAR, (node: EnumSpecifier) => this.#enumeration(node));
  }

  of(type: CType): Measure | Refusal {
    return this.#types.get(type);
  }

  /** That of what `sizeof` or `_Alignas` takes. */
  ofOperand(node: Node): Measure | Refusal {
    const { types, expressions } = this.#semantics;
    if (node.type === "TypeName") return this.ofDeclared(node);
    const operand = node.type === "AmbiguousTypeOrExpression" ? node.expression : node;
    const type = types.named(node) ?? (expressions.widthOf(operand) === undefined ? expressions.of(operand) : null);
    return type ? this.of(type) : { reason: "the operand's type is not known" };
  }

  /** What `_Alignof` gives. GCC caps the alignment of a vector there, at a limit that turns on the processor. */
  leastAlignment({ alignment, isDemanded, demandedInside }: Measure): number | null {
    const { machine } = this.#semantics;
    const isCapped = alignment > machine.defaultAlignment && !isDemanded && demandedInside === 1;
    return isCapped && machine.flavour === "gcc" ? null : alignment;
  }

  /** That of what a node declares or spells, with its attributes. */
  ofDeclared(node: Node): Measure | Refusal {
    const { table, types } = this.#semantics;
    const type = types.declared(node) as CType;
    const demands = this.demandsOf(node);
    if (isRefusal(demands)) return demands;
    const measure = this.of(type);
    if (isRefusal(measure)) return measure;
    if (
      node.type === "InitDeclarator" &&
      table.cuts.length > 0 &&
      table.isCut(surveyOf(table).owners.get(node) ?? node)
    ) {
      return { reason: `a directive cuts through the declaration of '${node.name}'` };
    }
    if (demands.aligned === 0) return measure;
    if (node.type === "TypeName") return { reason: "compilers disagree on an alignment in a type name" };
    // An attribute may lower the alignment of a typedef or a variable, but not that of a member.
    const alignment = Math.max(demands.aligned, node.type.startsWith("Member") ? measure.alignment : 1);
    const isTypedef = storageOf(table.specifiersOf(node) ?? []) & Storage.Typedef;
    if (isTypedef && new Set(demands.alignments).size > 1 && this.#semantics.machine.flavour === "gcc") {
      return { reason: "it has several alignments, of which GCC keeps only one" };
    }
    return { ...measure, alignment, preferred: alignment, isDemanded: measure.isDemanded || isTypedef !== 0 };
  }

  demandsOf(node: Node): Demands | Refusal {
    const { specifiers, declarator = null, attributes = null } = node as Partial<Declared>;
    const all = specifiers ?? this.#semantics.table.specifiersOf(node) ?? [];
    return this.attributes.ofDeclared({ specifiers: all, declarator, attributes });
  }

  /** The one specifier that gives a struct, union or enum its body. */
  bodyOf(type: CType): Tagged | Refusal {
    const { table, types } = this.#semantics;
    const plain = types.resolved(type);
    const bodies = types.bodiesOf(plain);
    const specifier = types.sourceOf(plain);
    if (bodies.length === 1) {
      const [body] = bodies;
      const use = specifier && specifier !== body && isTagged(specifier) && table.mentionOf(specifier.tag ?? specifier);
      const isSure = !use || isOneInEffect([[body.start, table.conditionOf(body)]], use, specifier.start);
      return isSure ? body : { reason: `whether this ${titleOf(body)} is defined turns on an #if` };
    }
    if (bodies.length > 1)
      return { reason: `${titleOf(bodies[0])} has ${bodies.length} definitions, of which #if chooses` };
    const isFixed = specifier?.type === "EnumSpecifier" && specifier.underlyingType;
    return isFixed ? specifier : { reason: `${describeType({ ...plain, qualifiers: [] })} has no definition in view` };
  }

  integerOfEnum(type: CType): IntegerType | null {
    const body = this.bodyOf(type);
    const answer = isRefusal(body) ? body : this.#enums.get(body as EnumSpecifier);
    return isRefusal(answer) ? null : answer.integer;
  }

  holdsItself(type: CType): boolean {
    const measure = this.of(type);
    return isRefusal(measure) && measure.reason.endsWith(CIRCULAR.reason);
  }

  #qualified(type: CType): Measure | Refusal {
    const { machine, types } = this.#semantics;
    if (!machine.isKnown) return { reason: "the target is not known" };
    const foreign = type.qualifiers.find((it) => !HARMLESS_QUALIFIERS.test(it));
    if (foreign) return { reason: `the qualifier '${foreign}' may change the layout` };
    const measure = this.#unqualified(type);
    if (isRefusal(measure) || !type.qualifiers.includes("_Atomic")) return measure;
    return types.resolved(type).kind === "array" ? measure : measureOfAtomic(measure, machine);
  }

  #unqualified(type: CType): Measure | Refusal {
    const { machine, records, types } = this.#semantics;
    switch (type.kind) {
      case "basic":
        return measureOfBasic(type.name, machine);
      case "pointer":
      case "block": {
        const bits = type.qualifiers.find((it) => it.startsWith("__ptr"))?.slice("__ptr".length);
        const size = Number(bits ?? machine.pointerBits) / 8;
        return measureOfScalar(size, size, machine);
      }
      case "array":
        return this.#array(type);
      case "function":
        return { reason: "a function has no size" };
      case "typedef":
        return this.#typedef(type);
      case "unknown":
        return this.#vector(type);
    }
    // The struct of `va_list` is the compiler's own.
    if (!types.sourceOf(type))
      return plainMeasure(
        machine.vaListSize,
        Math.min(machine.pointerBits / 8, machine.packing, machine.maxScalarAlignment),
      );
    const body = this.bodyOf(type);
    if (isRefusal(body)) return body;
    if (body.type === "StructOrUnionSpecifier") {
      const record = records.of(body);
      return isRefusal(record) ? record : record.measure;
    }
    const answer = this.#enums.get(body);
    if (isRefusal(answer)) return answer;
    const measure = measureOfBasic(answer.integer.name, machine);
    if (isRefusal(measure)) return measure;
    // GCC ignores the alignment of an enum.
    if (answer.aligned === 0 || machine.flavour === "gcc") return { ...measure, scalarSize: 0 };
    return { ...plainMeasure(measure.size, answer.aligned), isDemanded: true };
  }

  /** With `length`, that of an array of so many. */
  ofElements({ of }: ArrayType, length: number): Measure | Refusal {
    const element = this.of(of);
    if (isRefusal(element)) return element;
    if (element.size % element.alignment !== 0) return { reason: "its elements are aligned to more than their size" };
    const size = element.size * length;
    const { inArray, alignment, preferred } = element;
    const own = { alignment: inArray ?? alignment, preferred: inArray ?? preferred, natural: inArray ?? alignment };
    return size > MAX_SIZE ? TOO_LARGE : { ...element, size, ...own };
  }

  #array(type: ArrayType): Measure | Refusal {
    if (type.length !== null) return this.ofElements(type, type.length);
    return { reason: type.size === null ? "the array has no length" : `the length '${type.size}' has no known value` };
  }

  /** Each declaration in view counts, as their attributes may differ. */
  #typedef(type: CType & { name: string }): Measure | Refusal {
    const { table, types } = this.#semantics;
    const name = types.sourceOf(type);
    const mention = name && table.mentionOf(name);
    if (name && mention && types.typedefAt(name)) {
      const [first, ...others] = inView(mention).map(({ node }) => this.ofDeclared(node));
      const say = (it: Measure | Refusal) => JSON.stringify(it);
      if (others.every((other) => say(other) === say(first))) return first;
      return [first, ...others].find(isRefusal) ?? { reason: `the declarations of '${type.name}' differ` };
    }
    const alias = types.aliasOf(type);
    if (alias) return this.of(alias.written);
    if (mention?.binding.kind === "typedef") return { reason: `what '${type.name}' is turns on an #if` };
    if (mention?.binding.kind === "macro") return { reason: `the macro '${type.name}' stands for no known type` };
    return { reason: `the type '${type.name}' is not declared` };
  }

  #vector(type: UnknownType): Measure | Refusal {
    const { types, values, machine } = this.#semantics;
    const vector = types.vectorOf(type);
    const count = vector && values.countOf(vector.attribute.arguments?.[0] as Node);
    if (!vector || !count) return { reason: `the type '${type.text}' is not known` };
    const element = this.of(vector.element);
    if (isRefusal(element)) return element;
    return measureOfVector(vector.attribute.name.includes("size") ? count : count * element.size, machine);
  }

  #enumeration(node: EnumSpecifier): { integer: IntegerType; aligned: number } | Refusal {
    const { enums } = this.#semantics;
    const demands = node.enumerators ? this.attributes.ofTag(node) : { packed: false, aligned: 0 };
    if (isRefusal(demands)) return { reason: `${titleOf(node)}: ${demands.reason}`, isPlaced: true };
    const integer = enums.typeOf(node, demands.packed);
    if (integer) return { integer, aligned: demands.aligned };
    const obstacle = node.underlyingType ?? enums.obstacleIn(node);
    const cause = !obstacle
      ? "no type holds all its values"
      : obstacle.type === "IfGroup"
        ? "an #if group stands among its enumerators"
        : `'${printLine(obstacle)}' is not known`;
    return { reason: `${titleOf(node)}: ${cause}`, isPlaced: true };
  }
}
