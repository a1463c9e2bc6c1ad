import { Token } from "../../assembly/shared/tokens.ts";

export type Standard = "c89" | "c99" | "c11" | "c17" | "c23";
export type Extension = "gnu" | "msvc";

/** Which words are keywords. With no standard, all are, and the younger ones are soft. */
export interface Dialect {
  standard: Standard | undefined;
  gnu: boolean;
  msvc: boolean;
}

/** Where a keyword comes from: a standard, an extension, or `both` extensions. */
type Source = Standard | Extension | "both";

/**
 * A `soft` keyword is a name in a file that uses it as one: `typedef int bool;`.
 * A `plain` one is soft too, and is an ordinary name under a dialect that lacks it.
 * The others are reserved in every dialect, so that an error can name the extension.
 */
type Status = "reserved" | "soft" | "plain";

/** The macros of <iso646.h>. */
export const OPERATOR_WORDS = "and and_eq bitand bitor compl not not_eq or or_eq xor xor_eq";

// The first four rows are no keywords: the typedef names that gcc and clang declare themselves; words of directives,
// whose names then compare by identity; and names whose uses the lexer lists, as they may be operators or a vendor's.
// biome-ignore format: one row for each kind, source and status
const TABLE: [Token, Source, Status, string][] = [
  [Token.Identifier, "c89", "reserved",
    "__builtin_va_list __builtin_ms_va_list __builtin_sysv_va_list __int128_t __uint128_t"],
  [Token.Identifier, "c89", "reserved", "define include ifdef ifndef elif endif undef pragma defined"],
  [Token.Identifier, "c89", "soft", OPERATOR_WORDS],
  [Token.Identifier, "c89", "soft", "interrupt using at _at_ __at __interrupt __using _interrupt _task_ _priority_"],
  [Token.BasicType, "c89", "reserved",
    "void char short int long float double signed unsigned _Bool _Complex _Imaginary _Decimal32 _Decimal64 " +
    "_Decimal128"],
  [Token.BasicType, "c23", "plain", "bool"],
  [Token.BasicType, "c89", "soft", "_Float16 _Float32 _Float64 _Float128 _Float32x _Float64x _Float128x"],
  [Token.BasicType, "gnu", "reserved", "__signed __signed__ __complex __complex__ __int128 __int128__ __auto_type"],
  [Token.BasicType, "gnu", "soft", "__float80 __float128 __ibm128 __fp16 __bf16"],
  [Token.BasicType, "msvc", "soft", "__int8 __int16 __int32 __int64 _int64 __wchar_t"],
  [Token.Struct, "c89", "reserved", "struct"],
  [Token.Union, "c89", "reserved", "union"],
  [Token.Enum, "c89", "reserved", "enum"],
  [Token.Typeof, "c23", "plain", "typeof typeof_unqual"],
  [Token.Typeof, "gnu", "reserved", "__typeof __typeof__ __typeof_unqual __typeof_unqual__"],
  [Token.BitInt, "c89", "reserved", "_BitInt"],
  [Token.Atomic, "c89", "reserved", "_Atomic"],
  [Token.Qualifier, "c89", "reserved", "const volatile"],
  [Token.Qualifier, "c99", "plain", "restrict"],
  [Token.Qualifier, "both", "reserved", "__restrict"],
  [Token.Qualifier, "gnu", "reserved",
    "__const __const__ __volatile __volatile__ __restrict__ __seg_fs __seg_gs _Nonnull _Nullable _Nullable_result " +
    "_Null_unspecified"],
  [Token.Qualifier, "msvc", "soft", "__ptr32 __ptr64 __sptr __uptr __unaligned __w64"],
  [Token.Typedef, "c89", "reserved", "typedef"],
  [Token.StorageClass, "c89", "reserved", "auto extern register static _Thread_local"],
  [Token.StorageClass, "c23", "plain", "constexpr thread_local"],
  [Token.StorageClass, "gnu", "soft", "__thread __block"],
  [Token.FunctionSpecifier, "c89", "reserved", "_Noreturn"],
  [Token.FunctionSpecifier, "c99", "plain", "inline"],
  [Token.FunctionSpecifier, "both", "reserved", "__inline"],
  [Token.FunctionSpecifier, "gnu", "reserved", "__inline__"],
  [Token.FunctionSpecifier, "msvc", "soft", "__forceinline _inline"],
  [Token.Alignas, "c89", "reserved", "_Alignas"],
  [Token.Alignas, "c23", "plain", "alignas"],
  [Token.CallingConvention, "msvc", "soft",
    "__cdecl __stdcall __fastcall __thiscall __vectorcall __regcall _cdecl _stdcall _fastcall"],
  [Token.Attribute, "gnu", "reserved", "__attribute__ __attribute"],
  [Token.Declspec, "msvc", "soft", "__declspec _declspec"],
  [Token.PragmaOperator, "c89", "reserved", "_Pragma"],
  [Token.PragmaOperator, "msvc", "soft", "__pragma"],
  [Token.Extension, "gnu", "reserved", "__extension__"],
  [Token.StaticAssert, "c89", "reserved", "_Static_assert"],
  [Token.StaticAssert, "c23", "plain", "static_assert"],
  [Token.Asm, "gnu", "plain", "asm"],
  [Token.Asm, "gnu", "reserved", "__asm__"],
  [Token.Asm, "both", "reserved", "__asm"],
  [Token.Asm, "msvc", "soft", "_asm"],
  [Token.Sizeof, "c89", "reserved", "sizeof"],
  [Token.Alignof, "c89", "reserved", "_Alignof"],
  [Token.Alignof, "c23", "plain", "alignof"],
  [Token.Alignof, "both", "reserved", "__alignof"],
  [Token.Alignof, "gnu", "reserved", "__alignof__"],
  [Token.Generic, "c89", "reserved", "_Generic"],
  [Token.Predefined, "c23", "plain", "true false nullptr"],
  [Token.ComplexPart, "gnu", "reserved", "__real__ __imag__"],
  [Token.ComplexPart, "gnu", "soft", "__real __imag"],
  [Token.Builtin, "gnu", "reserved",
    "__builtin_va_arg __builtin_types_compatible_p __builtin_convertvector __builtin_bit_cast __builtin_has_attribute"],
  [Token.Offsetof, "gnu", "reserved", "__builtin_offsetof"],
  [Token.If, "c89", "reserved", "if"],
  [Token.Else, "c89", "reserved", "else"],
  [Token.Switch, "c89", "reserved", "switch"],
  [Token.Case, "c89", "reserved", "case"],
  [Token.Default, "c89", "reserved", "default"],
  [Token.While, "c89", "reserved", "while"],
  [Token.Do, "c89", "reserved", "do"],
  [Token.For, "c89", "reserved", "for"],
  [Token.Goto, "c89", "reserved", "goto"],
  [Token.Continue, "c89", "reserved", "continue"],
  [Token.Break, "c89", "reserved", "break"],
  [Token.Return, "c89", "reserved", "return"],
  [Token.LocalLabel, "gnu", "reserved", "__label__"],
  [Token.Try, "msvc", "soft", "__try _try"],
  [Token.Except, "msvc", "soft", "__except _except"],
  [Token.Finally, "msvc", "soft", "__finally _finally"],
  [Token.Leave, "msvc", "soft", "__leave"],
];

