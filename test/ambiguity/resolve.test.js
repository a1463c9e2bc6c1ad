import { describe, expect, test } from "vitest";
import { resolve } from "../../src/ambiguity/resolve.ts";
import { parse, parseExpression } from "../../src/parser/index.ts";
import { keepAndResolve, listNodes } from "./support.js";

const strict = { strict: true };

/** The nodes of the resolved tree, which must be the tree that strict mode gives. */
function lawfulNodes(source, options) {
  const direct = parse(source, { ...strict, ...options });
  const resolved = keepAndResolve(source, { ...strict, ...options });
  expect([...direct.errors, ...resolved.errors]).toEqual([]);
  expect(resolved.ast).toEqual(direct.ast);
  return listNodes(resolved.ast, source);
}

describe("scopes", () => {
  const [TYPE, VALUE] = ["CastExpression", "BinaryExpression"];
  test.each([
    ["a variable hides a typedef", "void f(void) { int T; @; }", VALUE],
    ["until its block ends", "void f(void) { { int T; } @; }", TYPE],
    ["from the end of its declarator", "void f(void) { int T = @; }", VALUE],
    ["and no sooner", "void f(void) { int T[@]; }", TYPE],
    ["a parameter hides it in the body", "void f(int T) { @; }", VALUE],
    ["and in later parameters", "void f(int T, int v[@]);", VALUE],
    ["but not after a prototype", "void g(int T); void f(void) { @; }", TYPE],
    ["nor from a parameter's own list", "void f(int g(int T)) { @; }", TYPE],
    ["nor from the list of the returned type", "int (*f(void))(int T) { @; }", TYPE],
    ["the list nearest the name counts", "int (*f(int T))(void) { @; }", VALUE],
    ["an enumerator hides it", "void f(void) { enum { T }; @; }", VALUE],
    ["after its value", "void f(void) { enum { T = @ }; }", TYPE],
    ["also from inside a struct", "void f(void) { struct { enum { T } e; } s; @; }", VALUE],
    ["also from earlier in the expression", "void f(void) { (enum { T }) 1 == @; }", VALUE],
    ["a member does not", "void f(void) { struct { int T; } s; s.T = @; }", TYPE],
    ["nor does a tag", "void f(void) { struct T { int m; }; @; }", TYPE],
    ["nor a label", "void f(void) { T: @; goto T; }", TYPE],
    ["a for clause reaches the body", "void f(void) { for (int T;;) @; }", VALUE],
    ["and no further", "void f(void) { for (int T;;) ; @; }", TYPE],
    ["a condition reaches the else", "void f(void) { if (sizeof(enum { T })) ; else @; }", VALUE],
    ["a substatement does not", "void f(void) { if (1) sizeof(enum { T }); else @; }", TYPE],
    ["nor does the body of a do", "void f(void) { do sizeof(enum { T }); while (@); }", TYPE],
    ["an ambiguous statement declares", "void f(void) { T * T; @; }", VALUE],
    ["a block's parameter hides it", "void f(void) { ^(int T) { @; }; }", VALUE],
  ])("%s: %s", (_, text, reading) => {
    expect(lawfulNodes(`typedef int T; ${text.replace("@", "(T) - 1")}`)).toContain(`${reading}: (T) - 1`);
  });
});

