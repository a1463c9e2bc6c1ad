import { describe, expect, test } from "vitest";
import { analyzeScopes, query } from "../../src/analysis/index.ts";
import { parse } from "../../src/index.ts";

/** In each case a digit follows every `x`: the same digit for the same entity, and 0 where it stands for none. */
function expectEntities(marked, options) {
  const source = marked.replace(/\bx\d/g, " x");
  const parsed = parse(source, options);
  expect(parsed.errors).toEqual([]);
  const ast = JSON.parse(JSON.stringify(parsed.ast));
  const scopes = analyzeScopes(ast);
  const found = [];
  const actual = marked.replace(/\bx\d/g, (_, offset) => {
    const node = query(ast, "[name=x]").findLast(({ start, end }) => start <= offset + 1 && offset + 1 < end);
    const binding = scopes.bindingOf(node);
    if (binding && !found.includes(binding)) found.push(binding);
    return `x${found.indexOf(binding) + 1}`;
  });
  expect(actual).toBe(marked);
}

const CASES = [
  "int x1; void f(int x2) { x2; { int x3 = x3; x3; } x2; } int g(void) { return x1; }",
  "int x1; void f(void) { int x2[sizeof(x1)]; x2; }",
  "void f(int x1) { for (int x2 = 0; x2;) x2++; x1; }",
  "int x1; void f(int x2, int v[x2]); int y = x1;",
  "int x1; int (*f(int x2))(int x3) { return x2; }",
  "void f(int x1) { { extern int x2; x2; } } int x2; void g(void) { x2; }",
  "void f(void) { x1(); } void x1(void) {}",
  "int f(x1) long x1; { return x1; }",
  "static x1; int f(x2) { return x2; } int y = x1;",
  "enum { x1 }; void f(void) { enum { x2 = x1, y = x2 }; }",
  "int x1; void f(void) { if (sizeof(enum { x2 })) x2; x1; }",
  "struct s { enum { x1 } e; }; int y = x1;",
  "struct x1 { int x2; }; void f(struct x1 x3) { x4: x3.x2 = 1; goto x4; }",
  "void f(void) { goto x1; { x1: ; } } void g(void) { x2: ; void *p = &&x2; }",
  "void f(void) { ({ __label__ x1; goto x1; x1: ; }); x2: goto x2; }",
  "struct x1 { int a; }; void f(void) { struct x1 a; { struct x2; struct x2 *p; struct x2 { int b; }; } }",
  "void f(void) { struct x1 *p; struct x1 { int a; }; } void g(void) { struct x2 a; } void h(void) { struct x2 a; }",
  "typedef int x1; void f(void) { x1 * p; { int x2; x2 * p; (x2) * p; } (x1) * p; sizeof(x1); }",
  "typedef int x1; void f(int (x1));",
  "void f(int (x1)) { x1; }",
  "struct a { int x1; }; struct b { int x2; struct a *p; }; int f(struct b *b) { return b->x2 + (b + 1)->p[0].x1; }",
  "typedef struct s *T; struct s { union { int x1; }; T (*next)(void); }; int f(T t) { return (*t->next)()->x1; }",
  "struct s { int x1; } v; int f(void *p) { typeof(v) w; return w.x1 + ((struct s *) p)->x1 + (p ? 0 : &v)->x1; }",
  "struct a { int x1; }; struct b { int x2; struct a a[2]; } v = { .x2 = 1, { { .x1 = 1 } }, .a[1].x1 = 2 };",
  "struct s { int x1; }; int f(int x2) { return __builtin_offsetof(struct s, x1) + (struct s){ .x1 = x2 }.x1; }",
  "struct s { int x1; }; int f(int x2) { return offsetof(struct s, x1); }",
  "struct s { int x1; }; int f(struct s *p) { __auto_type q = p; return q->x1 + _Generic(1, int: q, default: 0)->x1; }",
  "struct s { int x1; }; struct t { int x2; struct s s; int n; } v[] = { 1, { .x1 = 2 }, 3, 4, { .x1 = 5 } };",
  "#if A\ntypedef struct { int x1; } T;\n#else\ntypedef struct { int y; } T;\n#endif\nint f(T *t) { return t->x1; }",
  "struct s { int x1; }; int f(struct other *p) { return p->x0; }",
  "void x1(int *); void f(void) { int v __attribute__((cleanup(x1))); }",
  "#define x1 1\nint a = x1;\n#undef x1\nint x2, b = x2;\n#define x3 2\nint c = x3;",
  "int x1;\n#define x2(a) a\nint a = x1, b = x2(1);",
  "#ifndef x1\n#define x1 1\n#endif\nint a = x1;",
  "enum { x1 };\n#define x2 x\nint a = x1;",
  "int x1; void f(void) {\n#if A\nint x2; x2;\n#else\nx1;\n#endif\n}",
  "#if A\nint x1;\n#else\nlong x1;\n#endif\nint y = x1;",
  "void f(int x1) { LOCKED(m, { x1 = 1; }); each(x1, list) { x1++; } }",
];

