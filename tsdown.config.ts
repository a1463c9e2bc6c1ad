import { existsSync } from "node:fs";
import { defineConfig } from "tsdown";

const entries = {
  index: "src/index.ts",
  analysis: "src/analysis/index.ts",
  preprocess: "src/preprocess/index.ts",
  "preprocess-node": "src/preprocess/node.ts",
};

export default defineConfig({
  entry: Object.fromEntries(Object.entries(entries).filter(([, file]) => existsSync(file))),
  format: "esm",
  platform: "neutral",
  deps: { neverBundle: [/^node:/] },
  target: "es2022",
  dts: true,
});
