// The examples import the built package, as a user's program does.
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";

function run(example, ...parameters) {
  return spawnSync(process.execPath, [`examples/${example}.js`, ...parameters], { encoding: "latin1" });
}

test("header-api lists a header's declarations", () => {
  const api = JSON.parse(run("header-api", "examples/list.h").stdout);
  expect(api.map(({ name }) => name).join(" ")).toBe(
    "LIST_H LIST_LIMIT LIST_EACH list_order node list_t list_push list_clear list_cost",
  );
  expect(api[1].value).toBe(65536);
  expect(api[3].members[1]).toMatchObject({ name: "LIST_SORTED", value: 2, doc: "By rising value." });
  expect(api[6]).toMatchObject({
    signature: "void list_push(list_t *list, int value)",
    doc: "Puts a value at the front.",
  });
});

test("call-graph draws who calls whom", () => {
  expect(run("call-graph", "examples/list.c").stdout).toBe(`digraph calls {
  "new_node" -> "malloc" [style=dashed];
  "new_node" -> "abort" [style=dashed];
  "list_push" -> "new_node";
  "list_clear" -> "free" [style=dashed];
}
`);
});

test("rename changes one variable, and not the local, the member or the comment of the same name", () => {
  const expected = readFileSync("examples/list.c", "latin1")
    .replace("static size_t count", "static size_t made")
    .replace("  count++", "  made++")
    .replace("+ (count)", "+ (made)");
  expect(run("rename", "examples/list.c", "5", "count", "made").stdout).toBe(expected);
});

test.each(["\xef\xbb\xbf/* \xc3\xa9 */", "/* \xe9 */"])("rename keeps the bytes of %j", (head) => {
  const folder = mkdtempSync(join(tmpdir(), "ambic-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  writeFileSync(join(folder, "a.c"), `${head}\r\nint\ta ;\r\n`, "latin1");
  expect(run("rename", join(folder, "a.c"), "2", "a", "b").stdout).toBe(`${head}\r\nint\tb ;\r\n`);
});

/** Renames the `n` of the last line that has an @ in front of it, which marks each name that must change. */
function renamed(marked) {
  const folder = mkdtempSync(join(tmpdir(), "ambic-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  writeFileSync(join(folder, "a.c"), marked.replaceAll("@", ""));
  const line = marked.split("\n").findLastIndex((text) => text.includes("int @n")) + 1;
  return run("rename", join(folder, "a.c"), String(line), "n", "total");
}

test.each([
  ["a global that is declared later", "#define NEXT (@n + 1)\nint @n;\nint f(void) { return NEXT; }"],
  ["a macro that the file does not use", "int @n;\n#define RESET() do { @n = 0; } while (0)"],
  ["no parameter, string, member or pasted name", "int @n;\n#define A(n) n + #n\n#define B(p) p->n + n##p + @n"],
  ["no local of the body", "int @n;\n#define SWAP(a, b) { int n = a; a = b; b = n; }"],
  ["a local that a macro captures", "#define A @n++\n#define B A\n#ifdef A\n#endif\nvoid f(int @n) { B; }"],
  ["no other function's local", "int @n;\n#define A n++\nvoid f(int n) { A; }"],
])("rename changes in macros %s", (_, marked) => {
  expect(renamed(marked)).toMatchObject({ stdout: marked.replaceAll("@n", "total"), stderr: "" });
});

test.each([
  ["serves two variables", "#define A n++\nvoid f(int n) { A; }\nvoid g(int @n) { A; }"],
  ["is no C", "#define A n + (\nint @n;"],
])("rename points at a macro that %s", (_, marked) => expect(renamed(marked).stderr).toContain("a.c:1: check A"));

test("rename refuses a name that a macro's parameter would hide", () => {
  expect(renamed("#define ADD(total) (n += total)\nint @n;")).toMatchObject({ status: 1, stdout: "" });
});

test.each([
  [["21", "count", "next"], "next is already in use"],
  [["1", "count", "n"], "line 1 has no variable named count"],
])("rename refuses %j", (parameters, message) => {
  expect(run("rename", "examples/list.c", ...parameters)).toMatchObject({
    status: 1,
    stdout: "",
    stderr: expect.stringContaining(message),
  });
});

test("koffi-zlib binds the real zlib.h, and restores what it compresses", () => {
  const { status, stdout, stderr } = run("koffi-zlib");
  expect(status, stderr).toBe(0);
  const [functions, structs, constants, before, after] = stdout.match(/\d+(?=,| [a-z])/g).map(Number);
  expect(functions).toBeGreaterThan(70);
  expect(structs).toBe(3);
  expect(constants).toBeGreaterThan(30);
  expect(after).toBeLessThan(before / 2);
});
