// What `__has_attribute` and its kin answer. A compiler cannot list its answers, so it is asked about these names.
import type { Compiler } from "../setup/options.ts";

type Answers = Compiler["features"][string];

/** C23 6.10.2 gives all of these one value. */
const STANDARD_ATTRIBUTES = "deprecated fallthrough maybe_unused nodiscard noreturn _Noreturn reproducible unsequenced";
const STANDARD_ATTRIBUTE_VERSION = 202311;

/** Those that both GCC and Clang have, which are taken to be there when no compiler is given. */
const COMMON_ATTRIBUTES = `alias aligned alloc_align alloc_size always_inline artificial assume_aligned cleanup cold common
  const constructor deprecated destructor error fallthrough flatten format format_arg gnu_inline hot ifunc leaf malloc
  may_alias mode naked no_instrument_function no_profile_instrument_function no_sanitize no_sanitize_address
  no_sanitize_thread no_split_stack no_stack_protector nocommon noinline nonnull noreturn nothrow packed
  patchable_function_entry pure retain returns_nonnull returns_twice section sentinel target target_clones tls_model
  transparent_union unavailable unused used vector_size visibility warn_unused_result warning weak weakref
  zero_call_used_regs`;

const OTHER_ATTRIBUTES = `access acquire_capability address_space analyzer_noreturn annotate assume availability btf_decl_tag
  btf_type_tag callback capability cdecl cf_check code_align copy counted_by designated_init diagnose_as_builtin diagnose_if
  disable_sanitizer_instrumentation disable_tail_calls dllexport dllimport enable_if enum_extensibility ext_vector_type
  externally_visible fastcall fd_arg fd_arg_read fd_arg_write fentry_name flag_enum force_align_arg_pointer
  function_return gcc_struct guarded_by indirect_branch indirect_return internal_linkage interrupt lockable maybe_unused
  minsize ms_abi ms_hook_prologue ms_struct musttail no_builtin no_caller_saved_registers no_icf no_randomize_layout
  no_reorder no_sanitize_coverage no_sanitize_memory no_sanitize_undefined no_stack_limit no_thread_safety_analysis
  nocf_check noclone nodebug noderef nodiscard noescape noinit noipa nomerge nonstring noplt null_terminated_string_arg
  optimize optnone overloadable ownership_returns pass_dynamic_object_size pass_object_size persistent preserve_all
  preserve_access_index preserve_most preserve_none randomize_layout regparm release_capability reproducible
  require_constant_initialization requires_capability scalar_storage_order selectany simd stack_protect stdcall
  strict_flex_array swift_name symver sysv_abi tainted_args thiscall uninitialized unsequenced vectorcall
  warn_if_not_aligned warn_unused weak_import`;

/** These lists leave out the prefix `__builtin_`. */
const COMMON_BUILTINS = `add_overflow alloca alloca_with_align assume_aligned bswap16 bswap32 bswap64 choose_expr classify_type
  clrsb clrsbl clrsbll clz clzl clzll constant_p convertvector ctz ctzl ctzll dynamic_object_size expect
  expect_with_probability extract_return_addr ffs ffsl ffsll fpclassify frame_address huge_val huge_valf huge_vall inf
  inff infl isfinite isgreater isgreaterequal isinf isinf_sign isless islessequal islessgreater isnan isnormal
  isunordered mul_overflow nan nanf nanl nans object_size offsetof parity parityl parityll popcount popcountl popcountll
  prefetch return_address sadd_overflow saddl_overflow saddll_overflow shufflevector signbit signbitf signbitl
  smul_overflow smull_overflow smulll_overflow ssub_overflow ssubl_overflow ssubll_overflow sub_overflow trap
  types_compatible_p uadd_overflow uaddl_overflow uaddll_overflow umul_overflow umull_overflow umulll_overflow unreachable
  usub_overflow usubl_overflow usubll_overflow va_copy va_end va_start __clear_cache FILE FUNCTION LINE`;

