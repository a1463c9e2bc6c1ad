// Declared types on one machine, where `typeof`, `auto`, `mode`, macros and the standard typedef names have a meaning.
import type {
  Attribute,
  BasicTypeSpecifier,
  BitIntSpecifier,
  DefineDirective,
  Node,
  Specifier,
  TypeofSpecifier,
} from "../../ast/nodes.ts";
import { printLine } from "../../print/index.ts";
import { type IntegerType, integerType, standardTypedef, unsignedName } from "../../targets/integers.ts";
import type { Machine } from "../../targets/machine.ts";
import { precisionOf } from "../constants.ts";
import { isTagged, type Tagged } from "../declarators.ts";
import { Memo } from "../machine/memo.ts";
import type { Semantics } from "../machine/semantics.ts";
import { implies } from "../scopes/conditions.ts";
import { inView, type Mention, type Site } from "../scopes/mentions.ts";
import type { ArithmeticType } from "../values/arithmetic.ts";
import { basic, pointerTo } from "./basic.ts";
import { isOneInEffect } from "./certainty.ts";
import { lengthFrom } from "./initializers.ts";
import type { ArrayType, CType } from "./model.ts";
import { TypeReader } from "./reader.ts";

/** The bits of the machine modes of integers. */
const INTEGER_MODES: Readonly<Record<string, number>> = { QI: 8, byte: 8, HI: 16, SI: 32, DI: 64, TI: 128 };
const FLOATING_MODES: Readonly<Record<string, string>> = { SF: "float", DF: "double" };

/** Their widths are the C library's choice, so they are known only from its header. */
const LIBRARY_TYPEDEFS = /^u?int_fast(16|32)_t$/;

/** Whatever an `#if` branch makes of these, they have their widths. */
const EXACT_TYPEDEFS = /^u?int(\d+|ptr)_t$/;

const VA_LISTS: Readonly<Record<Machine["vaList"], CType>> = {
  array: {
    kind: "array",
    qualifiers: [],
    of: { kind: "struct", qualifiers: [], name: "__va_list_tag" },
    size: "1",
    length: 1,
  },
  struct: { kind: "struct", qualifiers: [], name: "__va_list" },
  "char *": /* @__PURE__ */ pointerTo(/* @__PURE__ */ basic("char")),
  "void *": /* @__PURE__ */ pointerTo(/* @__PURE__ */ basic("void")),
};

const TYPE_WORD = /\b(char|short|int|long|signed|unsigned|float|double|_Complex|__int\d+|_*(mode|vector_size)_*)\b|\*/;

interface Alias {
  written: CType;
  /** Resolved. */
  plain: CType;
}

export interface Vector {
  element: CType;
  attribute: Attribute;
}

export class MachineTypes extends TypeReader {
  readonly #semantics: Semantics;
  readonly #vectors = new Map<string, Vector>();
  readonly #aliases: Memo<Node, Alias | null>;
  readonly #deduced: Memo<Node, CType | null>;

