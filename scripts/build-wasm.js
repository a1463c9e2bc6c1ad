// Compiles assembly/ and inlines the result, so that the package loads no file at run time.
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";

const OUTPUT = "src/wasm/binary.generated.ts";

const sources = readdirSync("assembly", { recursive: true }).filter((path) => path.endsWith(".ts"));
const inputs = [
  ...sources.sort().map((path) => `assembly/${path}`),
  "asconfig.json",
  "scripts/build-wasm.js",
  "node_modules/assemblyscript/package.json",
];
const hash = inputs.reduce((sum, path) => sum.update(readFileSync(path)), createHash("sha256"));
const head = `// From sources with the hash ${hash.digest("hex")}\n`;

// Compiling would be half of the build's time, and assembly/ seldom changes.
if (!existsSync(OUTPUT) || !readFileSync(OUTPUT, "utf8").startsWith(head)) {
  const { main } = await import("assemblyscript/asc");
  const { error } = await main(["--target", "release"], { stdout: process.stdout, stderr: process.stderr });
  if (error) {
    console.error(error.message);
    process.exit(1);
  }
  writeFileSync(OUTPUT, `${head}export const wasmBase64: string = "${readFileSync("build/ambic.wasm", "base64")}";\n`);
}
