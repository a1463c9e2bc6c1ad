// The values of --target, --flavour and --abi, and the target that stands in where there is none.
import { type Abi, FLAVOURS, isAbiFlag } from "../../targets/abi.ts";
import { findTriple, TRIPLES, type Triple } from "../../targets/targets.ts";
import { type Call, choice, UsageError } from "./call.ts";

const HOSTS: Readonly<Record<string, Triple | undefined>> = {
  "linux x64": "x86_64-linux-gnu",
  "linux ia32": "i386-linux-gnu",
  "linux arm64": "aarch64-linux-gnu",
  "linux arm": "arm-linux-gnueabihf",
  "linux riscv64": "riscv64-linux-gnu",
  "android arm64": "aarch64-linux-android",
  "darwin arm64": "arm64-apple-macos",
  "darwin x64": "x86_64-apple-macos",
  "win32 x64": "x86_64-windows-msvc",
  "win32 ia32": "i686-windows-msvc",
  "win32 arm64": "aarch64-windows-msvc",
};

export function readTargets({ command, flags }: Call): Triple[] {
  const written = flags.target?.flatMap((list) => list.split(",")) ?? [];
  const targets = new Set(written.flatMap((name) => (name === "all" ? TRIPLES : tripleNamed(name))));
  if (targets.size > 1 && command !== "layout") throw new UsageError("only 'ambic layout' takes several targets");
  return [...targets];
}

function tripleNamed(name: string): Triple {
  const triple = findTriple(name);
  if (triple) return triple;
  throw new UsageError(`the target '${name}' is not known; there are ${TRIPLES.join(", ")}`);
}

export function readAbi({ flags }: Pick<Call, "flags">): Omit<Abi, "target"> {
  const unknown = flags.abi?.find((flag) => !isAbiFlag(flag));
  if (unknown) {
    const known = "-fshort-enums, -fshort-wchar, -funsigned-char, -fms-extensions, -mms-bitfields, -fpack-struct";
    throw new UsageError(`'${unknown}' is not followed; there are ${known} and -mlong-double-64, and --target`);
  }
  return { flavour: flags.flavour ? choice("--flavour", flags.flavour, FLAVOURS) : undefined, abiFlags: flags.abi };
}

export function hostTarget(): Triple | undefined {
  return HOSTS[`${process.platform} ${process.arch}`];
}
