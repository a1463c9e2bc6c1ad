import { expect, test } from "vitest";
import { walk } from "../../src/ast/walk.ts";
import { parse, parseExpression } from "../../src/parser/index.ts";

const expression = (source, options) => parseExpression(source, options).ast;
const label = (node) => node.name ?? node.operator ?? node.type;

function entered(root, visitor = {}) {
  const labels = [];
  walk(root, { enter: (node) => labels.push(label(node)), ...visitor });
  return labels.join(" ");
}

test("visits parents first, and children in source order", () => {
  expect(entered(expression("a * b + f(c, d)"))).toBe("+ * a b CallExpression f c d");
});

test("runs the general functions around the typed ones", () => {
  const calls = [];
  const record = (name) => (node) => calls.push(`${name} ${label(node)}`);
  walk(expression("-a"), {
    enter: record("enter"),
    leave: record("leave"),
    UnaryExpression: { enter: record("in"), leave: record("out") },
    Identifier: record("at"),
  });
  expect(calls).toEqual(["enter -", "in -", "enter a", "at a", "leave a", "out -", "leave -"]);
});

test.each(["enter", "leave"])("tells %s where the node is", (phase) => {
  const places = [];
  walk(expression("-f(a, b)"), {
    [phase]: (node, { ancestors, parent, key, index }) =>
      places.push([label(node), ancestors.map(label).join(" "), parent && label(parent), key, index]),
  });
  expect(places.sort()).toEqual([
    ["-", "", null, null, null],
    ["CallExpression", "-", "-", "argument", null],
    ["a", "- CallExpression", "CallExpression", "arguments", 0],
    ["b", "- CallExpression", "CallExpression", "arguments", 1],
    ["f", "- CallExpression", "CallExpression", "callee", null],
  ]);
});

test("skip leaves out the children, and not the node's leave or its siblings", () => {
  const left = [];
  const CallExpression = { enter: (_, { skip }) => skip(), leave: (node) => left.push(node.callee.name) };
  expect(entered(expression("f(a) + -b"), { CallExpression })).toBe("+ CallExpression - b");
  expect(left).toEqual(["f"]);
});

test("after stop, nothing runs", () => {
  const left = [];
  const visitor = {
    Identifier: (node, { stop }) => node.name === "b" && stop(),
    leave: (node) => left.push(label(node)),
  };
  expect(entered(expression("a + b + c"), visitor)).toBe("+ + a b");
  expect(left).toEqual(["a"]);
});

test("follows what a visitor changes beneath its node", () => {
  const UnaryExpression = (node) => Object.assign(node, { argument: expression("x + y") });
  expect(entered(expression("-a"), { UnaryExpression })).toBe("- + x y");
});

test("reaches the directives inside a construct", () => {
  expect(entered(parse("int a =\n#undef B\n1;").ast)).toMatch(/ B$/);
});

test("visits a subtree that two readings share once", () => {
  const ast = expression(`${"sizeof(a[".repeat(100)}1${"])".repeat(100)}`, { ambiguity: "keep" });
  const nodes = [];
  walk(ast, { enter: (node) => nodes.push(node) });
  expect(nodes.map(({ type }) => type)).toContain("IntegerConstant");
  expect(new Set(nodes).size).toBe(nodes.length);
});

test("walks a chain of 100,000 terms", () => {
  let depth = 0;
  walk(expression(`a${" + 1".repeat(100_000)}`), {
    Identifier(_, { ancestors }) {
      depth = ancestors.length;
    },
  });
  expect(depth).toBe(100_000);
});

test.each([
  [() => walk(parse(""), {}), "pass the result's ast"],
  [() => walk(null, {}), "node must be a node"],
  [() => walk({ type: "Program" }, {}), 'unknown node type "Program"'],
  [() => walk(expression("a")), "visitor must be an object"],
  [() => walk(expression("a"), { CallExpresion() {} }), "visitor.CallExpresion names no node type"],
  [() => walk(expression("a"), { Identifier: 1 }), "visitor.Identifier must be a function"],
  [() => walk(expression("a"), { Identifier: { exit() {} } }), "visitor.Identifier takes only enter and leave"],
])("a wrong argument is a TypeError: %#", (call, message) => {
  expect(call).toThrow(TypeError);
  expect(call).toThrow(message);
});
