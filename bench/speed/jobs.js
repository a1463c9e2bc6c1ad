// Whole jobs as whole processes, beside the tools that people would use instead.
import { spawnSync } from "node:child_process";
import { closeSync, mkdtempSync, openSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { corpusPath, projectPath, root } from "../lib/corpus.js";
import { releasePath } from "../lib/release.js";
import { inTurns, timed } from "./measure.js";
import { figure, milliseconds, printTable, verdict } from "./report.js";

const COMMAND = "dist/cli/ambic.cjs";
export const CORE = ["fs", "net", "kernel", "mm"];
const BY_NAME = "kmalloc($A, $B)";
export const NO_NAME = "$A->$B = $A->$C;";

// Debian's copy of Linux has a .gitignore that lists everything.
export const ambic = (...args) => [process.execPath, join(root, COMMAND), ...args, "--no-ignore"];
const released = ([node, , ...args]) => [node, join(releasePath(), COMMAND), ...args];
export const astGrepPath = () => corpusPath("ast-grep", "node_modules/.bin/ast-grep");
const astGrep = (pattern) => [astGrepPath(), "run", "-l", "c", "-p", pattern, "--no-ignore", "vcs"];
const ctags = () => ["ctags", "-R", "-f", "-"];

/** Runs a command on folders of a project, with its output in a file. */
export function contender([command, ...args], [cwd, ...folders], scratch, mayBeSilent) {
  return () => {
    const path = join(scratch, "output");
    const output = openSync(path, "w");
    let result;
    const time = timed(() => {
      const options = { cwd, stdio: ["ignore", output, "ignore"] };
      result = spawnSync(command, [...args, ...folders], options);
    });
    closeSync(output);
    // Status 1 stands for errors in the source.
    if (result.error || !(result.status <= 1) || (statSync(path).size === 0 && !mayBeSilent)) {
      throw new Error(`${command} ${args.join(" ")} failed, or found nothing`);
    }
    return time;
  };
}

/**
 * `folders` starts with the project's own. Each row is a job's name, our command, the peer's name and command, and the
 * least ratio of their speeds. The last release takes its turn too.
 */
async function compare(title, folders, rows, rounds) {
  const scratch = mkdtempSync(join(tmpdir(), "ambic-bench-"));
  try {
    const commands = rows.flatMap(([, ours, , theirs]) => [ours, released(ours), theirs]);
    const contenders = commands.map((words) => [`${words}`, contender(words, folders, scratch, words[2] === "check")]);
    const times = await inTurns(Object.fromEntries(contenders), rounds, 0);
    const results = rows.map(([job, ours, peer, theirs, floor]) => ({
      job,
      peer,
      floor,
      ours: times[ours],
      release: times[released(ours)],
      theirs: times[theirs],
      ratio: times[theirs].median / times[ours].median,
    }));
    const cells = results.map(({ job, peer, floor, ours, release, theirs, ratio }) => ({
      "": job,
      ms: milliseconds(ours),
      "release's ms": milliseconds(release),
      peer,
      "its ms": milliseconds(theirs),
      "× peer": ratio.toFixed(2),
      floor: `${figure(floor)}: ${verdict(ratio >= floor)}`,
    }));
    printTable(title, cells);
    return results;
  } finally {
    rmSync(scratch, { recursive: true });
  }
}

export function jobs({ rounds }) {
  const rows = [
    ["check", ambic("check"), "ast-grep", astGrep(BY_NAME), 4],
    ["query, by a name", ambic("query", 'CallExpression[callee.name="kmalloc"]'), "ast-grep", astGrep(BY_NAME), 3],
    [
      "query, by a shape",
      ambic("query", "IfStatement > ReturnStatement > UnaryExpression > CallExpression"),
      "ast-grep",
      astGrep(BY_NAME),
      3,
    ],
    ["search, by a name", ambic("search", BY_NAME), "ast-grep", astGrep(BY_NAME), 8],
    ["search, with no name", ambic("search", NO_NAME), "ast-grep", astGrep(NO_NAME), 4],
    ["outline", ambic("outline"), "ctags", ctags(), 0.9],
    ["outline --format ctags", ambic("outline", "--format", "ctags"), "ctags", ctags(), 1.5],
  ];
  return compare(`Whole processes on ${CORE.join(" ")} of Linux`, [corpusPath("linux"), ...CORE], rows, rounds);
}

export async function ordinary({ rounds }) {
  const pattern = "memcpy($A, $B, $C)";
  const rows = [
    ["search, by a name", ambic("search", pattern), "ast-grep", astGrep(pattern), 1.2],
    ["check", ambic("check"), "ast-grep", astGrep(pattern), 1],
    ["outline --format ctags", ambic("outline", "--format", "ctags"), "ctags", ctags(), 0.5],
  ];
  await compare("Whole processes on src of Redis", [projectPath("redis"), "src"], rows, rounds);
  await compare("Whole processes on lib of curl", [projectPath("curl"), "lib"], rows, rounds);
}

export function linux({ rounds }) {
  const rows = [["check", ambic("check"), "ast-grep", astGrep(BY_NAME), 3]];
  return compare("Whole processes on all of Linux", [corpusPath("linux"), "."], rows, Math.min(rounds, 3));
}
