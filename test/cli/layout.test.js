import { expect, test } from "vitest";
import { ambic, folderWith } from "../support/command.js";

const json = (args, options) => JSON.parse(ambic(`${args} --format json`, options).stdout);

const PER_SYSTEM = `#include <stdint.h>
typedef struct {
  uint8_t tag;
#ifdef _WIN32
  void *handle;
#endif
  union { long n; char (*rows)[2]; };
} slot;
`;

test("a struct is shown with its offsets, holes and padding", () => {
  expect(ambic("layout examples/packet.h --target wasm32")).toEqual({
    status: 0,
    stderr: "",
    stdout: `/* offset and size in bytes on wasm32 */

/* examples/packet.h:3:1 */
struct packet {
    uint8_t kind;             /*      0         1 */
    unsigned int urgent : 1;  /*    1:0     1 bit */
    unsigned int hops : 4;    /*    1:1    4 bits */
    /* hole */                /*          19 bits */
    long sent;                /*      4         4 */
    uint16_t length;          /*      8         2 */
    /* padding */             /*                2 */
};                            /* size 12, align 4 */
`,
  });
});

test("without --target it says that the target is this machine's", () => {
  expect(ambic("layout examples/packet.h").stdout).toMatch(/^.* on [\w-]+ \(this machine's/);
});

test("several targets are each preprocessed, and marked where they differ", () => {
  const { stdout } = ambic("layout - --preprocess --target wasm32 --target x86_64-windows-msvc", { input: PER_SYSTEM });
  expect(stdout.replace(/ +/g, " ")).toContain(`typedef struct {
 uint8_t tag; /* 0 1 | 0 1 */
 /* hole */ /* | 7 */
 void *handle; /* - | 8 8 */ differs
 /* hole */ /* 3 | */
 union {
 long n; /* 4 4 | 16 4 */ differs
 char (*rows)[2]; /* 4 4 | 16 8 */ differs
 }; /* 4 4 | 16 8 */ differs
} slot; /* size 8, align 4 | size 24, align 8 */ differs`);
});

test("as written, an #if among the members gives a reason and advice", () => {
  const { status, stdout, stderr } = ambic("layout -", { input: PER_SYSTEM });
  expect(status).toBe(0);
  expect(stdout).toMatch(/no layout: .*#if group/);
  expect(stderr).toContain("--preprocess");
});

test("a header that is skipped, and may pack, gives no layout", () => {
  const input = "#include <pshpack1.h>\nstruct s { char a; int b; };";
  expect(json("layout - --skip-missing", { input }).layouts[0].reason).toContain("pshpack1.h");
});

test("JSON has an entry for each type and target", () => {
  const input = "struct a { char c; struct { int n; char d; } in; }; enum e { E }; struct b { word w; };";
  const { targets, layouts } = json("layout - --target wasm32,x86_64-pc-windows-msvc", { input });
  expect(targets).toEqual(["wasm32", "x86_64-windows-msvc"]);
  expect(layouts.map(({ name, differs }) => `${name} ${differs}`).join()).toBe(
    "a false,a false,a.in false,a.in false,e true,e true,b false,b false",
  );
  expect(layouts[0]).toMatchObject({ kind: "struct", line: 1, size: 12, holes: [{ bitOffset: 8, bits: 24 }] });
  expect(layouts[2].paddingBits).toBe(24);
  expect(layouts[5]).toMatchObject({ target: "x86_64-windows-msvc", underlyingType: { name: "int" } });
  expect(layouts[6].reason).toContain("'word'");
});

test("a compiler gives the target, or must build for the one that is named", () => {
  const options = { input: "#include <stdint.h>\nstruct s { intptr_t n; };" };
  const own = json("layout - --main-file --compiler clang-19 --target wasm32", options);
  expect(own.layouts).toMatchObject([{ size: 4 }]);
  const implied = ambic(["layout", "-", "--compiler", "clang-19 --target=thumbv7m-none-eabi"], options);
  expect(implied.stdout).toContain("on arm-none-eabi (the compiler's");
  expect(ambic("layout - --compiler gcc --target wasm32", options)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("does not build for wasm32"),
  });
});

test.each([
  ["--target=wasm32", 0, "on wasm32 (the build's"],
  ["-fshort-enums", 0, "with -fshort-enums"],
  ["-mx32", 2, "-mx32"],
  ["--target=msp430", 2, "'msp430' is not known"],
])("a build with %s ends with %i and says %j", (flag, status, text) => {
  const entries = [{ directory: ".", file: "a.c", command: `cc ${flag} a.c` }];
  const cwd = folderWith({ "a.c": "struct s { long n; };", "compile_commands.json": JSON.stringify(entries) });
  const result = ambic("layout -p .", { cwd });
  expect(result.status).toBe(status);
  expect(result.stdout + result.stderr).toContain(text);
});

test.each([
  ["layout - --target vax", "there are x86_64-linux-gnu"],
  ["outline - --target all", "only 'ambic layout' takes several"],
])("%s is a wrong call", (args, text) => {
  expect(ambic(args, { input: "" })).toMatchObject({ status: 2, stderr: expect.stringContaining(text) });
});

test("source text in a reason stays text, and a type that doubles with each line ends", () => {
  const doubling = Array.from({ length: 60 }, (_, n) => `void (*f${n + 1})(typeof(f${n}), typeof(f${n}));`).join("");
  const input = `int f0; ${doubling} struct a { typeof(f60) f; }; struct b { char c[N("\x1b[2J")]; };`;
  expect(ambic("layout - --target wasm32", { input }).stdout).toMatch(/\.\.\. f;.*<U\+001B>/s);
  expect(json("layout - --target wasm32", { input }).layouts[0].size).toBe(4);
});

test("outline gives a preprocessed macro its value and type on the target", () => {
  const cwd = folderWith({
    "a.h": '#include "b.h"\n#include <stddef.h>\n#define SIZE (sizeof(pair) + BIT(1))\n#define AT offsetof(pair, b)',
    "b.h": "typedef struct { char a; long b; } pair;\n#define BIT(n) (1 ## u << n)",
  });
  const { entries } = json("outline a.h --preprocess --main-file --target arm-none-eabi", { cwd });
  expect(entries.map(({ value, type }) => `${value} ${type.name}`)).toEqual(["10 unsigned int", "4 unsigned int"]);
});
