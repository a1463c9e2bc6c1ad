// The build turns the literals of nodes into calls of constructors. See scripts/node-constructors.js.
import assert from "node:assert";
import { readFileSync } from "node:fs";
import * as built from "ambic";
import { test } from "vitest";
import { parse } from "../../src/index.ts";

test.each(["syntax.txt", "as-written.txt", "macros.txt"])(
  "the built parser gives the source's plain objects for %s",
  (name) => {
    for (const text of readFileSync(new URL(`../cases/${name}`, import.meta.url), "utf8").split(/^===.*\n/m)) {
      const [source] = text.split(/^---/m);
      assert.deepStrictEqual(built.parse(source), parse(source));
    }
  },
);
