// Rewrites a real project with rules that keep its meaning, one after another, and compares gcc's object code.
// SQLite by default; `lua5.4` as an argument takes that Debian package, whose macros are in headers.
import { execFileSync, spawnSync } from "node:child_process";
import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { corpusPath, projectPath, root } from "../lib/corpus.js";
import { printTable } from "../speed/report.js";

/** Between them they need parentheses, braces, a `;`, nested matches, and new lines in macros. */
const RULES = [
  ["$P->$M", "(*$P).$M"],
  ["$A != $B", "!($A == $B)"],
  ["!($A == $B)", "$A != $B"],
  ["($X) * ($Y)", "$X * $Y"],
  ["while ($C) $S", "for (; $C;)\n  $S"],
  ["if ($C) $S", "if ($C) { $S }"],
  ["return $X;", "(void) 0;\nreturn $X;"],
  ["$X += $N;", "$X += $N; (void) 0;"],
  ["memcpy($$$A)", "(memcpy)($$$A)"],
];
/** The comparison must be able to fail. */
const WRONG_RULE = ["$A <= $B", "$A < $B", "--inside", "WhileStatement, ForStatement"];

const project = process.argv[2];
const folder = mkdtempSync(join(tmpdir(), "ambic-rewrite-"));
if (project) cpSync(projectPath(project, "src"), folder, { recursive: true });
else cpSync(corpusPath("sqlite", "sqlite3.c"), join(folder, "sqlite3.c"));
const units = readdirSync(folder).filter((name) => name.endsWith(".c"));

/** Rewriting moves lines, and `assert` quotes its argument. */
function objectCode() {
  const flags = ["-c", "-O1", "-w", "-DNDEBUG", "-D__LINE__=0", "-fno-inline"];
  execFileSync("gcc", [...flags, ...units], { cwd: folder, stdio: "inherit" });
  return Buffer.concat(units.map((name) => readFileSync(join(folder, name.replace(/c$/, "o")))));
}

function rewrite(rule) {
  const args = [join(root, "dist/cli/ambic.cjs"), "rewrite", ...rule, ".", "--write", "--format", "ndjson"];
  const { status, stdout, stderr } = spawnSync(process.execPath, args, {
    cwd: folder,
    encoding: "utf8",
    maxBuffer: 2 ** 30,
  });
  if (!(status <= 1)) throw new Error(`${rule[0]} failed: ${stderr}`);
  const records = stdout.trim().split("\n").map(JSON.parse);
  const [edits, skipped, unsearched] = ["edits", "skipped", "unsearched"].map(
    (key) => records.flatMap((record) => record[key]).length,
  );
  if (edits === 0) process.exitCode = 1;
  const [Pattern, Replacement] = rule.map((text) => `\`${text.replace("\n", "⏎")}\``);
  return { Pattern, Replacement, Edits: edits, Skipped: skipped, Unsearched: unsearched };
}

try {
  const before = objectCode();
  printTable(`Rewriting ${project ?? "SQLite"}`, RULES.map(rewrite));
  const isSame = objectCode().equals(before);
  rewrite(WRONG_RULE);
  const noticesWrongRule = !objectCode().equals(before);
  console.log(`\n${before.length} bytes of object code are ${isSame ? "the same" : "NOT the same"}`);
  console.log(`a rule that changes the meaning ${noticesWrongRule ? "changes them" : "does NOT change them"}`);
  if (!isSame || !noticesWrongRule) process.exitCode = 1;
} finally {
  rmSync(folder, { recursive: true });
}
