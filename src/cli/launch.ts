#!/usr/bin/env node
// Starts the command. Compiling the parser would be a third of its start-up time, so the build saves V8's bytecode
// for core.cjs. A Node release other than the one that built the package finds none, and compiles as usual.
import { existsSync, readFileSync } from "node:fs";
import { Script } from "node:vm";
import { isMainThread, workerData } from "node:worker_threads";

const core = require.resolve("./core.cjs");

/** For the build, which writes `script.createCachedData()` there after a run. */
export const cacheFile = `${__dirname}/core-${process.version}-${process.platform}-${process.arch}.cache`;

export const script = new Script(`(function (exports, require, __filename) {${readFileSync(core, "utf8")}\n})`, {
  filename: core,
  cachedData: existsSync(cacheFile) ? readFileSync(cacheFile) : undefined,
});

// Node applies source maps only to what it loads itself.
if (!process.sourceMapsEnabled) {
  // The other chunks then find it loaded.
  const coreModule = { ...module, id: core, filename: core, exports: {}, loaded: true };
  require.cache[core] = coreModule;
  script.runInThisContext()(coreModule.exports, require, core);
}

// A worker starts here too, and has the same use for the bytecode.
if (isMainThread || !workerData?.counters) import("./main.ts").then(({ main }) => main(process.argv.slice(2)));
else import("./run/worker.ts").then(({ work }) => work());
