import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterEach, beforeEach, expect, test } from "vitest";
import { CancellationTokenSource, LSPErrorCodes } from "vscode-languageserver/node";
import { folderWith } from "../support/command.js";
import { startServer } from "../support/lsp-client.js";

const FILES = {
  "my include/node.h": `#define BASE 0x40
#define BEGIN {
enum { STATUS = BASE + 2 };
struct node {
  char tag;
  /** The <next> one. */
  struct node *next;
  int (*visit)(struct node *);
};
struct job { struct job *next; };
int length(struct node *n);
`,
  "node.c": `#include "node.h"\r\nint length(struct node *n) {\r\n  /* 😀 */ return n ? 1 + length(n->next) : STATUS;\r\n}\r\n`,
  "use.c": `#include "node.h"
int twice(struct node *n, struct job *j) {
  n->visit = length;
  if (j) free(j);
  return 2 * length(n);
}
`,
  "ambic.yml":
    "rules:\n  - { id: plain-free, message: $P may be null, pattern: 'if ($P) free($P);', fix: 'free($P);' }\n",
};

let folder;
let server;
beforeEach(async () => {
  folder = folderWith(FILES);
  server = await startServer(folder);
});
afterEach(async () => expect(await server.stop()).toBe(0));

const shown = ({ uri, range: { start } }) =>
  `${decodeURIComponent(uri.split("/").at(-1))}:${start.line}:${start.character}`;
const places = async (method, at) => (await server.ask(method, at)).map(shown);
const labels = async (at) => (await server.ask("completion", at)).items.map(({ label }) => label);

test("positions hold with CRLF, wide characters and a blank in the path", async () => {
  const [location] = await server.ask("definition", server.at("node.c", "n->ne|xt"));
  expect(location).toEqual({
    uri: server.uriOf("my include/node.h"),
    range: { start: { line: 6, character: 15 }, end: { line: 6, character: 19 } },
  });
  expect(
    await places("references", { ...server.at("node.c", "n->|next"), context: { includeDeclaration: false } }),
  ).toEqual(["node.c:2:36"]);
});

test("a declaration is not the definition, and a member leads to what is stored in it", async () => {
  expect(await places("declaration", server.at("use.c", "* |length"))).toEqual(["node.h:10:4"]);
  expect(await places("definition", server.at("use.c", "* |length"))).toEqual(["node.c:1:4"]);
  expect(await places("implementation", server.at("use.c", "|visit"))).toEqual(["node.c:1:4"]);
});

test("a rename gives edits, or says why not, and the server goes on", async () => {
  const at = server.at("use.c", "struct job *|j");
  await expect(server.ask("rename", { ...at, newName: "n" })).rejects.toThrow(/use\.c:2: n is already declared/);
  await expect(server.ask("rename", { ...at, newName: "1x" })).rejects.toThrow(/no identifier/);
  await expect(
    server.ask("hover", { textDocument: { uri: server.uriOf("none.c") }, position: at.position }),
  ).rejects.toThrow(/no file/);
  const { changes } = await server.ask("rename", { ...at, newName: "job" });
  expect(changes[server.uriOf("use.c")].map(({ range }) => range.start.line)).toEqual([1, 3, 3]);
});

test("hover has the type, the comment as text, and the numbers", async () => {
  const hover = async (file, where) => (await server.ask("hover", server.at(file, where))).contents.value;
  expect(await hover("node.c", "->|next")).toBe(
    "```c\nstruct node *next\n```\n\nsize 8, offset 8 on x86_64-linux-gnu\n\nThe \\<next\\> one.",
  );
  expect(await hover("node.c", "|STATUS")).toContain("value 66");
  expect(await hover("my include/node.h", "= |BASE")).toContain("value 64");
  expect(await hover("use.c", "struct |node")).toContain("size 24");
  expect(await hover("use.c", "free(|j")).toContain("struct job *j");
});

test("hover takes an embedded file as bytes, and a header's unsaved text", async () => {
  writeFileSync(join(folder, "data.bin"), Uint8Array.of(0xff, 0xfe, 0x41, 0));
  await server.write("more.h", "#define MORE 10\n");
  const source = '#include "more.h"\nchar data[] = {\n#embed "data.bin"\n};\nenum { SIZE = sizeof data + MORE };\n';
  await server.write("new.c", source);
  expect((await server.ask("hover", server.at("new.c", "|SIZE"))).contents.value).toContain("value 14");
});

test("a new compile_commands.json is followed", async () => {
  await server.write("new.c", "#ifdef WIDE\nenum { BITS = 64 };\n#endif\n");
  const hover = async () => (await server.ask("hover", server.at("new.c", "|BITS"))).contents.value;
  expect(await hover()).not.toContain("value");
  const entry = { directory: folder, file: "new.c", command: "cc -DWIDE -c new.c" };
  writeFileSync(join(folder, "compile_commands.json"), JSON.stringify([entry]));
  await expect.poll(hover).toContain("value 64");
});