describe.each(["resolve", "keep"])("with ambiguity: %s", (ambiguity) => {
  test.each(CASES)("%j", (marked) => expectEntities(marked, { ambiguity }));
});

test("a binding has its kind, linkage, declarations and references", () => {
  const source = "typedef void H(void); static H f; void f(void) { f(); } extern int n; void g(int p) { int v; }";
  const { bindings } = analyzeScopes(parse(source).ast);
  const rows = bindings.map((it) => [
    it.name,
    it.kind,
    it.linkage,
    it.scope.kind,
    it.declarations.map((d) => d.definition),
    it.references.length,
  ]);
  expect(rows).toEqual([
    ["H", "typedef", null, "file", [true], 1],
    ["f", "function", "internal", "file", [false, true], 1],
    ["n", "variable", "external", "file", [false], 0],
    ["g", "function", "external", "file", [true], 0],
    ["p", "parameter", null, "function", [true], 0],
    ["v", "variable", null, "function", [true], 0],
  ]);
});

test("lists the names that a file uses and does not declare", () => {
  const source = `typedef struct opaque opaque;
    API size_t f(void) __attribute__((format(printf, 1, 2)));
    #ifdef DEBUG
    void g(void) { struct stat s; puts(s.name); goto out; }
    #endif`;
  const names = analyzeScopes(parse(source).ast).undeclared.map(({ namespace, name }) => `${namespace} ${name}`);
  expect(names.sort()).toEqual([
    "label out",
    "macro API",
    "macro DEBUG",
    "ordinary puts",
    "ordinary size_t",
    "tag stat",
  ]);
});

test("looks a name up at an offset", () => {
  const source = "int n; void f(void) { /* early */ long n; { /* late */ } }";
  const scopes = analyzeScopes(parse(source).ast);
  expect(scopes.lookup("n", source.indexOf("early")).scope).toBe(scopes.file);
  expect(scopes.lookup("n", source.indexOf("late")).scope.kind).toBe("function");
  expect(scopes.scopeAt(source.indexOf("late")).kind).toBe("block");
  expect(scopes.lookup("n", 20, "tag")).toBeNull();
});

test("a macro is in view until its #undef", () => {
  const source = "#define A 1\nint a;\n#undef A\nint b;";
  const scopes = analyzeScopes(parse(source).ast);
  expect(scopes.lookup("A", source.indexOf("int a"), "macro").kind).toBe("macro");
  expect(scopes.lookup("A", source.indexOf("int b"), "macro")).toBeNull();
});

test.each([
  ["terms", `void f(int x) { x${" + x".repeat(99_999)}; }`, 100_000],
  ["else-if arms", `void f(int x) { ${"if (x) { int y; } else ".repeat(20_000)}; }`, 20_000],
  ["members", `struct s { struct s *x; } *p; void f(void) { p${"->x".repeat(100_000)}; }`, 100_000],
])("a long chain of %s", (_, source, uses) => {
  const { bindings } = analyzeScopes(parse(source).ast);
  expect(bindings.find(({ name }) => name === "x").references.length).toBe(uses);
});

test("nested ambiguities are read once", () => {
  const { ast } = parse(`int a[1], n = ${"sizeof(a[".repeat(100)}0${"])".repeat(100)};`, { ambiguity: "keep" });
  expect(analyzeScopes(ast).bindings[0].references.length).toBe(100);
});
