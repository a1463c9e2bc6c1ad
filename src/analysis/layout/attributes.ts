// What attributes and alignment specifiers ask of a record, a member or a typedef. One that is not listed is refused.
import type {
  AlignmentSpecifier,
  Attribute,
  AttributeSpecifier,
  Declarator,
  InitDeclarator,
  MemberDeclarator,
  Node,
  Specifier,
} from "../../ast/nodes.ts";
import { printLine } from "../../print/index.ts";
import { isTagged, itemsOf, Storage, storageOf, type Tagged } from "../declarators.ts";
import type { Semantics } from "../machine/semantics.ts";
import { RETYPING } from "../types/reader.ts";
import { type Demands, isRefusal, type Refusal } from "./model.ts";
import { soundsLikePacking } from "./pack-actions.ts";
import { type Owner, surveyOf } from "./survey.ts";

const HARMLESS_ATTRIBUTES = /* @__PURE__ */ (() =>
  new Set(
    `access alias alloc_align alloc_size annotate availability bitwise btf_decl_tag btf_type_tag cdecl cleanup cold common
    const counted_by deprecated designated_init dllexport dllimport enum_extensibility externally_visible fastcall
    flag_enum format format_arg guarded_by hot leaf malloc may_alias maybe_unused ms_abi no_randomize_layout nocf_check
    nocommon nodebug noderef nodiscard noinit nonnull nonstring noreturn nothrow novtable preserve_access_index
    pt_guarded_by pure regparm retain returns_nonnull section selectany sentinel sized_by stdcall strict_flex_array
    swift_name sysv_abi thread tls_model transparent_union unavailable unused used uuid vectorcall visibility
    warn_if_not_aligned warn_unused warn_unused_result weak intrin_type`.split(/\s+/),
  ))();

/** Pragmas are seen by `packing.ts`, and qualifiers with the type. */
const HARMLESS_NODES =
  /^((StorageClass|Function|BasicType|StructOrUnion|Enum|AtomicType|Typeof|BitInt|Extension|MacroType)Specifier|TypeQualifier|TypedefName|CallingConvention|PragmaOperator|AsmLabel)$/;

/** Macros that name each other, or double at each step, end here. */
const MAX_EXPANSIONS = 100;
const MAX_ALIGNMENT = 2 ** 32;

/** A node that declares or spells a type. */
export interface Declared {
  specifiers: readonly Specifier[];
  declarator: Declarator | null;
  attributes: readonly Node[] | null;
}

export class Attributes {
  readonly #semantics: Semantics;

  constructor(semantics: Semantics) {
    this.#semantics = semantics;
  }

  /** Those after its keyword, here and where it was named before; after its `}`; and a `__declspec` before it. */
  ofTag(node: Tagged): Demands | Refusal {
    const { table } = this.#semantics;
    const { owners, attributed } = surveyOf(table);
    const owner = owners.get(node);
    if (!owner && node !== table.file.node) return { reason: "it is not in the tree that the scopes are of" };
    const hidden = this.#hiddenAttribute(node, owner);
    if (hidden) return hidden;
    const specifiers = this.#expanded(owner?.specifiers ?? [node]);
    if (isRefusal(specifiers)) return specifiers;
    const binding = node.tag && table.bindingOf(node.tag);
    const earlier = (binding && attributed.get(binding)?.filter(({ start }) => start < node.start)) || [];
    // GCC ignores those of a declaration that has no body.
    const isInherited = earlier.length > 0 && this.#semantics.machine.flavour !== "gcc";
    const own = [...(isInherited ? earlier : []), node].flatMap(({ attributes }) => attributes ?? []);
    const demands = this.#read([...own, ...ofTagAmong(specifiers)], false);
    if (isRefusal(demands) || !demands.alignments || demands.alignments.at(-1) === demands.aligned) return demands;
    // Clang takes the largest alignment, and GCC the last.
    return this.#semantics.machine.flavour === "gcc"
      ? { ...demands, aligned: demands.alignments.at(-1) ?? 0 }
      : demands;
  }

