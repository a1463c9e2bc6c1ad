// The macros that a compiler predefines for a target: those that name it, and those that describe its types.
import { type IntegerType, integerType, maximum, standardTypedef, suffixOf } from "../../targets/integers.ts";
import type { Flavour, Machine, TargetRow } from "../../targets/machine.ts";

/** Headers drop their attributes, `packed` among them, for a compiler that they do not know. */
const COMPILERS: Readonly<Record<Flavour, string>> = {
  clang: "__clang__ __clang_major__=19 __clang_minor__=1 __llvm__ __LITTLE_ENDIAN__ __LLONG_WIDTH__=64",
  gcc: "__GNUC__=12 __GNUC_MINOR__=2 __GNUC_PATCHLEVEL__=0 __GNUC_STDC_INLINE__ __LONG_LONG_WIDTH__=64",
  msvc: "",
};
const CLANG_AS_GNU = "__GNUC__=4 __GNUC_MINOR__=2 __GNUC_PATCHLEVEL__=1 __GNUC_STDC_INLINE__";

/** Those of a row that only Clang has. The freestanding headers need some that MSVC lacks, which therefore stay. */
const FOREIGN: Readonly<Partial<Record<Flavour, RegExp>>> = {
  gcc: /^(__arm|__FLOAT128__)$/,
  msvc: /^(__(x86_64|amd64|i386|aarch64|AARCH64|ARM_|MMX|SSE|BYTE_ORDER|ORDER_)|i386)/,
};

const EVERYWHERE = `__CHAR_BIT__=8 __FLT_RADIX__=2 __BYTE_ORDER__=__ORDER_LITTLE_ENDIAN__
  __ORDER_LITTLE_ENDIAN__=1234 __ORDER_BIG_ENDIAN__=4321 __ORDER_PDP_ENDIAN__=3412 __USER_LABEL_PREFIX__=
  __ATOMIC_RELAXED=0 __ATOMIC_CONSUME=1 __ATOMIC_ACQUIRE=2 __ATOMIC_RELEASE=3 __ATOMIC_ACQ_REL=4 __ATOMIC_SEQ_CST=5
  __SIZEOF_SHORT__=2 __SIZEOF_LONG_LONG__=8 __SIZEOF_FLOAT__=4
  __SCHAR_MAX__=127 __SHRT_MAX__=32767 __LONG_LONG_MAX__=9223372036854775807LL
  __SHRT_WIDTH__=16 __DECIMAL_DIG__=__LDBL_DECIMAL_DIG__
  __FINITE_MATH_ONLY__=0 __NO_INLINE__`;

export const FLOATING_FACTS =
  "MANT_DIG DIG DECIMAL_DIG MIN_EXP MAX_EXP MIN_10_EXP MAX_10_EXP MIN MAX EPSILON DENORM_MIN";

/** By the bits of the significand, in the order of FLOATING_FACTS. */
// biome-ignore format: one row for each format
const FLOATING_FORMATS = {
  24: "24 6 9 (-125) 128 (-37) 38 1.17549435e-38 3.40282347e+38 1.19209290e-7 1.40129846e-45",
  53: "53 15 17 (-1021) 1024 (-307) 308 2.2250738585072014e-308 1.7976931348623157e+308 2.2204460492503131e-16 4.9406564584124654e-324",
  64: "64 18 21 (-16381) 16384 (-4931) 4932 3.36210314311209350626e-4932 1.18973149535723176502e+4932 1.08420217248550443401e-19 3.64519953188247460253e-4951",
  113: "113 33 36 (-16381) 16384 (-4931) 4932 3.36210314311209350626267781732175260e-4932 1.18973149535723176508575932662800702e+4932 1.92592994438723585305597794258492732e-34 6.47517511943802511092443895822764655e-4966",
};

/** The `X` of each `X_t` and `uX_t` in <stdint.h>. */
export const STDINT_KINDS: readonly string[] = /* @__PURE__ */ (() => [
  ...["int", "int_least", "int_fast"].flatMap((family) => [8, 16, 32, 64].map((bits) => family + bits)),
  "intptr",
  "intmax",
])();

type Definition = readonly [name: string, body: string | number];

