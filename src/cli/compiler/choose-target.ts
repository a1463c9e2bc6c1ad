// Which target a file is preprocessed for, and a view of the compiler that fits it. With another machine's headers,
// `uint64_t` might be a long of 32 bits.
import type { Compiler } from "../../preprocess/setup/options.ts";
import { TARGETS, TRIPLES, type Triple } from "../../targets/targets.ts";
import { UsageError } from "../call/call.ts";
import { hostTarget, tripleNamed } from "../call/target-flags.ts";

export interface View {
  target?: Triple;
  compiler?: Compiler;
}

function tripleOf({ macros }: Compiler): Triple | undefined {
  const isDefined = (flag: string) => {
    const [name, value = 1] = flag.split("=");
    return macros.includes(`#define ${name} ${value}\n`);
  };
  return TRIPLES.find((triple) => TARGETS[triple].identity.split(" ").every(isDefined));
}

/** `ask` runs the user's compiler with further flags. Only Clang takes a `--target`. */
export function viewFor(target: Triple, ask: ((flags: string[]) => Compiler) | undefined): View {
  const own = ask?.([]);
  if (!ask || !own || tripleOf(own) === target) return { target, compiler: own };
  const compiler = own.macros.includes("#define __clang__ ") ? ask([`--target=${target}`]) : own;
  if (tripleOf(compiler) === target) return { target, compiler };
  throw new UsageError(`the compiler does not build for ${target}; use clang, or leave out --compiler`);
}

/** Where the user names none, the compiler says which; and for a layout, which needs one, the build or this machine. */
export function impliedView(compiler: Compiler | undefined, buildFlags: readonly string[], isNeeded: boolean): View {
  const target = compiler && tripleOf(compiler);
  if (target || !isNeeded) return { target, compiler };
  if (compiler) throw new UsageError(`the compiler builds for none of the known targets: ${TRIPLES.join(", ")}`);
  const named = buildFlags.findLast((flag) => flag.startsWith("--target="))?.slice("--target=".length);
  if (named) return { target: tripleNamed(named) };
  const machine = buildFlags.find((flag) => /^-m(16|32|thumb|arm|cpu=.*|mcu=.*|abi=.*)$/.test(flag));
  if (machine) throw new UsageError(`the build has ${machine}, so give its --target or its --compiler`);
  return { target: hostTarget() };
}
