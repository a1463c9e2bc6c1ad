// GCC as the judge of layouts. It prints none, so they are read from the data that it compiles.
import { spawnSync } from "node:child_process";

/** Each command, with its target. `GCCS="avr-gcc=avr,…"` names others in their place. */
export const GCCS = (
  process.env.GCCS ??
  "gcc=x86_64-linux-gnu,gcc -m32=i386-linux-gnu,arm-none-eabi-gcc=arm-none-eabi,xtensa-lx106-elf-gcc=xtensa-elf"
)
  .split(",")
  .map((pair) => /^(.*)=(.*)$/.exec(pair).slice(1));

export function runGcc(command, flags, input) {
  const [program, ...own] = command.split(" ");
  const options = { input, encoding: "latin1", maxBuffer: 2 ** 28 };
  const { status, stdout, stderr, error } = spawnSync(program, [...own, "-w", ...flags, "-xc", "-"], options);
  if (error) throw new Error(`cannot run ${program}: ${error.message}`);
  return { isAccepted: status === 0, stdout, stderr };
}

// biome-ignore format: one row for each width
const WIDTHS = {
  byte: 1,
  short: 2, value: 2, half: 2, hword: 2, "2byte": 2,
  long: 4, "4byte": 4,
  quad: 8, xword: 8, dword: 8, "8byte": 8,
};

/** The objects of some assembly, by name, each as one little-endian number. */
export function objectsIn(assembly, target) {
  const widths = { ...WIDTHS, word: /^(avr|x86|i\d86)/.test(target) ? 2 : 4 };
  const objects = new Map();
  let [name, offset] = ["", 0n];
  for (const [, label, directive, operand] of assembly.matchAll(/^(?:_?(\w+):|\t\.(\w+)[ \t]+(-?\w+))/gm)) {
    if (label) [name, offset] = [label, 0n];
    else if (/^(zero|space|skip)$/.test(directive)) offset += 8n * BigInt(operand);
    else if (Object.hasOwn(widths, directive)) {
      const bits = 8 * widths[directive];
      objects.set(name, (objects.get(name) ?? 0n) | (BigInt.asUintN(bits, BigInt(operand)) << offset));
      offset += BigInt(bits);
    }
  }
  return objects;
}
