// A user's project, with the built package in its node_modules, bundled with no configuration.
import { cpSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { gzipSync } from "node:zlib";
import { parse } from "ambic";
import * as esbuild from "esbuild";
import * as vite from "vite";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import webpack from "webpack";
import { root, startSite } from "./chromium.js";

const MAX_GZIPPED = 96 * 1024;
const PLAIN_PATH = "/node_modules/ambic/dist/index.js";

/** Every case, those with errors too. */
const sources = ["syntax.txt", "as-written.txt"].flatMap((file) =>
  readFileSync(join(root, "test/cases", file), "utf8")
    .split(/^=== .*\n/m)
    .map((text) => text.split(/^---$/m)[0]),
);
const nodeResults = sources.map((source) => JSON.stringify(parse(source)));

/** Works in a page and in a worker. It parses once while it loads, to show that nothing need be awaited. */
const program = (specifier) => `
import { parse } from "${specifier}";
const run = (source) => { try { return JSON.stringify(parse(source)); } catch (error) { return error.message; } };
self.atLoad = run("int a;");
self.run = run;
self.onmessage = ({ data }) => self.postMessage(data.map(run));
`;

const BUNDLERS = {
  vite: (input, outDir) =>
    vite.build({
      configFile: false,
      root: site.folder,
      logLevel: "error",
      build: { outDir, rolldownOptions: { input, output: { entryFileNames: "main.js" } } },
    }),
  esbuild: (entry, outdir) =>
    esbuild.build({ entryPoints: [entry], outdir, bundle: true, minify: true, format: "esm" }),
  async webpack(entry, path) {
    const stats = await promisify(webpack)({ mode: "production", entry, output: { path } });
    expect([...stats.compilation.errors, ...stats.compilation.warnings]).toEqual([]);
  },
};

let site;

beforeAll(async () => {
  site = await startSite();
  const installed = join(site.folder, "node_modules/ambic");
  mkdirSync(installed, { recursive: true });
  for (const name of ["package.json", "dist"]) cpSync(join(root, name), join(installed, name), { recursive: true });
  writeFileSync(join(site.folder, "main.js"), program("ambic"));
  writeFileSync(join(site.folder, "plain.js"), program(PLAIN_PATH));
});

afterAll(() => site.close());

async function openPage(script, { head = "", before } = {}) {
  writeFileSync(
    join(site.folder, "page.html"),
    `<!doctype html>${head}<script type="module" src="${script}"></script>`,
  );
  const page = await site.browser.newPage();
  onTestFinished(() => page.close());
  if (before) await page.addInitScript(before);
  await page.goto(`${site.url}page.html`);
  return page;
}

function givesNodesTrees(script) {
  test("gives Node's trees in a page", async () => {
    const page = await openPage(script);
    expect(await page.evaluate(() => self.atLoad)).toBe(JSON.stringify(parse("int a;")));
    expect(await page.evaluate((texts) => texts.map(self.run), sources)).toEqual(nodeResults);
  });

  test("gives Node's trees in a worker", async () => {
    const page = await openPage(script);
    const inWorker = ([url, texts]) =>
      new Promise((resolve, reject) => {
        const worker = new Worker(url, { type: "module" });
        worker.onmessage = ({ data }) => resolve(data);
        worker.onerror = reject;
        worker.postMessage(texts);
      });
    expect(await page.evaluate(inWorker, [script, sources])).toEqual(nodeResults);
  });
}

describe.each(Object.keys(BUNDLERS))("%s", (name) => {
  beforeAll(() => BUNDLERS[name](join(site.folder, "main.js"), join(site.folder, name)));

  givesNodesTrees(`/${name}/main.js`);

  test("makes one file of at most 96 KiB gzipped, without what is not imported", () => {
    const files = readdirSync(join(site.folder, name));
    expect(files).toEqual(["main.js"]);
    const bundle = readFileSync(join(site.folder, name, "main.js"), "utf8");
    const size = gzipSync(bundle).length;
    console.log(`${name}: parse alone is ${size} bytes gzipped`);
    expect(size).toBeLessThanOrEqual(MAX_GZIPPED);
    for (const other of ["cannot print this", "names no node type", "/* skipped */", "is no metavariable"])
      expect(bundle.includes(other)).toBe(false);
  });
});

describe("a plain module script", () => {
  givesNodesTrees("/plain.js");

  const policy = (sources) => `<meta http-equiv="Content-Security-Policy" content="script-src ${sources}">`;
  const atLoad = async (options) => (await openPage("/plain.js", options)).evaluate(() => self.atLoad);

  test("says what a policy that forbids WASM lacks", async () => {
    expect(await atLoad({ head: policy("'self'") })).toMatch(/'wasm-unsafe-eval'.*Content-Security-Policy/);
  });

  test("needs no more than 'wasm-unsafe-eval'", async () => {
    expect(await atLoad({ head: policy("'self' 'wasm-unsafe-eval'") })).toBe(JSON.stringify(parse("int a;")));
  });

  test("says so where the engine lacks SIMD", async () => {
    // Chromium has no switch for it. To an engine without SIMD the prefix of those instructions is no opcode, as 0xff is here.
    const before = () => {
      const withoutSimd = (bytes) => bytes.map((byte) => (byte === 0xfd ? 0xff : byte));
      const { Module, validate } = WebAssembly;
      WebAssembly.validate = (bytes) => validate(withoutSimd(bytes));
      WebAssembly.Module = new Proxy(Module, { construct: (_, [bytes]) => new Module(withoutSimd(bytes)) });
    };
    expect(await atLoad({ before })).toMatch(/needs WebAssembly SIMD/);
  });

  test("says so where the engine lacks WASM", async () => {
    expect(await atLoad({ before: () => delete self.WebAssembly })).toMatch(/needs WebAssembly, /);
  });
});
