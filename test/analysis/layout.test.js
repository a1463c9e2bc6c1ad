// The numbers are clang 19's.
import { describe, expect, test } from "vitest";
import { analyzeScopes, describeType, layoutOf, query } from "../../src/analysis/index.ts";
import { parse } from "../../src/index.ts";

const [X64, X86, ARM64] = ["x86_64-linux-gnu", "i386-linux-gnu", "aarch64-linux-gnu"];
const [MAC, MSVC, ARM, WASM] = ["arm64-apple-macos", "x86_64-windows-msvc", "arm-none-eabi", "wasm32"];

/** The layout of the type named s, or else of the first with a body. */
function layoutIn(source, target, options) {
  const { ast } = parse(source, options);
  const bodies = query(ast, "StructOrUnionSpecifier[members], EnumSpecifier[enumerators]");
  return layoutOf(bodies.find(({ name }) => name === "s") ?? bodies[0], analyzeScopes(ast), { target });
}

/** `8/4 0 4.3` is a size, an alignment, and the byte and bit of each member. */
function brief({ reason, size, alignment, members }) {
  const places = members?.map(({ offset, bitOffset }) => (bitOffset % 8 ? `${offset}.${bitOffset % 8}` : offset));
  return reason ?? [`${size}/${alignment}`, ...places].join(" ");
}

const MIXED = "struct s { long long a : 5; char b : 4; int c : 3; char d; };";
const PAIR = "struct s { char a; int b; }";

test.each([
  [MIXED, X64, "8/8 0 1 1.4 2"],
  [MIXED, X86, "4/4 0 1 1.4 2"],
  [MIXED, MSVC, "24/8 0 8 12 16"],
  ["struct s { char a; long double b; };", X86, "16/4 0 4"],
  ["struct s { char a; long double b; };", MAC, "16/8 0 8"],
  ["struct s { char a; long double b; };", WASM, "32/16 0 16"],
  ["struct s { char a; int : 0; char b; };", X64, "5/1 0 4 4"],
  ["struct s { char a; int : 0; char b; };", ARM, "8/4 0 4 4"],
  ["struct s { char a; int : 0; char b; };", MSVC, "2/1 0 1 1"],
  ["union s { char a[5]; int b; };", ARM64, "8/4 0 0"],
  ["struct s { char a; double rest[]; };", X86, "4/4 0 4"],
  ["struct s { };", X64, "0/1"],
  ["struct s { char a; _Alignas(16) int b; };", ARM, "32/16 0 16"],
  [`${PAIR} __attribute__((packed, aligned(2)));`, X64, "6/2 0 1"],
  ["typedef int T __attribute__((aligned(1))); struct s { char a; T b; };", X64, "5/1 0 1"],
  ["struct p { int x; }; struct s { struct p; char c; };", MSVC, "8/4 0 4"],
  ["struct p { int x; }; struct s { struct p; char c; };", X64, "1/1 0"],
  ["struct s { uint8_t a; uint64_t b; size_t c; bool d; };", X86, "20/4 0 4 12 16"],
  ["typedef long a; typedef a b; typedef long b; struct s { b n; };", X64, "8/8 0"],
  [`#pragma pack(2)\n${PAIR};`, X64, "6/2 0 2"],
  [`#pragma pack(push, a, 1)\n#pragma pack(push, 2)\n#pragma pack(pop, a)\n${PAIR};`, X64, "8/4 0 4"],
  [`_Pragma("pack(push, 1)") ${PAIR};`, ARM, "5/1 0 1"],
  [`__pragma(pack(push, 1)) ${PAIR};`, MSVC, "5/1 0 1"],
  [`#define N 2\n#pragma pack(N)\n${PAIR};`, X64, "6/2 0 2"],
  [`#include <pshpack1.h>\n${PAIR};`, MSVC, "5/1 0 1"],
  [`#define PACKED __attribute__((packed))\n${PAIR} PACKED;`, X64, "5/1 0 1"],
  [`#define BEGIN _Pragma("pack(push, 1)")\nBEGIN\n${PAIR};`, X64, "5/1 0 1"],
  [`#if A\n#pragma pack(push, 1)\n#endif\n#if A\n#pragma pack(pop)\n#endif\n${PAIR};`, X64, "8/4 0 4"],
  ["struct s { char a;\n#if 0\nint b;\n#endif\n};", X64, "1/1 0"],
  ["#if A\ntypedef long T;\n#endif\n#if A\nstruct s { T a; };\n#endif", X64, "8/8 0"],
  ["int n;\n#ifndef HAS_T\n#define HAS_T\ntypedef long T;\n#endif\nstruct s { T a; };", X64, "8/8 0"],
  ["#if A\ntypedef long T;\n#else\ntypedef long T;\n#endif\nstruct s { T a; };", X64, "8/8 0"],
  [`${PAIR};`, undefined, "8/4 0 4"],
])("%j on %s is %s", (source, target, expected) => expect(brief(layoutIn(source, target))).toBe(expected));

