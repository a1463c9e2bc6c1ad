import { existsSync } from "node:fs";
import { defineConfig } from "tsdown";

const entries = {
  index: "src/index.ts",
  analysis: "src/analysis/index.ts",
  preprocess: "src/preprocess/index.ts",
  "preprocess-node": "src/preprocess/node.ts",
  ...(process.env.WITH_CLI && {
    batch: "src/batch/index.ts",
    "batch-worker": "src/batch/worker.ts",
    cli: "src/cli/main.ts",
    "cli-worker": "src/cli/worker.ts",
  }),
};

const LOADER = "@assemblyscript/loader";
const LOADER_NOTICE = `/*! Includes ${LOADER}, (c) The AssemblyScript Authors, Apache-2.0: see licenses/assemblyscript/ */`;

export default defineConfig({
  entry: Object.fromEntries(Object.entries(entries).filter(([, file]) => existsSync(file))),
  format: "esm",
  platform: "neutral",
  target: "es2022",
  dts: true,
  // The loader is inlined, so that a page can import dist/index.js with no import map.
  deps: { neverBundle: [/^node:/], onlyBundle: [LOADER] },
  outputOptions: {
    banner: ({ moduleIds }) => (moduleIds.some((id) => id.replaceAll("\\", "/").includes(LOADER)) ? LOADER_NOTICE : ""),
  },
  copy: [{ from: "node_modules/assemblyscript/{LICENSE,NOTICE}", to: "dist/licenses/assemblyscript" }],
});
