// Fifty plain rules on the core of Linux, the same for each tool: a call whose first argument is NULL.
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { stringify } from "yaml";
import { corpusPath } from "../lib/corpus.js";
import { SPATCH_FLAGS } from "../lib/spatch.js";
import { ambic, astGrepPath, CORE, contender, NO_NAME } from "./jobs.js";
import { inTurns } from "./measure.js";
import { milliseconds, printTable, verdict } from "./report.js";

const FUNCTIONS = `kmalloc kzalloc kfree memcpy memset strcpy strlen sprintf snprintf spin_lock spin_unlock mutex_lock
  mutex_unlock list_add list_del kmemdup vmalloc vfree kstrdup strcmp strncmp memcmp memmove
  copy_to_user copy_from_user get_user put_user atomic_inc atomic_dec atomic_read kref_get kref_put
  iput dput fput mntput put_page get_page lock_page unlock_page skb_put skb_pull skb_push kfree_skb
  dev_put dev_hold sock_put sock_hold schedule_work msleep`.split(/\s+/);

const call = (name) => `${name}(NULL, $$$REST)`;

const RULE_FILES = {
  "ambic.yml": stringify({ rules: FUNCTIONS.map((id) => ({ id, message: "a null argument", pattern: call(id) })) }),
  // Alone, tree-sitter takes such a call for a declaration.
  "ast-grep.yml": FUNCTIONS.map((id) => {
    const pattern = { context: `void f() { ${call(id)}; }`, selector: "call_expression" };
    return stringify({ id, language: "c", message: "a null argument", rule: { pattern } });
  }).join("---\n"),
  "rules.cocci": FUNCTIONS.map((name) => `@@\n@@\n* ${name}(NULL, ...)\n`).join("\n"),
};

export async function rules({ rounds }) {
  const scratch = mkdtempSync(join(tmpdir(), "ambic-rules-"));
  try {
    for (const [name, text] of Object.entries(RULE_FILES)) writeFileSync(join(scratch, name), text);
    const run = (words, folders = CORE) => contender(words, [corpusPath("linux"), ...folders], scratch, true);
    const contenders = {
      scan: run(ambic("scan", "--root", ".", "--rules", join(scratch, "ambic.yml"))),
      search: run(ambic("search", NO_NAME)),
      astGrep: run([astGrepPath(), "scan", "--rule", join(scratch, "ast-grep.yml"), "--no-ignore", "vcs"]),
    };
    const { scan, search, astGrep } = await inTurns(contenders, rounds, 0);
    // It takes minutes, and one folder at a time.
    const spatch = [
      "spatch",
      "--cocci-file",
      join(scratch, "rules.cocci"),
      "--jobs",
      "2",
      "--temp-files",
      join(scratch, "spatch"),
    ];
    const spatchTime = CORE.reduce((sum, folder) => sum + run([...spatch, ...SPATCH_FLAGS], [folder])(), 0);
    const row = (beside, time, floor) => ({
      beside,
      "its ms": time.toFixed(0),
      "scan's ms": milliseconds(scan),
      "× as fast": (time / scan.median).toFixed(2),
      floor: `${floor.toFixed(2)}: ${verdict(time / scan.median >= floor)}`,
    });
    printTable(`${FUNCTIONS.length} rules on ${CORE.join(" ")} of Linux`, [
      row("one search with no name", search.median, 1 / 3),
      row("ast-grep scan", astGrep.median, 4),
      row("spatch, in one round", spatchTime, 30),
    ]);
  } finally {
    rmSync(scratch, { recursive: true });
  }
}