test.each([
  ["enum s { A };", X64, "unsigned int"],
  ["enum s { A };", MSVC, "int"],
  ["enum s { A = -1, B = 0x90000001 };", X64, "long"],
  ["enum s { A = -1, B = 0x90000001 };", ARM, "long long"],
  ["enum __attribute__((packed)) s { A = -200 };", X64, "short"],
  ["enum s : uint8_t { A };", MSVC, "unsigned char"],
])("%j on %s is held in %s", (source, target, name) => expect(layoutIn(source, target).underlyingType.name).toBe(name));

test("a member has its name, type and place, and an anonymous one its own members", () => {
  const { members } = layoutIn("struct s { int16_t a, : 3; union { char b; struct { int c : 2, d : 7; }; }; };", X64);
  expect(members[0]).toEqual({ name: "a", type: members[0].type, offset: 0, size: 2, bitOffset: 0, bitWidth: null });
  expect(describeType(members[0].type)).toBe("int16_t");
  expect(members[1]).toMatchObject({ name: null, bitOffset: 16, bitWidth: 3 });
  expect(members[2].members[1].members[1]).toMatchObject({ name: "d", offset: 4, bitOffset: 34, bitWidth: 7 });
});

test("a declarator and a type name have layouts too", () => {
  const { ast } = parse(
    "typedef struct { char c; } T __attribute__((aligned(8))); long v[] = { 1, (short[3]){0}[0] };",
  );
  const scopes = analyzeScopes(ast);
  const layouts = query(ast, "InitDeclarator, TypeName").map((node) => layoutOf(node, scopes, { target: X86 }));
  expect(layouts.map(brief)).toEqual(["1/8 0", "8/4", "6/2"]);
});

describe.each(["resolve", "keep"])("with ambiguity: %s, there is no layout", (ambiguity) => {
  test.each([
    ["struct s { word a; };", "'word' is not declared"],
    ["struct s { struct other a; };", "struct other has no definition"],
    ["struct s { struct s a; };", "holds itself"],
    ["struct s { char a[N]; };", "'N'"],
    ["struct s { int a : 33; };", "33 bits"],
    ["struct s { char a[1ll << 40][1ll << 40]; };", "too large"],
    ["struct s { char a;\n#ifdef B\nint b;\n#endif\n};", "#if group"],
    ["struct s { char a; FIELDS(b); };", "FIELDS"],
    ["struct s { char a; int b c; };", "syntax error"],
    ["struct s { char a;", "'}' is missing"],
    [`${PAIR} PACKED;`, "PACKED"],
    [`${PAIR} STRUCT_END;`, "STRUCT_END"],
    [`__packed ${PAIR};`, "__packed"],
    [`${PAIR} __attribute__((ms_struct));`, "ms_struct"],
    ["typedef PACKED_STRUCT { char a; int b; } t;", "PACKED_STRUCT"],
    ["typedef struct PACKED_ATTR { char a; int b; } t;", "PACKED_ATTR"],
    ["WRAP(typedef struct { char a; int b; }) t;", "WRAP"],
    ["struct s { char xdata *p; };", "xdata"],
    ["struct s { char a; int b @ 0x20; };", "@ 0x20"],
    [`BEGIN_PACKED\n${PAIR};`, "BEGIN_PACKED"],
    [`#pragma pack(push, PACKING)\n${PAIR};`, "PACKING"],
    [`#ifdef _MSC_VER\n#pragma pack(1)\n#endif\n${PAIR};`, "turns on an #if"],
    [`#define __attribute__(x)\n${PAIR} __attribute__((packed));`, "__attribute__"],
    ["#define bool int\nstruct s { bool a; };", "'bool'"],
    ["#ifdef _WIN32\ntypedef int ssize_t;\n#endif\nstruct s { ssize_t a; };", "'ssize_t'"],
    ["int n;\n#ifndef HAVE_T\nstruct t { int a; };\n#endif\nstruct s { struct t a; };", "struct t"],
    ["enum s { A = OTHER };", "OTHER"],
  ])("for %j, which is blamed on %s", (source, cause) => {
    expect(layoutIn(source, X64, { ambiguity })).toEqual({ reason: expect.stringContaining(cause) });
  });
});

test("without a target, a layout must be the same on all", () => {
  expect(layoutIn("struct s { long a; };").reason).toContain("a target must be given");
});

test("a long chain of records takes no stack", () => {
  const chain = Array.from({ length: 5000 }, (_, n) => `struct t${n + 1} { char a[sizeof(struct t${n}) + 1]; };`);
  expect(layoutIn(`struct t0 { char a; }; ${chain.join("")} struct s { struct t5000 a; };`, X64).size).toBe(5001);
});

test("wrong arguments are named", () => {
  const { ast } = parse("struct s { int a; };");
  const [specifier] = query(ast, "StructOrUnionSpecifier");
  expect(() => layoutOf(ast)).toThrow("not TranslationUnit");
  expect(() => layoutOf(specifier, undefined, { target: "armv7eb-none-eabi" })).toThrow('option "target"');
  expect(() => layoutOf(specifier, undefined, { target: WASM, dataModel: "LP64" })).toThrow("wasm32 is ILP32");
});
