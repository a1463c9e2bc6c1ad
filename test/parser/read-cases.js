import { readFileSync } from "node:fs";

/** The cases of a file in test/cases/, whose README gives the format. */
export function readCases(name) {
  const text = readFileSync(new URL(`../cases/${name}`, import.meta.url), "utf8");
  return text
    .split(/^=== /m)
    .slice(1)
    .map((block) => {
      const [, title, options = "{}", rest] = /^([^\n{]*?) ?(\{.*\})?\n([\s\S]*)$/.exec(block);
      const [source, checks = ""] = rest.split(/^---\n/m);
      return { title, options: JSON.parse(options), source, checks: checks.split("\n").filter(Boolean) };
    });
}