test.each([
  ["static count;", "InitDeclarator: count"],
  ["static count __attribute__((used));", "InitDeclarator: count __attribute__((used))"],
  ["f(a);", "FunctionDeclarator: f(a)"],
  ["static f(T), g(b);", "ParameterDeclaration: T"],
  ["static f(T[2]);", "ParameterDeclaration: T[2]"],
  ["f(T [2]);", "ArrayDeclarator: [2]"],
  ["static f(T /* any */ (int)) { }", "FunctionDeclarator: (int)"],
  ["f(T (a));", "ParenthesizedDeclarator: (a)"],
  ["f(T (T) [2]);", "FunctionDeclarator: (T)"],
  ["f(const T);", "ParameterDeclaration: const T"],
  ["f(const a [2]);", "ArrayDeclarator: a [2]"],
  ["void g(void) { extern f(T [2]); }", "ArrayDeclarator: [2]"],
  ["f(__attribute__((unused)) T) { }", "ParameterDeclaration: __attribute__((unused)) T"],
  ["f(__attribute__((unused)) int a) { }", "ParameterDeclaration: __attribute__((unused)) int a"],
  ["T (__attribute__((cold)) f(void)) { }", "FunctionDeclarator: f(void)"],
  ["void f(int (__attribute__((unused)) T));", "FunctionDeclarator: (__attribute__((unused)) T)"],
  ["void f(int (__attribute__((unused)) a));", "ParenthesizedDeclarator: (__attribute__((unused)) a)"],
  ["void f(const a(__attribute__((unused)) T));", "FunctionDeclarator: a(__attribute__((unused)) T)"],
  ["f(__attribute__((unused)) int);", "ParameterDeclaration: __attribute__((unused)) int"],
  ["void f(int (const (a)));", "ParameterDeclaration: const (a)"],
  ["void f(void) { __attribute__((unused)) T (*p)(int); }", "InitDeclarator: (*p)(int)"],
  ["T (a [2]);", "ParenthesizedDeclarator: (a [2])"],
  ["void g(void) { T T(T a) { return T(a); } }", "ParameterDeclaration: T a"],
  ["static f(a) { return a; }", "FunctionDeclarator: f(a)"],
  ["main(argc) int argc; { }", "FunctionDeclarator: main(argc)"],
  ["int f(a, b) { }", "Identifier: b"],
  ["int f(a) T a; { }", "Identifier: a"],
  ["int f(T) { }", "ParameterDeclaration: T"],
  ["void f(register a);", "Identifier: a"],
  ["void f(const a[2]);", "ArrayDeclarator: a[2]"],
  ["struct s { const a : 3, b; };", "MemberDeclarator: a : 3"],
  ["struct s { const T : 3; };", "MemberDeclarator: : 3"],
  ["void f(void) { T; }", "Declaration: T;"],
  ["struct s { const a; };", "MemberDeclarator: a"],
])("the lone name in `%s` gives %s", (text, node) => {
  expect(lawfulNodes(`typedef int T; ${text}`)).toContain(node);
});

test.each(["typedef STATUS (CALL *open)(int);", "static status (CALL *open)[2];"])(
  "`%s` is no function with implicit int",
  (text) => {
    const { ast } = resolve(parse(text, { ambiguity: "keep" }).ast);
    expect(ast.body[0].declarators[0].name).toBe("open");
  },
);

test.each([
  ["x = (v) x;", "unknown-type-name", "v"],
  ["x = sizeof(T(v));", "unknown-type-name", "v"],
  ["x = (v)(T);", "unexpected-type-name", "T"],
  ["x = (v)(T) - 1;", "unexpected-type-name", "T"],
  ["x = (T) && v[0];", "unexpected-type-name", "T"],
  ["static T = 1;", "unexpected-token", "T"],
  ["int g(T) int v; { }", "unexpected-token", "int v;"],
  ["int g(v, T) { }", "unexpected-token", "T"],
  ["(T)(v) = 1;", "not-assignable", "(T)(v)"],
  ["*(v) - x = 1;", "not-assignable", "*(v) - x"],
])("`%s` is the error %s at %s", (statement, code, text) => {
  const source = `typedef int T; int v, x;\n# 40 "a.c"\nvoid f(void) { ${statement} }`;
  const { errors } = keepAndResolve(source, strict);
  expect(errors).toMatchObject([{ code, line: 3, origin: { file: "a.c", line: 40 } }]);
  expect(source.slice(errors[0].start, errors[0].end)).toBe(text);
});

