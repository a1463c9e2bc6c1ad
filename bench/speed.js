// Measures the built package beside its peers. First: `npm run build` and `node bench/fetch-corpus.js`.
//
//   npm run bench                                every section
//   npm run bench -- sqlite growth --rounds 3    the named sections
//   npm run bench -- --chart                     also draws the charts in docs/ of the sections that ran
import { writeFileSync } from "node:fs";
import { availableParallelism, cpus } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { root } from "./lib/corpus.js";
import { browser } from "./speed/browser.js";
import { jobsChart, speedChart } from "./speed/chart.js";
import { edits } from "./speed/edits.js";
import { growth, memory, nesting } from "./speed/growth.js";
import { header } from "./speed/header.js";
import { lexer, phases } from "./speed/inside.js";
import { jobs, linux, ordinary } from "./speed/jobs.js";
import { processes, startup } from "./speed/processes.js";
import { references } from "./speed/references.js";
import { rules } from "./speed/rules.js";
import { steps } from "./speed/steps.js";
import { each, files, freed, keep, peers, skip, sqlite } from "./speed/throughput.js";
import { indexer, toolGrowth } from "./speed/tool-growth.js";
import { tools } from "./speed/tools.js";

// In the order that they run. Those that start processes come first, as a large heap makes that slow.
// Those that force garbage collections, or leave much garbage, come last.
const SECTIONS = {
  header,
  processes,
  startup,
  jobs,
  ordinary,
  linux,
  rules,
  references,
  steps,
  sqlite,
  files,
  each,
  skip,
  keep,
  tools,
  edits,
  lexer,
  phases,
  browser,
  freed,
  memory,
  indexer,
  growth,
  "tool-growth": toolGrowth,
  nesting,
  peers,
};

const CHARTED = ["files", "sqlite", "each", "skip"];

function readArguments() {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: {
      rounds: { type: "string", default: "7" },
      files: { type: "string", default: "2000" },
      chart: { type: "boolean", default: false },
    },
  });
  const known = Object.keys(SECTIONS);
  const unknown = positionals.find((name) => !known.includes(name));
  if (unknown !== undefined) throw new Error(`no section '${unknown}': choose from ${known.join(", ")}`);
  const wrong = ["rounds", "files"].find((name) => !/^[1-9]\d*$/.test(values[name]));
  if (wrong !== undefined) throw new Error(`--${wrong} takes a whole number from 1`);
  const names = known.filter((name) => positionals.length === 0 || positionals.includes(name));
  if (values.chart && !names.includes("jobs") && !CHARTED.every((name) => names.includes(name))) {
    throw new Error(`--chart needs the section jobs, or all of ${CHARTED.join(", ")}`);
  }
  return { names, rounds: Number(values.rounds), fileCount: Number(values.files), drawsChart: values.chart };
}

async function main() {
  // With this set, Node 20 reads every certificate as it starts, which takes longer than the start itself.
  delete process.env.NODE_EXTRA_CA_CERTS;
  const { names, drawsChart, ...settings } = readArguments();
  console.log(`${cpus()[0].model}, ${availableParallelism()} cores, Node ${process.version}`);
  console.log(`Medians of ${settings.rounds} rounds, taken in turns; ± is half the range of the middle half.`);
  const results = {};
  for (const name of names) results[name] = await SECTIONS[name](settings);
  if (!drawsChart) return;
  const speeds = CHARTED.map((name) => results[name]);
  if (speeds.every(Boolean)) writeFileSync(join(root, "docs", "speed.svg"), speedChart(speeds));
  if (results.jobs) writeFileSync(join(root, "docs", "jobs.svg"), jobsChart(results.jobs));
}

await main().catch((error) => {
  console.error(`bench: ${error.message}`);
  process.exitCode = 2;
});