test("completion works in half-typed code", async () => {
  const typed = async (line) => {
    await server.write(
      "use.c",
      `#include "node.h"\nint f(struct node *n, int level) {\n${line.replace("|", "")}\n  return 0;\n}\n`,
    );
    return labels(server.at("use.c", `{\n${line}`));
  };
  expect(await typed("  if (length(n->next->|")).toEqual(["tag", "next", "visit"]);
  expect(await typed("  for (struct job *j = 0; j->|")).toEqual(["next"]);
  expect(await typed("  struct node m = { .vi| };")).toEqual(["visit"]);
  expect(await typed("  int x = le|")).toEqual(["level", "length"]);
});

test("errors come as the user types, and not for what a header explains", async () => {
  expect(await server.write("new.c", '#include "node.h"\nint f(void) BEGIN return 1; }\n')).toEqual([]);
  const [error, ...others] = await server.write("new.c", '#include "node.h"\nint f(void) BEGIN\nreturn (1; }\n');
  expect([error.range.start.line, others]).toEqual([2, []]);
});

test("a rule's finding has its fix", async () => {
  const [finding] = await server.write("use.c");
  expect(finding).toMatchObject({ code: "plain-free", message: "j may be null" });
  const [action] = await server.ask("codeAction", {
    textDocument: { uri: server.uriOf("use.c") },
    range: finding.range,
    context: { diagnostics: [] },
  });
  const line = FILES["use.c"].split("\n")[3];
  const fixed = action.edit.changes[server.uriOf("use.c")].reduceRight(
    (text, { range, newText }) => text.slice(0, range.start.character) + newText + text.slice(range.end.character),
    line,
  );
  expect(fixed).toBe("  free(j);");
});

test("unsaved buffers and changes on disk are followed", async () => {
  const definition = () => places("definition", server.at("use.c", "* |length"));
  await server.write("node.c", `\n\n${FILES["node.c"]}`);
  expect(await definition()).toEqual(["node.c:3:4"]);
  mkdirSync(join(folder, "port"));
  writeFileSync(join(folder, "port/node.c"), "int length(void *n) { return 0; }");
  await expect.poll(definition).toEqual(["node.c:3:4", "node.c:0:4"]);
  writeFileSync(join(folder, "my include/node.h"), `\n${FILES["my include/node.h"]}`);
  await expect.poll(() => places("declaration", server.at("use.c", "* |length"))).toEqual(["node.h:11:4"]);
});

test("an included table is followed on disk, whatever its name", async () => {
  writeFileSync(join(folder, "codes.rows"), "RED,\n");
  await server.write("codes.c", 'enum {\n#include "codes.rows"\n};\nint first = RED;\n');
  const definition = () => places("definition", server.at("codes.c", "= |RED"));
  expect(await definition()).toEqual(["codes.rows:0:0"]);
  writeFileSync(join(folder, "codes.rows"), "BLUE,\nRED,\n");
  await expect.poll(definition).toEqual(["codes.rows:1:0"]);
});

test("symbols and calls", async () => {
  const symbols = await server.ask("documentSymbol", { textDocument: { uri: server.uriOf("my include/node.h") } });
  expect(symbols.find(({ name }) => name === "node").children.map(({ name }) => name)).toEqual([
    "tag",
    "next",
    "visit",
  ]);
  expect((await server.ask("workspace/symbol", { query: "TWI" })).map(({ location }) => shown(location))).toEqual([
    "use.c:1:4",
  ]);
  const [item] = await server.ask("prepareCallHierarchy", server.at("use.c", "* |length"));
  const incoming = await server.ask("callHierarchy/incomingCalls", { item });
  expect(incoming.map(({ from }) => from.name)).toEqual(["length", "twice"]);
  const outgoing = await server.ask("callHierarchy/outgoingCalls", { item: incoming[1].from });
  expect(outgoing.map(({ to }) => to.name)).toEqual(["free", "length"]);
});

test("a long search is cancelled", async () => {
  for (let index = 0; index < 1500; index++) writeFileSync(join(folder, `f${index}.c`), FILES["use.c"]);
  const source = new CancellationTokenSource();
  const asked = server.connection.sendRequest("textDocument/references", server.at("use.c", "* |length"), source.token);
  source.cancel();
  await expect(asked).rejects.toMatchObject({
    code: expect.toBeOneOf([LSPErrorCodes.RequestCancelled, LSPErrorCodes.ContentModified]),
  });
});
