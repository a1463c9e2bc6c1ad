// The values of --target, and the target that stands in where there is none.
import { findTriple, TRIPLES, type Triple } from "../../targets/targets.ts";
import { type Call, UsageError } from "./call.ts";

const HOSTS: Readonly<Record<string, Triple>> = {
  "linux x64": "x86_64-linux-gnu",
  "linux ia32": "i386-linux-gnu",
  "linux arm64": "aarch64-linux-gnu",
  "darwin arm64": "arm64-apple-macos",
  "win32 x64": "x86_64-windows-msvc",
};

export function readTargets({ command, flags }: Call): Triple[] {
  const written = flags.target?.flatMap((list) => list.split(",")) ?? [];
  const targets = new Set(written.flatMap((name) => (name === "all" ? TRIPLES : tripleNamed(name))));
  if (targets.size > 1 && command !== "layout") throw new UsageError("only 'ambic layout' takes several targets");
  return [...targets];
}

export function tripleNamed(name: string): Triple {
  const triple = findTriple(name);
  if (triple) return triple;
  throw new UsageError(`the target '${name}' is not known; there are ${TRIPLES.join(", ")}`);
}

export function hostTarget(): Triple {
  const host = `${process.platform} ${process.arch}`;
  if (Object.hasOwn(HOSTS, host)) return HOSTS[host];
  throw new UsageError(`this machine (${host}) is no known target; give --target with one of ${TRIPLES.join(", ")}`);
}
