import { expect, test } from "vitest";
import { analyzeScopes, evaluate, outline, query } from "../../src/analysis/index.ts";
import { parse, resolve, walk } from "../../src/index.ts";

const treeOf = (source, options) => parse(source, { macroBodies: true, ...options }).ast;

test("walk enters a body, in source order, and only on request", () => {
  const namesIn = (ast) => {
    const names = [];
    walk(ast, { Identifier: ({ name }) => void names.push(name) });
    return names;
  };
  const source = "#define ADD(a) (a + b)\nint c;";
  expect(namesIn(treeOf(source))).toEqual(["a", "b", "c"]);
  expect(namesIn(parse(source).ast)).toEqual(["c"]);
});

test("query finds a call in a body, at its place in the source", () => {
  const source = "#define DROP(p) do { \\\n  free(p); } while (0)\nvoid f(void) { free(q); }";
  const found = query(treeOf(source), 'DefineDirective CallExpression[callee.name="free"]');
  expect(found.map(({ start, end }) => source.slice(start, end))).toEqual(["free(p)"]);
});

// The name after `@` is bound to what is declared on the given line, as the preprocessor and then the compiler would.
test.each([
  ["a parameter hides a variable", "int n;\n#define A(n) (@n + 1)", "parameter", 2],
  ["a parameter hides a macro", "#define N 1\n#define A(N) (@N + 1)", "parameter", 2],
  ["a parameter as a type", "typedef int T;\n#define A(T) @T *p = 0;", "parameter", 2],
  ["a parameter as a member", "struct { int m; } s;\n#define A(m) s.@m", "parameter", 2],
  ["a parameter as a tag", "struct s { int m; };\n#define A(s) sizeof(struct @s)", "parameter", 2],
  ["a parameter as a label", "#define A(out) goto @out", "parameter", 1],
  ["a parameter as a declared name", "#define A(n) { int @n = 0; }", "parameter", 1],
  ["the operand of #", "int n;\n#define A(n) puts(@#n)", "parameter", 2],
  ["__VA_ARGS__", "#define A(...) f(1, @__VA_ARGS__)", "parameter", 1],
  ["a named rest", "#define A(rest...) f(1, @rest)", "parameter", 1],
  ["a local", "int n;\n#define A ({ int n = 1; @n; })", "variable", 2],
  ["a label", "#define A { @again: goto again; }", "label", 1],
  ["a variable in view", "int n;\n#define A (@n + 1)", "variable", 1],
  ["a local of the function around it", "int n;\nvoid f(int n) {\n#define A (@n + 1)\n}", "parameter", 2],
  ["a variable declared later", "#define A (@n + 1)\nvoid f(int n) { }\nstatic int n;", "variable", 3],
  ["a typedef declared later", "#define A ((@T *) 0)\ntypedef int T;", "typedef", 2],
  ["a tag declared later", "#define A sizeof(struct @s)\nstruct s { int m; };", "struct", 2],
  ["a member declared later", "#define A s.@m\nstruct { int m; }\ns;", "member", 2],
  ["a macro defined later", "#define A (@B + 1)\n#define B 2", "macro", 2],
  ["a macro that is undefined again", "#define ALL @X(a)\n#define X(n) n\n#undef X", "macro", 2],
  ["a function-like macro that is not called", "#define A (@f)\nint f(int);\n#define f(n) n", "function", 2],
  ["the macro's own name", "int f(int);\n#define f(n) @f(n + 1)", "function", 1],
  ["a definition inside a construct", "int n;\nint m =\n#define A (@n + 1)\n1;", "variable", 1],
  ["a body's name, outside it", "#define A int n;\nint m = @n;", "undeclared", undefined],
])("%s", (_, marked, kind, line) => {
  const source = marked.replace("@", "");
  const ast = treeOf(source);
  const node = query(ast, "Identifier, TypedefName, StringLiteral").find(({ start }) => start === marked.indexOf("@"));
  const binding = analyzeScopes(ast).bindingOf(node);
  const declared = binding.declarations[0]?.node.start;
  expect([binding.kind, declared === undefined ? undefined : source.slice(0, declared).split("\n").length]).toEqual([
    kind,
    line,
  ]);
});

test("a pasted name refers to its parameters, and is nothing itself", () => {
  const ast = treeOf('int n, m;\n#define A(m) n##m + f("m")');
  const scopes = analyzeScopes(ast);
  const [pasted] = query(ast, 'Identifier[name="n##m"]');
  expect(scopes.bindingOf(pasted)).toBeNull();
  const referred = scopes.bindings.filter(({ references }) => references.length > 0);
  expect(referred).toMatchObject([{ kind: "parameter", scope: { kind: "macro" }, references: [pasted] }]);
  expect(scopes.undeclared.map(({ name }) => name)).toEqual(["f"]);
});

test("what bodies declare changes no value, outline or reading outside them", () => {
  const source = "#define N 2\n#define F(N) { typedef int k; }\n#define M (N + 1)\nint k, v = (k) - M;";
  const ast = treeOf(source);
  expect(evaluate(query(ast, '[name="M"]')[0], analyzeScopes(ast))).toBe(3n);
  expect(outline(parse(source, { macroBodies: true }))).toEqual(outline(parse(source)));
  expect(query(resolve(treeOf(source, { ambiguity: "keep" })).ast, "CastExpression")).toEqual([]);
});
