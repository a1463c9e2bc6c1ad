// What a compiler's flavour and its flags make of a target.
import type { Flavour, Machine, TargetRow } from "./machine.ts";
import { LONG_DOUBLES, TARGETS, TRIPLE_RULE, type Triple } from "./targets.ts";

export interface Abi {
  /** Clang's triple for the machine. */
  target?: Triple | (string & {});
  /** Whose rules hold. By default Clang's, where it has the target. With "unknown", all must agree. */
  flavour?: Flavour | "unknown";
  /** The compiler's flags that change types, in order: `-fshort-enums`, `-fpack-struct=2`. */
  abiFlags?: readonly string[];
}

/** `isOn` is false for the form with `no-`. */
type Change = (machine: TargetRow, isOn: boolean, value: string | undefined, row: Machine) => Partial<Machine>;

const FLAGS: readonly (readonly [RegExp, Change])[] = [
  [/^-f(no-)?short-enums$/, (_, isOn) => ({ shortEnums: isOn })],
  [/^-f(no-)?short-wchar$/, withShortWchar],
  [/^-f()wchar-type=int$/, ({ wchar }) => ({ wchar: wchar === "unsigned short" ? "int" : wchar })],
  [/^-f(no-)?signed-char$/, (_, isOn) => ({ signedChar: isOn })],
  [/^-f(no-)?unsigned-char$/, (_, isOn) => ({ signedChar: !isOn })],
  [/^-f(no-)?(?:ms|plan9)-extensions$/, (_, isOn) => ({ msExtensions: isOn })],
  [/^-m(no-)?ms-bitfields$/, (_, isOn) => ({ msBitFields: isOn })],
  [/^-f(no-)?pack-struct(?:=(1|2|4|8|16))?$/, withPackedStructs],
  [/^-m()long-double[-=](32|64|80|128)$/, withLongDouble],
];

function withShortWchar({ flavour }: Machine, isOn: boolean, _: unknown, { wchar }: Machine): Partial<Machine> {
  if (isOn) return { wchar: "unsigned short" };
  return { wchar: wchar === "unsigned short" && flavour === "clang" ? "int" : wchar };
}

function withPackedStructs({ flavour, packing }: Machine, isOn: boolean, bytes?: string): Partial<Machine> {
  if (bytes) return { packing: Number(bytes), packsAll: false };
  // Clang's is `-fpack-struct=1`, which gives way to one with a number.
  if (flavour === "gcc") return { packsAll: isOn };
  return { packing: isOn ? (packing === Infinity ? 1 : packing) : packing === 1 ? Infinity : packing };
}

function withLongDouble({ identity, alignment64 }: TargetRow, _: boolean, bits?: string): Partial<Machine> {
  if (bits === "80" && identity.includes("__i386__")) {
    return { longDoubleDigits: 64, longDoubleSize: 12, longDoubleAlignment: 4 };
  }
  const format = LONG_DOUBLES[Number(bits) as keyof typeof LONG_DOUBLES];
  return bits === "64" ? { ...format, longDoubleAlignment: alignment64 } : format;
}

export function isAbiFlag(flag: unknown): boolean {
  return typeof flag === "string" && FLAGS.some(([pattern]) => pattern.test(flag));
}

export const FLAVOURS = ["clang", "gcc", "msvc"] as const;

/** For `checkOptions`. */
export const ABI_RULES: Readonly<Record<keyof Abi, typeof TRIPLE_RULE>> = {
  target: TRIPLE_RULE,
  flavour: ['one of "clang", "gcc", "msvc", "unknown"', (value) => [...FLAVOURS, "unknown"].includes(value as string)],
  abiFlags: ['an array of flags such as "-fshort-enums"', (value) => Array.isArray(value) && value.every(isAbiFlag)],
};

/** Those that build for a target. The first is the one that its name alone stands for. */
export function flavoursOf(triple: Triple): Flavour[] {
  const { microsoft, flavour, identity } = TARGETS[triple];
  if (microsoft) return ["clang", "msvc"];
  return flavour === "gcc" || /wasm|APPLE|ANDROID/.test(identity) ? [flavour] : ["clang", "gcc"];
}

/** One for each flavour that is left open. */
export function machinesOf(triple: Triple, { flavour, abiFlags = [] }: Abi): TargetRow[] {
  const flavours = flavour === "unknown" ? flavoursOf(triple) : [flavour ?? TARGETS[triple].flavour];
  return flavours.map((flavour) => {
    const { gcc, spellings: _, ...row } = TARGETS[triple];
    const machine = { ...row, flavour, ...(flavour === "gcc" && gcc), ...(flavour === "msvc" && { hasInt128: false }) };
    for (const flag of abiFlags) {
      for (const [pattern, change] of FLAGS) {
        const match = pattern.exec(flag);
        if (match) Object.assign(machine, change(machine, !match[1], match[2], row));
      }
    }
    return machine;
  });
}
