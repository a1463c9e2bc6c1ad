// Each form is as its compiler's or its standard's manual gives it.
import { describe, expect, test } from "vitest";
import { parse, print, walk } from "../../src/index.ts";

function texts(source, type) {
  const { ast, errors } = parse(source);
  expect(errors).toEqual([]);
  const found = [];
  walk(ast, { [type]: ({ start, end }) => void found.push(source.slice(start, end)) });
  return found;
}

const FORMS = [
  ["Keil", "void tick(void) interrupt 1 using 2 { }", "VendorAttribute", ["interrupt 1", "using 2"]],
  ["Keil", "uint8_t xdata buffer[4] _at_ 0x8000;", "TypedefName", ["uint8_t"]],
  ["Keil", "char code *pdata text;", "MacroAttribute", ["code", "pdata"]],
  ["Keil", "void f(void) {\n#pragma asm\n  MOV A,#1\n#pragma endasm\n}", "ErrorNode", []],
  ["Arm", '__attribute__((section(".a"))) INLINE __ASM int swap(int n) {\n  bx lr\n}', "RawTokens", ["bx lr"]],
  ["Arm", "__STATIC_ASM void jump(int to) {\n  BX r0\n}", "RawTokens", ["BX r0"]],
  ["Arm", "NO_ASM int one(void) { return 1; }", "ReturnStatement", ["return 1;"]],
  ["Arm", "__asm void jump(int to) {\n  BX r0\n}", "RawTokens", ["BX r0"]],
  ["IAR", "__no_init volatile char mode @ 0xFF20;", "VendorAttribute", ["@ 0xFF20"]],
  ["IAR", 'int counts[4] @ ".noinit";', "VendorAttribute", ['@ ".noinit"']],
  ["SDCC", "__sfr __at (0x80) P0;", "VendorAttribute", ["__at (0x80)"]],
  ["SDCC", "void f(void) {\n  __asm\n        mov a,#1\n    mov b,#2\n  __endasm;\n}", "ExpressionStatement", []],
  ["Cosmic", "@far @interrupt void tick(void) { }", "VendorAttribute", ["@far", "@interrupt"]],
  ["Cosmic", "void f(void) {\n#asm\n  ld a,#1\n#endasm\n}", "ErrorNode", []],
  ["CodeWarrior", "interrupt 7 void tick(void) { }", "VendorAttribute", ["interrupt 7"]],
  ["Renesas", "#pragma inline_asm idle\nstatic void idle(void) {\n  MOV #1, R1\n}", "RawTokens", ["MOV #1, R1"]],
  ["SAL", "void f(_Out_writes_(*n) BYTE *out, _In_range_(>, 0) int *n);", "TypedefName", ["BYTE"]],
  ["AUTOSAR", "typedef P2FUNC(void, CODE, Hook)(void);", "MacroDeclarator", ["P2FUNC(void, CODE, Hook)"]],
  [
    "AUTOSAR",
    "FUNC(void, CODE) run(P2VAR(uint8, AUTOMATIC, DATA) p) { }",
    "Identifier",
    ["CODE", "run", "uint8", "AUTOMATIC", "DATA", "p"],
  ],
  [
    "COM",
    "DECLARE_INTERFACE_(IFile, IUnknown) { STDMETHOD(Close)(THIS) PURE; };",
    "MacroDeclarator",
    ["STDMETHOD(Close)"],
  ],
];

describe.each(FORMS)("%s: %s", (_, source, type, expected) => {
  test("is read", () => expect(texts(source, type)).toEqual(expected));
  test("is read again as printed", () => {
    const printed = print(parse(source).ast);
    expect(texts(printed, type)).toHaveLength(expected.length);
  });
  test("is an error under strict", () => expect(parse(source, { strict: true }).errors).not.toEqual([]));
});

test.each(["code", "data", "xdata", "interrupt", "using", "at"])("%s stays an ordinary name", (word) => {
  const source = `int ${word}; int f(int ${word}) { char *${word}2 = 0; return ${word} + 1; }`;
  expect(parse(source).ast).toEqual(parse(source, { strict: true }).ast);
});

test.each([
  ["#define BEGIN {\n#define END }\nint f(void) BEGIN return 0; END", "ReturnStatement", ["return 0;"]],
  ["#define AND &&\nint n = 1 AND 2;", "BinaryExpression", ["1 AND 2"]],
  ["#define TIMES *\nint TIMES p, n = 2 TIMES 3;", "BinaryExpression", ["2 TIMES 3"]],
  ["#include <iso646.h>\nint n = not 1 or 2;", "UnaryExpression", ["not 1"]],
  ["#define IGNORE (void)\nvoid f(void) { IGNORE close(1); }", "MacroPrefix", ["IGNORE close(1)"]],
  [
    "#define when break; case\nvoid f(int n) { switch (n) { when 1: n++; when 'a': ; } }",
    "MacroLabel",
    ["when 1:", "when 'a':"],
  ],
])("a definition in view: %s", (source, type, expected) => expect(texts(source, type)).toEqual(expected));

test("a struct that starts with an access label is C++, and a label in a function is not", () => {
  expect(parse("struct s {\npublic:\n  count_t n;\n};").errors).toMatchObject([{ code: "cplusplus" }]);
  expect(parse("void f(void) {\nprivate:\n  g();\n}").errors).toEqual([]);
});
