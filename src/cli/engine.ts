// Settings of V8 that suit a short run on all cores. The library leaves its caller's process alone.

/**
 * Each worker compiles the parser anew, which is a third of a run of seconds. Less inlining halves that, and costs
 * little speed. It is set once the workers have started, because Node's own bytecode holds only for the default flags.
 */
export function tuneEngine(): void {
  const { setFlagsFromString } = require("node:v8") as typeof import("node:v8");
  for (const flag of (process.env.VF ?? "").split(" ")) if (flag) setFlagsFromString(flag);
}
