// Clang as the judge of layouts, types and values.
import { spawnSync } from "node:child_process";

export const CLANG = "clang-19";

export const TRIPLES = [
  "x86_64-linux-gnu",
  "i386-linux-gnu",
  "aarch64-linux-gnu",
  "arm64-apple-macos",
  "x86_64-windows-msvc",
  "arm-none-eabi",
  "wasm32",
];

/** Runs it on a text, with one character for each byte, since its columns count bytes. */
export function runClang(flags, input) {
  const quiet = ["-w", "-fno-color-diagnostics", "-fno-caret-diagnostics"];
  const { status, stdout, stderr, error } = spawnSync(CLANG, [...quiet, ...flags, "-xc", "-"], {
    input: Buffer.from(input, "latin1"),
    encoding: "latin1",
    maxBuffer: 2 ** 28,
  });
  if (error) throw new Error(`cannot run ${CLANG}: ${error.message}`);
  return { isAccepted: status === 0, stdout, stderr };
}
