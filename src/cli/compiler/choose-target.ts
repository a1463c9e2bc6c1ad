// Which machine a file is read for, and a view of the compiler that fits it. The user's word counts first, then the
// compiler that is asked, then the build, then this machine.
import { flavourOn, type Toolchain } from "../../preprocess/builds/toolchain.ts";
import type { PreprocessOptions } from "../../preprocess/setup/options.ts";
import type { Abi } from "../../targets/abi.ts";
import { TRIPLES, type Triple } from "../../targets/targets.ts";
import { UsageError } from "../call/call.ts";
import { hostTarget } from "../call/target-flags.ts";
import type { Answer, Ask } from "./ask.ts";

export interface View extends Abi, Pick<PreprocessOptions, "compiler"> {
  target?: Triple;
  /** Where the target came from, if the user named none. */
  whose?: string;
  /** Why there is no target, though there is a compiler or a build. */
  unknownTarget?: string;
}

export interface Witnesses {
  /** The flavour and the flags of the call. */
  own: Omit<Abi, "target">;
  /** It already has the flags of the build and of the call. */
  ask: Ask | undefined;
  build: Toolchain | undefined;
}

/** By what had to be assumed. */
const OF_BUILD = {
  nothing: "the build's",
  processor: "the build's system, but it names no processor",
  machine: "this machine's, as the build names no other",
};

function viewOf({ target, flavour, abiFlags }: Toolchain, own: Abi): View {
  const flags = [...abiFlags, ...(own.abiFlags ?? []).filter((flag) => flag !== abiFlags.at(-1))];
  const place = typeof target === "string" ? { target } : { unknownTarget: target.reason };
  return { ...place, flavour: own.flavour ?? flavour, abiFlags: flags };
}

/** With another machine's headers, `uint64_t` might be a long of 32 bits. Only Clang takes a `--target`. */
function askFor(target: Triple, ask: Ask): Answer {
  const own = ask([]);
  if (own.toolchain.target === target) return own;
  const other = own.toolchain.flavour === "clang" ? ask([`--target=${target}`]) : own;
  const found = other.toolchain.target;
  if (found === target) return other;
  if (typeof found !== "string") throw new UsageError(found.reason);
  // Its macros do not tell one C library from another.
  if (found.replace(/-gnu$/, "-musl") === target) return { ...other, toolchain: { ...other.toolchain, target } };
  throw new UsageError(`the compiler does not build for ${target}; use clang, or leave out --compiler`);
}

export function viewFor(target: Triple, { own, ask, build }: Witnesses): View {
  if (ask) {
    const { compiler, toolchain } = askFor(target, ask);
    return { compiler, ...viewOf(toolchain, own) };
  }
  if (!build) return { target, ...own };
  const flavour = flavourOn(target, build.flavour);
  return viewOf({ ...build, flavour, target: build.obstacle ?? target }, own);
}

export function impliedView({ own, ask, build }: Witnesses): View {
  if (build && !ask) return { ...viewOf(build, own), whose: OF_BUILD[build.assumes ?? "nothing"] };
  if (!ask) return own;
  const { compiler, toolchain } = ask([]);
  const whose = "the compiler's";
  // A compiler for this machine only stands in, with its headers, for one that the build has for another.
  const standsIn =
    build && build.assumes !== "machine" && build.target !== toolchain.target && toolchain.target === hostTarget();
  if (!standsIn) return { compiler, ...viewOf(toolchain, own), whose };
  if (typeof build.target !== "string") return { compiler, ...viewOf(build, own) };
  if (toolchain.flavour !== "clang") {
    return { compiler, unknownTarget: `the build is for ${build.target}, and the compiler for ${toolchain.target}` };
  }
  return { compiler: askFor(build.target, ask).compiler, ...viewOf(build, own), whose: "the build's" };
}

/** Nothing says which compiler the user has. */
export function hostView({ flavour = "unknown", abiFlags }: Abi): View {
  const target = hostTarget();
  if (target) return { target, flavour, abiFlags, whose: "this machine's" };
  const host = `${process.platform} ${process.arch}`;
  throw new UsageError(`this machine (${host}) is no known target; give --target with one of ${TRIPLES.join(", ")}`);
}