const OTHER_BUILTINS = `add_overflow_p addc addcl addcll align_down align_up assoc_barrier assume available bit_cast
  bitreverse8 bitreverse16 bitreverse32 bitreverse64 bswap128 c23_va_start clear_padding clzg clzs COLUMN complex
  counted_by_ref cpu_init cpu_is cpu_supports ctzg ctzs debugtrap dump_struct ffsg has_attribute ia32_pause ia32_rdtsc
  is_aligned is_constant_evaluated isfpclass issignaling launder memcpy_inline memset_inline mul_overflow_p
  nontemporal_load nontemporal_store popcountg preserve_access_index readcyclecounter rotateleft8 rotateleft16
  rotateleft32 rotateleft64 rotateright8 rotateright16 rotateright32 rotateright64 shuffle speculation_safe_value
  stack_address stdc_bit_ceil stdc_bit_floor stdc_bit_width stdc_count_ones stdc_count_zeros stdc_first_leading_one
  stdc_first_leading_zero stdc_first_trailing_one stdc_first_trailing_zero stdc_has_single_bit stdc_leading_ones
  stdc_leading_zeros stdc_trailing_ones stdc_trailing_zeros sub_overflow_p subc subcl subcll tgmath thread_pointer
  unpredictable va_arg va_arg_pack va_arg_pack_len __memcpy_chk __memmove_chk __memset_chk __snprintf_chk __sprintf_chk
  __strcat_chk __strcpy_chk __strlcat_chk __strlcpy_chk __strncat_chk __strncpy_chk __vsnprintf_chk __vsprintf_chk`;

/** Library functions that both know with the prefix. */
const COMMON_LIBRARY = `abort abs calloc free labs llabs malloc memchr memcmp memcpy memmove mempcpy memset printf realloc
  snprintf sprintf stpcpy strcat strchr strcmp strcpy strcspn strdup strlen strncat strncmp strncpy strpbrk strrchr strspn
  strstr vsnprintf vsprintf`;

const OTHER_LIBRARY = `_exit _Exit aligned_alloc bcmp bcopy bzero exit fprintf fputc fputs fscanf fwrite imaxabs index isalnum
  isalpha isascii isblank iscntrl isdigit isgraph islower isprint ispunct isspace isupper iswalnum iswalpha iswblank
  iswcntrl iswdigit iswgraph iswlower iswprint iswpunct iswspace iswupper iswxdigit isxdigit longjmp posix_memalign putc
  putchar puts rindex scanf setjmp sscanf stpncpy strcasecmp strftime strlcat strlcpy strncasecmp strndup strnlen toascii
  tolower toupper towlower towupper vfprintf vfscanf vprintf vscanf vsscanf wcschr wcscmp wcslen wcsncmp wmemchr wmemcmp
  wmemcpy wmemmove`;

/** Each also with the suffixes `f` and `l`. */
const MATH_LIBRARY = `acos acosh asin asinh atan atan2 atanh cabs carg cbrt ceil cimag conj copysign cos cosh creal erf erfc exp
  exp2 expm1 fabs fdim floor fma fmax fmin fmod frexp hypot ilogb ldexp lgamma llrint llround log log10 log1p log2 logb
  lrint lround modf nearbyint nextafter nexttoward pow powi remainder remquo rint round scalbln scalbn sin sinh sqrt tan
  tanh tgamma trunc`;

/** Built in under their own names only. */
const UNPREFIXED_BUILTINS = `__atomic_add_fetch __atomic_compare_exchange_n __atomic_exchange_n __atomic_fetch_add
  __atomic_load_n __atomic_store_n __atomic_thread_fence __c11_atomic_init __c11_atomic_load __cpuidex __debugbreak
  __fastfail __prefetch __sync_add_and_fetch __sync_bool_compare_and_swap __sync_fetch_and_add __sync_lock_test_and_set
  __sync_swap __sync_synchronize __sync_val_compare_and_swap _lrotl _lrotr _rotl _rotr _xgetbv`;

const FEATURES = `address_sanitizer attribute_analyzer_noreturn attribute_availability attribute_deprecated_with_message
  attribute_overloadable attribute_unavailable_with_message blocks bounds_safety c_alignas c_alignof c_atomic c_attributes
  c_countof c_fixed_enum c_generic_selections c_static_assert c_thread_local coverage_sanitizer cxx_binary_literals
  dataflow_sanitizer enumerator_attributes gnu_asm gnu_asm_goto_with_outputs hwaddress_sanitizer kcfi leak_sanitizer
  memory_sanitizer modules nullability ptrauth_calls ptrauth_intrinsics safe_stack shadow_call_stack
  statement_attributes_with_gnu_syntax thread_sanitizer tls undefined_behavior_sanitizer`;

const DECLSPEC_ATTRIBUTES =
  "align deprecated dllexport dllimport naked noalias noinline noreturn restrict selectany thread";

const CLANG_KEYWORDS = `_BitInt _Float16 _Nonnull _Null_unspecified _Nullable __auto_type __bf16 __declspec __float128 __fp16
  __int128 __int64 __typeof__ __typeof_unqual__ bool nullptr typeof`;

