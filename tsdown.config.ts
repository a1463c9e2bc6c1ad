import { spawnSync } from "node:child_process";
import MagicString from "magic-string";
import { defineConfig, type UserConfig } from "tsdown";
import { withPlainConstructors } from "./scripts/plain-constructors.js";

const LOADER = "@assemblyscript/loader";
/** ES modules, which the command could not load, and what they import. All have one author and one licence. */
const SMALL_PACKAGES = ["leven", "string-width", "get-east-asian-width", "strip-ansi", "ansi-regex"];
const SAMPLES = ["examples", ...["syntax", "as-written", "macros"].map((name) => `test/cases/${name}.txt`)];

/** The more of the code these run, the more bytecode is kept. Their errors are for the tests to report. */
const WARM_UPS = [
  ["check"],
  ["search", "free($A)"],
  ["search", "$A = $A->$B;"],
  ["query", 'CallExpression[callee.name="free"]'],
  ["outline"],
  ["outline", "--format", "ctags"],
];

/** Runs the command, and keeps what V8 compiled for it. See src/cli/launch.ts. */
function saveBytecode(): void {
  const program = `const { saveBytecode, start } = require("./dist/cli/ambic.cjs");
    start(process.argv.slice(1)).then(saveBytecode);`;
  for (const args of WARM_UPS)
    spawnSync(process.execPath, ["--eval", program, ...args, "-q", ...SAMPLES], { stdio: ["ignore", "ignore", 2] });
}

/** Node reads ASCII several times as fast as other UTF-8, and V8 holds it in half the memory. */
const inAscii = {
  name: "in-ascii",
  renderChunk(code: string) {
    const text = new MagicString(code);
    for (const { 0: unit, index } of code.matchAll(/[\u0080-\uffff]/g))
      text.update(index, index + 1, `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);
    return text.hasChanged() ? { code: text.toString(), map: text.generateMap({ hires: "boundary" }) } : null;
  },
};

const common: UserConfig = {
  target: "es2022",
  checks: { pluginTimings: false },
  // A page can import dist/index.js with no import map only if that names no package.
  deps: { neverBundle: [/^node:/], alwaysBundle: [LOADER], onlyBundle: [LOADER, ...SMALL_PACKAGES] },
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
  project: "src/project/index.ts",
  "project-node": "src/project/node.ts",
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
    // The package holds AssemblyScript's loader, and a little of its standard library, and the small packages.
    copy: [
      { from: "node_modules/assemblyscript/{LICENSE,NOTICE}", to: "dist/licenses/assemblyscript" },
      { from: "node_modules/leven/license", to: "dist/licenses/sindresorhus" },
    ],
  },
  {
    // The command is built apart, for its start-up time: as CommonJS, which Node loads sooner, and with all that it
    // always loads in one file.
    ...code,
    name: "command",
    entry: {
      ambic: "src/cli/launch.ts",
      "ambic-worker": "src/cli/launch-worker.ts",
      main: "src/cli/main.ts",
      worker: "src/cli/run/worker.ts",
      "string-width": "src/cli/output/string-width.ts",
    },
    plugins: [code.plugins, inAscii],
    // The launchers load these themselves.
    deps: { ...common.deps, neverBundle: [/^node:/, /^\.\/.*\.cjs$/] },
    outDir: "dist/cli",
    format: "cjs",
    platform: "node",
    outputOptions: {
      chunkFileNames: "[name].cjs",
      codeSplitting: {
        groups: [{ name: "core", test: /(cli[\\/]main|batch[\\/]find-files)\.ts$/ }],
      },
    },
    hooks: { "build:done": saveBytecode },
  },
]);