  /** As written, `struct s { … } PACKED;` may have been read as a variable, and `struct PACKED { … }` as a tag. */
  #hiddenAttribute(node: Tagged, owner: Owner | undefined): Refusal | null {
    const { table } = this.#semantics;
    const isDeclaration = owner?.type === "Declaration" || owner?.type === "MemberDeclaration";
    if (table.isCut(isDeclaration ? owner : node)) return { reason: "a directive cuts through its declaration" };
    const last = itemsOf(node)?.at(-1);
    if (last && last.end >= node.end) return { reason: "its '}' is missing" };
    const inKeyword = node.keywordInMacro && node.attributes?.[0];
    if (inKeyword) return mayPack("name" in inKeyword ? inKeyword.name : printLine(inKeyword));
    if (node.tag?.type === "MacroTypeSpecifier") return mayPack(node.tag.name);
    const first = isDeclaration ? owner.declarators[0] : undefined;
    const storage = storageOf(owner?.specifiers ?? []);
    const suspect =
      surveyOf(table).wrappers.get(node) ??
      [node.name, first && !(storage & Storage.Typedef) ? first.name : null].find(
        (name) => name && (this.isMacro(name, node.start) || isOnlyPacking(name)),
      );
    if (suspect) return mayPack(suspect);
    if (node.tag && storage === 0 && first && this.#isIdleVariable(first)) return mayPack(first.name as string);
    if (first?.declarator?.type === "MacroDeclarator") return mayPack(first.declarator.name);
    // Of the two words in `} PACKED record;` either may have been taken for the name.
    const trailing = first?.declarator?.type === "Identifier" ? this.#expanded(first.attributes ?? []) : [];
    return isRefusal(trailing) ? trailing : null;
  }

  /** The `STRUCT_END` of `struct s { … } STRUCT_END;`: spelled as a macro, and as a variable of no use. */
  #isIdleVariable(node: InitDeclarator | MemberDeclarator): boolean {
    if (node.type !== "InitDeclarator" || node.declarator.type !== "Identifier" || node.initializer) return false;
    const { name } = node.declarator;
    const isUsed = this.#semantics.table.bindingOf(node)?.references.length;
    return !isUsed && (/^_*[A-Z][A-Z\d]*_[A-Z\d_]*$/.test(name) || soundsLikePacking(name));
  }

  /** Whether a name is a macro for more than another name. */
  isMacro(name: string, offset: number): boolean {
    const definitions = this.#semantics.table.lookup(name, offset, "macro")?.declarations ?? [];
    return definitions.some(
      ({ node }) => node.type === "DefineDirective" && !node.parameters && /[(,;[:]/.test(node.body?.text ?? ""),
    );
  }

  /** Those of a member, a variable or a typedef. */
  ofDeclared({ specifiers: written, declarator, attributes }: Declared): Demands | Refusal {
    const specifiers = this.#expanded(written);
    if (isRefusal(specifiers)) return specifiers;
    const { layers, name } = this.#semantics.table.unwind(declarator);
    if (name?.type === "MacroDeclarator") return { reason: `the macro '${name.name}' makes its declarator` };
    const inner: Node[] = [];
    const named: Node[] = [];
    for (const layer of layers) {
      if (layer.type === "PointerDeclarator") inner.push(...(layer.qualifiers ?? []));
      else if (layer.type === "AttributedDeclarator") {
        inner.push(...(layer.before ?? []));
        (layer.declarator === name ? named : inner).push(...(layer.after ?? []));
      }
    }
    // `[[…]]` belongs to what is declared only at the start and after the name. Compilers disagree on the other places.
    const firstOther = specifiers.findIndex((it) => !isBracketed(it) && it.type !== "AlignmentSpecifier");
    const ofType = this.#read([...specifiers.slice(firstOther), ...inner].filter(isBracketed), false);
    if (isRefusal(ofType)) return ofType;
    if (ofType.packed || ofType.aligned) return { reason: "compilers disagree on an attribute in [[…]] after a type" };
    const ofTag = ofTagAmong(specifiers);
    const outer = this.#read([...specifiers.filter((it) => !ofTag.includes(it)), ...(attributes ?? [])], true);
    return isRefusal(outer) ? outer : this.#read([...inner, ...named], false, outer);
  }

  /** With each macro replaced by the specifiers that it is defined as. */
  #expanded(nodes: readonly Node[]): readonly Node[] | Refusal {
    if (!nodes.some(({ type }) => type === "MacroAttribute")) return nodes;
    const done: Node[] = [];
    const pending = nodes.toReversed();
    for (let expansions = 0, node = pending.pop(); node; node = pending.pop()) {
      if (node.type !== "MacroAttribute") done.push(node);
      else {
        const specifiers = expansions++ < MAX_EXPANSIONS ? this.#semantics.macros.specifiersAt(node) : null;
        if (!specifiers) return mayPack(node.name);
        pending.push(...specifiers.toReversed());
      }
    }
    return done;
  }

  /** `mayRetype` is for the places where the reader of types has seen `mode` and `vector_size`. */
  #read(
    written: readonly Node[],
    mayRetype: boolean,
    demands: Demands = { packed: false, aligned: 0 },
  ): Demands | Refusal {
    const nodes = this.#expanded(written);
    if (isRefusal(nodes)) return nodes;
    for (const node of nodes) {
      if (HARMLESS_NODES.test(node.type)) continue;
      const keyword = node.type === "AttributeSpecifier" || node.type === "AlignmentSpecifier" ? node.keyword : null;
      const { macros, machine } = this.#semantics;
      if (keyword && macros.redefines(keyword, node.start, keyword.includes("attribute") && !machine.microsoft))
        return mayPack(keyword);
      for (const part of node.type === "AttributeSpecifier" ? node.attributes : [node]) {
        const name = part.type === "Attribute" ? nameOf(part, node as AttributeSpecifier) : "";
        if (name === "packed") demands.packed = true;
        else if (name === "aligned" || part.type === "AlignmentSpecifier") {
          const alignment = this.#alignment(part as Attribute | AlignmentSpecifier);
          if (alignment === null) return { reason: `the alignment in '${printLine(part)}' is not known` };
          demands.aligned = Math.max(demands.aligned, alignment);
          demands.alignments = [...(demands.alignments ?? []), alignment];
        } else if (!HARMLESS_ATTRIBUTES.has(name) && !(mayRetype && RETYPING.test(name))) {
          return { reason: `the attribute '${printLine(part)}' is not known, and may change the layout` };
        }
      }
    }
    return demands;
  }

  #alignment(node: Attribute | AlignmentSpecifier): number | null {
    const { machine, types, measures, values } = this.#semantics;
    const argument = node.type === "Attribute" ? node.arguments?.[0] : node.argument;
    if (!argument) return machine.defaultAlignment;
    if (types.named(argument)) {
      const measure = measures.ofOperand(argument);
      return isRefusal(measure) ? null : measures.leastAlignment(measure);
    }
    const value = values.countOf(argument.type === "AmbiguousTypeOrExpression" ? argument.expression : argument);
    return value === 0 || (value && value <= MAX_ALIGNMENT && Number.isInteger(Math.log2(value))) ? value : null;
  }
}

