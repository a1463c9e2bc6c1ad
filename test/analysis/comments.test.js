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

test.each([
  "/** @file Sockets. */",
  "/*!\n * \\file net.h\n * \\brief Sockets.\n */",
  "/** @defgroup net Sockets\n * All about them.\n * @{\n */",
  "/// @name Limits\n/// @{",
  "/** \\addtogroup net */",
  "/*@}*/",
  "//! \\}",
  "/** @cond INTERNAL */",
  "/// \\endcond",
  "/* }}} */",
  "// SPDX-License-Identifier: MIT",
  "/* clang-format off */",
  "/*lint -e715 */",
  "// NOLINTNEXTLINE(readability-identifier-naming)",
  "/**********\n *  CALLS\n **********/",
  "// ----------\n// Global Settings\n// ----------",
  "/*==========\n  local function prototypes\n  ==========*/",
  "/* Private variables ---------*/",
  "/***** what callers need *****/",
  "/** Sockets. */\n#pragma once",
  "/* It is never used. */\n#pragma warning(disable: 4101)",
  "/** One. */\n#ifdef X\nint;\n#endif",
])("%j documents nothing", (above) => expect(docs(`${above}\nint a;`)).toEqual({}));

test.each([
  ["/// @name Limits\n/// @{\n/// One.\nint a;", { a: "One." }],
  ["/** One. @{ */\nint a;", { a: "One." }],
  ["/** @} */\nint a; // One.", { a: "One." }],
  ["/** @ingroup net\n * One. */\nint a;", { a: "@ingroup net\nOne." }],
  [
    "/**\n * f - opens\n * @file: the file\n * @name: its name\n */\nint f();",
    { f: "f - opens\n@file: the file\n@name: its name" },
  ],
  ["// One.\n// NOLINTNEXTLINE\nint a;", { a: "One." }],
  ["/**********\n * Open\n **********/\nint Open(void);", { Open: "Open" }],
  ["/**********\n * Frees the list\n **********/\nvoid f(void);", { f: "Frees the list" }],
  ["struct s {\n  int x;\n  /**< One. */\n  int y;\n};", { x: "One." }],
  ["enum {\n  A,\n  ///< One.\n  ///< More.\n  /// Two.\n  B\n};", { A: "One.\nMore.", B: "Two." }],
  ["#define A 1\n  //!< One.\n#define B 2", { A: "One." }],
  ["void f(int a,\n       /*!< One. */\n       int b);", { a: "One." }],
  ["enum {\n  A\n  /** Two. */\n  , B\n};", { B: "Two." }],
  ["enum {\n  A /* One. */\n  , B\n};", { A: "One." }],
  ["void f(int a\n  // Two.\n  , int b);", { b: "Two." }],
  ["/* One. */\r\n#pragma vector = 1\r\n#pragma optimize = none\r\nvoid f(void) {}", { f: "One." }],
  ['/** One. */\n_Pragma("weak a")\nint a;', { a: "One." }],
  ["/** One. */\n#if X\n#pragma location = 1\n#else\n#pragma section\n#endif /* X */\nint a;", { a: "One." }],
  ["/* One. */\n#undef A\n#define A 1", { A: "One." }],
])("%j", (source, expected) => expect(docs(source)).toEqual(expected));

test("says how to get comments", () => expect(() => docComments(parse("int a;"))).toThrow("comments: true"));
