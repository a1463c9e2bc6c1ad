import { spawnSync } from "node:child_process";
import { defineConfig, type UserConfig } from "tsdown";
import { withPlainConstructors } from "./scripts/plain-constructors.js";

const LOADER = "@assemblyscript/loader";
const WARM_UP = ["syntax", "as-written", "macros"].map((name) => `test/cases/${name}.txt`);

/** Runs the command once, and keeps what V8 compiled for it. See src/cli/launch.ts. */
function saveBytecode(): void {
  const program = `const { cacheFile, script } = require("./dist/cli/ambic.cjs");
    process.on("exit", () => require("node:fs").writeFileSync(cacheFile, script.createCachedData()));`;
  // The more of the parser runs, the more is kept. Its errors are for the tests to report.
  spawnSync(process.execPath, ["--eval", program, "ambic", "check", "-q", "examples", ...WARM_UP], {
    stdio: "inherit",
  });
}

const common: UserConfig = {
  target: "es2022",
  checks: { pluginTimings: false },
  // A page can import dist/index.js with no import map only if that names no package.
  deps: { neverBundle: [/^node:/], alwaysBundle: [LOADER], onlyBundle: [LOADER] },
};

const code: UserConfig = {
  ...common,
  dts: false,
  sourcemap: true,
  plugins: [
    {
      name: "plain-constructors",
      renderChunk: (text, { moduleIds }) =>
        moduleIds.some((id) => /src[\\/](parser|analysis|ast|print)[\\/]/.test(id))
          ? withPlainConstructors(text)
          : null,
    },
  ],
};

/** What package.json exports. */
const entry = {
  index: "src/index.ts",
  analysis: "src/analysis/index.ts",
  preprocess: "src/preprocess/index.ts",
  "preprocess-node": "src/preprocess/node.ts",
  search: "src/search/index.ts",
  batch: "src/batch/index.ts",
};

export default defineConfig([
  { ...common, name: "types", entry, format: "esm", platform: "neutral", dts: { emitDtsOnly: true } },
  {
    ...code,
    name: "library",
    entry: {
      ...entry,
      // In a chunk of its own, esquery is dropped from a bundle that does not import `query`.
      "analysis-selector": "src/analysis/query/selector.ts",
      "batch-worker": "src/batch/worker.ts",
    },
    format: "esm",
    platform: "neutral",
    // The package holds AssemblyScript's loader, and a little of its standard library.
    copy: [{ from: "node_modules/assemblyscript/{LICENSE,NOTICE}", to: "dist/licenses/assemblyscript" }],
  },
  {
    // The command is built apart, for its start-up time: as CommonJS, which Node loads sooner, and with all that it
    // always loads in one file.
    ...code,
    name: "command",
    entry: { ambic: "src/cli/launch.ts" },
    outDir: "dist/cli",
    format: "cjs",
    platform: "node",
    outputOptions: {
      chunkFileNames: "[name].cjs",
      codeSplitting: {
        groups: [{ name: "core", test: /(cli[\\/](main|run[\\/]worker)|batch[\\/](pool|find-files))\.ts$/ }],
      },
    },
    hooks: { "build:done": saveBytecode },
  },
]);
