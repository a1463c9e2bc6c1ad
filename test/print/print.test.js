import { describe, expect, test } from "vitest";
import { walk } from "../../src/ast/walk.ts";
import { parse, parseDeclaration, parseExpression, parseStatement } from "../../src/parser/index.ts";
import { print } from "../../src/print/index.ts";

/** Takes the parentheses out of a tree, as a user's edit might. */
function unparenthesized(ast) {
  const unwrap = (_, node) =>
    node?.type?.startsWith("Parenthesized") ? unwrap(_, node.expression ?? node.declarator) : node;
  return JSON.parse(JSON.stringify(ast, unwrap));
}

describe("a tree without parentheses", () => {
  test.each([
    ["((a * b) + (c))", "a * b + c"],
    ["(a + b) * c", "(a + b) * c"],
    ["(a - b) - (c - d)", "a - b - (c - d)"],
    ["(a = b) = (c = d)", "(a = b) = c = d"],
    ["(a ? b : c) ? (d, e) : (f = g)", "(a ? b : c) ? d, e : (f = g)"],
    ["f((a, b), (c = d))", "f((a, b), c = d)"],
    ["(*p).x + *(p.x)", "(*p).x + *p.x"],
    ["sizeof((int)x) + (sizeof(int))[v]", "sizeof((int)x) + (sizeof(int))[v]"],
    ["-(-x) + +(++x) + &(&x)", "- -x + + ++x + & &x"],
    ["(1).x + (0xe)->x", "1 .x + 0xe ->x"],
  ])("%s prints as %s", (source, text) => {
    expect(print(unparenthesized(parseExpression(source, { strict: true }).ast))).toBe(text);
  });

  test.each([
    ["int (*p)[3], *(q[3]), (((r)));", "int (*p)[3], *q[3], r;"],
    ["void (*(f(int (*)(void))))(int);", "void (*f(int (*)(void)))(int);"],
    ["int a = (1, 2), v[(n, 2)];", "int a = (1, 2), v[(n, 2)];"],
  ])("%s prints as %s", (source, text) => expect(print(unparenthesized(parseDeclaration(source).ast))).toBe(text));
});

test("braces keep an else from dangling", () => {
  const { ast } = parseStatement("if (a) { while (b) if (c) d(); } else e();");
  ast.consequent = ast.consequent.body[0];
  expect(print(ast)).toBe("if (a) {\n  while (b)\n    if (c)\n      d();\n} else\n  e();");
});

test("a declaration that is made the body of a statement gets a block", () => {
  const { ast } = parseStatement("while (a) ;");
  ast.body = parseDeclaration("int b;").ast;
  expect(print(ast)).toBe("while (a) {\n  int b;\n}");
});

describe("parenthesize", () => {
  test.each([
    ["a - b - c", "((a - b) - c)"],
    ["(a + b) * -c", "((a + b) * (-c))"],
    ["sizeof(v)[0]", "(sizeof ((v)[0]))"],
    ["x = f(p->a, i++)", "(x = (f((p->a), (i++))))"],
    ["1 + offsetof(struct s, a.b.c)", "(1 + offsetof(struct s, a.b.c))"],
  ])("%s prints as %s", (source, text) =>
    expect(print(parseExpression(source).ast, { parenthesize: true })).toBe(text),
  );

  test.each([
    ["y = x * (a) + b * c", "(y = x * (a) + b * c)"],
    ["y = (a)(b)[c]", "(y = (a)(b)[c])"],
    ["sizeof(a[1][2])", "(sizeof(a[1][2]))"],
  ])("leaves the readings of %s open", (source, text) => {
    expect(print(parseExpression(source, { ambiguity: "keep" }).ast, { parenthesize: true })).toBe(text);
  });

  test("opens no bracket that only one branch would close", () => {
    const source = "int x = a\n#if B\n+ b\n#endif\n;\n";
    expect(print(parse(source).ast, { parenthesize: true })).toBe(source);
  });
});

const lines = (text) => `${text.slice(1).trimEnd()}\n`;

