// The function definitions that universal-ctags lists, and how much of the functions' text is left raw.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { parse, walk } from "ambic";
import { askPeer, percent } from "./sets.js";

function ctagsFunctions(paths) {
  const flags = ["-x", "--language-force=C", "--kinds-C=f", "--sort=no", "--_xformat=%N\t%n\t%F", "-L", "-"];
  const output = execFileSync("ctags", flags, {
    input: paths.join("\n"),
    encoding: "utf8",
    maxBuffer: 2 ** 30,
    stdio: "pipe",
  });
  const byFile = new Map(paths.map((path) => [path, []]));
  for (const [name, line, path] of output
    .split("\n")
    .filter(Boolean)
    .map((row) => row.split("\t"))) {
    byFile.get(path).push({ name, line: Number(line) });
  }
  return byFile;
}

/**
 * Decided from the text alone: ctags has named the function after a macro beside it where the name follows a `)`, as in
 * `void f(void) __acquires(lock) { … }`, or wraps the declarator, as in `int NOTHROW (f (void)) { … }`.
 */
function isMisnamed({ name, line }, lines) {
  const text = lines[line - 1] ?? "";
  const [before, after = ""] = text.split(name);
  if (!/^__|^[A-Z_\d]+$/.test(name)) return false;
  return /\)\s*$/.test(before.trim() === "" ? (lines[line - 2] ?? "") : before) || /^\s*\(\s*\w+\s*\(/.test(after);
}

function peerNames(tree) {
  return tree.rootNode.descendantsOfType("function_definition").map((definition) => {
    let node = definition;
    while (node !== null && node.type !== "identifier")
      node = node.childForFieldName("declarator") ?? node.firstNamedChild;
    return node?.text;
  });
}

function row(name, count) {
  return {
    set: name,
    listed: count.listed,
    misnamed: count.misnamed,
    "found %": percent(count.ours, count.listed),
    "tree-sitter %": percent(count.theirs, count.listed),
    "raw %": percent(count.raw, count.text),
  };
}

export function functions({ peer, sets }) {
  const none = { listed: 0, misnamed: 0, ours: 0, theirs: 0, text: 0, raw: 0 };
  const total = { ...none };
  const rows = sets().map(({ name, paths }) => {
    const count = { ...none };
    for (const [path, listed] of ctagsFunctions(paths)) {
      const { ast, source } = parse(readFileSync(path));
      const definitions = [];
      const raws = [];
      walk(ast, {
        FunctionDefinition: (node) => void definitions.push(node),
        RawTokens: (node) => void raws.push(node),
      });
      for (const { start, end } of definitions) count.text += end - start;
      for (const raw of raws) {
        if (definitions.some(({ start, end }) => start <= raw.start && raw.end <= end))
          count.raw += raw.end - raw.start;
      }
      if (listed.length === 0) continue;
      const ours = new Set(definitions.map((definition) => definition.name));
      const theirs = new Set(askPeer(peer, source, peerNames));
      const lines = source.split("\n");
      for (const entry of listed) {
        if (isMisnamed(entry, lines)) {
          count.misnamed++;
          continue;
        }
        count.listed++;
        if (ours.has(entry.name)) count.ours++;
        else if (process.env.VERBOSE) console.log(`${path}:${entry.line}: ${entry.name}`);
        if (theirs.has(entry.name)) count.theirs++;
      }
    }
    for (const key in total) total[key] += count[key];
    return row(name, count);
  });
  const all = row("all", total);
  return [...rows, { ...all, met: all["found %"] >= 99.5 && all["raw %"] <= 1 }];
}
