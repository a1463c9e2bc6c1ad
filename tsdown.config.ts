import { defineConfig, type UserConfig } from "tsdown";

const LOADER = "@assemblyscript/loader";
const LOADER_NOTICE = `/*! Includes ${LOADER}, (c) The AssemblyScript Authors, Apache-2.0: see dist/licenses/ */`;

const common: UserConfig = {
  target: "es2022",
  checks: { pluginTimings: false },
  // The loader is inlined, so that a page can import dist/index.js with no import map.
  deps: { neverBundle: [/^node:/], onlyBundle: [LOADER] },
  outputOptions: {
    banner: ({ moduleIds }) => (moduleIds.some((id) => id.replaceAll("\\", "/").includes(LOADER)) ? LOADER_NOTICE : ""),
  },
};

export default defineConfig([
  {
    ...common,
    entry: {
      index: "src/index.ts",
      analysis: "src/analysis/index.ts",
      preprocess: "src/preprocess/index.ts",
      "preprocess-node": "src/preprocess/node.ts",
      batch: "src/batch/index.ts",
      "batch-worker": "src/batch/worker.ts",
    },
    format: "esm",
    platform: "neutral",
    dts: true,
    copy: [{ from: "node_modules/assemblyscript/{LICENSE,NOTICE}", to: "dist/licenses/assemblyscript" }],
  },
  {
    // The command is built apart, as CommonJS: starting Node's ES module loader would take much of its start-up time.
    ...common,
    entry: { ambic: "src/cli/main.ts", worker: "src/cli/worker.ts" },
    outDir: "dist/cli",
    format: "cjs",
    platform: "node",
    dts: false,
  },
]);
