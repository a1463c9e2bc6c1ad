// The facts in which targets differ, as Clang has them. All have an 8-bit char, a 16-bit short, a 32-bit int and a
// 64-bit long long, and are little-endian. Sizes and alignments are in bytes.

/** Each fact is a primitive, so that two machines can be compared on those that an answer asked for. */
export interface Machine {
  longBits: 32 | 64;
  pointerBits: 32 | 64;
  signedChar: boolean;
  /** Microsoft's rules for records, and an int for every enum. */
  microsoft: boolean;
  /** Whether the type of `int : 3` aligns its record, as in Arm's ABIs. */
  unnamedBitFieldsAlign: boolean;
  /** That of `long long` and `double`. */
  alignment64: number;
  longDoubleSize: number;
  longDoubleAlignment: number;
  /** The bits of its significand. */
  longDoubleDigits: 53 | 64 | 113;
  hasInt128: boolean;
  /** What `aligned` means without a number. */
  defaultAlignment: number;
  maxBitIntAlignment: number;
  maxVectorAlignment: number;
  /** An `_Atomic` type of up to this size is padded and aligned to a power of two. */
  maxAtomicSize: number;
  vaList: "array" | "struct" | "char *" | "void *";
  vaListSize: number;
  maxAlign: "struct" | "double" | "long double";
  /** `intptr_t` and `ptrdiff_t`, and unsigned `size_t`. */
  intptr: string;
  int64: string;
  intmax: string;
  /** `int_fast16_t` and `int_fast32_t`, which the system's C library chooses. */
  fast16: string;
  fast32: string;
  wchar: string;
  wint: string;
}

export type Triple =
  | "x86_64-linux-gnu"
  | "i386-linux-gnu"
  | "aarch64-linux-gnu"
  | "arm64-apple-macos"
  | "x86_64-windows-msvc"
  | "arm-none-eabi"
  | "wasm32";

export interface TargetRow extends Machine {
  /** The other ways to write its triple. */
  spellings: RegExp;
  /** The macros by which its compilers are told from all others, as `-D` takes them. */
  identity: string;
  /** The other macros that name it. */
  macros: string;
}