  constructor(semantics: Semantics) {
    const { table, open } = semantics;
    super(table, (size) => semantics.values.countOf(size));
    this.#semantics = semantics;
    this.#aliases = new Memo<Node, Alias | null>(open, null, (name) => this.#alias(name));
    this.#deduced = new Memo<Node, CType | null>(
      open,
      null,
      (node) =>
        this.named(node) ??
        semantics.expressions.of(node.type === "AmbiguousTypeOrExpression" ? node.expression : node),
    );
  }

  get machine(): Machine {
    return this.#semantics.machine;
  }

  /** The type that an operand names; null where it is an expression. */
  named(node: Node): CType | null {
    if (node.type === "TypeName" || node.type === "InitDeclarator") return this.declared(node);
    if (node.type === "AmbiguousTypeOrExpression") {
      const name = node.typeName.specifiers.find(({ type }) => type === "TypedefName");
      return name && this.#isTypeName(name) ? this.declared(node.typeName) : null;
    }
    // A macro's argument, as in `offsetof(point, x)`.
    if (node.type !== "Identifier" || !this.#isTypeName(node)) return null;
    return this.typedefNamed(node);
  }

  #isTypeName(name: Node): boolean {
    if (this.#semantics.table.mentionOf(name)?.binding.kind === "typedef") return true;
    return this.#aliases.get(name) !== null;
  }

  /** `size_t` or `ptrdiff_t`, as an operator gives it. The name holds on every machine, and its type on one. */
  standard(name: string): CType {
    const { machine, isOnlyMachine } = this.#semantics;
    return isOnlyMachine ? basic(standardTypedef(name, machine) as string) : { kind: "typedef", qualifiers: [], name };
  }

  /** Like `unaliased`, and also through a macro that stands for a type and a standard name that no header declared. */
  resolved(type: CType): CType {
    if (type.kind !== "typedef") return type;
    const plain = this.unaliased(type);
    if (plain.kind !== "typedef") return plain;
    const alias = this.aliasOf(plain);
    return alias ? this.qualified(alias.plain, plain.qualifiers) : plain;
  }

  /** What a name stands for that is no typedef of the tree. */
  aliasOf(type: CType & { name: string }): Alias | null {
    const name = this.sourceOf(type);
    return name
      ? this.#aliases.get(name)
      : plainAlias(basic(standardTypedef(type.name, this.#semantics.machine) as string));
  }

  /** Also undefined where two branches each have an unnamed struct, or a header may declare the name where no branch does. */
  override typedefAt(name: Node): Site | undefined {
    if (!this.#semantics.isSure) return this.typedefsAt(name).at(-1);
    const first = super.typedefAt(name);
    if (!first?.condition) return first;
    const mention = this.#semantics.table.mentionOf(name) as Mention;
    const sites = inView(mention);
    if (sites.some(({ condition }) => implies(mention.condition, condition))) return first;
    const isUnnamed = first.specifiers?.some((it) => isTagged(it) && !it.tag);
    if ((isUnnamed && sites.length > 1) || EXACT_TYPEDEFS.test(first.binding.name)) return undefined;
    const places = sites.map(({ node, condition }) => [node.start, condition] as const);
    return isOneInEffect(places, mention, name.start) ? first : undefined;
  }

  /** Those of all the branches in view. */
  typedefsAt(name: Node): Site[] {
    const mention = this.#semantics.table.mentionOf(name);
    return mention?.binding.kind === "typedef" ? inView(mention) : [];
  }

  #alias(name: Node): Alias | null {
    const { table, macros, machine } = this.#semantics;
    const mention = table.mentionOf(name);
    if (!mention || mention.contested) return null;
    const { kind, name: word } = mention.binding;
    if (kind === "macro") {
      const typeName = macros.typeAt(name);
      if (!typeName || typeName.specifiers.some(isAttribute)) return null;
      const written = this.declared(typeName) as CType;
      const plain = this.resolved(written);
      return plain.kind === "typedef" ? null : { written, plain };
    }
    if (kind === "undeclared" && /^(__builtin_|__gnuc_)?va_list$/.test(word))
      return plainAlias(VA_LISTS[machine.vaList]);
    const isStandard = kind === "undeclared" || (kind === "typedef" && EXACT_TYPEDEFS.test(word));
    const standard = isStandard && !LIBRARY_TYPEDEFS.test(word) ? standardTypedef(word, machine) : null;
    return standard === null ? null : plainAlias(basic(standard));
  }

  /** Those of an array are its elements'. */
  qualifiersOf(type: CType): string[] {
    let plain = this.resolved(type);
    while (plain.kind === "array") plain = this.resolved(plain.of);
    return plain.qualifiers;
  }

  /** Without its qualifiers, also those that a typedef hides. */
  unqualified(type: CType): CType {
    if (type.kind !== "typedef" && type.kind !== "array")
      return type.qualifiers.length > 0 ? this.withQualifiers(type, []) : type;
    const bare = type.qualifiers.length > 0 ? this.withQualifiers(type, []) : type;
    if (this.qualifiersOf(bare).length === 0) return bare;
    const arrays: ArrayType[] = [];
    let plain = this.resolved(bare);
    for (; plain.kind === "array"; plain = this.resolved(plain.of)) arrays.push(plain);
    return arrays.reduceRight((of, array) => ({ ...array, of }), this.withQualifiers(plain, []));
  }

  /** The specifiers that give a struct, union or enum its body. */
  bodiesOf(type: CType): Tagged[] {
    const specifier = this.sourceOf(this.resolved(type));
    return specifier && isTagged(specifier) ? this.#semantics.table.bodiesOf(specifier) : [];
  }

  /** The integer type that a type is, or that an enum is compatible with. */
  integer(type: CType | null): IntegerType | null {
    const plain = type && this.resolved(type);
    if (plain?.kind === "basic") return integerType(plain.name, this.#semantics.machine);
    return plain?.kind === "enum" ? this.#semantics.measures.integerOfEnum(plain) : null;
  }

  arithmetic(type: CType): ArithmeticType | null {
    const plain = this.resolved(type);
    if (plain.kind !== "basic" || !/^(float|double|_Float\d+x?)$/.test(plain.name)) return this.integer(plain);
    const precision = precisionOf(plain.name);
    return precision && { precision, name: plain.name };
  }

  vectorOf(type: CType): Vector | undefined {
    return type.kind === "unknown" ? this.#vectors.get(type.text) : undefined;
  }

  /** An initializer completes `auto` and `[]`. */
  protected override read(node: Node): CType | null {
    const type = super.read(node);
    if (!type || node.type !== "InitDeclarator" || !node.initializer) return type;
    if (type.kind !== "unknown" || type.text !== "auto") return this.completed(type, node.initializer);
    const value = this.#deduced.get(node.initializer);
    return value ? this.qualified(this.#semantics.expressions.converted(value), type.qualifiers) : type;
  }

  completed(type: CType, initializer: Node): CType {
    if (!this.#semantics.isSure) return type;
    const array = this.unaliased(type);
    if (array.kind !== "array" || array.size !== null || array.length !== null) return type;
    return { ...array, length: lengthFrom(this.#semantics, array, initializer) };
  }

  protected override typeOfOperand({ keyword, argument }: TypeofSpecifier): CType | null {
    const type = this.#deduced.get(argument);
    return type && keyword.includes("unqual") ? this.unqualified(type) : type;
  }

  /** `#define bool int`, and `#define double float` for a small machine. */
  protected override isKeyword({ keyword, start }: BasicTypeSpecifier): boolean {
    return !this.#semantics.macros.redefines(keyword, start);
  }

  protected override bitIntKeyword(specifier: BitIntSpecifier): string {
    return `_BitInt(${this.#semantics.values.countOf(specifier.width) ?? printLine(specifier.width)})`;
  }

  /** A macro may retype too: the `WIDE` of `unsigned WIDE n`, or one that is defined with a type's keyword. */
  protected override retypes(node: Specifier, specifiers: readonly Specifier[]): boolean {
    if (node.type !== "MacroAttribute") return super.retypes(node, specifiers);
    if (!this.#semantics.isSure) return false;
    const definitions = this.#semantics.table.mentionOf(node)?.binding.declarations ?? [];
    if (definitions.length > 0)
      return definitions.some((it) => TYPE_WORD.test((it.node as DefineDirective).body?.text ?? ""));
    const keywords = specifiers.filter((it) => it.type === "BasicTypeSpecifier");
    const lacksCore = keywords.length > 0 && keywords.every(({ keyword }) => keyword.includes("signed"));
    return (
      /^(complex|imaginary)$/.test(node.name) ||
      (lacksCore && node.start > keywords[0].start && specifiers.includes(node))
    );
  }

  protected override retyped(unknown: CType, base: CType, attributes: readonly Attribute[]): CType {
    const [attribute] = attributes;
    if (attributes.length !== 1 || attribute.arguments?.length !== 1 || unknown.kind !== "unknown") return unknown;
    const [argument] = attribute.arguments;
    if (attribute.name.includes("vector")) this.#vectors.set(unknown.text, { element: base, attribute });
    else if (argument.type === "Identifier")
      return this.#inMode(base, argument.name.replace(/^__|__$/g, "")) ?? unknown;
    return unknown;
  }

  #inMode(base: CType, mode: string): CType | null {
    const { machine } = this.#semantics;
    if (Object.hasOwn(FLOATING_MODES, mode)) return basic(FLOATING_MODES[mode]);
    const bits = /^(word|pointer|unwind_word)$/.test(mode) ? machine.pointerBits : INTEGER_MODES[mode];
    const name = ["signed char", "short", "int", "long", "long long", "__int128"].find(
      (candidate) => integerType(candidate, machine)?.bits === bits,
    );
    const written = this.resolved(base).kind === "basic" ? this.integer(base) : null;
    return name && written ? basic(written.signed ? name : unsignedName(name)) : null;
  }
}

function plainAlias(type: CType): Alias {
  return { written: type, plain: type };
}

function isAttribute({ type }: Node): boolean {
  return type.includes("Attribute");
}
