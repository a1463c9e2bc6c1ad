import { expect, test } from "vitest";
import { docComments } from "../../src/analysis/index.ts";
import { parse } from "../../src/index.ts";

function docs(source) {
  const named = [...docComments(parse(source, { comments: true }))].filter(([node]) => node.name);
  return Object.fromEntries(named.map(([node, { text }]) => [node.name, text]));
}

test.each([
  ["/** One. */ int a, b;", { a: "One.", b: "One." }],
  ["// One.\n//   Two.\nint a;", { a: "One.\n  Two." }],
  ["/*\n * One.\n *\n *   Two.\n */\nvoid f(void) {} /* f */", { f: "One.\n\n  Two." }],
  ["/*\r\n** One.\r\n** Two.\r\n*/\r\n#define A 1", { A: "One.\nTwo." }],
  ["/* One\n   and two.  */\nint a;", { a: "One\nand two." }],
  ["/**********\n * One. \n **********/\nint a;", { a: "One." }],
  ["int a; // One.\nint b;", { a: "One." }],
  ["int a; // One.\n       // More.\n// Two.\nint b;", { a: "One.\nMore.", b: "Two." }],
  ["int a, /* One. */\n    b; /* Two. */", { a: "One.", b: "Two." }],
  ["#define A 1 /* One. */\n#define B 2", { A: "One." }],
  ["struct s {\n  /* Sizes. */\n  int w; /* Width. */\n  int h; /**< Height. */\n};", { w: "Width.", h: "Height." }],
  ["/** Mine. */\nint a; // NOLINT", { a: "Mine." }],
  ["enum { /* One. */ A, /* Two. */ B, C /* Three. */, D };", { A: "One.", B: "Two.", C: "Three." }],
  ["void f(int a, /* One. */\n       int b /* Two. */);", { a: "One.", b: "Two." }],
  ["/** A point. */\ntypedef struct point { int x; } point_t;", { point: "A point.", point_t: "A point." }],
  ["int z;\n/* Section. */\n\nint a;", {}],
  ["int z;\n/* One. */\n\nvoid f(void) {}", { f: "One." }],
  ["/* Licence. */\n\nvoid f(void) {}", {}],
  ["/* One. */\n#ifdef X\nint a;\n#endif", { a: "One." }],
  ["#ifdef X\n#endif /* X */\nint a;", {}],
])("%j", (source, expected) => expect(docs(source)).toEqual(expected));

test("says how to get comments", () => expect(() => docComments(parse("int a;"))).toThrow("comments: true"));
