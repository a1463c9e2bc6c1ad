import { expect, test } from "vitest";
import { compilePattern, rewrite, search } from "../../src/search/index.ts";

const thrownBy = (call) => {
  try {
    call();
  } catch (error) {
    return error;
  }
  throw new Error("nothing was thrown");
};

test("a match has its span, its nodes and its captures", () => {
  const source = "void f(void) { say(1, a + b, c); }";
  const [match] = search(new TextEncoder().encode(source), "say($FIRST, $$$REST)").matches;
  expect(match).toMatchObject({ start: 15, end: 31, text: "say(1, a + b, c)", nodes: [{ type: "CallExpression" }] });
  expect(match.captures).toMatchObject({
    FIRST: { start: 19, end: 20, text: "1", nodes: [{ type: "IntegerConstant" }] },
    REST: { start: 22, end: 30, text: "a + b, c", nodes: [{ type: "BinaryExpression" }, { type: "Identifier" }] },
  });
});

test("a compiled pattern keeps its options, and a call's own go before them", () => {
  const pattern = compilePattern("$A * $B", { typedefs: ["T"] });
  const source = "int n = (T) * p;";
  expect(pattern.metavariables).toEqual(["A", "B"]);
  expect(search(source, pattern).matches).toEqual([]);
  expect(search(source, pattern, { typedefs: [] }).matches).toHaveLength(1);
});

test("a function gives each match its own template, and the edits are in the old source", () => {
  const twice = ({ captures }) => (captures.N.text === "2" ? "$X + $X" : "$X * $N");
  const { code, edits } = rewrite("int n = -times(a, 2), m = times(b, 3);", "times($X, $N)", twice);
  expect(code).toBe("int n = -(a + a), m = b * 3;");
  expect(edits).toEqual([
    { start: 9, end: 20, text: "(a + a)" },
    { start: 26, end: 37, text: "b * 3" },
  ]);
});

test.each([
  ["f($A + , 1)", /^bad pattern: expected an expression/, 8],
  ["f($a)", /'\$a' is no metavariable/, 3],
  ["$$$", /nothing to look for/, 1],
  ["", /nothing to look for/, 1],
  ["if ($C)", /expected a statement/, 8],
])("the pattern '%s' is refused with its place", (text, message, column) => {
  const error = thrownBy(() => compilePattern(text));
  expect(error).toBeInstanceOf(SyntaxError);
  expect(error).toMatchObject({ message: expect.stringMatching(message), line: 1, column });
});

test("a replacement with an unknown name throws, though nothing matches", () => {
  expect(thrownBy(() => rewrite("", "f($X)", "g($X, $Y)")).message).toBe(
    "bad replacement: the pattern has no $Y\n  g($X, $Y)\n        ^~",
  );
});

test.each([
  [() => search("", 1), /pattern must be a string/],
  [() => rewrite("", "a", 1), /replacement must be a string/],
  [() => search("", "f($X)", { where: { Y: "Identifier" } }), /the pattern has no \$Y/],
  [() => search("", "f($X)", { where: { X: "StringLitteral" } }), /StringLitteral/],
  [() => search("", "f($X)", { inside: 1 }), /"inside" must be a string/],
])("a wrong argument is named: %#", (call, message) => expect(call).toThrow(message));

test("a text that is no C at all is unsearched as a whole", () => {
  const source = "\0\0\0\0f(1)\0\0\0\0";
  expect(search(source, "f($X)").unsearched).toEqual([{ start: 0, end: 12, reason: expect.stringMatching(/binary/) }]);
});

const list = (count, item) => Array.from({ length: count }, (_, index) => item(index)).join(", ");

test("many lists in a pattern do not multiply the ways that are tried", () => {
  const { matches, unsearched } = search(
    `int n = f(${list(2000, () => "1")}, 3);`,
    `f(${list(20, () => "$$$, 1")}, 2, $$$)`,
  );
  expect({ matches, unsearched }).toEqual({ matches: [], unsearched: [] });
});

test("where repeated lists could fit in exponentially many ways, the place is unsearched", () => {
  const lists = list(12, (index) => `$$$L${index}`);
  const { unsearched } = search(`int n = f(${list(80, () => "1")}, 2);`, `f(${lists}, ${lists})`);
  expect(unsearched).toMatchObject([{ start: 8, reason: "the pattern's lists can fit it in too many ways" }]);
});

test("a chain of matches as long as the file needs no stack", () => {
  const chain = (sign) => `int n = a${` ${sign} a`.repeat(8000)};`;
  expect(rewrite(chain("+"), "$A + $B", "$A - $B").code).toBe(chain("-"));
});

test("macros that each use the one before twice are not expanded to count a side effect", () => {
  const macros = Array.from({ length: 40 }, (_, at) => `#define M${at + 1}(x) (M${at}(x) + M${at}(x))\n`).join("");
  const { skipped } = rewrite(`${macros}int f(int n) { return g(n++); }`, "g($X)", "M40($X)");
  expect(skipped).toMatchObject([{ reason: expect.stringMatching(/would repeat/) }]);
});

test("the statement that a macro leaves to its user is not the same as an empty one", () => {
  const source = "#define UNLESS(c) if (c) ; else\nvoid f(void) { if (a) ; else ; }";
  expect(search(source, "if ($C) $S else $S").matches.map(({ text }) => text)).toEqual(["if (a) ; else ;"]);
});
