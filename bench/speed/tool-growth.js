// How the tools' time grows with the input, on the shapes that are hardest for them, and what an indexer holds.
import { parse, print, resolve } from "ambic";
import { analyzeScopes, docComments, evaluate, expressionType, layoutOf, outline, query } from "ambic/analysis";
import { cFiles, corpusPath, readText, sample } from "../lib/corpus.js";
import { ALLOWANCE, inFunction, lines, retained } from "./growth.js";
import { timed } from "./measure.js";
import { figure, printTable, verdict } from "./report.js";

const inLine = (count, item) => lines(count, item).replaceAll("\n", " ");
const inGroups = (count, line) => lines(count, (i) => `#if V == ${i}\n${line(i)}\n#endif`);
const inBranches = (count, line) => `#if A\n${lines(count, (i) => `#elif V == ${i}\n${line(i)}`)}\n#endif`;
const members = (count) => `struct s {\n${lines(count, (i) => `int m${i};`)}\n}`;

/** Each gives a text whose length is proportional to `n`. */
const SHAPES = {
  "a chain of macros": (n) => `#define D0 1\n${lines(n, (i) => `#define D${i + 1} D${i}`)}\nint v = D${n};`,
  "a chain of macros, last first": (n) => `${lines(n, (i) => `#define D${i} D${i + 1}`)}\n#define D${n} 1\nint v = D0;`,
  "a chain of typedefs": (n) =>
    `typedef int t0;\n${lines(n, (i) => `typedef t${i} t${i + 1}; t${i} v${i} = (t${i})1;`)}`,
  "a chain of enumerators": (n) => `enum { E0,\n${lines(n, (i) => `E${i + 1} = E${i} + 1,`)}\n};`,
  "a chain of anonymous members": (n) =>
    `typedef struct { int m; } s0;\n${lines(n, (i) => `typedef struct { s${i}; } s${i + 1};`)}\ns${n} v; int k = v.m;`,
  "a chain of member uses": (n) => `struct s { struct s *next; } *p;\n${inFunction(`p${"->next".repeat(n)};`)}`,
  "one long sum": (n) => `enum { a };\nint v = 1${" + a".repeat(n)};`,
  "many else-if arms": (n) => inFunction(`${lines(n, (i) => `if (a == ${i}) b * c; else`)};`),
  "an enum and its comments on one line": (n) => `enum { ${inLine(n, (i) => `E${i}, /* ${i} */`)} };`,
  "declarators and their comments on one line": (n) => `int ${inLine(n, (i) => `/** ${i} */ v${i},`)} last;`,
  "one comment over many declarators": (n) => `${lines(n, () => "// Text.")}\nint ${inLine(n, (i) => `v${i},`)} last;`,
  "trailing comments in a column": (n) => lines(n, (i) => `int v${i}; // One.\n        // Two.`),
  "one comment over many branches": (n) => `${lines(n, () => "// Text.")}\n${inBranches(n, (i) => `int v${i};`)}`,
  "one comment over many pragmas": (n) => `/** Text. */\n${lines(n, () => "#pragma a")}\nint v;`,
  "groups that declare one name": (n) => `${inGroups(n, () => "int v;")}\n${lines(n, (i) => `int u${i} = v;`)}`,
  "branches that declare one name": (n) => inBranches(n, (i) => `typedef int t; t v = (t)${i};`),
  "groups that define one macro": (n) => inGroups(n, (i) => `#define M ${i}\nint v${i} = M;`),
  "branches that define one struct": (n) => inBranches(n, () => "struct s { int m; } v = { .m = 1 };"),
  "one macro, defined again and again": (n) => lines(n, (i) => `#undef M\n#define M ${i}\nint v${i} = M;`),
  "one prototype, again and again": (n) => lines(n, (i) => `int f(int); int v${i} = sizeof(f(1));`),
  "one name in many functions": (n) =>
    `#define M (k + 1)\n${lines(n, (i) => `int f${i}(int k) { struct tag *p; return M; }`)}`,
  "a chain of macros, used in many functions": (n) =>
    `#define D0 k\n${lines(n, (i) => `#define D${i + 1} (D${i} + k${i})`)}\n${lines(n, (i) => `int f${i}(int k) { return D${n}; }`)}`,
  "rows of {0} for a wide struct": (n) => `${members(n)} v[] = {\n${lines(n, () => "{0},")}\n};`,
  "designators for a wide struct": (n) => `${members(n)} v = {\n${lines(n, (i) => `.m${n - 1 - i} = 0,`)}\n};`,
  "sizes of a wide struct": (n) => `${members(n)};\n${lines(n, (i) => `int v${i} = sizeof(struct s);`)}`,
  "a chain of structs": (n) => `struct s0 { int m; };\n${lines(n, (i) => `struct s${i + 1} { struct s${i} m; };`)}`,
  "structs under conditional packing": (n) =>
    lines(n, (i) => `#if V${i}\n#pragma pack(push, a${i}, 1)\n#endif\nstruct s${i} { int m; };`),
  "one struct, named again and again": (n) =>
    `struct s { int m; };\n${lines(n, (i) => `struct s; struct t${i} { struct s m; };`)}`,
  "a typedef in each of many branches": (n) =>
    `${inBranches(n, () => "typedef int t;")}\n${lines(n, (i) => `struct s${i} { t m; };`)}`,
  "one run of ambiguous differences": (n) => `int a, v = ${"(a) - ".repeat(n)}a;`,
  "ambiguous elements of one list": (n) => `int a, v[] = {\n${lines(n, () => "1 + (a) - 1,")}\n};`,
  "a macro with many parameters": (n) =>
    `#define M(${inLine(n, (i) => `p${i},`)} last) ${inLine(n, (i) => `p${i} +`)} 1`,
  "macros that use a later name": (n) => `${lines(n, (i) => `#define M${i} (s.m + v)`)}\nstruct { int m; } s; int v;`,
  "groups of pragmas above one name": (n) => `/** Text. */\n${inGroups(n, () => "#pragma a")}\nint v;`,
  "many labels": (n) => inFunction(lines(n, (i) => `goto l${n - 1 - i}; l${i}: ;`)),
  "many parameters": (n) => `int f(${inLine(n, (i) => `int p${i},`)} int last) { return p0; }`,
  "directives inside one initializer": (n) => `int v = 1\n${inGroups(n, () => "+ 1")}\n;`,
  "long runs of blanks": (n) =>
    `/* a @ b */@\nint@v@=@1;@// c@d\n#define M@1@+@2\n`.replaceAll("@", " ".repeat(20 * n)),
  "long runs of stars and blank lines": (n) => `/*${"*".repeat(20 * n)} a\n${"\n".repeat(20 * n)} */\nint v;`,
};

