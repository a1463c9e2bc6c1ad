// Checks the package as a user gets it: packed as last built, and from a git URL (so from the last commit). Needs the npm registry.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { startServer } from "../support/lsp-client.js";

const root = fileURLToPath(new URL("../..", import.meta.url));
const scratch = mkdtempSync(join(tmpdir(), "ambic-package-"));
const manifest = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
// Under `npm run`, these would point a nested npm at this repository.
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_(package|lifecycle|config_local)/.test(name)),
);

function run(cwd, command, ...args) {
  try {
    return execFileSync(command, args, { cwd, env, encoding: "utf8", stdio: "pipe" });
  } catch (error) {
    throw new Error(`${command} ${args.join(" ")} failed in ${cwd}:\n${error.stdout}${error.stderr}`);
  }
}

const tool = (name) => join(root, "node_modules/.bin", name);

function checkTarball() {
  // Other checks may be reading dist/, so `prepare` must not build it again. npm 10 runs it despite --ignore-scripts.
  const name = run(root, "npm", "pack", "--silent", "--script-shell=true", "--pack-destination", scratch).trim();
  const tarball = join(scratch, name);
  const paths = run(scratch, "tar", "-tzf", tarball).trim().split("\n");
  const strays = paths.filter(
    (path) => !/^package\/(dist\/.*|(ambic\.schema|package)\.json|README\.md|LICENSE)$/.test(path),
  );
  assert.deepEqual(strays, [], "the tarball holds only the build");
  assert.ok(
    paths.includes("package/dist/licenses/assemblyscript/LICENSE"),
    "the licence of AssemblyScript's library is shipped",
  );
  assert.ok(paths.includes("package/dist/index.js.map"), "the source maps are shipped");
  const installScripts = Object.keys(manifest.scripts).filter((script) => /^(pre|post)?install$/.test(script));
  assert.deepEqual(installScripts, [], "nothing runs on install");
  run(root, tool("publint"), "run", tarball, "--strict");
  run(root, tool("attw"), tarball, "--profile", "esm-only");
  console.log("the tarball is clean under publint and are-the-types-wrong");
  return tarball;
}

async function checkServer(cwd) {
  const server = await startServer(join(cwd, "c"), join(cwd, "node_modules/.bin/ambic"));
  const places = await server.ask("definition", server.at("1.c", 4));
  assert.deepEqual(places[0].range.start, { line: 0, character: 4 });
  await server.stop();
}

async function checkInstall(label, specifier) {
  const cwd = mkdtempSync(join(scratch, "consumer-"));
  cpSync(join(root, "test/package/consumer"), cwd, { recursive: true });
  writeFileSync(join(cwd, "package.json"), '{ "private": true, "type": "module" }\n');
  run(cwd, "npm", "install", "--no-audit", "--no-fund", specifier);

  const ambic = (...args) => run(cwd, join(cwd, "node_modules/.bin/ambic"), ...args);
  assert.equal(ambic("--version").trim(), manifest.version);
  assert.match(ambic("parse", "c/1.c"), /FunctionDefinition one/);
  assert.equal(ambic("query", "ReturnStatement", "c", "--jobs", "2"), "c/1.c:1:17: return 1;\nc/2.c:1:17: return 2;\n");
  assert.equal(ambic("search", "return $N;", "c", "--jobs", "2", "--count"), "c/1.c:1\nc/2.c:1\n");
  assert.match(ambic("rewrite", "return 1;", "return 3;", "c"), /^\+.*return 3;/m);
  assert.equal(ambic("references", "two", "c"), "c/2.c:1:5: int two(void) { return 2; }\n");
  assert.match(ambic("scan", "--rules", "rules.yml", "c"), /^c\/2\.c:1:17: warning: it returns 2/);
  await checkServer(cwd);
  run(cwd, process.execPath, "use.js");
  for (const [module, resolution] of [
    ["nodenext", "nodenext"],
    ["esnext", "bundler"],
  ]) {
    const flags = ["--noEmit", "--strict", "--target", "es2022", "--module", module, "--moduleResolution", resolution];
    run(cwd, tool("tsc"), ...flags, "typed.ts");
  }
  console.log(`installed from ${label}: the command, the server, the library, a batch and a typed consumer work`);
}

try {
  await checkInstall("the tarball", checkTarball());
  await checkInstall("a git URL", `git+${pathToFileURL(root).href.replace(/\/$/, "")}`);
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
