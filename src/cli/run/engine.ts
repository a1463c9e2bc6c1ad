// Settings of V8 that suit a run of seconds on all cores. The library leaves its caller's process alone.
//
// Each thread compiles the parser anew, and by default V8's best compiler takes more time over that than the parsing
// does. A flag that V8 does not know makes it print an error, so each release gets only those that it is known to have.

/** Less inlining and fewer passes halve the time to compile, and cost little speed. */
const LIGHTER = [
  "--max-inlined-bytecode-size-cumulative=100",
  "--no-turbo-loop-peeling",
  "--no-turbo-loop-variable",
  "--no-turbo-splitting",
  "--no-turbo-store-elimination",
  "--no-turbo-move-optimization",
];

/** Node 20's V8 then waits four times as long before it optimizes a function, and compiles half as much. */
const LATER = "--interrupt-budget=270000";

/** Where there is a middle compiler, it alone is the fastest until a run has lasted this long. */
const MIDDLE_TIER_MILLISECONDS = 4000;

/** For a server. By default V8 lets garbage grow to three times what is alive before it collects. */
export function keepHeapSmall(): void {
  if (Number.parseInt(process.versions.v8, 10) > 13) return;
  const { setFlagsFromString } = require("node:v8") as typeof import("node:v8");
  setFlagsFromString("--heap-growing-percent=25");
}

/** Called once the workers have started, because Node's own bytecode holds only for the default flags. */
export function tuneEngine(): void {
  const major = Number.parseInt(process.versions.v8, 10);
  if (major > 13) return;
  const { setFlagsFromString } = require("node:v8") as typeof import("node:v8");
  setFlagsFromString(LIGHTER.join(" "));
  if (process.versions.v8.startsWith("11.3.")) setFlagsFromString(LATER);
  if (major < 13 || !["x64", "arm64"].includes(process.arch)) return;
  setFlagsFromString("--no-turbofan");
  setTimeout(() => setFlagsFromString("--turbofan"), MIDDLE_TIER_MILLISECONDS).unref();
}
