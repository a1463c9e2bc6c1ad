import { spawnSync } from "node:child_process";
import { defineConfig, type UserConfig } from "tsdown";
import { withPlainConstructors } from "./scripts/plain-constructors.js";
import { withFunctionsGrouped, withoutRuleNotes, withShortMembers } from "./scripts/shrink.js";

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
  plugins: [
    {
      name: "rule-notes",
      transform: (code, id) => (/src[\\/]parser[\\/]lenient[\\/]/.test(id) ? withoutRuleNotes(code) : null),
    },
    {
      name: "plain-constructors",
      renderChunk: (code, { moduleIds }) =>
        moduleIds.some((id) => /src[\\/](parser|analysis|ast|print)[\\/]/.test(id))
          ? withPlainConstructors(code)
          : null,
    },
  ],

  deps: { neverBundle: [/^node:/], onlyBundle: [] },
};

export default defineConfig([
  {
    ...common,
    entry: {
      index: "src/index.ts",
      analysis: "src/analysis/index.ts",
      // Not exported. In a chunk of its own, esquery is dropped from a bundle that does not import `query`.
      "analysis-selector": "src/analysis/query/selector.ts",
      preprocess: "src/preprocess/index.ts",
      "preprocess-node": "src/preprocess/node.ts",
      search: "src/search/index.ts",
      batch: "src/batch/index.ts",
      "batch-worker": "src/batch/worker.ts",
    },
    plugins: [
      common.plugins,
      {
        name: "shrink",
        renderChunk: (code, { fileName }) =>
          fileName.endsWith(".js") ? withShortMembers(withFunctionsGrouped(code)) : null,
      },
    ],
    format: "esm",
    platform: "neutral",
    dts: true,
    // The WASM module holds a little of AssemblyScript's standard library.
    copy: [{ from: "node_modules/assemblyscript/{LICENSE,NOTICE}", to: "dist/licenses/assemblyscript" }],
  },
  {
    // The command is built apart, for its start-up time: as CommonJS, which Node loads sooner; minified, but with
    // the names that a stack trace needs; and with all that it always loads in one file.
    ...common,
    entry: { ambic: "src/cli/launch.ts" },
    outDir: "dist/cli",
    format: "cjs",
    platform: "node",
    dts: false,
    minify: { compress: true, mangle: { toplevel: false } },
    outputOptions: {
      chunkFileNames: "[name].cjs",
      codeSplitting: {
        groups: [{ name: "core", test: /(cli[\\/](main|run[\\/]worker)|batch[\\/](pool|find-files))\.ts$/ }],
      },
    },
    hooks: { "build:done": saveBytecode },
  },
]);
