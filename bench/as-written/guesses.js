// The share of guesses that a project's own headers contradict, rule by rule. universal-ctags says what the headers
// declare. A name that they have both as a type and as a value, or not at all, is not counted,
// nor is a macro with parameters.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { parse } from "ambic";
import { glibcHeaders } from "../lib/corpus.js";
import { percent } from "./sets.js";

const AIM = 0.1;

function declaredRoles(headers) {
  const roles = new Map();
  const add = (name, role) => roles.set(name, roles.has(name) && roles.get(name) !== role ? "both" : role);
  const flags = ["-L", "-", "-x", "--language-force=C", "--kinds-C=defptvx", "--_xformat=%K %N %C"];
  const listing = execFileSync("ctags", flags, { input: headers.join("\n"), encoding: "latin1", maxBuffer: 2 ** 30 });
  for (const [, kind, name, line] of listing.matchAll(/^(\w+) (\w+) (.*)/gm)) {
    // ctags takes the type in `T (*hook)(int)` for a function.
    if (new RegExp(`\\b${name} ?\\( ?\\w* ?\\*`).test(line) && kind !== "macro") continue;
    if (kind === "macro" && line.includes(`${name}(`)) add(name, "both");
    else if (kind !== "macro") add(name, kind === "typedef" ? "type" : "value");
    else if (/define \w+ \(*["'\d-]/.test(line)) add(name, "value");
    else if (/define \w+ (?:unsigned|signed|char|short|int|long|float|double|struct)\b/.test(line)) add(name, "type");
  }
  return roles;
}

export function guesses({ sets }) {
  const rules = new Map();
  for (const { name: set, paths } of sets()) {
    const roles = declaredRoles([...paths.filter((path) => path.endsWith(".h")), ...glibcHeaders()]);
    for (const path of paths.filter((path) => path.endsWith(".c"))) {
      for (const { name, role, reason } of parse(readFileSync(path)).guesses) {
        const declared = roles.get(name);
        if (declared === undefined || declared === "both" || (role !== "type" && role !== "value")) continue;
        const rule = rules.get(reason) ?? { rule: reason, guesses: 0, wrong: 0, example: "" };
        rules.set(reason, rule);
        rule.guesses++;
        if (role !== declared && ++rule.wrong <= 4) rule.example += `${set}:${name} `;
      }
    }
  }
  const rows = [...rules.values()].sort((a, b) => b.wrong - a.wrong || b.guesses - a.guesses);
  const sum = (key) => rows.reduce((total, row) => total + row[key], 0);
  const all = { rule: "all", guesses: sum("guesses"), wrong: sum("wrong") };
  all.met = percent(all.wrong, all.guesses) <= AIM;
  return [...rows, all].map((row) => ({ ...row, "wrong %": percent(row.wrong, row.guesses) }));
}
