// The targets. A row is made of parts, of which the later ones win: a data model, a processor, and a system.
// The facts are Clang's, and under `gcc` are those in which GCC differs.
import type { Machine, TargetRow } from "./machine.ts";

type Part = Partial<TargetRow> & { gcc?: Partial<Machine> };

export interface KnownTarget extends TargetRow {
  /** The ways to write its triple. */
  spellings: RegExp;
  gcc: Partial<Machine>;
}

// biome-ignore format: one line for each group of facts
const ILP32: Omit<TargetRow, "identity" | "macros"> = {
  flavour: "clang", isKnown: true,
  intBits: 32, longBits: 32, pointerBits: 32, signedChar: true, hasInt128: false,
  doubleDigits: 53, longDoubleDigits: 53, longDoubleSize: 8,
  maxScalarAlignment: 16, shortAlignment: 2, alignment64: 8, longDoubleAlignment: 8, defaultAlignment: 16,
  maxBitIntAlignment: 8, maxVectorAlignment: Infinity, maxAtomicSize: 8,
  microsoft: false, msBitFields: false, msExtensions: false, unnamedBitFieldsAlign: false, contiguousBitFields: false,
  shortEnums: false, packing: Infinity, packsAll: false,
  vaList: "void *", vaListSize: 4, maxAlign: "struct",
  intptr: "int", int16: "short", int32: "int", int64: "long long", intmax: "long long",
  fast8: "signed char", fast16: "short", fast32: "int", wchar: "int", wint: "int",
};

/** The formats of `long double`, by the bits that `-mlong-double-64` and its kin name. */
export const LONG_DOUBLES = {
  32: { longDoubleDigits: 24, longDoubleSize: 4, longDoubleAlignment: 4 },
  64: { longDoubleDigits: 53, longDoubleSize: 8, longDoubleAlignment: 8 },
  80: { longDoubleDigits: 64, longDoubleSize: 16, longDoubleAlignment: 16 },
  128: { longDoubleDigits: 113, longDoubleSize: 16, longDoubleAlignment: 16 },
} as const;

function merged(...parts: Part[]): Part {
  const words = (key: "identity" | "macros") => parts.flatMap((part) => part[key] || []).join(" ");
  const gcc = Object.assign({}, ...parts.map((part) => part.gcc));
  return Object.assign({}, ...parts, { gcc, identity: words("identity"), macros: words("macros") });
}

/** In `spelling`, a `*` is a vendor that may be left out. */
function row(spelling: string, ...parts: Part[]): KnownTarget {
  const spellings = new RegExp(`^(${spelling.replaceAll("-*", "(-\\w+)?")})$`);
  return { ...merged(ILP32, ...parts), spellings } as KnownTarget;
}

