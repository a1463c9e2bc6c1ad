// Clang as the judge of layouts, types and values.
import { spawnSync } from "node:child_process";

export const CLANG = "clang-19";

/** Every target that it has. */
export const TRIPLES = `x86_64-linux-gnu i386-linux-gnu aarch64-linux-gnu arm-linux-gnueabihf riscv64-linux-gnu
  x86_64-linux-musl aarch64-linux-musl x86_64-linux-android i686-linux-android aarch64-linux-android
  arm-linux-androideabi arm64-apple-macos x86_64-apple-macos x86_64-windows-msvc i686-windows-msvc aarch64-windows-msvc
  x86_64-w64-mingw32 i686-w64-mingw32 arm-none-eabi aarch64-none-elf riscv32-unknown-elf riscv64-unknown-elf avr
  wasm32 wasm32-emscripten`.split(/\s+/);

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
