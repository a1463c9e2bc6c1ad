// The names that an `#if` took to be undefined, though a real compiler with all its headers might have had them.
import type { PpToken } from "../input/token.ts";
import type { Preprocessor } from "../preprocessor.ts";
import { emulatedTarget } from "../setup/options.ts";

/** What tells one compiler or system from another, and no header defines. */
const PREDEFINED = /^(__\w+__|__(cplusplus|riscv\w*|has_\w+)|_(WIN(32|64)|MSC_\w+|M_[A-Z\d_]+)|true|false)$/;

/** By a target's identity, the macros that turn on the processor's model, which the target leaves open. */
const OF_MODELS: readonly (readonly [identity: RegExp, name: RegExp])[] = [
  [/ARMEL|AARCH64/, /^__(ARM_|thumb|SOFTFP)/],
  [/riscv/, /^__riscv_/],
  [/AVR/, /^__AVR_/],
  [/XTENSA/, /^__(XTENSA|XCHAL)_/],
  [/x86_64|i386/, /^__(S?SSE|AVX|FMA|BMI)/],
];

export function noteUndefined(pp: Preprocessor, { text: name, position }: Pick<PpToken, "text" | "position">): void {
  if (pp.input.system || pp.assumed.has(name) || name === pp.input.file.guard) return;
  const headers = pp.missing.size > 0 && !PREDEFINED.test(name) ? pp.missing.size : 0;
  const isSwitch = pp.files.guesswork.notesEveryAssumption && !PREDEFINED.test(name);
  if (headers > 0 || isSwitch || (name.startsWith("__") && mayBePredefined(pp, name)))
    pp.assumed.set(name, { position, headers });
}

function mayBePredefined({ options }: Preprocessor, name: string): boolean {
  const row = emulatedTarget(options);
  if (!row) return false;
  if (name === "__clang__") return options.flavour === "unknown";
  return OF_MODELS.some(([identity, names]) => identity.test(row.identity) && names.test(name));
}