function evaluateAll({ ast }) {
  const scopes = analyzeScopes(ast);
  for (const node of query(ast, "Enumerator, DefineDirective, InitDeclarator > :expression.initializer")) {
    evaluate(node, scopes);
  }
  return scopes;
}

function askAll(ask, selector) {
  return ({ ast }) => {
    const scopes = analyzeScopes(ast);
    for (const node of query(ast, selector)) ask(node, scopes, { target: "x86_64-linux-gnu" });
    return scopes;
  };
}

/** Each tool, and the options that its tree is parsed with. A tool returns what it built, so that it can be held. */
const TOOLS = {
  outline: [outline, { comments: true }],
  analyzeScopes: [({ ast }) => analyzeScopes(ast), {}],
  "in macro bodies": [({ ast }) => analyzeScopes(ast), { macroBodies: true }],
  docComments: [docComments, { comments: true }],
  evaluate: [evaluateAll, {}],
  expressionType: [askAll(expressionType, ":expression"), {}],
  layoutOf: [askAll(layoutOf, "StructOrUnionSpecifier[members], EnumSpecifier[enumerators]"), {}],
  query: [({ ast }) => query(ast, "Declaration ~ * Identifier, :has(IntegerConstant) > [name]"), {}],
  print: [({ ast, comments }) => print(ast, { comments }), { comments: true }],
  resolve: [({ ast }) => resolve(ast), { ambiguity: "keep" }],
};

const SIZES = [1_000, 10_000];
/** A shorter time for ten small trees is mostly noise, and counts as this. */
const LEAST_MILLISECONDS = 10;

/** The least of some runs. It is processor time, as a wall clock would flatter what fits between two interruptions. */
function leastTime(work, rounds) {
  const times = Array.from({ length: rounds + 1 }, () => {
    const before = process.cpuUsage();
    work();
    const { user, system } = process.cpuUsage(before);
    return (user + system) / 1000;
  });
  return Math.min(...times);
}

export function toolGrowth({ rounds }) {
  const rows = [];
  for (const [shape, make] of Object.entries(SHAPES)) {
    const texts = SIZES.map(make);
    const factors = {};
    for (const [name, [tool, options]] of Object.entries(TOOLS)) {
      // Ten small trees and results are held at once, so that the caches and the collector have as much to do.
      const tenSmall = Array.from({ length: 10 }, () => parse(texts[0], options));
      const large = parse(texts[1], options);
      const smallTime = leastTime(() => tenSmall.map((parsed) => tool(parsed)), rounds);
      factors[name] = (10 * leastTime(() => tool(large), rounds)) / Math.max(smallTime, LEAST_MILLISECONDS);
    }
    rows.push({
      "": shape,
      ...Object.fromEntries(Object.entries(factors).map(([name, factor]) => [name, figure(factor)])),
      linear: verdict(Math.max(...Object.values(factors)) <= (ALLOWANCE * texts[1].length) / texts[0].length),
    });
  }
  printTable("× time of the tools at ten times the size", rows, `Quadratic is 100; the limit is ${10 * ALLOWANCE}.`);
}

const KEPT = {
  "each file's longest name": ({ ast }) =>
    query(ast, "[name]").reduce((longest, { name }) => (name?.length > longest.length ? name : longest), ""),
  "all declared names": ({ ast }) => analyzeScopes(ast).bindings.map(({ name }) => name),
  "all outline entries": outline,
};

export function indexer({ fileCount }) {
  const paths = sample(cFiles(corpusPath("linux")), fileCount);
  const rows = Object.entries(KEPT).map(([name, keep]) => {
    const index = () => paths.map((path) => keep(parse(readText(path), { comments: true })));
    timed(index);
    const { bytes, value } = retained(index);
    // A copy shares nothing with the sources, so it is what the index needs.
    const needed = retained(() => structuredClone(value)).bytes;
    return {
      kept: name,
      "heap, MB": figure(bytes / 1e6),
      "a copy of it, MB": figure(needed / 1e6),
      "holds no source": verdict(bytes <= 1.5 * needed + 1e6),
    };
  });
  const megabytes = paths.reduce((sum, path) => sum + readText(path).length, 0) / 1e6;
  printTable(`An indexer's heap after ${paths.length} files (${figure(megabytes)} MB)`, rows);
}