function mayPack(name: string): Refusal {
  return { reason: `the macro '${name}' may pack or align it` };
}

/** `__PACKED` and `ATTR_ALIGNED_4`, but not the `PACKED_HEADER` that is a tag. */
function isOnlyPacking(name: string): boolean {
  const pattern = /^__|^([A-Z\d_]*_)?(PACK(ED)?|ALIGN(ED)?)(_ATTR|_ATTRIBUTE|_STRUCT)*[\d_]*$/;
  return soundsLikePacking(name) && pattern.test(name);
}

/** `packed` for `__packed__` and `gnu::packed`; `aligned` also for Microsoft's `align`. */
function nameOf({ prefix, name }: Attribute, { keyword }: AttributeSpecifier): string {
  const plain = name.replace(/^__(.+)__$/, "$1");
  if (keyword?.includes("declspec") && plain === "align") return "aligned";
  const isGnu = keyword === null ? /^(__)?gnu(__)?$/.test(prefix ?? "") : keyword.includes("attribute");
  return isGnu || HARMLESS_ATTRIBUTES.has(plain) ? plain : "";
}

function isBracketed(node: Node): boolean {
  return node.type === "AttributeSpecifier" && node.keyword === null;
}

/** The specifiers that belong to the body of a struct, union or enum among them, and not to what is declared. */
function ofTagAmong(specifiers: readonly Node[]): Node[] {
  const index = specifiers.findIndex((it) => isTagged(it) && itemsOf(it));
  if (index < 0) return [];
  const hasKeyword = (node: Node | undefined, word: string) =>
    node?.type === "AttributeSpecifier" && node.keyword?.includes(word);
  let end = index + 1;
  while (hasKeyword(specifiers[end], "attribute")) end++;
  // Another compiler's keyword may belong to either.
  const isForeign = ({ type }: Node) => !HARMLESS_NODES.test(type) && !/^(Attribute|Alignment)Specifier$/.test(type);
  return specifiers.filter((it, at) => isForeign(it) || (at < index ? hasKeyword(it, "declspec") : at < end));
}