describe("undeclared names", () => {
  function resolved(body, options) {
    const source = `void f(int x, int b) { ${body} }`;
    const { ast, errors, guesses } = keepAndResolve(source, options);
    expect(errors).toEqual([]);
    return { nodes: listNodes(ast, source), roles: guesses.map(({ name, role }) => `${name}: ${role}`) };
  }

  test.each([
    ["x = (a) * b;", "BinaryExpression: (a) * b", "a: value"],
    ["x = (a) * b; a y;", "CastExpression: (a) * b", "a: type"],
    ["x = (a) * b; x = (a *) 0;", "CastExpression: (a) * b", "a: type"],
    ["x = (a) * b; a * p;", "CastExpression: (a) * b", "a: type"],
    ["a * b; x = a / 2;", "BinaryExpression: a * b", "a: value"],
    ["a(b);", "CallExpression: a(b)", "a: value"],
    ["a (*p)(int);", "Declaration: a (*p)(int);", "a: type"],
    ["x = sizeof(FILE);", "TypeName: FILE", "FILE: type"],
    ["x = (tick_t) - b;", "CastExpression: (tick_t) - b", "tick_t: type"],
    ["x = (delta_t) - b; delta_t = 1;", "BinaryExpression: (delta_t) - b", "delta_t: value"],
    ["{ int a = 0; a++; } x = (a) & b; a * p;", "CastExpression: (a) & b", "a: type"],
    ["x = (a) &b;", "CastExpression: (a) &b", "a: type"],
    ["x = (a)(b);", "CastExpression: (a)(b)", "a: type"],
    ["x = (a)(b, x);", "CallExpression: (a)(b, x)", "a: value"],
    ["EACH(b, item_t) x++;", "TypeName: item_t", "item_t: type"],
    ["x = va_arg(b, a); a y;", "MacroExpression: va_arg(b, a)", "a: type"],
  ])("in `%s`: %s", (body, node, role) => {
    expect(resolved(body)).toEqual({ nodes: expect.arrayContaining([node]), roles: [role] });
  });

  test.each([
    ["x = (a) * b;", { typedefs: ["a"] }, "CastExpression: (a) * b"],
    ["x = (a) * b;", { strict: true, typedefs: ["a"] }, "CastExpression: (a) * b"],
    ["x = (a) * b;", { roles: { a: "type" } }, "CastExpression: (a) * b"],
    ["size_t * b;", { roles: { size_t: "value" } }, "BinaryExpression: size_t * b"],
    ["size_t * b;", strict, "BinaryExpression: size_t * b"],
    ["x = (b) * x;", { typedefs: ["b"] }, "BinaryExpression: (b) * x"],
  ])("`%s` with %j needs no guess", (body, options, node) => {
    expect(resolved(body, options)).toEqual({ nodes: expect.arrayContaining([node]), roles: [] });
  });
});

describe("the tree that is given", () => {
  const kept = (source) => parseExpression(source, { ambiguity: "keep" }).ast;

  test("may have been through JSON", () => {
    const source = "x * (a) + sizeof(a[(b) - c])";
    const { ast } = resolve(JSON.parse(JSON.stringify(kept(source))), { typedefs: ["a"] });
    expect(ast).toEqual(parseExpression(source, { strict: true, typedefs: ["a"] }).ast);
  });

  test("comes back itself where nothing is ambiguous", () => {
    const { ast } = parse("int f(int n) { return -n * 2 + f(n); }");
    expect(resolve(ast).ast).toBe(ast);
  });

  test("keeps a grouping that a program built without parentheses", () => {
    const ast = kept("(a + b) * c");
    ast.left = ast.left.expression;
    expect(resolve(ast).ast).toMatchObject({ operator: "*", left: { operator: "+" } });
  });

  test("must be a tree, with known options", () => {
    expect(() => resolve(parse(""))).toThrow(/pass the result's ast/);
    expect(() => resolve(kept("a"), { typedef: [] })).toThrow(/unknown option "typedef"/);
    expect(() => resolve(kept("a"), { source: 1 })).toThrow(/"source" must be a string/);
  });
});
