// Compiles assembly/ and inlines the result, so that the package loads no file at run time.
import { readFileSync, writeFileSync } from "node:fs";
import asc from "assemblyscript/asc";

const { error } = await asc.main(["--config", "asconfig.json"], { stdout: process.stdout, stderr: process.stderr });
if (error) {
  console.error(error.message);
  process.exit(1);
}

const base64 = readFileSync("build/ambic.wasm", "base64");
writeFileSync("src/wasm/binary.generated.ts", `export const wasmBase64: string = "${base64}";\n`);
