// Ten patterns in Ambic, ast-grep and Coccinelle: each match that not all three find, and who is right.
//
//   node bench/conformance/search-peers.js [FOLDER...]   folders of Linux; `mm` by default, since spatch is slow
//   --list          shows each match that not all three find
//   --keep FOLDER   keeps the peers' output there, and takes it from there the next time
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { corpusPath, root } from "../lib/corpus.js";
import { causeOf } from "../search/causes.js";
import { printTable } from "../speed/report.js";

/** Each has the kind of node that ast-grep must be told, and Coccinelle's spelling with `@p` at its first token. */
const PATTERNS = [
  ["kmalloc($A, $B)", "call_expression", "kmalloc@p(A, B)"],
  ["$A->$B = $A->$C;", "expression_statement", "A@p->m = A->n;"],
  ["$P = krealloc($P, $$$R)", "assignment_expression", "A@p = krealloc(A, ...)"],
  ["memset($P, 0, sizeof(*$P))", "call_expression", "memset@p(A, 0, sizeof(*A))"],
  ["if ($P) kfree($P);", "if_statement", "if@p (A) kfree(A);"],
  ["return -ENOMEM;", "return_statement", "return@p -ENOMEM;"],
  ["pr_err($$$A)", "call_expression", "pr_err@p(...)"],
  ["container_of($P, $T, $M)", "call_expression", "container_of@p(...)"],
  ["$A < $B ? $A : $B", "conditional_expression", "A@p < B ? A : B"],
  ["while ($N--) $S", "while_statement", "while@p (A--) S"],
];

const options = { list: { type: "boolean" }, keep: { type: "string" } };
const { values: flags, positionals } = parseArgs({ options, allowPositionals: true });
const folders = positionals.length > 0 ? positionals : ["mm"];
const scratch = flags.keep ? resolve(flags.keep) : mkdtempSync(join(tmpdir(), "ambic-peers-"));
mkdirSync(scratch, { recursive: true });

function linesOf(command, args) {
  const settings = { cwd: corpusPath("linux"), encoding: "utf8", maxBuffer: 2 ** 30, stdio: "pipe" };
  return execFileSync(command, args, settings).split("\n").filter(Boolean);
}

/** Runs a peer with a file of rules on one folder. */
function peerLines(name, rules, command, argsFor) {
  const path = join(scratch, name);
  writeFileSync(path, rules);
  return folders.flatMap((folder) => {
    const kept = `${path}.${folder.replaceAll("/", "-")}.json`;
    if (!existsSync(kept)) writeFileSync(kept, JSON.stringify(linesOf(command, argsFor(path, folder))));
    return JSON.parse(readFileSync(kept, "utf8"));
  });
}

// Each tool gives "pattern file line column" for the start of each match.

function ambic() {
  return PATTERNS.flatMap(([pattern], index) => {
    const args = [join(root, "dist/cli/ambic.cjs"), "search", pattern, ...folders, "--no-ignore"];
    try {
      return linesOf(process.execPath, args).map((line) => `${index} ${line.split(":", 3).join(" ")}`);
    } catch (error) {
      if (error.status === 1) return [];
      throw error;
    }
  });
}

function astGrep() {
  // Alone, `f($X)` would be read as a declaration.
  const rule = ([pattern, selector], id) => {
    const context = `void f() { ${pattern}${selector.endsWith("statement") ? "" : ";"} }`;
    return JSON.stringify({ id: `r${id}`, language: "c", rule: { pattern: { context, selector } } });
  };
  const command = corpusPath("ast-grep", "node_modules/.bin/ast-grep");
  const argsFor = (path, folder) => ["scan", "-r", path, "--json=stream", "--no-ignore", "vcs", folder];
  return peerLines("rules.yml", PATTERNS.map(rule).join("\n---\n"), command, argsFor).map((line) => {
    const { ruleId, file, range } = JSON.parse(line);
    return `${ruleId.slice(1)} ${file} ${range.start.line + 1} ${range.start.column + 1}`;
  });
}

function spatch() {
  const rule = ([, , text], id) =>
    `@r${id}@ expression A, B; identifier m, n; statement S; position p; @@\n${text}\n` +
    `@script:python@ p << r${id}.p; @@\nfor q in p: print(${id}, q.file, q.line, int(q.column) + 1)\n`;
  // Without its isomorphisms, by which `if (p)` is also `if (p != NULL)`.
  const isomorphisms = join(scratch, "none.iso");
  writeFileSync(isomorphisms, "");
  const quiet = ["--very-quiet", "--no-includes", "--include-headers", "--timeout", "60", "--iso-file", isomorphisms];
  const argsFor = (path, folder) => [...quiet, "--sp-file", path, "--dir", folder];
  return peerLines("rules.cocci", PATTERNS.map(rule).join("\n"), "spatch", argsFor).filter((line) => /^\d /.test(line));
}

const found = Object.entries({ Ambic: ambic, "ast-grep": astGrep, spatch }).map(([name, run]) => [
  name,
  new Set(run()),
]);
if (!flags.keep) rmSync(scratch, { recursive: true });

const count = (keys, index) => [...keys].filter((key) => key.startsWith(`${index} `)).length;
printTable(
  `Matches in ${folders.join(" ")} of Linux`,
  PATTERNS.map(([pattern], index) => ({
    Pattern: `\`${pattern}\``,
    ...Object.fromEntries(found.map(([name, keys]) => [name, count(keys, index)])),
  })),
);

const groups = new Map();
for (const key of new Set(found.flatMap(([, keys]) => [...keys]))) {
  const finders = found.filter(([, keys]) => keys.has(key)).map(([name]) => name);
  if (finders.length === found.length) continue;
  const [index, file, line, column] = key.split(" ");
  const [pattern] = PATTERNS[index];
  const { cause, isMatch, text } = causeOf({ pattern, file, line: Number(line), column: Number(column) });
  const verdict = isMatch === null ? "?" : isMatch ? "yes" : "no";
  const row = { "Found by": finders.join(", "), Cause: cause, "A match?": verdict };
  const group = groups.get(JSON.stringify(row)) ?? { ...row, Count: 0 };
  groups.set(JSON.stringify(row), group);
  group.Count++;
  if (isMatch !== finders.includes("Ambic")) process.exitCode = 1;
  if (flags.list) console.log(`${file}:${line}:${column} | ${pattern} | ${Object.values(row).join(" | ")} | ${text}`);
}
printTable(
  "Where they differ",
  [...groups.values()].sort((a, b) => a["Found by"].localeCompare(b["Found by"]) || b.Count - a.Count),
);
if (found.some(([, keys]) => keys.size === 0)) process.exitCode = 1;