function names(...lists: string[]): string[] {
  return lists.flatMap((list) => list.split(/\s+/));
}

function mathFunctions(): string[] {
  return names(MATH_LIBRARY).flatMap((name) => [name, `${name}f`, `${name}l`]);
}

function prefixed(prefix: string, list: readonly string[]): string[] {
  return list.map((name) => prefix + name);
}

function all(list: readonly string[], value: number): Answers {
  return Object.fromEntries(list.map((name) => [name, value]));
}

/** Each test that a compiler may have, with the operands to ask it about. */
export function questions(): Record<string, string[]> {
  const gnu = names(COMMON_ATTRIBUTES, OTHER_ATTRIBUTES);
  const attributes = [...new Set([...gnu, ...names(STANDARD_ATTRIBUTES)])];
  const library = [...names(COMMON_LIBRARY, OTHER_LIBRARY), ...mathFunctions()];
  const builtins = prefixed("__builtin_", [...names(COMMON_BUILTINS, OTHER_BUILTINS), ...library]);
  const scoped = [...attributes, ...prefixed("gnu::", gnu), ...prefixed("clang::", gnu)];
  return {
    __has_attribute: attributes,
    __has_c_attribute: scoped,
    __has_cpp_attribute: scoped,
    __has_declspec_attribute: names(DECLSPEC_ATTRIBUTES),
    __has_builtin: [...builtins, ...library, ...names(UNPREFIXED_BUILTINS)],
    __has_constexpr_builtin: builtins,
    __has_feature: names(FEATURES),
    __has_extension: names(FEATURES),
    __is_identifier: ["*", ...names(CLANG_KEYWORDS)],
    __is_target_arch: names("aarch64 arm arm64 i386 riscv64 wasm32 x86_64"),
    __is_target_vendor: names("apple pc unknown"),
    __is_target_os: names("darwin freebsd ios linux macos wasi windows"),
    __is_target_environment: names("android gnu macabi msvc musl simulator"),
    __building_module: [],
    __has_warning: [],
    __has_embed: [],
  };
}

const defaults: Map<boolean, Compiler["features"]> = /* @__PURE__ */ new Map();

/** The answers where no compiler is given. */
export function defaultFeatures(gnu: boolean): Compiler["features"] {
  const known = defaults.get(gnu);
  if (known !== undefined) return known;
  const attributes = gnu ? names(COMMON_ATTRIBUTES) : [];
  const features = {
    __has_attribute: all(attributes, 1),
    __has_c_attribute: {
      ...all(names(STANDARD_ATTRIBUTES), STANDARD_ATTRIBUTE_VERSION),
      ...all(prefixed("gnu::", attributes), 1),
    },
    __has_builtin: all(
      gnu ? prefixed("__builtin_", [...names(COMMON_BUILTINS, COMMON_LIBRARY), ...mathFunctions()]) : [],
      1,
    ),
    __has_feature: {},
    __has_extension: {},
    __has_embed: {},
  };
  defaults.set(gnu, features);
  return features;
}

/** Under a target, headers find `__clang__` defined, and use its tests without asking whether they are there. */
export function clangFeatures(): Compiler["features"] {
  const language = all(names("c_alignas c_alignof c_atomic c_generic_selections c_static_assert c_thread_local"), 1);
  return {
    ...defaultFeatures(true),
    __has_feature: language,
    __has_extension: language,
    __has_declspec_attribute: all(names(DECLSPEC_ATTRIBUTES), 1),
    __is_identifier: { "*": 1, ...all(names(CLANG_KEYWORDS), 0) },
    __has_constexpr_builtin: {},
    __has_warning: {},
    __building_module: {},
  };
}

/** `__packed__` is `packed`. */
export function plainName(name: string): string {
  return name.replace(/^__(.+)__$/, "$1");
}

/** The name that an operand is listed under. */
export function featureKey(test: string, operand: string): string {
  return /attribute$|feature$|extension$/.test(test) ? operand.split("::").map(plainName).join("::") : operand;
}

let asked: Record<string, string[]> | undefined;

/** Whether a compiler's silence on an operand only means that `askCompiler` does not ask about it. */
export function isUnasked(test: string, key: string): boolean {
  asked ??= questions();
  return (
    Object.hasOwn(asked, test) && test.startsWith("__has_") && asked[test].length > 0 && !asked[test].includes(key)
  );
}
