// The tests of the lexer and the parser, on asconfig.json's debug target, whose assertions are on.
import { readFileSync } from "node:fs";
import { defineConfig } from "vitest/config";

export default defineConfig({
  plugins: [
    {
      name: "debug-wasm",
      load: (id) =>
        id.endsWith("/wasm/binary.generated.ts")
          ? `export const wasmBase64 = "${readFileSync("build/debug.wasm", "base64")}";`
          : null,
    },
  ],
  test: {
    include: ["test/{debug-build,properties,wasm}/*.test.js", "test/parser/{cases,skipped-bodies}.test.js"],
    // It runs the built package.
    exclude: ["test/properties/held-memory.test.js"],
    testTimeout: 120_000,
  },
});
