import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { cli, folderWith, root } from "../support/command.js";

test("headless Neovim shows an error, jumps to a definition and renames", () => {
  const cwd = folderWith({
    "node.h": "struct job { int next; };\nstruct node { int next; };\n",
    "use.c": '#include "node.h"\nint f(struct node *n, struct job j) { return n->next + j.next; }\nint broken = (1;\n',
  });
  const env = { ...process.env, NODE: process.execPath, AMBIC: cli, XDG_CACHE_HOME: cwd, XDG_STATE_HOME: cwd };
  const args = ["--clean", "--headless", "-n", "-c", `luafile ${join(root, "test/lsp/neovim.lua")}`, "-c", "qall!"];
  const { stderr, error } = spawnSync("nvim", args, { cwd, env, encoding: "utf8", timeout: 55_000 });
  expect(error).toBeUndefined();
  expect(stderr).toMatch(/error on line 3.*definition on line 2/s);
  expect(readFileSync(join(cwd, "node.h"), "utf8")).toBe(
    "struct job { int next; };\nstruct node { int successor; };\n",
  );
  expect(readFileSync(join(cwd, "use.c"), "utf8")).toContain("n->successor + j.next");
});
