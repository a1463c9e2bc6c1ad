// Compiles assembly/ and inlines the result, so that the package loads no file at run time.
import { readFileSync, writeFileSync } from "node:fs";
import asc from "assemblyscript/asc";

const { error } = await asc.main(["--config", "asconfig.json"], { stdout: process.stdout, stderr: process.stderr });
if (error) {
  console.error(error.message);
  process.exit(1);
}

// A letter for each small byte and two for a large one. Unlike base64 that keeps repeats alike, so it gzips a quarter smaller.
const letters = (byte) => (byte < 88 ? "" : byte < 176 ? "{" : "|") + String.fromCharCode(35 + (byte % 88));
const text = JSON.stringify([...readFileSync("build/ambic.wasm")].map(letters).join(""));
writeFileSync("src/wasm/binary.generated.ts", `export const wasmText: string = ${text};\n`);
