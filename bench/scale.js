// `ambic check` on all of Linux: time, peak memory, and two workers against two processes that take half each.
//
//   node bench/scale.js        every .c and .h file
//   node bench/scale.js 5000   a sample of that many
import { spawn } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { cFiles, corpusPath, root, sample } from "./lib/corpus.js";
import { verdict } from "./speed/report.js";

const MAX_PEAK_MB = 1500;
const MAX_RATIO = 1.15;

const reportUsage = `import { writeSync } from "node:fs"; import { isMainThread } from "node:worker_threads";
  if (isMainThread) process.on("exit", () => writeSync(3, JSON.stringify(process.resourceUsage())));`;

async function check(files, jobs) {
  const command = [join(root, "dist/cli/ambic.cjs"), "check", "--format=ndjson", "--files-from=-", `--jobs=${jobs}`];
  const child = spawn(
    process.execPath,
    [`--import=data:text/javascript,${encodeURIComponent(reportUsage)}`, ...command],
    {
      stdio: ["pipe", "pipe", "inherit", "pipe"],
    },
  );
  const ended = new Promise((resolve) => child.on("close", (status, signal) => resolve(signal ?? status)));
  child.stdin.end(files.join("\0"));
  const [output, usage, status] = await Promise.all([text(child.stdout), text(child.stdio[3]), ended]);
  if (status !== 0 && status !== 1) throw new Error(`ambic check ended with ${status}`);
  return { output, usage: JSON.parse(usage) };
}

async function timed(shares, jobs) {
  const started = performance.now();
  const runs = await Promise.all(shares.map((files) => check(files, jobs)));
  const seconds = (performance.now() - started) / 1000;
  const total = (figure) => runs.reduce((sum, { usage }) => sum + figure(usage), 0);
  return {
    seconds,
    cpuSeconds: total((usage) => usage.userCPUTime + usage.systemCPUTime) / 1e6,
    peakMb: total((usage) => usage.maxRSS * 1024) / 1e6,
    lines: runs.flatMap(({ output }) => output.trimEnd().split("\n")).sort(),
  };
}

const files = sample(cFiles(corpusPath("linux")), Number(process.argv[2] ?? Infinity));
// Reading them once also puts them in the page cache for both runs.
const megabytes = files.reduce((sum, file) => sum + readFileSync(file).length, 0) / 1e6;
// Alternate files make halves of nearly equal size.
const halves = [0, 1].map((half) => files.filter((_, index) => index % 2 === half));

const workers = await timed([files], 2);
const processes = await timed(halves, 1);
const clean = workers.lines.filter((line) => JSON.parse(line).errors.length === 0).length;
const ratio = workers.seconds / processes.seconds;

console.log(
  `${files.length} files, ${megabytes.toFixed(0)} MB, ${((100 * clean) / files.length).toFixed(2)}% error-free`,
);
for (const [name, { seconds, cpuSeconds, peakMb }] of Object.entries({
  "two workers": workers,
  "two processes": processes,
})) {
  const speed = `${seconds.toFixed(1)} s (${(megabytes / seconds).toFixed(0)} MB/s)`;
  console.log(`${name}: ${speed}, ${cpuSeconds.toFixed(1)} s of CPU, peak memory ${peakMb.toFixed(0)} MB`);
}
console.log(
  `time of two workers: ${ratio.toFixed(2)} of two processes', at most ${MAX_RATIO}: ${verdict(ratio <= MAX_RATIO)}`,
);
console.log(`peak memory under ${MAX_PEAK_MB} MB: ${verdict(workers.peakMb < MAX_PEAK_MB)}`);
const agree = workers.lines.length === files.length && workers.lines.join() === processes.lines.join();
console.log(`a line for each file, the same in both runs: ${verdict(agree)}`);
