// What the rules of examples/ambic.yml find in real projects.
//
//   node bench/rules/examples.js [--list]
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { projectPath, root } from "../lib/corpus.js";
import { printTable } from "../speed/report.js";

const PROJECTS = ["git", "curl", "redis", "tmux", "lighttpd", "busybox", "tcl8.6", "libxml2", "memcached", "mruby"];
const scan = [join(root, "dist/cli/ambic.cjs"), "scan", "--root", ".", "--rules", join(root, "examples/ambic.yml")];

const counts = new Map();
for (const name of PROJECTS) {
  const settings = { cwd: projectPath(name), encoding: "utf8", maxBuffer: 2 ** 28 };
  const [{ tool, results }] = JSON.parse(spawnSync("node", [...scan, "--format", "sarif"], settings).stdout).runs;
  for (const { id } of tool.driver.rules) {
    const found = results.filter(({ ruleId }) => ruleId === id).map(({ locations }) => locations[0].physicalLocation);
    counts.set(id, (counts.get(id) ?? 0) + found.length);
    if (process.argv.includes("--list"))
      for (const { artifactLocation, region } of found)
        console.log(`${id} ${name}/${artifactLocation.uri}:${region.startLine}`);
  }
}
printTable(
  "Findings",
  [...counts].map(([Rule, Findings]) => ({ Rule, Findings })),
);
