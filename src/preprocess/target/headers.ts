// The freestanding headers (C17 4), which come with a compiler and not with a system.

import type { IntegerType } from "../../targets/integers.ts";
import { LIMITS_TYPES, maximum, suffixOf, typeWithPrefix } from "../../targets/integers.ts";
import type { Machine } from "../../targets/machine.ts";
import { FLOATING_FACTS, STDINT_KINDS, typeNamed } from "./macros.ts";

/** No path on a disk starts so. */
export const BUILT_IN_FOLDER = "<built-in>";

const IS_C23 = "__STDC_VERSION__ > 201710L";

const HEADERS: Readonly<Record<string, (machine: Machine) => string>> = {
  "float.h": floatLimits,
  "iso646.h": () =>
    defines("and &&,and_eq &=,bitand &,bitor |,compl ~,not !,not_eq !=,or ||,or_eq |=,xor ^,xor_eq ^=".split(",")),
  "limits.h": limits,
  "stdalign.h": () =>
    beforeC23(["alignas _Alignas", "alignof _Alignof", "__alignas_is_defined 1", "__alignof_is_defined 1"]),
  "stdarg.h": stdarg,
  "stdbool.h": () => beforeC23(["bool _Bool", "true 1", "false 0"]) + defines(["__bool_true_false_are_defined 1"]),
  "stddef.h": stddef,
  "stdint.h": stdint,
  "stdnoreturn.h": () => defines(["noreturn _Noreturn"]),
};

export function builtInHeader(name: string, machine: Machine): string | undefined {
  return Object.hasOwn(HEADERS, name) ? HEADERS[name](machine) : undefined;
}

export function defines(definitions: readonly string[]): string {
  return definitions.map((definition) => `#define ${definition}\n`).join("");
}

function when(condition: string, text: string): string {
  return `#if ${condition}\n${text}#endif\n`;
}

function once(guard: string, text: string): string {
  return `#ifndef ${guard}\n#define ${guard}\n${text}#endif\n`;
}

function beforeC23(definitions: readonly string[]): string {
  return when(`!(${IS_C23})`, defines(definitions));
}

/** `INT8_MAX`, `INT8_MIN` and `INT8_WIDTH`. */
function limitsOf(prefix: string, type: IntegerType, hasMinimum: boolean, machine: Machine): string[] {
  const [most, suffix] = [maximum(type), suffixOf(type, machine)];
  const least = `${prefix}_MIN ${type.signed ? `(-${most}${suffix} - 1)` : `0${suffix}`}`;
  return [`${prefix}_MAX ${most}${suffix}`, ...(hasMinimum ? [least] : []), `${prefix}_WIDTH ${type.bits}`];
}

/** Older programs may use the names that C23 added for their own ends. */
function withWidthsInC23(definitions: readonly string[]): string {
  const isWidth = (definition: string) => definition.includes("_WIDTH ");
  return defines(definitions.filter((it) => !isWidth(it))) + when(IS_C23, defines(definitions.filter(isWidth)));
}

function limits(machine: Machine): string {
  const own = Object.keys(LIMITS_TYPES).flatMap((prefix) => {
    const type = typeWithPrefix(prefix, machine) as IntegerType;
    return limitsOf(prefix, type, type.signed || prefix === "CHAR", machine);
  });
  // The system's has more names. It asks for the compiler's in turn, unless it finds this guard.
  return once(
    "_GCC_LIMITS_H_",
    when("__has_include_next(<limits.h>)", "#include_next <limits.h>\n") +
      withWidthsInC23(["CHAR_BIT 8", "BOOL_WIDTH 1", ...own]) +
      when("!defined MB_LEN_MAX", defines(["MB_LEN_MAX 1"])),
  );
}

