import { readFileSync } from "node:fs";

/** The cases of a file in test/cases/, whose README gives the format. */
export function readPatternCases(name) {
  const text = readFileSync(new URL(`../cases/${name}`, import.meta.url), "utf8");
  const CASE = /^([^\n{]*?) ?(\{.*\})?\nfind: (.*)\n(?:replace: ?(.*)\n)?([\s\S]*?)^---\n([\s\S]*)$/m;
  const NOTE = /^(?:skipped|unsearched): .*\n/gm;
  return text
    .split(/^=== /m)
    .slice(1)
    .map((block) => {
      const [, title, options = "{}", pattern, replacement, source, rest] = CASE.exec(block);
      return {
        title,
        options: JSON.parse(options),
        pattern: pattern.replaceAll("⏎", "\n"),
        replacement: replacement?.replaceAll("⏎", "\n"),
        source,
        expected: rest.replace(NOTE, ""),
        notes: (rest.match(NOTE) ?? []).map((note) => note.trimEnd()),
      };
    });
}