// biome-ignore format: one row for each target
export const TARGETS: Readonly<Record<Triple, TargetRow>> = {
  "x86_64-linux-gnu": {
    spellings: /^(x86_64|amd64)-(\w+-)?linux(-gnu)?$/,
    longBits: 64, pointerBits: 64, signedChar: true, microsoft: false, unnamedBitFieldsAlign: false, hasInt128: true,
    alignment64: 8, longDoubleSize: 16, longDoubleAlignment: 16, longDoubleDigits: 64, vaList: "array", vaListSize: 24,
    defaultAlignment: 16, maxBitIntAlignment: 8, maxVectorAlignment: Infinity, maxAtomicSize: 16, maxAlign: "struct",
    intptr: "long", int64: "long", intmax: "long", fast16: "long", fast32: "long", wchar: "int", wint: "unsigned int",
    identity: "__x86_64__ __linux__ __LP64__",
    macros: "__x86_64 __amd64__ __amd64 __MMX__ __SSE__ __SSE2__ __SSE_MATH__ __SSE2_MATH__ __FLOAT128__ __SIZEOF_FLOAT128__=16 __linux __gnu_linux__ __unix__ __unix __ELF__ linux unix",
  },
  "i386-linux-gnu": {
    spellings: /^i[3-6]86-(\w+-)?linux(-gnu)?$/,
    longBits: 32, pointerBits: 32, signedChar: true, microsoft: false, unnamedBitFieldsAlign: false, hasInt128: false,
    alignment64: 4, longDoubleSize: 12, longDoubleAlignment: 4, longDoubleDigits: 64, vaList: "char *", vaListSize: 4,
    defaultAlignment: 16, maxBitIntAlignment: 4, maxVectorAlignment: Infinity, maxAtomicSize: 8, maxAlign: "struct",
    intptr: "int", int64: "long long", intmax: "long long", fast16: "int", fast32: "int", wchar: "int", wint: "unsigned int",
    identity: "__i386__ __linux__",
    macros: "__i386 __FLOAT128__ __SIZEOF_FLOAT128__=16 __linux __gnu_linux__ __unix__ __unix __ELF__ linux unix i386",
  },
  "aarch64-linux-gnu": {
    spellings: /^(aarch64|arm64)-(\w+-)?linux(-gnu)?$/,
    longBits: 64, pointerBits: 64, signedChar: false, microsoft: false, unnamedBitFieldsAlign: true, hasInt128: true,
    alignment64: 8, longDoubleSize: 16, longDoubleAlignment: 16, longDoubleDigits: 113, vaList: "struct", vaListSize: 32,
    defaultAlignment: 16, maxBitIntAlignment: 16, maxVectorAlignment: 16, maxAtomicSize: 16, maxAlign: "struct",
    intptr: "long", int64: "long", intmax: "long", fast16: "long", fast32: "long", wchar: "unsigned int", wint: "unsigned int",
    identity: "__AARCH64EL__ __linux__ __LP64__",
    macros: "__aarch64__ __ARM_64BIT_STATE __ARM_ARCH=8 __ARM_ARCH_ISA_A64 __ARM_NEON __ARM_PCS_AAPCS64 __ARM_SIZEOF_MINIMAL_ENUM=4 __ARM_SIZEOF_WCHAR_T=4 __linux __gnu_linux__ __unix__ __unix __ELF__ linux unix",
  },
  "arm64-apple-macos": {
    spellings: /^(aarch64|arm64)-apple-(macosx?|darwin)[\d.]*$/,
    longBits: 64, pointerBits: 64, signedChar: true, microsoft: false, unnamedBitFieldsAlign: false, hasInt128: true,
    alignment64: 8, longDoubleSize: 8, longDoubleAlignment: 8, longDoubleDigits: 53, vaList: "char *", vaListSize: 8,
    defaultAlignment: 16, maxBitIntAlignment: 16, maxVectorAlignment: 16, maxAtomicSize: 16, maxAlign: "long double",
    intptr: "long", int64: "long long", intmax: "long", fast16: "short", fast32: "int", wchar: "int", wint: "int",
    identity: "__AARCH64EL__ __APPLE__ __LP64__",
    macros: "__aarch64__ __arm64__ __arm64 __ARM_64BIT_STATE __ARM_ARCH=8 __ARM_ARCH_ISA_A64 __ARM_NEON __ARM_NEON__ __ARM_PCS_AAPCS64 __ARM_SIZEOF_MINIMAL_ENUM=4 __ARM_SIZEOF_WCHAR_T=4 __APPLE_CC__=6000 __MACH__ __BIGGEST_ALIGNMENT__=8 __USER_LABEL_PREFIX__=_ TARGET_OS_MAC TARGET_OS_OSX",
  },
  "x86_64-windows-msvc": {
    spellings: /^(x86_64|amd64)-(\w+-)?(windows|win32)(-msvc[\d.]*)?$/,
    longBits: 32, pointerBits: 64, signedChar: true, microsoft: true, unnamedBitFieldsAlign: false, hasInt128: true,
    alignment64: 8, longDoubleSize: 8, longDoubleAlignment: 8, longDoubleDigits: 53, vaList: "char *", vaListSize: 8,
    defaultAlignment: 16, maxBitIntAlignment: 8, maxVectorAlignment: 8192, maxAtomicSize: 16, maxAlign: "double",
    intptr: "long long", int64: "long long", intmax: "long long", fast16: "int", fast32: "int", wchar: "unsigned short", wint: "unsigned short",
    identity: "_M_X64=100 _MSC_EXTENSIONS",
    macros: "__x86_64__ __x86_64 __amd64__ __amd64 __MMX__ __SSE__ __SSE2__ __SSE_MATH__ __SSE2_MATH__ _WIN32 _WIN64 _M_AMD64=100 _MSC_VER=1933 _MSC_FULL_VER=193300000 _INTEGRAL_MAX_BITS=64",
  },
  "arm-none-eabi": {
    spellings: /^(arm|thumb)(v\d[\w.]*)?(?<!eb)-(\w+-)?none-eabi(hf)?$/,
    longBits: 32, pointerBits: 32, signedChar: false, microsoft: false, unnamedBitFieldsAlign: true, hasInt128: false,
    alignment64: 8, longDoubleSize: 8, longDoubleAlignment: 8, longDoubleDigits: 53, vaList: "struct", vaListSize: 4,
    defaultAlignment: 8, maxBitIntAlignment: 8, maxVectorAlignment: 8, maxAtomicSize: 8, maxAlign: "struct",
    intptr: "int", int64: "long long", intmax: "long long", fast16: "short", fast32: "int", wchar: "unsigned int", wint: "int",
    identity: "__ARMEL__ __ARM_EABI__ __ARM_SIZEOF_MINIMAL_ENUM=4 __ARM_SIZEOF_WCHAR_T=4",
    macros: "__arm__ __arm __ARM_32BIT_STATE __ARM_PCS __VFP_FP__ __ELF__",
  },
  wasm32: {
    spellings: /^wasm32-(unknown-)?(unknown|wasi(p\d)?)$/,
    longBits: 32, pointerBits: 32, signedChar: true, microsoft: false, unnamedBitFieldsAlign: false, hasInt128: true,
    alignment64: 8, longDoubleSize: 16, longDoubleAlignment: 16, longDoubleDigits: 113, vaList: "void *", vaListSize: 4,
    defaultAlignment: 16, maxBitIntAlignment: 8, maxVectorAlignment: Infinity, maxAtomicSize: 8, maxAlign: "struct",
    intptr: "long", int64: "long long", intmax: "long long", fast16: "short", fast32: "int", wchar: "int", wint: "int",
    identity: "__wasm32__",
    macros: "__wasm__ __wasm __wasm32 __FLOAT128__",
  },
};

export const TRIPLES = /* @__PURE__ */ Object.keys(TARGETS) as readonly Triple[];

/** The row that a triple names: `x86_64-pc-linux-gnu` is `x86_64-linux-gnu`. */
export function findTriple(written: unknown): Triple | undefined {
  if (typeof written !== "string") return undefined;
  if (Object.hasOwn(TARGETS, written)) return written as Triple;
  return TRIPLES.find((triple) => TARGETS[triple].spellings.test(written));
}

/** For `checkOptions`. */
export const TRIPLE_RULE: readonly [description: string, test: (value: unknown) => boolean] = [
  `one of ${/* @__PURE__ */ TRIPLES.join(", ")}`,
  (value) => findTriple(value) !== undefined,
];
