// Every way in which C nests. Each shape gives a file with `depth` levels, as the parser counts them.
const nest = (open, core, close) => (depth) => open.repeat(depth) + core + close.repeat(depth);
const DECLARED = "typedef int T; struct s { struct s *m; } *p; int a, x, v[1], g();";

/** `levels` is how many levels one repetition takes. */
function shape(context, open, core, close, levels = 1) {
  return (depth) => `${DECLARED}\n${context.replace("%", () => nest(open, core, close)(Math.floor(depth / levels)))}\n`;
}

const BODY = "void f(void) { % }";
const VALUE = "void f(void) { x = %; }";
const CONSTANT = "enum { E = % };";

export const NESTING_SHAPES = {
  parentheses: shape(CONSTANT, "(", "1", ")"),
  "operators of every precedence": shape(CONSTANT, "1 || 1 && 1 | 1 ^ 1 & 1 == 1 < 1 << 1 + 1 * (", "1", ")"),
  "prefix operators": shape(CONSTANT, "- ", "1", ""),
  casts: shape(CONSTANT, "(T)(", "1", ")"),
  conditionals: shape(CONSTANT, "1 ? ", "1", " : 0"),
  calls: shape(VALUE, "g(1, ", "a", ")"),
  "lone arguments": shape(BODY.replace("%", "%;"), "g(", "a", ")"),
  subscripts: shape(VALUE, "v[", "a", "]"),
  members: shape(VALUE, "(*", "p", ").m"),
  "sizes of arrays": shape(CONSTANT, "sizeof(int[", "1", "])", 2),
  "sizes of structs": shape(CONSTANT, "sizeof(struct { int m : ", "1", "; })", 2),
  "sizes of enums": shape(CONSTANT, "sizeof(enum { K = ", "1", " })", 2),
  "compound literals": shape(VALUE, "(T){ ", "1", " }"),
  "generic selections": shape(CONSTANT, "_Generic(1, int: ", "1", ")"),
  "statement expressions": shape(VALUE, "({ ", "1", "; })"),
  "declarations in statement expressions": shape(VALUE, "({ int n = ", "1", "; n; })"),
  "conditions in statement expressions": shape(VALUE, "({ if (", "1", ") ; 1; })"),
  "operands of asm": shape(VALUE, '({ __asm__("" : : "r"(', "1", ")); 1; })"),
  builtins: shape(VALUE, "__builtin_va_arg(", "a", ", T)"),
  offsetof: shape(VALUE, "__builtin_offsetof(struct s, m[", "1", "])"),
  "block literals": shape(VALUE, "^{ return ", "1", "; }", 2),
  blocks: shape(BODY, "{", "", "}"),
  ifs: shape(BODY, "if (a) ", ";", ""),
  "ifs with braces": shape(BODY, "if (a) { ", ";", " } else ;"),
  loops: shape(BODY, "for (int i = 0;;) { ", ";", " }"),
  "do loops": shape(BODY, "do ", ";", " while (a);"),
  switches: shape(BODY, "switch (a) { case 1: ", ";", " }"),
  "try blocks": shape(BODY, "__try { ", ";", " } __finally { }"),
  "nested functions": shape(BODY, "void h(void) { ", ";", " }"),
  initializers: shape("int w[] = %;", "{", "1", "}"),
  designators: shape("struct s w = %;", "{ .m = ", "0", " }"),
  declarators: shape("int %;", "(", "w", ")"),
  pointers: shape("int %;", "* const ", "w", ""),
  "pointers to functions": shape("int %;", "(*", "w", ")(void)", 2),
  parameters: shape("void h(%);", "int k(", "void", ")"),
  "abstract parameters": shape("void h(%);", "int (*)(", "T", ")"),
  structs: shape("%", "struct { ", "int m;", " } m;"),
  "anonymous members": shape("struct t { % } w; int n = sizeof(w.m);", "union { ", "int m;", " };"),
  typeof: shape("% w;", "__typeof__(", "int", ")"),
  "typeof of casts": shape("% w;", "__typeof__((", "int", ") 1)", 2),
  atomics: shape("% w;", "_Atomic(", "int", " *)"),
  attributes: shape(CONSTANT, "sizeof(int __attribute__((aligned(", "1", "))))", 2),
  alignments: shape(CONSTANT, "sizeof(struct { _Alignas(", "1", ") int m; })", 3),
  "macro loops": shape(BODY, "EACH(a) { ", ";", " }"),
  "macros that take types": shape(VALUE, "CAST(int, ", "a", ")"),
  "macros that take statements": shape(BODY.replace("%", "%;"), "RETRY(if (a) break; ", "a++", ")"),
  "macros as types": shape("% w;", "LIST(struct s, ", "int", ")"),
  groups: shape("%", "#if A\n", "int w;\n", "#endif\n"),
  "other branches": shape("%", "#if A\nint w;\n#else\n", "long w;\n", "#endif\n"),
  "other branches in a function": shape("void f(void) {\n%}", "#if A\nx++;\n#else\n", "x--;\n", "#endif\n"),
  "other branches in an enum": shape("enum {\n%};", "#if A\nK,\n#else\n", "L,\n", "#endif\n"),
  "other branches in a struct": shape("struct t {\n%};", "#if A\nint m;\n#else\n", "long m;\n", "#endif\n"),
  "a condition": shape("#if %\n#endif", "(", "1", ")"),
  "a macro's body": shape("#define M %\nint w = M;", "(", "1", ")"),
};
