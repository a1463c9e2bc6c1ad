// Memory, and how time and memory grow with the input.
import { parse, resolve, walk } from "ambic";
import { collect } from "./collect.js";
import { ordinaryTexts, sqliteText } from "./inputs.js";
import { inTurns, timed } from "./measure.js";
import { figure, printTable, verdict } from "./report.js";

/** What `make` returns, and the bytes of JavaScript heap that it holds. */
export function retained(make) {
  const used = () => {
    collect();
    collect();
    return process.memoryUsage().heapUsed;
  };
  const before = used();
  const value = make();
  return { bytes: used() - before, value };
}

function heapRow(name, texts, options) {
  const parseAll = () => texts.map((text) => parse(text, options));
  timed(parseAll);
  const { bytes, value } = retained(parseAll);
  let nodes = 0;
  for (const { ast } of value) walk(ast, { enter: () => nodes++ });
  return {
    "": name,
    nodes: nodes.toLocaleString("en"),
    "heap, MB": figure(bytes / 1e6),
    "bytes per node": figure(bytes / nodes),
    "bytes per source byte": figure(bytes / texts.reduce((sum, text) => sum + Buffer.byteLength(text), 0)),
  };
}

export function memory({ fileCount }) {
  const sqlite = [sqliteText()];
  printTable("The heap that trees hold", [
    heapRow("preprocessed SQLite", sqlite),
    heapRow('with ambiguity: "keep"', sqlite, { ambiguity: "keep" }),
    heapRow('with bodies: "skip"', sqlite, { bodies: "skip" }),
    heapRow("files as written", ordinaryTexts(fileCount)),
  ]);
}

export const lines = (count, line) => Array.from({ length: count }, (_, index) => line(index)).join("\n");
export const inFunction = (body) => `void f(void) {\n${body}\n}`;
const nested = (open, core, close, depth) => open.repeat(depth) + core + close.repeat(depth);

/** Each gives a text whose length is proportional to `n`. */
const AWKWARD = {
  "parentheses, 500 deep": (n) => inFunction(lines(n / 200, () => `x = ${nested("(", "a", ")", 500)};`)),
  "one long sum": (n) => `int x = 1${" + a".repeat(5 * n)};`,
  "one huge table": (n) => `int v[][3] = {\n${lines(2 * n, (i) => `{ ${i}, 0x10, -1 },`)}\n};`,
  "many typedefs": (n) => `typedef int t0;\n${lines(n, (i) => `typedef t${i} *t${i + 1};`)}`,
  "many undeclared names": (n) => inFunction(lines(n, (i) => `x = (a${i}) * b; a${i} * p${i};`)),
  "many else-if arms": (n) => inFunction(`${lines(n, (i) => `if (a == ${i}) f(); else`)};`),
  "many #if groups": (n) => lines(n, (i) => `#if A\nint f${i}(int a) {\n#else\nint f${i}(void) {\n#endif\n}`),
  "many errors": (n) => inFunction(lines(n, (i) => `x = f(${i}, ; y = 1 +;`)),
  "many unclosed brackets": (n) => lines(n, (i) => `void f${i}(void) {\n  if (a) {\n    g((a[1);\n}`),
  // The hash is seeded at random, so the worst that a text can do is to defeat the comparison of prefixes.
  "names alike but for their ends": (n) => lines(n, (i) => `int ${"long_prefix_".repeat(6)}${i + 1e6};`),
};

/** Time per byte may rise this much before it counts as worse than linear. */
export const ALLOWANCE = 2.5;

async function growthRow(name, texts, work, rounds) {
  // Ten small trees are held at once, so that the garbage collector has as much to do for them as for the large one.
  const tenSmall = () => timed(() => Array.from({ length: 10 }, () => work(texts[0]))) / 10;
  const contenders = { small: tenSmall, large: () => timed(() => work(texts[1])) };
  const [small, large] = Object.values(await inTurns(contenders, rounds, 200)).map(({ median }) => median);
  const [smallHeap, largeHeap] = texts.map((text) => retained(() => work(text)).bytes);
  const size = texts[1].length / texts[0].length;
  return {
    "": name,
    MB: texts.map((text) => figure(text.length / 1e6)).join(" → "),
    ms: `${figure(small)} → ${figure(large)}`,
    "× size": figure(size),
    "× time": figure(large / small),
    "× heap": figure(largeHeap / smallHeap),
    linear: verdict(Math.max(large / small, largeHeap / smallHeap) <= ALLOWANCE * size),
  };
}

export async function growth({ rounds }) {
  const tenfold = (text) => [text, text.repeat(10)];
  const clean = ordinaryTexts(100).filter((text) => parse(text).errors.length === 0);
  const inputs = [
    ["preprocessed SQLite", tenfold(sqliteText())],
    ["files as written, joined", tenfold(clean.join("\n"))],
    ...Object.entries(AWKWARD).map(([name, make]) => [name, [make(10_000), make(100_000)]]),
  ];
  const rows = [];
  for (const [name, texts] of inputs) rows.push(await growthRow(name, texts, parse, rounds));
  printTable("At ten times the size", rows, `Quadratic growth would be 100 times; the limit is ${10 * ALLOWANCE}.`);
}

/** A statement that has both readings at each of `depth` levels. */
const NESTED = {
  "((((a))))": (depth) => `x = ${nested("(", "a", ")", depth)} * b;`,
  "(a)((a)(b))": (depth) => `x = ${nested("(a)(", "b", ")", depth)};`,
  "a(a(a(b)));": (depth) => `${nested("a(", "b", ")", depth)};`,
  "sizeof(a(a(b)))": (depth) => `x = sizeof(${nested("a(", "b", ")", depth)});`,
  "sizeof(a[sizeof(a[1])])": (depth) => `x = ${nested("sizeof(a[", "1", "])", depth / 2)};`,
};

const MODES = {
  default: (text) => parse(text),
  "keep, then resolve": (text) => resolve(parse(text, { ambiguity: "keep" }).ast),
};

export async function nesting({ rounds }) {
  const depths = [100, 300, 500, 700, 900];
  // Each text has this many levels in all, so that the trees are of one size.
  const levels = 18_900;
  const rows = [];
  for (const [shape, statement] of Object.entries(NESTED)) {
    const texts = depths.map((depth) => inFunction(lines(levels / depth, () => statement(depth))));
    for (const [mode, work] of Object.entries(MODES)) {
      const [error] = parse(texts.at(-1), mode === "default" ? {} : { ambiguity: "keep" }).errors;
      if (error) throw new Error(`${shape} does not parse: ${error.message}`);
      const contenders = texts.map((text) => () => timed(() => work(text)));
      const times = Object.values(await inTurns({ ...contenders }, rounds, 100)).map(({ median }) => median);
      const perLevel = times.map((time, index) => (1000 * time) / (Math.floor(levels / depths[index]) * depths[index]));
      const cells = Object.fromEntries(depths.map((depth, index) => [`${depth} deep`, figure(perLevel[index])]));
      rows.push({
        "": shape,
        mode,
        ...cells,
        linear: verdict(perLevel.at(-1) <= ALLOWANCE * Math.max(perLevel[0], perLevel[1])),
      });
    }
  }
  printTable("Nested ambiguous parentheses, in µs for each level", rows, "Linear time is the same figure along a row.");
}
