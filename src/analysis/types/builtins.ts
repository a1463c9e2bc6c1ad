// What the functions that GCC and Clang declare themselves return.
import { basic, pointerTo } from "./basic.ts";
import type { CType } from "./model.ts";

/** A basic type's name or a standard typedef's, with a `*` for a pointer; or that of the first argument or its target. */
const RESULTS: readonly (readonly [result: string, names: RegExp])[] = [
  ["void", /^__builtin_(va_(start|end|copy)|c23_va_start|trap|debugtrap|unreachable|prefetch|assume|abort|free)$/],
  ["void", /^__(atomic_(load|store|store_n|exchange|clear|\w+_fence)|sync_(synchronize|lock_release))$/],
  ["bool", /^__(builtin_[su]?(add|sub|mul)l{0,2}_overflow|sync_bool_compare_and_swap)$/],
  ["bool", /^__atomic_(compare_exchange(_n)?|test_and_set|(always|is)_lock_free)$/],
  ["int", /^__builtin_((clz|ctz|clrsb|ffs|parity|popcount)(l{0,2}|g)|constant_p|classify_type|abs|(mem|strn?)cmp)$/],
  [
    "int",
    /^__builtin_(is(nan|inf(_sign)?|finite|normal|unordered|(less|greater)(equal)?|lessgreater)|signbit[fl]?|fpclassify|(sn?)?printf)$/,
  ],
  ["long", /^__builtin_(expect(_with_probability)?|labs)$/],
  ["long long", /^__builtin_llabs$/],
  ["uint16_t", /^__builtin_bswap16$/],
  ["uint32_t", /^__builtin_bswap32$/],
  ["uint64_t", /^__builtin_bswap64$/],
  ["size_t", /^__builtin_(strlen|(dynamic_)?object_size)$/],
  ["float", /^__builtin_(huge_val|inf|nans?|fabs|sqrt|copysign)f$/],
  ["double", /^__builtin_(huge_val|inf|nans?|fabs|sqrt|copysign)$/],
  ["long double", /^__builtin_(huge_val|inf|nans?|fabs|sqrt|copysign)l$/],
  ["void*", /^__builtin_(alloca|[mc]alloc|mem(cpy|move|set|chr)|(return|frame)_address|assume_aligned)$/],
  ["char*", /^__builtin_str(n?cpy|n?cat|r?chr|str)$/],
  ["*first", /^__(atomic_(load_n|exchange_n|fetch_[a-z]+|[a-z]+_fetch)|c11_atomic_(load|exchange|fetch_[a-z]+))$/],
  ["*first", /^__sync_(fetch_and_[a-z]+|[a-z]+_and_fetch|val_compare_and_swap|lock_test_and_set)$/],
];

export function builtinResult(
  name: string,
  standard: (name: string) => CType,
  pointee: () => CType | null,
): CType | null {
  const result = name.startsWith("__") ? RESULTS.find(([, names]) => names.test(name))?.[0] : undefined;
  if (result === undefined) return null;
  if (result === "*first") return pointee();
  if (result.endsWith("*")) return pointerTo(basic(result.slice(0, -1)));
  return result.endsWith("_t") ? standard(result) : basic(result);
}
