// Every cast, call, subscript, binary, conditional and assignment in clang's tree must have a node of that kind with
// the same span in ours. web-tree-sitter is put to the same test.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { relative } from "node:path";
import { parse, walk } from "ambic";
import { corpusPath, filesIn, root } from "../lib/corpus.js";
import { fullOrSample } from "../lib/full.js";
import { visitTree, webTreeSitter } from "../lib/tree-sitter.js";

/** Our node types, and tree-sitter's for the same. */
const KINDS = {
  CastExpression: "cast_expression",
  CallExpression: "call_expression",
  SubscriptExpression: "subscript_expression",
  BinaryExpression: "binary_expression",
  CommaExpression: "comma_expression",
  ConditionalExpression: "conditional_expression",
  AssignmentExpression: "assignment_expression",
};

const CLANG_KINDS = {
  CStyleCastExpr: () => "CastExpression",
  CallExpr: () => "CallExpression",
  ArraySubscriptExpr: () => "SubscriptExpression",
  BinaryOperator: ({ opcode }) =>
    ({ "=": "AssignmentExpression", ",": "CommaExpression" })[opcode] ?? "BinaryExpression",
  CompoundAssignOperator: () => "AssignmentExpression",
  ConditionalOperator: () => "ConditionalExpression",
  BinaryConditionalOperator: () => "ConditionalExpression",
};

/** A node's own fields, which lie between its kind and its children. */
const NODE_HEAD = new RegExp(
  `"kind": "(${Object.keys(CLANG_KINDS).join("|")})",([^[]*?(?:\\[[^\n][^[]*?)*)"inner"`,
  "g",
);

/** Clang's dump of SQLite is longer than a string can be, so it is read in pieces that end between nodes. */
async function clangExpressions(source) {
  const args = ["-fsyntax-only", "-w", "-Xclang", "-ast-dump=json", "-xcpp-output", "-"];
  const clang = spawn("clang-19", args, { stdio: ["pipe", "pipe", "inherit"] });
  const closed = once(clang, "close");
  clang.stdin.end(source, "latin1");
  const found = new Set();
  let rest = "";
  for await (const chunk of clang.stdout.setEncoding("latin1")) {
    const text = rest + chunk;
    const cut = text.lastIndexOf('"inner"') + '"inner"'.length;
    for (const [, kind, fields] of text.slice(0, cut).matchAll(NODE_HEAD)) {
      const node = JSON.parse(`{${fields}"inner": null}`);
      const { begin, end } = node.range;
      found.add(`${CLANG_KINDS[kind](node)} ${begin.offset} ${end.offset + end.tokLen}`);
    }
    rest = text.slice(cut);
  }
  const [status] = await closed;
  if (status !== 0 || found.size === 0) throw new Error("clang gave no tree");
  return found;
}

function ourExpressions(source, options) {
  const found = new Set();
  walk(parse(source, options).ast, {
    enter: ({ type, start, end }) => type in KINDS && found.add(`${type} ${start} ${end}`),
  });
  return found;
}

const peer = await webTreeSitter();
const peerKinds = new Map(Object.entries(KINDS).map(([ours, theirs]) => [theirs, ours]));

function peerExpressions(source) {
  const found = new Set();
  const tree = peer.parse(source);
  visitTree(tree, (cursor) => {
    const kind = peerKinds.get(cursor.nodeType);
    if (kind) found.add(`${kind} ${cursor.startIndex} ${cursor.endIndex}`);
  });
  tree.delete();
  return found;
}

/** Clang refuses parts of glibc as gcc preprocesses it. As Latin-1, clang's byte offsets are string offsets. */
function preprocessedByClang(path) {
  return execFileSync("clang-19", ["-E", "-P", "-I/usr/include/csmith", path], {
    encoding: "latin1",
    maxBuffer: 2 ** 28,
  });
}

const sets = {
  SQLite: [corpusPath("sqlite", "sqlite3.c")],
  csmith: fullOrSample(filesIn(corpusPath("csmith"), /\.c$/), 5),
};
const table = {};
for (const [name, paths] of Object.entries(sets)) {
  const total = { clang: 0, ours: 0, peer: 0 };
  for (const path of paths) {
    const source = preprocessedByClang(path);
    const expected = [...(await clangExpressions(source))];
    const missedBy = (found) => expected.filter((expression) => !found.has(expression));
    const missed = missedBy(ourExpressions(source, { strict: true }));
    for (const expression of missed.slice(0, 5)) {
      const [kind, start, end] = expression.split(" ");
      console.error(`${relative(root, path)}: no ${kind}: ${source.slice(Number(start), Number(end)).slice(0, 200)}`);
    }
    total.clang += expected.length;
    total.ours += missed.length;
    total.peer += missedBy(peerExpressions(source)).length;
  }
  const share = (count) => `${count} (${((100 * count) / total.clang).toFixed(2)}%)`;
  table[name] = {
    files: paths.length,
    "expressions in clang's tree": total.clang,
    "Ambic misses": share(total.ours),
    "web-tree-sitter misses": share(total.peer),
  };
  if (total.ours > 0 || total.clang === 0) process.exitCode = 1;
}
console.table(table);