/** How many names the first row has. */
export const BUILTIN_TYPEDEFS = 5;

/** Keywords that GNU C has under every standard. */
const ALSO_GNU = ["typeof", "inline"];

export const STANDARDS: readonly Standard[] = ["c89", "c99", "c11", "c17", "c23"];

export interface Keyword {
  word: string;
  kind: Token;
  source: Source;
  status: Status;
}

/** A keyword's symbol is its index here. */
export const KEYWORDS: readonly Keyword[] = /* @__PURE__ */ TABLE.flatMap(([kind, source, status, words]) =>
  words.split(" ").map((word) => ({ word, kind, source, status })),
);

/** Whether the dialect has the keyword. */
export function hasKeyword(dialect: Dialect, { word, source }: Keyword): boolean {
  if (source === "both") return dialect.gnu || dialect.msvc;
  if (source === "gnu" || source === "msvc") return dialect[source];
  if (dialect.standard === undefined || (dialect.gnu && ALSO_GNU.includes(word))) return true;
  return STANDARDS.indexOf(source) <= STANDARDS.indexOf(dialect.standard);
}

/** What the lexer makes of a keyword under a dialect. */
export function keywordReading(dialect: Dialect, keyword: Keyword): { kind: Token; soft: boolean } {
  const { kind, status, source } = keyword;
  if (status !== "plain") return { kind, soft: status === "soft" };
  if (!hasKeyword(dialect, keyword)) return { kind: Token.Identifier, soft: false };
  // A standard that was asked for reserves its own keywords.
  return { kind, soft: dialect.standard === undefined || source === "gnu" || ALSO_GNU.includes(keyword.word) };
}
