// The examples import the built package, as a user's program does.
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";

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

test("call-graph draws all that leads to a function", () => {
  expect(run("call-graph", "examples", "malloc").stdout).toBe(`digraph calls {
  "new_node" -> "malloc";
  "list_push" -> "new_node";
}
`);
});

test("rename lists a member's places, and not the local or the parameter of the same name", () => {
  const placeOf = (file, before) => {
    const start = readFileSync(`examples/${file}`, "utf8").indexOf(`${before}next`) + before.length;
    return `${file} ${start}-${start + 4}: successor\n`;
  };
  const expected = [
    placeOf("list.c", ", ."),
    placeOf("list.c", "head->"),
    placeOf("list.h", "it->"),
    placeOf("list.h", "node *"),
  ];
  expect(run("rename", "examples", "node.next", "successor").stdout).toBe(expected.join(""));
});
