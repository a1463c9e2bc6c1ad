// Reads the cases of several files. test/cases/README.md has their format.
import { readFileSync } from "node:fs";

/** `{ title, files, steps }` for each case. A step is a command, with the lines that must hold after it. */
export function readFileCases(path) {
  return readFileSync(path, "utf8")
    .split(/^=== /m)
    .slice(1)
    .map((text) => {
      const [setting, script = ""] = text.split(/^---\n/m);
      const [title, ...files] = setting.split(/^--- /m).map(firstLineAndRest);
      const steps = script.split(/^\$ /m).slice(1).map(firstLineAndRest);
      return {
        title: title[0],
        files: Object.fromEntries(files),
        steps: steps.map(([command, lines]) => ({ command, claims: lines.split("\n").filter(Boolean) })),
      };
    });
}

function firstLineAndRest(text) {
  const end = text.indexOf("\n");
  return [text.slice(0, end), text.slice(end + 1)];
}
