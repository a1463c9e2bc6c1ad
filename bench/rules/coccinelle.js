// The rules of linux.yml beside the Coccinelle scripts that describe the same faults: what only one of the two finds.
//
//   node bench/rules/coccinelle.js [--list]   spatch takes long, so its output is kept in corpus/spatch
import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "yaml";
import { corpus, corpusPath, root } from "../lib/corpus.js";
import { SPATCH_FLAGS } from "../lib/spatch.js";
import { printTable } from "../speed/report.js";

const FOLDERS = ["fs", "net", "kernel", "mm"];
const RULES = join(root, "bench/rules/linux.yml");
const settings = { cwd: corpusPath("linux"), encoding: "utf8", maxBuffer: 2 ** 30, stdio: "pipe" };

function spatch(id) {
  const kept = join(corpus, "spatch", `${id.replaceAll("/", "-")}.txt`);
  if (!existsSync(kept)) {
    const script = ["--cocci-file", `scripts/coccinelle/${id}.cocci`, "-D", "report", "--no-show-diff"];
    const text = FOLDERS.map((folder) => execFileSync("spatch", [...script, ...SPATCH_FLAGS, folder], settings));
    mkdirSync(join(corpus, "spatch"), { recursive: true });
    writeFileSync(kept, text.join(""));
  }
  const lines = readFileSync(kept, "utf8").matchAll(/^(\S+?):(\d+):\d+/gm);
  return Array.from(lines, ([, file, line]) => ({ file, line: Number(line) }));
}

const ids = parse(readFileSync(RULES, "utf8")).rules.map(({ id }) => id);
const theirs = new Map(ids.map((id) => [id, spatch(id)]));
const scan = [join(root, "dist/cli/ambic.cjs"), "scan", "--root", ".", "--rules", RULES, "--format", "sarif"];
const { results } = JSON.parse(spawnSync("node", [...scan, ...FOLDERS], settings).stdout).runs[0];

/** The tools point at different parts of one fault, so any line of the match or of what it reached will do. */
function isSame({ locations, relatedLocations = [] }, { file, line }) {
  return [...locations, ...relatedLocations].some(
    ({ physicalLocation: { artifactLocation, region } }) =>
      artifactLocation.uri === file && region.startLine <= line && line <= region.endLine,
  );
}

const rows = ids.map((id) => {
  const ours = results.filter(({ ruleId }) => ruleId === id);
  const places = theirs.get(id);
  const onlyOurs = ours.filter((finding) => !places.some((place) => isSame(finding, place)));
  const onlyTheirs = places.filter((place) => !ours.some((finding) => isSame(finding, place)));
  if (process.argv.includes("--list")) {
    for (const { artifactLocation, region } of onlyOurs.map(({ locations }) => locations[0].physicalLocation))
      console.log(`${id} Ambic ${artifactLocation.uri}:${region.startLine}`);
    for (const { file, line } of onlyTheirs) console.log(`${id} spatch ${file}:${line}`);
  }
  const both = ours.length - onlyOurs.length;
  return { Rule: id, Both: both, "Ambic only": onlyOurs.length, "spatch only": onlyTheirs.length };
});
printTable("Findings", rows);
