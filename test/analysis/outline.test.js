import { expect, test } from "vitest";
import { outline } from "../../src/analysis/index.ts";
import { briefOutline } from "../../src/analysis/outline/outline.ts";
import { parse } from "../../src/index.ts";

const entriesOf = (source, options) => outline(parse(source, { comments: true, ...options }));
const row = ({ kind, signature, members }) =>
  `${kind}: ${signature}${members ? ` [${members.map(row).join("; ")}]` : ""}`;

test.each([
  ["static int\nf(int a,\n  char *b) { int local; }", ["function: static int f(int a, char *b)"]],
  ["API int a = 1, *b(void);", ["variable: API int a", "function: API int *b(void)"]],
  ["typedef void H(int); H on_exit;", ["typedef: typedef void H(int)", "function: H on_exit"]],
  ["typedef struct s { int a : 1; } S;", ["typedef: typedef struct s S", "struct: struct s [member: int a : 1]"]],
  ["typedef enum { A, B = 2 } E;", ["typedef: typedef enum {...} E [enumerator: A; enumerator: B = 2]"]],
  [
    "struct s; typedef struct t t; struct u *p;",
    ["struct: struct s", "typedef: typedef struct t t", "variable: struct u *p"],
  ],
  [
    "struct s { union { int a; }; struct t { int b; } c; };",
    ["struct: struct s [member: union {...} [member: int a]; member: struct t c]", "struct: struct t [member: int b]"],
  ],
  [
    "enum { A,\n#define B \\\n  1\n};\n#define F(a, ...) a",
    ["enum: enum {...} [enumerator: A]", "macro: #define B 1", "macro: #define F(a, ...)"],
  ],
  ["TEST(a, b) { }", ["function: TEST(a, b)"]],
  ["#if 0\nint a;\n#endif", []],
])("%j", (source, rows) => expect(entriesOf(source).map(row)).toEqual(rows));

test("an entry has its place, comment and type", () => {
  expect(entriesOf('# 9 "a.h"\n/** Counts. */\nextern int\n  n;')).toEqual([
    {
      kind: "variable",
      name: "n",
      signature: "extern int n",
      definition: false,
      linkage: "external",
      type: { kind: "basic", qualifiers: [], name: "int" },
      value: null,
      valueKind: null,
      doc: "Counts.",
      conditions: [],
      start: 25,
      end: 40,
      line: 4,
      column: 3,
      origin: { file: "a.h", line: 11, column: 3 },
      members: null,
    },
  ]);
});

test("conditions include the branches that were passed over", () => {
  const entries = entriesOf("#ifdef A\nint a;\n#elif B > 1\nint b;\n#else\nint c;\n#endif");
  expect(entries.map(({ conditions }) => conditions)).toEqual([
    ["defined(A)"],
    ["!defined(A)", "B > 1"],
    ["!defined(A)", "!(B > 1)"],
  ]);
});

test("values survive JSON", () => {
  const entries = entriesOf('#define A (1 << 4)\n#define B 0xffffffffffffffff\n#define C 0.5\n#define D "d"');
  expect(JSON.parse(JSON.stringify(entries)).map(({ value, valueKind }) => [value, valueKind])).toEqual([
    [16, "integer"],
    ["18446744073709551615", "integer"],
    [0.5, "floating"],
    ["d", "string"],
  ]);
});

test("skipped bodies, kept ambiguities and JSON make no difference", () => {
  const source = "typedef int T; /** F. */ T f(T a) { T * b;\n#define LOCAL 1\n} enum { A = (T) - 1 };";
  const expected = entriesOf(source);
  expect(entriesOf(source, { bodies: "skip" })).toEqual(expected);
  expect(outline(JSON.parse(JSON.stringify(parse(source, { comments: true }))))).toEqual(expected);
  expect(entriesOf(source, { ambiguity: "keep" }).at(-1).members[0].value).toBe(-1);
});

test("the brief outline lacks only types and values", () => {
  const source = `typedef void handler(struct event *e, enum { A } how); static handler on_key; struct event;
    int old(a, b) int a; { return a; } void on_key(struct event *handler, int n) { } int (*pick(int n))(char c);`;
  const brief = briefOutline(parse(source));
  expect(brief).toEqual(entriesOf(source).map((entry) => ({ ...entry, type: null })));
  expect(brief.map(({ name }) => name)).toEqual(["handler", "on_key", "event", "old", "on_key", "pick"]);
});
