// Rules that keep the meaning leave gcc's object code as it was, however the program uses macros and declarators.
import { execFileSync } from "node:child_process";
import fc from "fast-check";
import { expect, test } from "vitest";
import { rewrite } from "../../src/search/index.ts";
import { runs } from "../properties/runs.js";
import { macroPrograms } from "./macro-programs.js";

const IDENTITIES = [
  ...["for ($A; $B; $C) $S", "while ($C) $S", "if ($C) $S", "if ($C) $A else $B", "do $S while ($C);", "return $X;"],
  ...["$F($$$A)", "$A + $B", "$A * $B", "$C ? $A : $B", "($T) $X", "$T $V = $E;", "{ $$$B }"],
].map((text) => [text, text]);

const RULES = [
  ...IDENTITIES,
  ["$P->$M", "(*$P).$M"],
  ["$A + $B", "($A) + ($B)"],
  ["$A != $B", "!($A == $B)"],
  ["$X == 0", "IS_ZERO($X)"],
  ["$X * 2", "DOUBLE($X)"],
  ["WRAP($X)", "$X"],
  ["sum($A, $B)", "$A + $B"],
  ["at($A, $B)", "(struct pt){ $A, $B }"],
  ["first($A, $B)", "$A"],
  ["same($X)", "$X + ($X ^ $X)"],
  ["trace($X);", ""],
  ["while ($C) $S", "for (; $C;)\n  $S"],
  ["while ($C) $S", "while ($C) { $S }"],
  ["if ($C) $S", "if ($C) { $S }"],
  ["if ($C) $S", "if ($C) $S else;"],
  ["do $S while (0);", "$S"],
  ["return $X;", "(void) 0;\nreturn $X;"],
  ["use($X);", "if (1) use($X);"],
  ["NodePtr", "Node *"],
  ["Node *", "NodePtr"],
  ["Row", "int[4]"],
  ["Hook", "int (*)(int)"],
  ["Fixed", "const int"],
  ["struct node", "Node"],
  ["count", "total"],
  ["$T $V = alloc($N);", "$T $V = ($T) alloc($N);"],
  ["$T $V = $E;", "$T $V; $V = $E;"],
];

/** As assembly, which a failure can show. Labels are numbered anew, since a dead branch takes numbers too. */
function objectCode(source) {
  const flags = [
    "-x",
    "c",
    "-S",
    "-O1",
    "-Werror=int-conversion",
    "-Werror=incompatible-pointer-types",
    "-o",
    "-",
    "-",
  ];
  const text = execFileSync("gcc", flags, { input: source, encoding: "utf8", stdio: "pipe" });
  const labels = new Map();
  return text.replace(/\.L\w+/g, (label) => labels.get(label) ?? labels.set(label, `.L${labels.size}`).get(label));
}

test("rules that keep the meaning keep the object code", () => {
  const made = new Set();
  const keepsCode = (source) => {
    const before = objectCode(source);
    for (const rule of RULES) {
      const { code, edits } = rewrite(source, ...rule);
      if (edits.length === 0) continue;
      made.add(rule);
      expect(objectCode(code) === before, `${rule.join(" → ")} gives\n${code}`).toBe(true);
    }
  };
  fc.assert(fc.property(macroPrograms, keepsCode), { ...runs(3), endOnFailure: true });
  expect(RULES.filter((rule) => rule[0] !== rule[1] && !made.has(rule))).toEqual([]);
}, 600_000);