/** By name. With `isStrict`, none is outside the reserved names. */
export function macrosOfTarget(row: TargetRow, isStrict: boolean): Map<string, string | number> {
  const { intBits, longBits, pointerBits, flavour } = row;
  const isArm = /ARMEL|AARCH64/.test(row.identity);
  const wcharSize = typeNamed("wchar", row).bits / 8;
  const flags = [
    COMPILERS[flavour],
    flavour === "clang" && !row.microsoft ? CLANG_AS_GNU : "",
    EVERYWHERE,
    longBits === 64 ? "_LP64 __LP64__" : pointerBits === 32 && flavour === "clang" ? "_ILP32 __ILP32__" : "",
    row.signedChar ? "" : "__CHAR_UNSIGNED__",
    row.hasInt128 ? "__SIZEOF_INT128__=16" : "",
    isArm ? `__ARM_SIZEOF_MINIMAL_ENUM=${row.shortEnums ? 1 : 4} __ARM_SIZEOF_WCHAR_T=${wcharSize}` : "",
    `__SIZEOF_INT__=${intBits / 8} __INT_WIDTH__=${intBits} __INT_MAX__=${2 ** (intBits - 1) - 1}`,
    `__SIZEOF_LONG__=${longBits / 8} __LONG_WIDTH__=${longBits} __LONG_MAX__=${2n ** BigInt(longBits - 1) - 1n}L`,
    `__SIZEOF_POINTER__=${pointerBits / 8} __SIZEOF_DOUBLE__=${row.doubleDigits === 24 ? 4 : 8}`,
    flavour === "clang" ? `__POINTER_WIDTH__=${pointerBits}` : "",
    row.longDoubleSize > 0 ? `__SIZEOF_LONG_DOUBLE__=${row.longDoubleSize}` : "",
    `__BIGGEST_ALIGNMENT__=${row.defaultAlignment}`,
    row.identity,
    row.macros,
  ];
  const named = (flags.join(" ").match(/\S+/g) as string[]).map((flag): Definition => {
    const [name, body = 1] = flag.split("=");
    return [name, body];
  });
  return new Map([
    ...named.filter(([name]) => !(isStrict && /^(?!TARGET_)[a-z]/i.test(name)) && !FOREIGN[flavour]?.test(name)),
    ...integerMacros(row),
    ...floatingMacros("FLT", 24, "F"),
    ...floatingMacros("DBL", row.doubleDigits, ""),
    ...floatingMacros("LDBL", row.longDoubleDigits, "L"),
  ]);
}

export function typeNamed(kind: string, machine: Machine): IntegerType {
  return integerType(standardTypedef(`${kind}_t`, machine) as string, machine) as IntegerType;
}

function integerMacros(machine: Machine): Definition[] {
  const definitions: Definition[] = [];
  const others = ["size", "ptrdiff", "wchar", "wint"];
  for (const kind of [...STDINT_KINDS.flatMap((it) => [it, `u${it}`]), ...others, "char16", "char32"]) {
    // Clang's own fast types are the least ones, whatever the C library chooses.
    const type = typeNamed(machine.flavour === "gcc" ? kind : kind.replace("fast", "least"), machine);
    const prefix = kind.toUpperCase();
    definitions.push([`__${prefix}_TYPE__`, type.name]);
    if (kind.startsWith("char")) continue;
    const suffix = suffixOf(type, machine);
    definitions.push([`__${prefix}_MAX__`, maximum(type) + suffix]);
    if (/^u?int(\d|max)/.test(kind)) {
      const pasted = suffix ? `c ## ${suffix}` : "c";
      definitions.push(machine.flavour === "gcc" ? [`__${prefix}_C(c)`, pasted] : [`__${prefix}_C_SUFFIX__`, suffix]);
    }
    if (!(machine.flavour === "gcc" ? /^(int\d|u)/ : /^(u?int\d|uint_)/).test(kind))
      definitions.push([`__${prefix}_WIDTH__`, type.bits]);
    if (others.includes(kind)) definitions.push([`__SIZEOF_${prefix}_T__`, type.bits / 8]);
    if (
      kind.startsWith("w") &&
      type.name.startsWith("unsigned") &&
      machine.flavour === "clang" &&
      (kind === "wchar" || !machine.microsoft)
    ) {
      definitions.push([`__${prefix}_UNSIGNED__`, 1]);
    }
  }
  return definitions;
}

function floatingMacros(prefix: string, digits: keyof typeof FLOATING_FORMATS, suffix: string): Definition[] {
  const values = FLOATING_FORMATS[digits].split(" ");
  return FLOATING_FACTS.split(" ").map((fact, index) => [
    `__${prefix}_${fact}__`,
    values[index] + (values[index].includes(".") ? suffix : ""),
  ]);
}
