import { readFileSync } from "node:fs";
import { test } from "vitest";
import { expectExpansion } from "./support.js";

const cases = readFileSync(new URL("../cases/preprocess.txt", import.meta.url), "utf8")
  .split(/^=== /m)
  .slice(1)
  .map((text) => /^(.*)\n([\s\S]*?)^---\n([\s\S]*)/m.exec(text).slice(1));

test.each(cases)("%s", (_title, source, expected) => expectExpansion(source, expected));