test.each([
  `
#include <stdio.h>
#define MAX(a, b) ((a)>(b) ? \\
   (a) : /* or */ (b))
#define ONE (1)

typedef struct node {
  struct node *const next;
  unsigned flag : 1, : 0;
} node;

enum color : char {
  red,
  green = 2,
};

static int sum(node *list, ...) {
  int v[] = { [0 ... 1] = 1, 2 };
  for (int i = 0; i < 2; i++)
    v[i] += (int)sizeof *list;
  switch (v[0]) {
  case 1:
  default:
    goto out;
  }
  if (v[0]) {
    do
      v[0]--;
    while (v[1]);
  } else if (v[1])
    v[1]--;
  if (v[2]) return 1;
out:
  asm volatile("nop" : : [n] "r"(v[0]) : "memory");
  return 0;
}
`,
  `
BEGIN_DECLS

API int f(int fd) NOTHROW {
  UNUSED(fd)
  each_item(it, all)
    use(it);
  return 0;
}
`,
  `
int v[] = {
  1,
#if A
  2,
#elif defined(B)
  3
#endif
};
int w = f(1
#if A
, 2
#else
, 3
#endif
);

void g(void) {
  if (
#ifdef A
  (a) &&
#endif
  b)
    c();
#ifdef B
  else
    d();
#endif
}
`,
])("text in the printer's style comes back as it is: %#", (text) => {
  expect(print(parse(lines(text)).ast)).toBe(lines(text));
});

test("long lines are broken", () => {
  const { ast } = parse(`int v[] = { ${"1000,".repeat(99)} }, x = ${"alpha + ".repeat(99)}f(${"beta,".repeat(99)}0);`);
  expect(
    Math.max(
      ...print(ast)
        .split("\n")
        .map((line) => line.length),
    ),
  ).toBeLessThanOrEqual(110);
});

test("indent sets the indentation", () => {
  expect(print(parseStatement("{ { ; } }").ast, { indent: "\t" })).toBe("{\n\t{\n\t\t;\n\t}\n}");
});

test("what an error skipped is printed as it was written", () => {
  expect(print(parse("int a;\n@ what is this ;\nint b;").ast)).toBe("int a;\n@ what is this ;\nint b;\n");
});

test("a skipped body needs the source", () => {
  const { ast, source } = parse("int f(void) {return 1;}", { bodies: "skip" });
  expect(print(ast, { source })).toBe("int f(void) {return 1;}\n");
  expect(print(ast)).toBe("int f(void) { /* skipped */ }\n");
});

describe("comments", () => {
  const source = lines(`
// Head.

#if A // why
/** One. */
int one; // after one
#else
// Nothing.
#endif /* A */

enum e { // opens
  a, /* of a */
  // Of b.
  b // last

  // Closes.
};

void f(void) {
  // Empty.
}
`);

  test("between items are kept, and with the source so are blank lines", () => {
    const { ast, comments } = parse(source, { comments: true });
    expect(print(ast, { comments, source })).toBe(source);
    expect(print(ast, { comments }).replaceAll("\n\n", "\n")).toBe(source.replaceAll("\n\n", "\n"));
  });

  test("move with their items", () => {
    const { ast, comments } = parse("// A.\nint a; // a\n// B.\nint b; // b\n", { comments: true });
    ast.body.reverse();
    expect(print(ast, { comments })).toBe("// B.\nint b; // b\n// A.\nint a; // a\n");
  });

  test("in a branch that was not read are printed once", () => {
    const { ast, comments } = parse("#if A\nint f(int a) {\n#else\nint f(/* none */) {\n#endif\n}\n", {
      comments: true,
    });
    expect(print(ast, { comments }).match(/none/g)).toHaveLength(1);
  });
});

test("inner directives move with their items", () => {
  const { ast } = parse("int a =\n#undef A\n1;\nint b =\n#undef B\n2;");
  ast.body.reverse();
  expect(print(ast)).toBe("int b =\n#undef B\n2;\nint a =\n#undef A\n1;\n");
});

test("any node prints on its own, also when read back from JSON", () => {
  const texts = [];
  const ast = JSON.parse(JSON.stringify(parse("int *p = &v[1];").ast));
  walk(ast.body[0], { enter: (node) => texts.push(print(node)) });
  expect(texts).toEqual(["int *p = &v[1];", "int", "*p = &v[1]", "*p", "p", "&v[1]", "v[1]", "v", "1"]);
});

test.each([
  [() => print(parse("")), "pass the result's ast"],
  [() => print(parse("").ast, { parens: true }), 'unknown option "parens"'],
  [() => print(parse("").ast, { comments: true }), 'option "comments" must be'],
  [() => print(parse("").ast, { indent: 2 }), 'option "indent" must be'],
  [() => print({ type: "ReturnStatement", argument: { type: "Literal" } }), 'unknown node type "Literal"'],
  [() => print({ type: "BinaryExpression", operator: "+" }), "cannot print this BinaryExpression"],
  [() => print({ type: "IntegerConstant", value: 1 }), "cannot print this IntegerConstant"],
])("a wrong argument is a TypeError: %#", (call, message) => {
  expect(call).toThrow(TypeError);
  expect(call).toThrow(message);
});