function stdint(machine: Machine): string {
  const kinds = STDINT_KINDS.flatMap((kind) => [kind, `u${kind}`]);
  const typedefs = kinds.map((kind) => `typedef ${typeNamed(kind, machine).name} ${kind}_t;\n`);
  const definitions = [...kinds, "size", "ptrdiff", "wchar", "wint", "sig_atomic"].flatMap((kind) => {
    const [prefix, type] = [kind.toUpperCase(), typeNamed(kind, machine)];
    const suffix = suffixOf(type, machine);
    const constants = /^u?int(\d|max)/.test(kind) ? [`${prefix}_C(value) value${suffix && ` ## ${suffix}`}`] : [];
    return [...limitsOf(prefix, type, type.signed || kind.startsWith("w"), machine), ...constants];
  });
  const own = typedefs.join("") + withWidthsInC23(definitions);
  return once(
    "__AMBIC_STDINT_H",
    `#if __has_include_next(<stdint.h>)\n#include_next <stdint.h>\n#else\n${own}#endif\n`,
  );
}

/** A system's header may ask for single parts, with `#define __need_size_t`. */
function inParts(parts: Readonly<Record<string, string>>, rest: string): string {
  const needs = Object.keys(parts).map((name) => `__need_${name}`);
  const all = defines(needs.filter((need) => need !== "__need_wint_t")) + rest;
  const each = Object.values(parts).map((text, at) => when(`defined ${needs[at]}`, `${text}#undef ${needs[at]}\n`));
  return when(needs.map((need) => `!defined ${need}`).join(" && "), all) + each.join("");
}

function stddef(machine: Machine): string {
  const typedef = (kind: string) =>
    once(`_${kind.toUpperCase()}_T`, `typedef __${kind.toUpperCase()}_TYPE__ ${kind}_t;\n`);
  const member = (type: string, name: string) => `${type} ${name} __attribute__((__aligned__(__alignof__(${type}))));`;
  const widest = `struct { ${member("long long", "__integer")} ${member("long double", "__floating")} }`;
  const maxAlign = `typedef ${machine.maxAlign === "struct" ? widest : machine.maxAlign} max_align_t;\n`;
  const ofC23 = `typedef __typeof__(nullptr) nullptr_t;\n${defines(["unreachable() __builtin_unreachable()"])}`;
  return inParts(
    {
      size_t: typedef("size"),
      ptrdiff_t: typedef("ptrdiff"),
      wchar_t: typedef("wchar"),
      wint_t: typedef("wint"),
      NULL: defines(["NULL ((void *)0)"]),
    },
    once(
      "__AMBIC_STDDEF_H",
      defines(["offsetof(type, member) __builtin_offsetof(type, member)"]) +
        when("__STDC_VERSION__ >= 201112L", maxAlign) +
        when(IS_C23, ofC23),
    ),
  );
}

function stdarg(): string {
  const macros = defines([
    "va_start(...) __builtin_va_start(__VA_ARGS__)",
    "va_arg(list, type) __builtin_va_arg(list, type)",
    "va_copy(to, from) __builtin_va_copy(to, from)",
    "va_end(list) __builtin_va_end(list)",
  ]);
  return inParts(
    { __va_list: once("__GNUC_VA_LIST", "typedef __builtin_va_list __gnuc_va_list;\n") },
    once("_VA_LIST", "typedef __builtin_va_list va_list;\n") + macros,
  );
}

function floatLimits(): string {
  const facts = ["FLT", "DBL", "LDBL"].flatMap((type) => [
    `${type}_HAS_SUBNORM 1`,
    ...FLOATING_FACTS.split(" ").map((fact) => `${type}_${fact.replace("DENORM", "TRUE")} __${type}_${fact}__`),
  ]);
  // The x87 computes in long double. Android requires SSE.
  const method =
    "#if defined __i386__ && !defined __ANDROID__\n#define FLT_EVAL_METHOD 2\n#else\n#define FLT_EVAL_METHOD 0\n#endif\n";
  return (
    defines(["FLT_RADIX 2", "DECIMAL_DIG __DECIMAL_DIG__", "FLT_ROUNDS __builtin_flt_rounds()", ...facts]) + method
  );
}
