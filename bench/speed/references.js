// The first answer about a name, from a cold start, beside cscope, which must build its index first.
import { copyFileSync, mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, relative } from "node:path";
import { cFiles, corpusPath, root } from "../lib/corpus.js";
import { CORE, contender } from "./jobs.js";
import { inTurns } from "./measure.js";
import { milliseconds, printTable, verdict } from "./report.js";

const FOLDERS = [...CORE, "include"];
const FLOORS = { vfs_unlink: 2, "inode.i_size": 0.5 };

export async function references({ rounds }) {
  const scratch = mkdtempSync(join(tmpdir(), "ambic-references-"));
  try {
    const project = join(scratch, "project");
    for (const path of FOLDERS.flatMap((name) => cFiles(corpusPath("linux", name)))) {
      const copy = join(project, relative(corpusPath("linux"), path));
      mkdirSync(dirname(copy), { recursive: true });
      copyFileSync(path, copy);
    }
    const run = (...words) => contender(words, [project], scratch);
    const cscope = run("cscope", "-R", "-L", "-0", "vfs_unlink");
    const contenders = {
      cscope() {
        rmSync(join(project, "cscope.out"), { force: true });
        return cscope();
      },
    };
    for (const name of Object.keys(FLOORS))
      contenders[name] = run(process.execPath, join(root, "dist/cli/ambic.cjs"), "references", name);
    const times = await inTurns(contenders, rounds, 0);
    const rows = Object.entries(FLOORS).map(([name, floor]) => {
      const ratio = times.cscope.median / times[name].median;
      return {
        "": `references ${name}`,
        ms: milliseconds(times[name]),
        "cscope's ms": milliseconds(times.cscope),
        "× peer": ratio.toFixed(2),
        floor: `${floor}: ${verdict(ratio >= floor)}`,
      };
    });
    printTable(`The first answer on ${FOLDERS.join(" ")} of Linux`, rows);
  } finally {
    rmSync(scratch, { recursive: true });
  }
}
