import { expect, test } from "vitest";
import { HeaderCache, preprocess, preprocessAndParse } from "../../src/preprocess/index.ts";

const expanded = (source, options) => preprocess(source, options).code.trim().split("\n").at(-1);

test.each([
  ["__SIZEOF_LONG__ _WIN32 __GNUC__", "x86_64-windows-msvc", "4 1 __GNUC__"],
  ["__SIZEOF_LONG__ __linux__ __CHAR_UNSIGNED__", "aarch64-unknown-linux-gnu", "8 1 1"],
  ["#include <stdint.h>\nUINT64_C(1) INTPTR_MAX", "arm-none-eabi", "1ULL 2147483647"],
  ["#include <stdint.h>\nUINT64_C(1) UINT8_MAX", "x86_64-linux-gnu", "1UL 255"],
  ["#include <limits.h>\nCHAR_MIN ULONG_MAX", "arm-none-eabi", "0 4294967295UL"],
  ["#include <float.h>\nLDBL_MANT_DIG", "wasm32", "113"],
  ["#define N 2\n#pragma pack(push, N)", "wasm32", "#pragma pack ( push , 2 )"],
])("%j on %s gives %s", (source, target, text) => expect(expanded(source, { target })).toBe(text));

test.each(["c89", "c11", "c23"])("the freestanding headers parse as %s, twice, with no file in reach", (standard) => {
  const names = "float iso646 limits stdalign stdarg stdbool stddef stdint stdnoreturn ".repeat(2);
  const source = `${names.replace(/(\w+) /g, "#include <$1.h>\n")}bool f(va_list v, size_t n, uint8_t b);`;
  const { errors, warnings } = preprocessAndParse(source, { target: "wasm32", standard, confineTo: [] });
  expect([...errors, ...warnings]).toEqual([]);
});

test("a system's header may ask <stddef.h> for one part", () => {
  const { code } = preprocess("#define __need_size_t\n#include <stddef.h>\nNULL", { target: "i386-linux-gnu" });
  expect(code).toBe("typedef unsigned int size_t;\nNULL\n");
});

test("the user's headers come first, and the system's <stdint.h> is used where there is one", () => {
  const files = { "own/stddef.h": "mine", "system/stdint.h": "theirs" };
  const options = { target: "wasm32", files, includePaths: ["own"], afterIncludePaths: ["system"] };
  expect(preprocess("#include <stddef.h>\n#include <stdint.h>", options).code).toBe("mine\ntheirs\n");
});

test("one cache serves several targets", () => {
  const cache = new HeaderCache();
  const limits = ["wasm32", "arm-none-eabi"].map((target) =>
    expanded("#include <limits.h>\nCHAR_MAX", { target, cache }),
  );
  expect(limits).toEqual(["127", "255"]);
});

test("without a target there are no such headers, and a wrong one is named", () => {
  expect(preprocess("#include <stdint.h>").errors[0].code).toBe("missing-header");
  expect(() => preprocess("", { target: "vax" })).toThrow('option "target"');
});

test("a macro's expansion can be asked for afterwards, and leaves no error", () => {
  const source = "#define U(n) n ## u\n#define A (U(1) + B)\n#define B B\n#define OPEN U(\n#define HERE __LINE__";
  const { expansionOf, errors } = preprocess(source);
  expect(["A", "U", "OPEN", "HERE", "NONE"].map(expansionOf)).toEqual(["( 1u + B )", null, null, null, null]);
  expect(errors).toEqual([]);
});

test("a raw string keeps its splices, and an escape may have braces", () => {
  expect(preprocess('#define ID(x) x\nID(R"(a\\\nb)")').code).toBe('R"(a\\\nb)"\n');
  expect(expanded("#if '\\u{41}' == 65 && '\\x{42}' == '\\o{102}'\nyes\n#endif")).toBe("yes");
});
