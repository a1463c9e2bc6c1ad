// The facts in which common targets differ. A value counts only if it is the same on all that the user left open.

export interface Target {
  /** The widths of `int`, `long` and pointers. With one given, `sizeof` of a scalar or an array of them has a value. */
  dataModel?: "ILP32" | "LP64" | "LLP64";
  /** Whether a plain `char` is signed. */
  signedChar?: boolean;
}

export interface Machine {
  longBits: number;
  pointerBits: number;
  signedChar: boolean;
  wideChar: IntegerType;
  /** Whether the user named the data model, so that sizes may be told. */
  hasLayout: boolean;
}

export interface IntegerType {
  bits: number;
  signed: boolean;
  /** A `_BitInt`, which is never promoted. */
  precise?: boolean;
}

export const INT: IntegerType = { bits: 32, signed: true };
export const BOOL: IntegerType = { bits: 1, signed: false };

export const DATA_MODELS = {
  LP64: { longBits: 64, pointerBits: 64, wideChar: INT },
  ILP32: { longBits: 32, pointerBits: 32, wideChar: INT },
  LLP64: { longBits: 32, pointerBits: 64, wideChar: { bits: 16, signed: false } },
};

export function machinesFor({ dataModel, signedChar }: Target): Machine[] {
  const models = dataModel ? [DATA_MODELS[dataModel]] : Object.values(DATA_MODELS);
  const signs = signedChar === undefined ? [true, false] : [signedChar];
  return models.flatMap((model) => signs.map((sign) => ({ ...model, signedChar: sign, hasLayout: !!dataModel })));
}

/** The integer type of a basic type's normal name; null for the others. */
export function integerType(name: string, machine: Machine): IntegerType | null {
  if (name === "bool") return BOOL;
  const [, sign, core] = /^(unsigned |signed |)(.*)$/s.exec(name) as RegExpExecArray;
  const signed = sign === "" ? core !== "char" || machine.signedChar : sign === "signed ";
  const precise = /^_BitInt\((\d{1,5})\)$/.exec(core);
  if (precise) return { bits: Number(precise[1]), signed, precise: true };
  const bits = { char: 8, short: 16, int: 32, long: machine.longBits, "long long": 64, __int128: 128 }[core];
  return bits ? { bits, signed } : null;
}

/** The typedef names whose width the standard or the data model fixes, so that they need no header. */
export function standardType(name: string, machine: Machine): IntegerType | null {
  const exact = /^(u?)int(8|16|32|64|ptr)_t$/.exec(name);
  if (exact) return { bits: Number(exact[2]) || machine.pointerBits, signed: exact[1] === "" };
  return name === "size_t" || name === "ptrdiff_t" ? { bits: machine.pointerBits, signed: name !== "size_t" } : null;
}