// biome-ignore format: one row for each part and each target
function listTargets() {
  const wide: Part = { pointerBits: 64, hasInt128: true, maxAtomicSize: 16, vaListSize: 8 };
  const llp64: Part = { ...wide, intptr: "long long" };
  const lp64: Part = { ...wide, longBits: 64, intptr: "long", int64: "long", intmax: "long", identity: "__LP64__" };

  const amd64: Part = {
    ...LONG_DOUBLES[80], vaList: "array", vaListSize: 24, identity: "__x86_64__",
    macros: "__x86_64 __amd64__ __amd64 __MMX__ __SSE__ __SSE2__ __SSE_MATH__ __SSE2_MATH__",
  };
  const i386: Part = {
    longDoubleDigits: 64, longDoubleSize: 12, longDoubleAlignment: 4, alignment64: 4, maxBitIntAlignment: 4,
    vaList: "char *", identity: "__i386__", macros: "__i386 i386", gcc: { maxAtomicSize: 16 },
  };
  const float128: Part = { macros: "__FLOAT128__ __SIZEOF_FLOAT128__=16" };
  const aapcs: Part = { signedChar: false, unnamedBitFieldsAlign: true, vaList: "struct", wchar: "unsigned int" };
  const arm = merged(aapcs, {
    defaultAlignment: 8, maxVectorAlignment: 8, identity: "__ARMEL__ __ARM_EABI__",
    macros: "__arm__ __arm __ARM_32BIT_STATE __VFP_FP__", gcc: { maxAtomicSize: 16, wint: "unsigned int" },
  });
  const aarch64 = merged(aapcs, LONG_DOUBLES[128], {
    vaListSize: 32, maxBitIntAlignment: 16, maxVectorAlignment: 16, identity: "__AARCH64EL__",
    macros: "__aarch64__ __ARM_64BIT_STATE __ARM_ARCH=8 __ARM_ARCH_ISA_A64 __ARM_NEON __ARM_PCS_AAPCS64",
    gcc: { wint: "unsigned int" },
  });
  const riscv: Part = { ...LONG_DOUBLES[128], signedChar: false, maxAtomicSize: 16, wint: "unsigned int" };
  const riscv32 = merged(riscv, { identity: "__riscv __riscv_xlen=32" });
  const riscv64 = merged(lp64, riscv, { identity: "__riscv __riscv_xlen=64" });
  const wasm: Part = {
    ...LONG_DOUBLES[128], hasInt128: true, intptr: "long", identity: "__wasm32__",
    macros: "__wasm__ __wasm __wasm32 __FLOAT128__",
  };
  const xtensa: Part = {
    flavour: "gcc", signedChar: false, maxAtomicSize: 16, vaList: "struct", vaListSize: 12, fast8: "int",
    fast16: "int", wchar: "unsigned short", wint: "unsigned int", identity: "__XTENSA_EL__",
    macros: "__XTENSA__ __xtensa__ __ELF__",
  };
  const avr: Part = {
    ...LONG_DOUBLES[32], intBits: 16, pointerBits: 16, doubleDigits: 24, maxScalarAlignment: 1, defaultAlignment: 1,
    maxBitIntAlignment: 1, maxAtomicSize: 0, vaListSize: 2, int16: "int", int32: "long", fast16: "int", fast32: "long",
    identity: "__AVR__", macros: "__AVR AVR __ELF__",
    // GCC 10 made long double twice as wide.
    gcc: { contiguousBitFields: true, shortAlignment: 1, longDoubleSize: 0 },
  };

  const bare: Part = { macros: "__ELF__", gcc: { fast8: "int", fast16: "int" } };
  const newlib32: Part = { gcc: { int32: "long" } };
  const unix: Part = { macros: "__unix__ __unix unix" };
  const linux = merged(unix, { wint: "unsigned int", identity: "__linux__", macros: "__linux linux __ELF__" });
  const gnu32 = merged(linux, { fast16: "int", macros: "__gnu_linux__" });
  const gnu64 = merged(gnu32, { fast16: "long", fast32: "long" });
  const android32 = merged(linux, { fast16: "int", identity: "__ANDROID__" });
  const android64 = merged(android32, LONG_DOUBLES[128], { fast16: "long", fast32: "long" });
  const apple: Part = {
    signedChar: true, unnamedBitFieldsAlign: false, maxAlign: "long double", int64: "long long", wchar: "int",
    identity: "__APPLE__", macros: "__APPLE_CC__=6000 __MACH__ __USER_LABEL_PREFIX__=_ TARGET_OS_MAC TARGET_OS_OSX",
  };
  const appleArm: Part = {
    ...LONG_DOUBLES[64], vaList: "char *", vaListSize: 8,
    macros: "__arm64__ __arm64 __ARM_NEON__ __BIGGEST_ALIGNMENT__=8",
  };
  const windows: Part = {
    signedChar: true, unnamedBitFieldsAlign: false, alignment64: 8, maxBitIntAlignment: 8, vaList: "char *",
    wchar: "unsigned short", wint: "unsigned short", macros: "_WIN32",
  };
  const win32 = merged(windows, { maxVectorAlignment: 8192, macros: "__USER_LABEL_PREFIX__=_" });
  const win64 = merged(windows, { maxVectorAlignment: 8192, vaListSize: 8, macros: "_WIN64" });
  const msvc: Part = {
    ...LONG_DOUBLES[64], microsoft: true, msExtensions: true, maxAlign: "double", fast16: "int",
    identity: "_MSC_EXTENSIONS", macros: "_MSC_VER=1933 _MSC_FULL_VER=193300000 _INTEGRAL_MAX_BITS=64",
  };
  const mingw: Part = {
    msBitFields: true, identity: "__MINGW32__", gcc: { msExtensions: true },
    macros: `WIN32 WINNT __WIN32 __WIN32__ __WINNT __WINNT__ __MSVCRT__ __SIZEOF_FLOAT128__=16
      __declspec(a)=__attribute__((a))`,
  };

  const [X64, X86, A64] = ["(x86_64|amd64)", "i[3-7]86", "(aarch64|arm64)"];
  const ARM = "(arm|thumb)(el|v\\d[\\w.]*)?(?<!eb|v\\d\\w?b)";
  const MACOS = "apple-(macosx?|darwin)[\\d.]*";
  const MSVC = "(windows|win32)(-msvc[\\d.]*)?";
  const MINGW = "(mingw32\\w*|windows-gnu)";
  return {
    "x86_64-linux-gnu": row(`${X64}-*-linux(-gnu)?`, lp64, amd64, float128, gnu64),
    "i386-linux-gnu": row(`${X86}-*-linux(-gnu|-musl)?`, i386, float128, gnu32, { gcc: { wchar: "long" } }),
    "aarch64-linux-gnu": row(`${A64}-*-linux(-gnu)?`, lp64, aarch64, gnu64),
    "arm-linux-gnueabihf": row(`${ARM}-*-linux-(gnu|musl|uclibc(gnu)?)eabi(hf)?`, arm, gnu32),
    "riscv64-linux-gnu": row("riscv64(gc)?-*-linux(-gnu)?", riscv64, gnu64),
    "x86_64-linux-musl": row(`${X64}-*-linux-musl`, lp64, amd64, float128, gnu32),
    "aarch64-linux-musl": row(`${A64}-*-linux-musl`, lp64, aarch64, gnu32),
    "x86_64-linux-android": row(`${X64}-*-linux-android\\d*`, lp64, amd64, float128, android64),
    "i686-linux-android": row(`${X86}-*-linux-android\\d*`, i386, float128, android32, {
      ...LONG_DOUBLES[64], longDoubleAlignment: 4, macros: "__BIGGEST_ALIGNMENT__=4",
    }),
    "aarch64-linux-android": row(`${A64}-*-linux-android\\d*`, lp64, aarch64, android64),
    "arm-linux-androideabi": row(`${ARM}-*-linux-android(eabi)?\\d*`, arm, android32, {
      defaultAlignment: 16, maxVectorAlignment: Infinity, macros: "__BIGGEST_ALIGNMENT__=8",
    }),
    "arm64-apple-macos": row(`${A64}-${MACOS}`, lp64, aarch64, apple, appleArm),
    "x86_64-apple-macos": row(`${X64}-${MACOS}`, lp64, amd64, apple, { maxVectorAlignment: 16 }),
    "x86_64-windows-msvc": row(`${X64}-*-${MSVC}`, llp64, amd64, win64, msvc, { macros: "_M_X64=100 _M_AMD64=100" }),
    "i686-windows-msvc": row(`${X86}-*-${MSVC}`, i386, win32, msvc, { macros: "_M_IX86=600" }),
    "aarch64-windows-msvc": row(`${A64}-*-${MSVC}`, llp64, aarch64, win64, msvc, {
      maxBitIntAlignment: 16, maxVectorAlignment: 16, macros: "_M_ARM64 __ARM_SIZEOF_WCHAR_T=4",
    }),
    "x86_64-w64-mingw32": row(`${X64}-*-${MINGW}`, llp64, amd64, win64, mingw, {
      macros: "__MINGW64__ WIN64 __WIN64 __WIN64__",
    }),
    "i686-w64-mingw32": row(`${X86}-*-${MINGW}|mingw32`, i386, win32, mingw, { macros: "_X86_" }),
    "arm-none-eabi": row(`${ARM}-*-none-eabi(hf)?|${ARM}-(?!linux)\\w+-eabi|arm-eabi`, arm, bare, newlib32, {
      macros: "__ARM_PCS", gcc: { shortEnums: true },
    }),
    "aarch64-none-elf": row(`${A64}-*(-none)?-elf`, lp64, aarch64, bare),
    "riscv32-unknown-elf": row("riscv32[a-z]*(-*(-none)?-elf)?|riscv-\\w+-(elf|embed)", riscv32, bare, newlib32),
    "riscv64-unknown-elf": row("riscv64[a-z]*(-*(-none)?-elf)?", riscv64, bare),
    "xtensa-elf": row("xtensa(-\\w+)?(-none)?-elf|xtensa", xtensa),
    avr: row("avr(-unknown|-none){0,2}(-elf)?", avr),
    wasm32: row("wasm32(-unknown)?-(unknown|wasi(p\\d)?(-threads)?)", wasm),
    "wasm32-emscripten": row("wasm32-*-emscripten", wasm, unix, { longDoubleAlignment: 8, identity: "__EMSCRIPTEN__" }),
  };
}

export const TARGETS = /* @__PURE__ */ listTargets();

export type Triple = keyof typeof TARGETS;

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
