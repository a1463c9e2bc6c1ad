// How much longer `ambic check` takes on one small file than Node takes to do nothing. The two run in turns.
import { execFileSync } from "node:child_process";
import { root } from "./lib/corpus.js";
import { inTurns, timed } from "./speed/measure.js";
import { milliseconds, verdict } from "./speed/report.js";

const ROUNDS = 60;
const MAX_EXTRA_MILLISECONDS = 40;

const node = (args) => () => timed(() => execFileSync(process.execPath, args, { cwd: root }));
const { bare, check } = await inTurns(
  { bare: node(["-e", "0"]), check: node(["dist/cli/ambic.cjs", "check", "examples/list.c"]) },
  ROUNDS,
);
const extra = check.median - bare.median;
console.log(`node -e 0: ${milliseconds(bare)} ms; ambic check examples/list.c: ${milliseconds(check)} ms`);
console.log(
  `${extra.toFixed(1)} ms more, against at most ${MAX_EXTRA_MILLISECONDS}: ${verdict(extra <= MAX_EXTRA_MILLISECONDS)}`,
);
