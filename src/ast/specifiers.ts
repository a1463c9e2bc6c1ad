import type { ErrorNode, Identifier, RawTokens, Span } from "./common.ts";
import type { EmptyDeclaration, MemberDeclaration, StaticAssertion, TypeName } from "./declarations.ts";
import type { Directive, IfGroup, PragmaOperator } from "./directives.ts";
import type { Expression, TypeOrExpression } from "./expressions.ts";
import type {
  MacroArgument,
  MacroAttribute,
  MacroDeclaration,
  MacroDeclarator,
  MacroListItem,
  MacroTypeSpecifier,
} from "./macros.ts";

export type Specifier =
  | StorageClassSpecifier
  | FunctionSpecifier
  | TypeQualifier
  | TypeSpecifier
  | AlignmentSpecifier
  | ExtensionSpecifier
  | AttributeLike;

export type TypeSpecifier =
  | BasicTypeSpecifier
  | TypedefName
  | StructOrUnionSpecifier
  | EnumSpecifier
  | AtomicTypeSpecifier
  | TypeofSpecifier
  | BitIntSpecifier
  | MacroTypeSpecifier;

/** What may stand wherever an attribute may. */
export type AttributeLike = AttributeSpecifier | CallingConvention | PragmaOperator | MacroAttribute | VendorAttribute;

/** `static`, `typedef`, `constexpr`, `__thread` */
export interface StorageClassSpecifier extends Span {
  type: "StorageClassSpecifier";
  keyword: string;
}

/** `inline`, `_Noreturn`, `__forceinline` */
export interface FunctionSpecifier extends Span {
  type: "FunctionSpecifier";
  keyword: string;
}

/** `const`, `__restrict`, `_Atomic`, `_Nonnull`, `__ptr64` */
export interface TypeQualifier extends Span {
  type: "TypeQualifier";
  keyword: string;
}

/** One keyword of a type: `unsigned`, `int`, `_Complex`, `__int128`, `__auto_type`. */
export interface BasicTypeSpecifier extends Span {
  type: "BasicTypeSpecifier";
  keyword: string;
}

/** The `size_t` of `size_t n;` */
export interface TypedefName extends Span {
  type: "TypedefName";
  name: string;
}

export type Member =
  | MemberDeclaration
  | StaticAssertion
  | EmptyDeclaration
  | PragmaOperator
  | MacroDeclaration
  | Directive
  | IfGroup<Member>
  | RawTokens
  | ErrorNode;

/** `struct point { int x, y; }`. Attributes after the `}` are further specifiers of the declaration. */
export interface StructOrUnionSpecifier extends Span {
  type: "StructOrUnionSpecifier";
  keyword: "struct" | "union";
  /** The tag's name; for a tag that a macro makes, the macro's. */
  name: string | null;
  attributes: AttributeLike[] | null;
  tag: Identifier | MacroTypeSpecifier | null;
  members: Member[] | null;
  /** Present where the first of `attributes` is a macro that stands for the keyword: `PACKED_STRUCT { … }`. */
  keywordInMacro?: true;
}

export type EnumeratorItem = Enumerator | MacroListItem | Directive | IfGroup<EnumeratorItem> | RawTokens | ErrorNode;

/** `enum color : unsigned char { red, green, }` */
export interface EnumSpecifier extends Span {
  type: "EnumSpecifier";
  name: string | null;
  attributes: AttributeLike[] | null;
  tag: Identifier | MacroTypeSpecifier | null;
  underlyingType: TypeName | null;
  enumerators: EnumeratorItem[] | null;
  /** Whether a comma follows the last enumerator that stands directly in the list. */
  trailingComma: boolean;
  /** As for a struct. */
  keywordInMacro?: true;
}

/** `green = 2` */
export interface Enumerator extends Span {
  type: "Enumerator";
  name: string;
  identifier: Identifier | MacroDeclarator;
  attributes: AttributeLike[] | null;
  value: Expression | null;
}

/** `_Atomic(int *)` */
export interface AtomicTypeSpecifier extends Span {
  type: "AtomicTypeSpecifier";
  typeName: TypeName;
}

/** `typeof(x)`, `typeof_unqual(const int)` */
export interface TypeofSpecifier extends Span {
  type: "TypeofSpecifier";
  keyword: string;
  argument: TypeOrExpression;
}

/** `_BitInt(12)` */
export interface BitIntSpecifier extends Span {
  type: "BitIntSpecifier";
  width: Expression;
}

/** `_Alignas(16)` */
export interface AlignmentSpecifier extends Span {
  type: "AlignmentSpecifier";
  keyword: string;
  argument: TypeOrExpression;
}

/** The `__extension__` that starts a declaration. */
export interface ExtensionSpecifier extends Span {
  type: "ExtensionSpecifier";
  keyword: string;
}

/** `__stdcall` */
export interface CallingConvention extends Span {
  type: "CallingConvention";
  keyword: string;
}

/** A word of an embedded compiler: `interrupt 1`, `_at_ 0x100`, `@ ".noinit"`, `@far`. */
export interface VendorAttribute extends Span {
  type: "VendorAttribute";
  keyword: string;
  /** RawTokens where it is no expression: `[TIMER]`, `PORT:3`. */
  argument: Expression | RawTokens | null;
}

/** `__attribute__((cold, aligned(8)))`, `__declspec(dllimport)`; `keyword` is null for `[[nodiscard]]`. */
export interface AttributeSpecifier extends Span {
  type: "AttributeSpecifier";
  keyword: string | null;
  attributes: Attribute[];
  trailingComma: boolean;
}

/** `aligned(8)`, `gnu::unused`. A lone name among the arguments is always an Identifier. */
export interface Attribute extends Span {
  type: "Attribute";
  prefix: string | null;
  name: string;
  arguments: MacroArgument[] | null;
}
